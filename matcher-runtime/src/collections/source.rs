//! The one way in which every collection is walked. A source gives views, and a view holds a source, so both are
//! declared here. `view` has what a view does.

use alloc::{sync::Arc, vec::Vec};
use core::num::NonZeroU32;
use core::ops::Range;

use super::listing::Listing;
use super::removed::Removed;
use super::{Form, Offsets, Parts, Places};

/// Whether positions mean something: [`Ordered`] or [`Unordered`].
pub trait Order {
    #[doc(hidden)]
    const IS_ORDERED: bool;
}

/// A bare `..` skips any number of elements, as in a list.
#[derive(Debug)]
pub enum Ordered {}

/// Only the last bare `..` of a slice pattern takes elements, as in a multiset.
#[derive(Debug)]
pub enum Unordered {}

impl Order for Ordered {
    const IS_ORDERED: bool = true;
}

impl Order for Unordered {
    const IS_ORDERED: bool = false;
}

/// What a [`View`] is a view of: a cheap handle on a collection's elements. The trait is sealed.
///
/// Name it to write a function on any view. To take slices and text too, use [`Collection`](super::Collection).
///
/// ```
/// use matcher_runtime::{Source, prelude::*};
///
/// fn ends<S: Source>(view: View<S>) -> Option<(S::Item, S::Item)> {
///     match_first!(view as List(Something) { [first, .., last] => (first, last) })
/// }
///
/// assert_eq!(ends(View::new("abc")), Some(('a', 'c')));
/// assert_eq!(match_first!(&[1, 2, 3] as Multiset(Eql) { [3, rest @ ..] => ends(rest) }), Some(Some((&1, &2))));
/// ```
// Each element has an id that is unique within its source.
pub trait Source: Clone {
    /// What an element binds as.
    type Item: Clone;
    #[doc(hidden)]
    type Form: Form;
    #[doc(hidden)]
    type Cursor: Clone;
    /// What helps a cursor to jump: one of its base's cursors.
    #[doc(hidden)]
    type Mark;
    /// How `Auto` reads it.
    #[doc(hidden)]
    type Order: Order;
    /// What its views are views of.
    #[doc(hidden)]
    type Base: Source<Item = Self::Item, Form = Self::Form>;
    /// What `List` cuts it as.
    #[doc(hidden)]
    type Sequence: Sequence<Item = Self::Item, Form = Self::Form>;

    /// Advancing reads input, which may never end.
    #[doc(hidden)]
    const IS_LAZY: bool = false;
    /// It has a [`Lookup`] that is worth keeping in its views.
    #[doc(hidden)]
    const HAS_INDEX: bool = false;
    /// It overrides [`Source::skim`].
    #[doc(hidden)]
    const SKIMS: bool = false;
    /// A bound on the length of any such source.
    #[doc(hidden)]
    const LONGEST: usize = usize::MAX;
    /// If it has offsets, it overrides the methods on them, and can be indexed.
    #[doc(hidden)]
    const OFFSETS: Offsets = Offsets::None;

    #[doc(hidden)]
    fn parts(item: &Self::Item) -> Parts<'_, Self::Form>;
    #[doc(hidden)]
    fn into_view(self) -> View<Self::Base>;
    #[doc(hidden)]
    fn into_sequence(self) -> Self::Sequence;

    #[doc(hidden)]
    fn start(&self) -> Self::Cursor;
    #[doc(hidden)]
    fn advance(&self, at: &mut Self::Cursor) -> Option<(usize, Self::Item)>;

    /// The length, if it is known without counting.
    #[doc(hidden)]
    fn known_len(&self) -> Option<usize>;

    /// A bound on the length that takes no time to find.
    #[doc(hidden)]
    #[inline]
    fn longest(&self) -> usize {
        self.known_len().unwrap_or(usize::MAX)
    }

    /// Whether [`Source::skip`] takes constant time.
    #[doc(hidden)]
    #[inline]
    fn skips_quickly(&self) -> bool {
        false
    }

    /// Passes `count` elements. False if there are fewer.
    #[doc(hidden)]
    #[inline]
    fn skip(&self, at: &mut Self::Cursor, count: usize) -> bool {
        (0..count).all(|_| self.advance(at).is_some())
    }

    /// Moves up to the first element that `wanted` accepts, and never past it.
    /// It may stop early, and may call `wanted` on later elements too.
    #[doc(hidden)]
    #[inline]
    fn skim(&self, _at: &mut Self::Cursor, _wanted: impl Fn(Parts<'_, Self::Form>) -> bool) {}

    /// The cursor as the next id, if ids are positions.
    #[doc(hidden)]
    #[inline]
    fn position(_at: &mut Self::Cursor) -> Option<&mut usize> {
        None
    }

    /// The elements at these positions, if it is a slice that has them.
    #[doc(hidden)]
    #[inline]
    fn part(&self, _positions: Range<usize>) -> Option<Self> {
        None
    }

    /// The offset of the next element.
    #[doc(hidden)]
    #[inline]
    fn offset(&self, _at: &Self::Cursor) -> usize {
        0
    }

    #[doc(hidden)]
    #[inline]
    fn places(&self, _at: &Self::Cursor) -> Option<Places> {
        None
    }

    /// What `jump` and `at_offset` need to be quick.
    #[doc(hidden)]
    #[inline]
    fn marks(&self) -> Vec<Self::Mark> {
        Vec::new()
    }

    /// Moves forward to an offset.
    #[doc(hidden)]
    #[inline]
    fn jump(&self, _at: &mut Self::Cursor, _offset: usize, _marks: &[Self::Mark]) {}

    /// The id and the element at an offset, even if a view leaves it out, and the next offset.
    #[doc(hidden)]
    #[inline]
    fn at_offset(&self, offset: usize, marks: &[Self::Mark]) -> Option<(usize, Self::Item, usize)> {
        let mut at = self.start();
        self.jump(&mut at, offset, marks);
        let (id, item) = self.advance(&mut at)?;
        Some((id, item, self.offset(&at)))
    }

    /// False if it is a view that leaves this element out.
    #[doc(hidden)]
    #[inline]
    fn has(&self, _id: usize) -> bool {
        true
    }

    /// The position of an element, as `at` binds it. A set or a map is listed first, and is not asked.
    #[doc(hidden)]
    #[inline]
    fn position_of(&self, id: usize) -> usize {
        id
    }

    /// The variant of the node whose operands these are.
    #[doc(hidden)]
    #[inline]
    fn variant(&self) -> Option<usize> {
        None
    }

    /// Whether it has an element at each of its places.
    #[doc(hidden)]
    #[inline]
    fn is_dense(&self) -> bool {
        true
    }

    /// Advances up to and past the first element that `wanted` accepts.
    #[doc(hidden)]
    #[inline]
    fn find(
        &self,
        at: &mut Self::Cursor,
        wanted: impl Fn(usize, &Self::Item) -> bool,
    ) -> Option<(usize, Self::Item)> {
        loop {
            let (id, item) = self.advance(at)?;
            if wanted(id, &item) {
                return Some((id, item));
            }
        }
    }

    /// Folds the elements from `at` on.
    #[doc(hidden)]
    #[inline]
    fn fold<A>(self, mut at: Self::Cursor, first: A, visit: impl FnMut(A, Self::Item) -> A) -> A {
        core::iter::from_fn(|| Some(self.advance(&mut at)?.1)).fold(first, visit)
    }

    /// The length, or `limit` if that is less.
    #[doc(hidden)]
    #[inline]
    fn len_up_to(&self, limit: usize) -> usize {
        match self.known_len() {
            Some(len) => len.min(limit),
            None => {
                let mut at = self.start();
                (0..limit).take_while(|_| self.advance(&mut at).is_some()).count()
            }
        }
    }
}

/// A source whose segments have its own type.
pub trait Sequence: Source {
    fn before(&self, at: &Self::Cursor) -> Self;
    fn after(&self, at: &Self::Cursor) -> Self;

    /// The place before the last `count` elements, or the start if there are fewer.
    #[inline]
    fn before_last(&self, count: usize) -> Self::Cursor {
        let mut at = self.start();
        self.skip(&mut at, self.len_up_to(usize::MAX).saturating_sub(count));
        at
    }

    /// As [`Source::places`], if a jump leaves a cursor at which the sequence can be cut. A stream has these.
    #[inline]
    fn places_to_cut(&self, at: &Self::Cursor) -> Option<Places> {
        self.places(at).filter(|_| self.is_dense() || !matches!(Self::OFFSETS, Offsets::Counted))
    }

    /// Its length, in the unit of positions.
    #[inline]
    fn extent(&self) -> usize {
        self.len_up_to(usize::MAX)
    }

    /// How many positions an element takes.
    #[inline]
    fn width(_item: &Self::Item) -> usize {
        1
    }

    /// The position at which one of its suffixes starts.
    #[inline]
    fn start_of(&self, suffix: &Self) -> usize {
        self.extent() - suffix.extent()
    }

    /// What comes before one of its suffixes.
    #[inline]
    fn up_to(&self, suffix: &Self) -> Self {
        let mut at = self.start();
        self.skip(&mut at, self.start_of(suffix));
        self.before(&at)
    }

    /// The last element of that.
    #[inline]
    fn previous(&self, suffix: &Self) -> Option<Self::Item> {
        let mut at = self.start();
        self.skip(&mut at, self.start_of(suffix).checked_sub(1)?);
        Some(self.advance(&mut at)?.1)
    }

    /// The place one element earlier.
    #[inline]
    fn retreat(&self, at: &Self::Cursor) -> Option<Self::Cursor> {
        let passed = self.before(at).len_up_to(usize::MAX).checked_sub(1)?;
        let mut earlier = self.start();
        self.skip(&mut earlier, passed);
        Some(earlier)
    }

    #[inline]
    fn retreats_quickly(&self) -> bool {
        self.skips_quickly()
    }
}

/// A source that can go straight to the elements whose `Part` is `==` to a value.
pub trait Lookup<Part, V: ?Sized>: Source {
    /// Narrows a fresh cursor. Later calls with it change nothing.
    fn look_up(&self, at: &mut Self::Cursor, value: &V);
}

/// As the part of a [`Lookup`]: the whole element.
pub enum ByElement {}

/// As the part of a [`Lookup`]: the first field of a tuple.
pub enum ByKey {}

/// Some of the elements of a collection, in its order. It copies none of them.
///
/// `S` is the collection as a target: `View<&[T]>` for slices, arrays and
/// `Vec`, `View<&HashMap<K, V>>`, `View<&str>`, and so on. The type does not
/// depend on how many elements were taken, so a function can recurse on it.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// fn pairs_off(socks: View<&[char]>) -> bool {
///     match_first!(socks as Multiset(Eql) {
///         [] => true,
///         [sock, #sock, rest @ ..] => pairs_off(rest),
///         else => false,
///     })
/// }
///
/// assert!(pairs_off(View::new(&['a', 'b', 'b', 'a'])));
/// assert!(!pairs_off(View::new(&['a', 'b', 'a'])));
/// ```
#[derive(Clone)]
pub struct View<S: Source> {
    pub(super) source: S,
    /// Unknown only where the view runs to the end of text or of a stream.
    pub(super) len: Option<usize>,
    /// Where its run of the source starts.
    pub(super) start: S::Cursor,
    pub(super) removed: Removed,
    /// What stands in for the run, once most of that is gone. As a variant, it would slow every clone.
    pub(super) list: Option<Arc<Listing<S::Item>>>,
    /// How many listed items come before the view.
    pub(super) list_start: usize,
    /// Lookups need a run that is uncut.
    pub(super) is_uncut: bool,
    /// One more than the variant whose operands these are.
    pub(super) variant: Option<NonZeroU32>,
}

/// The items of [`Source`] that are the same for each source that is not a view.
macro_rules! base_source {
    (sequence) => {
        type Sequence = Self;

        #[inline]
        fn into_sequence(self) -> Self {
            self
        }

        base_source!(@view);
    };
    () => {
        type Sequence = View<Self>;

        #[inline]
        fn into_sequence(self) -> View<Self> {
            self.into_view()
        }

        base_source!(@view);
    };
    (@view) => {
        type Base = Self;
        type Mark = Self::Cursor;

        #[inline]
        fn into_view(self) -> View<Self> {
            View::whole(self)
        }
    };
}

pub(super) use base_source;

//! What the built-in matchers do for a run or a group.
//!
//! A greedy run of elements means something else in a list than in a multiset, and only types tell
//! which it is. So its state is a [`Run`], which goes through the elements in both:
//!
//! ```text
//! 1* on the list [1, 1, 2, 1]        takes 1 and 1, stops, and can give each back
//! 1* on the multiset {1, 1, 2, 1}    takes the next 1 as long as there is one, and gives nothing back
//! ```

mod bag;
mod shorter;

use core::ops::Range;

pub use self::bag::BagRun;
pub use self::shorter::Shorter;
use super::few_ways::Single;
use super::shortcut::{Bounds, Ways};
use super::{Auto, AutoOf, ByOrder, List, ModuloLaws};
use crate::collections::{Collection, Offsets, Ordered, Places, Sequence, Source};

/// A matcher that reads a collection as a list.
#[diagnostic::on_unimplemented(
    message = "this needs a list, and `{Self}` does not read `{C}` as one",
    label = "groups, `after`, lazy runs and `match_scan!` need an order",
    note = "match under `List`; in a multiset, write a greedy run such as `p*`"
)]
pub trait InOrder<C> {
    type Element: Clone;
    type List: Sequence + Collection<Sequence = Self::List>;

    fn in_order(self, target: C) -> (List<Self::Element>, Self::List);
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C: Collection<Sequence: Collection<Sequence = C::Sequence>>> InOrder<C> for List<M> {
    type Element = M;
    type List = C::Sequence;

    #[inline]
    fn in_order(self, target: C) -> (Self, C::Sequence) {
        (self, target.into_sequence())
    }
}

#[diagnostic::do_not_recommend]
impl<C: Collection<Source: Source<Order = Ordered>>> InOrder<C> for Auto
where
    List<Auto>: InOrder<C>,
{
    type Element = <List<Auto> as InOrder<C>>::Element;
    type List = <List<Auto> as InOrder<C>>::List;

    #[inline]
    fn in_order(self, target: C) -> (List<Self::Element>, Self::List) {
        List(Auto).in_order(target)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C> InOrder<C> for ModuloLaws<List<M>>
where
    List<ModuloLaws<M>>: InOrder<C>,
{
    type Element = <List<ModuloLaws<M>> as InOrder<C>>::Element;
    type List = <List<ModuloLaws<M>> as InOrder<C>>::List;

    #[inline]
    fn in_order(self, target: C) -> (List<Self::Element>, Self::List) {
        self.into_list().in_order(target)
    }
}

/// How many repetitions there have been, and how many there may be.
#[derive(Clone, Copy)]
pub struct Count {
    pub(crate) done: usize,
    pub(crate) bounds: Bounds,
}

impl Count {
    #[inline]
    pub fn new(bounds: Bounds) -> Self {
        Self { done: 0, bounds }
    }

    #[inline]
    pub fn may_repeat(&self) -> bool {
        self.bounds.max.is_none_or(|max| self.done < max)
    }

    #[inline]
    pub fn is_enough(&self) -> bool {
        self.done >= self.bounds.min
    }

    #[inline]
    pub fn next(&self) -> Self {
        Self { done: self.done + 1, ..*self }
    }
}

/// A matcher that has greedy runs of elements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no runs on `{C}`",
    label = "match this under `List`, `Multiset`, `Distinct` or `Auto`",
    note = "under `Set` nothing is used up; to say that all elements fit `p`, write `![!p, ..]`"
)]
pub trait Runs<C> {
    type Run: Run;

    fn begin(self, target: C, count: Count) -> Self::Run;
}

pub trait Run: Clone {
    type Order;
    /// The matching atoms of an element, and of a segment or a rest.
    type Element;
    type Rest;
    type Elements: Ways<Item = (Self::Element, Self)>;
    type Ends: Ways<Item = (Self::Rest,)>;

    /// Each element that it may take next, with the run that has taken it. In a list that is only one.
    fn elements(self) -> Self::Elements;

    /// The rest, if the run may end here.
    fn end(self) -> Option<(Self::Rest,)>;

    /// That, and the rest of each shorter run.
    fn ends(self) -> Self::Ends;

    /// Whether it can take many elements in constant time, and has not done so yet.
    fn may_jump(&self) -> bool;

    /// The elements that it may yet take.
    fn ahead(&self) -> Self::Rest;

    /// Takes those, except for so many last ones.
    fn jump(self, left: usize) -> Self;

    /// What it has taken, given its rest.
    fn taken(&self, rest: &Self::Rest) -> Self::Rest;

    /// Takes the next elements that are known to fit, if it can without reading them.
    #[inline]
    fn take_fitting(&mut self, _known: &Fitting) {}

    /// Notes the elements that it has taken.
    #[inline]
    fn note_fitting(&self, _known: &mut Fitting) {}
}

/// Places in a row, each of which is an element that fits a run.
#[derive(Clone)]
pub struct Fitting {
    pub(crate) owner: usize,
    pub(crate) places: Range<usize>,
}

#[derive(Clone)]
pub struct ListRun<M, S: Sequence> {
    list: List<M>,
    all: S,
    at: S::Cursor,
    pub(crate) count: Count,
    /// Offsets at which it has ended before, and all that follows has failed. With who knows that.
    pub(crate) failed: (Range<usize>, u64),
    has_jumped: bool,
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C: Collection> Runs<C> for List<M> {
    type Run = ListRun<M, C::Sequence>;

    #[inline]
    fn begin(self, target: C, count: Count) -> Self::Run {
        let all = target.into_sequence();
        ListRun {
            list: self,
            at: all.start(),
            all,
            count,
            failed: (usize::MAX..usize::MAX, 0),
            has_jumped: false,
        }
    }
}

impl<M, S: Sequence> ListRun<M, S> {
    #[inline]
    pub(crate) fn rest(&self) -> (List<M>, S)
    where
        M: Clone,
    {
        (self.list.clone(), self.all.after(&self.at))
    }

    /// The place of offset 0, and the offset that it has reached.
    #[inline]
    pub(crate) fn position(&self) -> Option<(usize, usize)> {
        self.all.places_to_cut(&self.at).map(|places| (places.origin, places.next - places.origin))
    }

    /// Its places, if it can jump to one, and its matcher is the same each time that it gets there.
    #[inline]
    fn places(&self) -> Option<Places> {
        let is_quick = matches!(S::OFFSETS, Offsets::Positions | Offsets::Bytes);
        self.all.places(&self.at).filter(|_| is_quick && size_of::<M>() == 0 && self.all.is_dense())
    }

    #[inline]
    pub(crate) fn is_bounded(&self) -> bool {
        self.count.bounds.max.is_some()
    }

    /// Whether it has got to where it is known to fail.
    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        let offset = self.all.offset(&self.at);
        offset >= self.failed.0.start && offset < self.failed.0.end && self.count.is_enough()
    }

    /// How many elements there are up to the end, or to where it is known to fail.
    #[inline]
    fn len_ahead(&self) -> usize {
        let to_failure = self.failed.0.start.saturating_sub(self.all.offset(&self.at));
        self.all.after(&self.at).len_up_to(to_failure)
    }

    /// The offset after its least number of elements, or after one.
    #[inline]
    pub(crate) fn first_end(&self) -> Option<usize> {
        let (mut at, least) = (self.all.start(), self.count.bounds.min.max(1));
        (self.count.done >= least && self.all.skip(&mut at, least)).then(|| self.all.offset(&at))
    }
}

impl<M: Clone, S: Sequence> Run for ListRun<M, S> {
    type Order = Ordered;
    type Element = (M, S::Item);
    type Rest = (List<M>, S);
    type Elements = Single<(Self::Element, Self)>;
    type Ends = Shorter<M, S>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn elements(mut self) -> Self::Elements {
        let may_go_on = self.count.may_repeat() && !self.has_failed();
        let next = if may_go_on { self.all.advance(&mut self.at) } else { None };
        self.count = self.count.next();
        next.map(|(_, item)| ((self.list.0.clone(), item), self)).into()
    }

    #[inline]
    fn end(self) -> Option<(Self::Rest,)> {
        (self.count.is_enough() && !self.has_failed()).then(|| (self.rest(),))
    }

    #[inline]
    fn ends(self) -> Shorter<M, S> {
        Shorter::new(self)
    }

    #[inline]
    fn may_jump(&self) -> bool {
        !self.has_jumped && self.all.skips_quickly()
    }

    #[inline]
    fn ahead(&self) -> Self::Rest {
        let rest = self.all.after(&self.at);
        let mut end = rest.start();
        rest.skip(&mut end, self.len_ahead());
        (self.list.clone(), rest.before(&end))
    }

    #[inline]
    fn jump(mut self, left: usize) -> Self {
        let count = self.len_ahead() - left;
        self.all.skip(&mut self.at, count);
        self.count.done += count;
        Self { has_jumped: true, ..self }
    }

    #[inline]
    fn taken(&self, (_, rest): &Self::Rest) -> Self::Rest {
        (self.list.clone(), self.all.up_to(rest))
    }

    #[inline]
    fn take_fitting(&mut self, known: &Fitting) {
        let Some(Places { owner, origin, all, next }) = self.places() else { return };
        if known.places.contains(&next) && known.owner == owner {
            let end = (known.places.end.min(all.end) - origin).min(self.failed.0.start);
            let count = (origin + end - next).min(self.count.bounds.max.unwrap_or(usize::MAX));
            self.all.jump(&mut self.at, next - origin + count, &[]);
            self.count.done = count;
        }
    }

    #[inline]
    fn note_fitting(&self, known: &mut Fitting) {
        // A jump counts one element for each place that it passes. In text, that is right only for ASCII.
        if let Some(Places { owner, all, next, .. }) = self.places()
            && self.count.done > 0
            && self.count.done == next - all.start
        {
            *known = Fitting { owner, places: all.start..next };
        }
    }
}

#[diagnostic::do_not_recommend]
impl<C: Collection<Source: Source<Order: ByOrder<Matcher: Runs<C>>>>> Runs<C> for Auto {
    type Run = <AutoOf<C::Source> as Runs<C>>::Run;

    #[inline]
    fn begin(self, target: C, count: Count) -> Self::Run {
        AutoOf::<C::Source>::default().begin(target, count)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C: Collection> Runs<C> for ModuloLaws<List<M>> {
    type Run = ListRun<ModuloLaws<M>, C::Sequence>;

    #[inline]
    fn begin(self, target: C, count: Count) -> Self::Run {
        self.into_list().begin(target, count)
    }
}

/// What is left of a list, or the state of a run between two repetitions.
pub trait HasPlace {
    const IS_LAZY: bool = false;

    /// The place of its next element.
    fn place(&self) -> Option<usize>;

    #[inline]
    fn count(&self) -> Option<&Count> {
        None
    }
}

impl<M, S: Sequence> HasPlace for (List<M>, S) {
    const IS_LAZY: bool = S::IS_LAZY;

    #[inline]
    fn place(&self) -> Option<usize> {
        self.1.places_to_cut(&self.1.start()).map(|places| places.next)
    }
}

impl<M, S: Sequence> HasPlace for ListRun<M, S> {
    const IS_LAZY: bool = S::IS_LAZY;

    #[inline]
    fn place(&self) -> Option<usize> {
        self.position().map(|(origin, offset)| origin + offset)
    }

    #[inline]
    fn count(&self) -> Option<&Count> {
        Some(&self.count)
    }
}

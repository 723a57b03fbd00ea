//! What a derive gives the rewriter: each node's direct subterms, whichever members of its family they are.
//!
//! A visitor has a generic method, so a walk is a set of plain functions that call one another. What
//! it must keep for each member, it keeps in a **table**, which has one entry for each:
//!
//! ```text
//! family(Expr, Stmt)    Table<Stacks> = (Vec<Expr>, Vec<Stmt>)
//! ```

use core::marker::PhantomData;
use core::ops::ControlFlow::{self, Continue};

use super::{Head, Link, Place, Term};

/// Whether a visitor goes on.
pub type Flow<T = ()> = ControlFlow<(), T>;

/// What one type knows of its own variants.
pub trait Variants: Sized {
    /// Its number in its family.
    const NUMBER: usize;
    const HAS_ASSOCIATIVE: bool;
    /// Whether the head of some variant `has_operands`.
    const HAS_OPERANDS: bool;
    /// Whether its spare has no fields but primitives, and so costs nothing to make or to forget.
    const HAS_PLAIN_SPARE: bool;
    /// Whether one pointer may hold several subterms, as in `Rc<Vec<Self>>`.
    const HAS_COUNTED_LISTS: bool;
    /// Whether a matcher of the user's looks at some of its subterms.
    const HAS_WITH: bool;

    fn head(&self) -> Head;

    /// The variant whose constructor has a name with this hash.
    fn variant_named(name: u64) -> Option<usize>;

    /// A small node that is made from nothing, with at most so many levels of other members in it.
    fn spare(levels: usize) -> Option<Self>;

    /// A clone, if the type's own bounds say that it has one.
    fn try_clone(&self) -> Option<Self>;
}

/// A type in the family of `T`.
pub trait Member<T: Term>: Variants {
    fn entry<C: Column>(table: &mut T::Table<C>) -> &mut C::Of<Self>;

    /// Visits the direct subterms, left to right.
    fn read_subterms<'t>(&'t self, reader: &mut impl Reader<'t, T, Self>) -> Flow;

    /// The same subterms in the same order, to change them.
    fn edit_subterms<'t>(&'t mut self, editor: &mut impl Editor<'t, T, Self>) -> Flow
    where
        T: Clone;

    /// Follows a path from the subterm that is this argument of that constructor, if the argument is one subterm.
    fn argument<const NAME: u64, const NUMBER: usize, P: Hint>(&self) -> Reached<'_, T>;

    /// The same, if nothing else can see that subterm.
    fn argument_mut<const NAME: u64, const NUMBER: usize, P: Hint>(&mut self) -> Option<&mut T>;
}

/// The subterm at the end of a path, and whether no counted pointer leads to it.
pub type Reached<'t, T> = Option<(Link<'t, T>, bool)>;

/// A path down through members of the family of `T`, which ends at a `T`.
pub trait Hint {
    fn follow<T: Term, M: Member<T>>(start: Link<'_, M>) -> Reached<'_, T>;

    fn follow_mut<T: Term, M: Member<T>>(start: &mut M) -> Option<&mut T>;
}

/// A visitor of the subterms of an `M`.
pub trait Reader<'t, T: Term, M: Member<T>> {
    /// `is_in_shared_list` if a pointer that has other owners holds it with others.
    fn read<N: Member<T>>(&mut self, link: Link<'t, N>, is_in_shared_list: bool) -> Flow;

    /// For a subterm of its parent's type.
    #[inline]
    fn read_own(&mut self, link: Link<'t, M>, is_in_shared_list: bool) -> Flow {
        self.read(link, is_in_shared_list)
    }
}

pub trait Editor<'t, T: Term, M: Member<T>> {
    fn edit<N: Member<T>>(&mut self, place: Place<'t, N>) -> Flow;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit_own(&mut self, place: Place<'t, M>) -> Flow {
        self.edit(place)
    }

    /// Of so many subterms that come next, how many need no visit.
    #[inline]
    fn skips(&mut self, _count: usize) -> usize {
        0
    }

    /// Whether to copy a shared list of so many subterms and visit those, or else to pass over it.
    fn copies_list(&mut self, _count: usize) -> bool {
        false
    }
}

/// A kind of entry in a table.
pub trait Column {
    type Of<M>: Default;
}

/// Converts a reference to a `T` from one to another name for that type.
pub(crate) struct Casts<M, T> {
    pub link: for<'t> fn(Link<'t, M>) -> Link<'t, T>,
    pub place: for<'t> fn(Place<'t, M>) -> Place<'t, T>,
}

struct CastsTo<T>(PhantomData<T>);

impl<T> Column for CastsTo<T> {
    type Of<M> = Option<Casts<M, T>>;
}

/// The conversions, if `M` is `T`: only then do the two have one entry. An optimised build keeps no code of this.
#[inline]
pub(crate) fn casts<M: Member<T>, T: Term>() -> Option<Casts<M, T>> {
    (M::NUMBER == T::NUMBER).then_some(())?;
    let mut table = T::Table::<CastsTo<T>>::default();
    *T::entry::<CastsTo<T>>(&mut table) = Some(Casts { link: |link| link, place: |place| place });
    M::entry::<CastsTo<T>>(&mut table).take()
}

/// Visits the direct subterms of a node's own type.
#[inline]
pub(crate) fn children<'t, T: Term>(node: &'t T, visit: &mut impl FnMut(&'t T)) {
    struct Own<F>(F);

    impl<'t, T: Term + 't, F: FnMut(&'t T)> Reader<'t, T, T> for Own<F> {
        #[inline]
        fn read<N: Member<T>>(&mut self, _: Link<'t, N>, _: bool) -> Flow {
            Continue(())
        }

        #[inline]
        fn read_own(&mut self, link: Link<'t, T>, _: bool) -> Flow {
            self.0(link.node());
            Continue(())
        }
    }

    let _ = node.read_subterms(&mut Own(visit));
}

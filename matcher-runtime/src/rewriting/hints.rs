//! A **hint** says where its pattern suggests that a variable is: `n` in `plus(s(n), m)` is argument 0 of
//! argument 0. That saves the search in `variables`.
//!
//! A law or a matcher of the user's may have found the variable elsewhere. So a hint counts only if it leads to
//! the variable's own address.

use core::marker::PhantomData;
use core::ptr;

use crate::terms::{Counted, Hint, Link, Member, Place, Reached, Term, casts};

/// Gives the subterm of a `T` that is to be moved.
pub(super) type Follow<T, M> = fn(&mut T) -> Option<&mut M>;

/// The variable, if the hint leads to it from the matched node.
#[inline]
fn find<'t, P: Hint, T: Term>(node: &'t T, variable: &T) -> Reached<'t, T> {
    let reached = P::follow(Link::Plain(node))?;
    if ptr::eq(reached.0.node(), variable) { Some(reached) } else { None }
}

/// One more owner of the variable, if it is there and is counted.
#[inline]
pub(super) fn share<P: Hint, T: Term>(node: &T, variable: &T) -> Option<Counted<T>> {
    find::<P, T>(node, variable)?.0.share()
}

/// The path to the variable, if it is there and can be moved.
#[inline]
pub(super) fn path_to<P: Hint, T: Term>(node: &T, variable: &T) -> Option<Follow<T, T>> {
    let (_, is_movable) = find::<P, T>(node, variable)?;
    is_movable.then_some(P::follow_mut::<T, T>)
}

/// The end of a path.
impl Hint for () {
    #[inline]
    fn follow<T: Term, M: Member<T>>(end: Link<'_, M>) -> Reached<'_, T> {
        Some(((casts::<M, T>()?.link)(end), matches!(end, Link::Plain(_))))
    }

    #[inline]
    fn follow_mut<T: Term, M: Member<T>>(end: &mut M) -> Option<&mut T> {
        (casts::<M, T>()?.place)(Place::Plain(end)).unique()
    }
}

/// An argument of a constructor, and then the path `Rest`.
pub struct Argument<const NAME: u64, const NUMBER: usize, Rest>(PhantomData<Rest>);

impl<const NAME: u64, const NUMBER: usize, Rest: Hint> Hint for Argument<NAME, NUMBER, Rest> {
    #[inline]
    fn follow<T: Term, M: Member<T>>(start: Link<'_, M>) -> Reached<'_, T> {
        let (end, is_movable) = start.node().argument::<NAME, NUMBER, Rest>()?;
        Some((end, is_movable && matches!(start, Link::Plain(_))))
    }

    #[inline]
    fn follow_mut<T: Term, M: Member<T>>(start: &mut M) -> Option<&mut T> {
        start.argument_mut::<NAME, NUMBER, Rest>()
    }
}

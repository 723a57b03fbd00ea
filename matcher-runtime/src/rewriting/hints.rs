//! A **hint** says where its pattern suggests that a variable is: `n` in `plus(s(n), m)` is argument 0 of
//! argument 0. That saves the search in `variables`.
//!
//! A law or a matcher of the user's may have found the variable elsewhere. So a hint counts only if it leads to
//! the variable's own address.

use core::marker::PhantomData;
use core::ptr;

use crate::terms::{Counted, Link, Term};

/// Gives the subterm of a `T` that is to be moved.
pub(super) type Follow<T, M> = fn(&mut T) -> Option<&mut M>;

/// A path down from the matched node.
pub trait Hint {
    /// The subterm there, and whether only `Box`es lead to it.
    fn follow<T: Term>(node: &T) -> Option<(Link<'_, T>, bool)>;

    fn follow_mut<T: Term>(node: &mut T) -> Option<&mut T>;

    /// One more owner of the variable, if it is there and is counted.
    #[inline]
    fn share<T: Term>(node: &T, variable: &T) -> Option<Counted<T>> {
        let (link, _) = Self::follow(node)?;
        if ptr::eq(link.node(), variable) { link.share() } else { None }
    }

    /// The path to the variable, if it is there and can be moved.
    #[inline]
    fn path_to<T: Term>(node: &T, variable: &T) -> Option<Follow<T, T>> {
        let (link, is_boxed) = Self::follow(node)?;
        (is_boxed && ptr::eq(link.node(), variable)).then_some(Self::follow_mut)
    }
}

/// The matched node itself.
impl Hint for () {
    #[inline]
    fn follow<T: Term>(node: &T) -> Option<(Link<'_, T>, bool)> {
        Some((Link::Plain(node), true))
    }

    #[inline]
    fn follow_mut<T: Term>(node: &mut T) -> Option<&mut T> {
        Some(node)
    }
}

/// An argument of the constructor that `Parent` leads to.
pub struct Argument<Parent, const NAME: u64, const NUMBER: usize>(PhantomData<Parent>);

impl<Parent: Hint, const NAME: u64, const NUMBER: usize> Hint for Argument<Parent, NAME, NUMBER> {
    #[inline]
    fn follow<T: Term>(node: &T) -> Option<(Link<'_, T>, bool)> {
        let (parent, is_boxed) = Parent::follow(node)?;
        let link = parent.node().argument::<NAME, NUMBER>()?;
        Some((link, is_boxed && matches!(link, Link::Plain(_))))
    }

    #[inline]
    fn follow_mut<T: Term>(node: &mut T) -> Option<&mut T> {
        Parent::follow_mut(node)?.argument_mut::<NAME, NUMBER>()
    }
}

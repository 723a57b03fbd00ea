//! The quick way to a variable: it is where its pattern suggests.
//!
//! ```text
//! plus(s(n), m)        n is argument 0 of `s`, in argument 0 of `plus`
//! ```
//!
//! Through derived constructors without laws that is certain, and the compiler sees it. Through any
//! other, an address tells whether the guess is right.

use super::context::{Context, Subject};
use super::moving::copy;
use crate::terms::{Counted, Link, Term};

pub struct Guess<'t, T> {
    link: Option<Link<'t, T>>,
    is_certain: bool,
    /// The way to it, if it can be changed.
    route: Option<Route>,
}

/// Positions of four bits each, the first one lowest, and their number.
#[derive(Clone, Copy)]
pub struct Route(u64, u32);

/// Whether a use may move its variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Turn {
    /// Another variable may overlap it.
    Unsure,
    /// It is used again.
    Earlier,
    Last,
}

impl<'t, T: Term + Clone> Guess<'t, T> {
    pub const NONE: Self = Self { link: None, is_certain: false, route: None };

    #[inline]
    pub fn root(subject: &'t Subject<'_, T>, is_derived: bool) -> Self {
        let route = matches!(subject, Subject::Given(_)).then_some(Route(0, 0));
        Self { link: Some(Link::to(subject.node())), is_certain: is_derived, route }
    }

    /// One argument of a constructor on it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn argument(self, name: u64, number: usize) -> Self {
        let Some(parent) = self.link else {
            return Self {
                link: None,
                route: None,
                is_certain: self.is_certain && T::position(name, number).is_some(),
            };
        };
        let (link, position) = (parent.node.argument(name, number), T::position(name, number));
        let route = match (self.route, position, &link) {
            (
                Some(Route(bits, len @ ..16)),
                Some(position @ ..16),
                Some(Link { is_shared: false, .. }),
            ) => Some(Route(bits | (position as u64) << (4 * len), len + 1)),
            _ => None,
        };
        Self { link, is_certain: self.is_certain && position.is_some(), route }
    }

    /// Another owner of the variable, if it is there and is counted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn owner(&self, variable: &T) -> Option<Counted<T>> {
        match &self.link {
            Some(link) if self.is_certain || core::ptr::eq(link.node, variable) => link.counted(),
            None if self.is_certain => unreachable!("the pattern has matched"),
            _ => None,
        }
    }

    /// The way to a variable below the root that can be moved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn route(&self, turn: Turn) -> Option<Route> {
        match self.route {
            Some(route @ Route(_, 1..)) if self.is_certain && turn != Turn::Unsure => Some(route),
            _ => None,
        }
    }
}

impl Route {
    #[inline(never)]
    pub(crate) fn fetch<T: Term + Clone>(
        self,
        turn: Turn,
        subject: &mut Subject<'_, T>,
        context: &mut Context<'_, T>,
    ) -> T {
        let Subject::Given(root) = subject else {
            unreachable!("a node that is lent has no routes")
        };
        let mut node = &mut **root;
        for level in 0..self.1 {
            let place = node.child_mut((self.0 >> (4 * level) & 15) as usize);
            node = place.expect("the pattern has matched").unshared();
        }
        if turn == Turn::Last { context.recycler.take(node) } else { copy(node, &mut context.used) }
    }
}

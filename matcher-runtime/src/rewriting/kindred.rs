//! The terms that a rule set can be run on: its own type, and the others of its family.

use core::mem::replace;

use super::recycling::spare;
use crate::terms::Term;

/// A term in which the nearest terms of type `T` can be reached.
#[diagnostic::on_unimplemented(
    message = "rules for `{T}` cannot rewrite a `{Self}`",
    note = "pass a term of that type or of its family, by value"
)]
pub trait Kindred<T>: Term {
    fn nearest<'t>(&'t self, visit: &mut impl FnMut(&'t T))
    where
        T: 't;

    fn nearest_mut<'t>(&'t mut self, visit: &mut impl FnMut(&'t mut T))
    where
        T: 't;

    fn map(self, change: &mut impl FnMut(T) -> T) -> Self
    where
        T: Clone;
}

#[diagnostic::do_not_recommend]
impl<T: Term> Kindred<T> for T {
    fn nearest<'t>(&'t self, visit: &mut impl FnMut(&'t T))
    where
        T: 't,
    {
        visit(self);
    }

    fn nearest_mut<'t>(&'t mut self, visit: &mut impl FnMut(&'t mut T))
    where
        T: 't,
    {
        visit(self);
    }

    fn map(self, change: &mut impl FnMut(T) -> T) -> T {
        change(self)
    }
}

/// `map`, for another member of the family.
pub fn map_nearest<U: Kindred<T>, T: Term + Clone>(
    mut term: U,
    change: &mut impl FnMut(T) -> T,
) -> U {
    term.nearest_mut(&mut |place| {
        let spare = spare(place);
        *place = change(replace(place, spare));
    });
    term
}

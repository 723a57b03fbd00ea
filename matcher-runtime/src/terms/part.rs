//! A struct that is the one field of a variant, and whose own fields are read as that variant's.
//!
//! The derive of the enum cannot see those fields. So wherever it would write code for a variant, it calls
//! one of these traits. The derive of the struct implements them.

use super::{Editor, Flow, Hint, Member, Reached, Reader, Term, Zip};
use crate::matchers::Comparison;

#[diagnostic::on_unimplemented(
    message = "`{Self}` is no part",
    label = "give it `#[derive(Matcher)]` and `#[matcher(part_of = TYPE)]`"
)]
pub trait Part: Sized {
    /// These are as in `Variants`.
    const HAS_COUNTED_LISTS: bool;
    const HAS_WITH: bool;

    fn spare(levels: usize) -> Option<Self>;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is no part",
    label = "give it `#[derive(Matcher)]` and `#[matcher(part_of = TYPE)]`"
)]
pub trait PartWays<'t>: Part {
    type Ways;

    /// Those of its constructor, on a node that has this part or is of another variant.
    fn ways(part: Option<&'t Self>) -> Self::Ways;
}

/// As `Member<T>`, for a part of a `W`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no part of `{W}`",
    label = "give it `#[derive(Matcher)]` and `#[matcher(part_of = {W})]`"
)]
pub trait PartSubterms<T: Term, W: Member<T>> {
    fn read_subterms<'t>(&'t self, reader: &mut impl Reader<'t, T, W>) -> Flow;

    fn edit_subterms<'t>(&'t mut self, editor: &mut impl Editor<'t, T, W>) -> Flow
    where
        T: Clone;

    fn argument<const NAME: u64, const NUMBER: usize, P: Hint>(&self) -> Reached<'_, T>;

    fn argument_mut<const NAME: u64, const NUMBER: usize, P: Hint>(&mut self) -> Option<&mut T>;
}

#[diagnostic::on_unimplemented(message = "a field of `{Self}` has no equality")]
pub trait PartZip<W> {
    /// The bound is here, since on the impl it would be circular.
    fn zip<'t>(&'t self, other: &'t Self, comparison: &mut Comparison<'t>) -> bool
    where
        W: Zip;
}

/// A part that a template can build, in a rule that has matched an `N`.
pub trait PartMaker<N>: Sized {
    type Fields;
    type Inherited;

    /// One bit for each field that holds subterms.
    const WALKED: u32;

    fn inherit(node: &N) -> Self::Inherited;

    fn make(fields: Self::Fields, inherited: Self::Inherited) -> Self;
}

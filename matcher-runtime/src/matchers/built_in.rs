//! The collection matchers of this crate, which some forms of pattern need.

use super::{Auto, Distinct, List, ModuloLaws, Multiset, Set};

#[diagnostic::on_unimplemented(
    message = "`at` and `=` need a built-in collection matcher, not `{Self}`",
    label = "match this under `List`, `Multiset`, `Distinct`, `Set` or `Auto`"
)]
pub trait BuiltIn {
    type Element;

    fn element(&self) -> Self::Element;
}

macro_rules! built_in {
    ($($matcher:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Clone> BuiltIn for $matcher<M> {
            type Element = M;

            #[inline]
            fn element(&self) -> M {
                self.0.clone()
            }
        }
    )*};
}
built_in!(List Multiset Distinct Set);

#[diagnostic::do_not_recommend]
impl BuiltIn for Auto {
    type Element = Self;

    #[inline]
    fn element(&self) -> Self {
        Self
    }
}

#[diagnostic::do_not_recommend]
impl<M: Clone> BuiltIn for ModuloLaws<List<M>> {
    type Element = ModuloLaws<M>;

    #[inline]
    fn element(&self) -> ModuloLaws<M> {
        ModuloLaws(self.0.element())
    }
}

//! The collection matchers of this crate, which some forms of pattern need.

use super::{Auto, Distinct, List, ModuloLaws, Multiset, Set};

#[diagnostic::on_unimplemented(
    message = "`at` and `=` need a built-in collection matcher, not `{Self}`",
    label = "match this under `List`, `Multiset`, `Distinct`, `Set` or `Auto`"
)]
pub trait BuiltIn {
    type Element;

    /// Whether it reads any collection as a list.
    const IS_LIST: bool = false;

    fn element(&self) -> Self::Element;
}

macro_rules! built_in {
    ($($matcher:ident: $is_list:literal),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Clone> BuiltIn for $matcher<M> {
            type Element = M;

            const IS_LIST: bool = $is_list;

            #[inline]
            fn element(&self) -> M {
                self.0.clone()
            }
        }
    )*};
}
built_in!(List: true, Multiset: false, Distinct: false, Set: false);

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

    const IS_LIST: bool = true;

    #[inline]
    fn element(&self) -> ModuloLaws<M> {
        ModuloLaws(self.0.element())
    }
}

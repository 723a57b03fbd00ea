//! The matcher of a commutative variant's operands, where those hold terms behind pointers or in
//! collections. It binds and comes apart as `Auto` does, but compares modulo the laws.

use super::comparison::{Comparison, MakeMatcher};
use super::list::Snoc;
use super::shortcut::Pick;
use super::splits::ReverseSplits;
use super::{Cons, Equals, Join, List, Nil};
use crate::collections::{Collection, Ordered};

/// `M` is the matcher that mirrors the operand's type.
#[derive(Clone, Copy, Debug, Default)]
pub struct ModuloLaws<M>(pub M);

impl<M: Equals<T, V>, T: ?Sized, V: ?Sized> Equals<T, V> for ModuloLaws<M> {
    #[inline]
    fn equals(&self, target: &T, value: &V) -> bool {
        self.0.equals(target, value)
    }

    const DESCENDS: bool = M::DESCENDS;

    #[inline]
    fn compare_within<'t>(
        make: impl MakeMatcher<Self> + 't,
        target: &'t T,
        value: &'t V,
        comparison: &mut Comparison<'t>,
    ) -> bool
    where
        Self: 't,
    {
        M::compare_within(move || make().0, target, value, comparison)
    }
}

#[allow(missing_docs)] // Only expansions reach it.
impl<M: Clone> ModuloLaws<List<M>> {
    #[inline]
    pub fn into_list(self) -> List<ModuloLaws<M>> {
        List(ModuloLaws(self.0.0))
    }

    #[inline]
    pub fn rjoin<C: Collection>(self, target: C) -> ReverseSplits<ModuloLaws<M>, C::Sequence> {
        self.into_list().rjoin(target)
    }

    #[inline]
    pub fn snoc<C: Collection>(self, target: C) -> Option<Snoc<ModuloLaws<M>, C>> {
        self.into_list().snoc(target)
    }
}

impl<M, C: Collection> Nil<C> for ModuloLaws<List<M>> {
    #[inline]
    fn nil(self, target: C) -> Option<()> {
        self.0.nil(target)
    }
}

macro_rules! delegate {
    ($($trait:ident::$method:ident $(+ $order:ident)?),*) => {$(
        impl<M: Clone, C: Collection> $trait<C> for ModuloLaws<List<M>> {
            $(type $order = Ordered;)?
            type Ways = <List<ModuloLaws<M>> as $trait<C>>::Ways;

            #[inline]
            fn $method(self, target: C) -> Self::Ways {
                self.into_list().$method(target)
            }
        }
    )*};
}

delegate!(Cons::cons, Join::join + Order, Pick::pick);

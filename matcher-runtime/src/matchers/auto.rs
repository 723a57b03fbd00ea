//! The matcher that goes by the target's type.

use super::shortcut::{Pick, PlainEquality};
use super::splits::ReverseSplits;
use super::{Cons, Eql, Equals, Join, List, Multiset, Nil};
use crate::collections::{Collection, Ordered, Source, Unordered};

/// The default matcher: `List(Auto)` for sequences and text, `Multiset(Auto)`
/// for sets and maps, and `==` for everything else.
///
/// ```
/// use matcher_runtime::prelude::*;
/// use std::collections::BTreeMap;
///
/// let scores = BTreeMap::from([("ann", vec![3, 9]), ("bob", vec![7, 7])]);
/// assert_eq!(match_first!(&scores { [(&name, [.., x, #x]), ..] => name }), Some("bob"));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Auto;

pub trait ByOrder {
    type Matcher: Default;
}

impl ByOrder for Ordered {
    type Matcher = List<Auto>;
}

impl ByOrder for Unordered {
    type Matcher = Multiset<Auto>;
}

/// The matcher that `Auto` stands for on a source.
pub type AutoOf<S> = <<S as Source>::Order as ByOrder>::Matcher;

impl<C: Collection> Nil<C> for Auto {
    #[inline]
    fn nil(self, target: C) -> Option<()> {
        List(Auto).nil(target)
    }
}

macro_rules! delegate {
    ($($trait:ident::$method:ident $(+ $order:ident)?),*) => {$(
        impl<C> $trait<C> for Auto
        where
            C: Collection<Source: Source<Order: ByOrder<Matcher: $trait<C>>>>,
        {
            $(type $order = <C::Source as Source>::Order;)?
            type Ways = <AutoOf<C::Source> as $trait<C>>::Ways;

            #[inline]
            fn $method(self, target: C) -> Self::Ways {
                AutoOf::<C::Source>::default().$method(target)
            }
        }
    )*};
}

delegate!(Cons::cons, Join::join + Order, Pick::pick, ReverseJoin::reverse_join);

/// Lets `Auto` reach `rjoin`, which is a plain method on the other matchers.
pub trait ReverseJoin<C> {
    type Ways;

    fn reverse_join(self, target: C) -> Self::Ways;
}

impl<C: Collection> ReverseJoin<C> for List<Auto> {
    type Ways = ReverseSplits<Auto, C::Sequence>;

    #[inline]
    fn reverse_join(self, target: C) -> Self::Ways {
        self.rjoin(target)
    }
}

impl<C: Collection> ReverseJoin<C> for Multiset<Auto> {
    type Ways = <Self as Join<C>>::Ways;

    #[inline]
    fn reverse_join(self, target: C) -> Self::Ways {
        self.rjoin(target)
    }
}

impl Auto {
    /// The constructor `rjoin(prefix, rest)`: `join` with the longest prefix first.
    #[inline]
    pub fn rjoin<C: Collection>(self, target: C) -> <Self as ReverseJoin<C>>::Ways
    where
        Self: ReverseJoin<C>,
    {
        self.reverse_join(target)
    }

    /// The constructor `snoc(init, last)`, on sequences and text.
    #[inline]
    pub fn snoc<C: Collection<Source: Source<Order = Ordered>>>(
        self,
        target: C,
    ) -> Option<super::list::Snoc<Auto, C>> {
        List(Auto).snoc(target)
    }
}

impl<T: PartialEq<V> + ?Sized, V: ?Sized> Equals<T, V> for Auto {
    #[inline]
    fn equals(&self, target: &T, value: &V) -> bool {
        target == value
    }

    #[inline]
    fn is_trivial() -> bool {
        <Eql as Equals<T, V>>::is_trivial()
    }
}

impl PlainEquality for Auto {}

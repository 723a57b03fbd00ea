//! The matcher that goes by the target's type.

use super::shortcut::{Pick, PlainEquality};
use super::splits::ReverseSplits;
use super::tuple::{PlainKey, Uniform};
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

/// The matcher that `Auto` reads a collection of this order with.
pub trait ByOrder {
    type Matcher: Default;
    /// The ways of `rjoin`, which is in no trait of that matcher.
    type Reversed<C: Collection>;

    fn rjoin<C: Collection>(target: C) -> Self::Reversed<C>;
}

impl ByOrder for Ordered {
    type Matcher = List<Auto>;
    type Reversed<C: Collection> = ReverseSplits<Auto, C::Sequence>;

    #[inline]
    fn rjoin<C: Collection>(target: C) -> Self::Reversed<C> {
        List(Auto).rjoin(target)
    }
}

impl ByOrder for Unordered {
    type Matcher = Multiset<Auto>;
    type Reversed<C: Collection> = <Multiset<Auto> as Join<C>>::Ways;

    #[inline]
    fn rjoin<C: Collection>(target: C) -> Self::Reversed<C> {
        Multiset(Auto).rjoin(target)
    }
}

type OrderOf<C> = <<C as Collection>::Source as Source>::Order;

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

delegate!(Cons::cons, Join::join + Order, Pick::pick);

impl Auto {
    /// The constructor `rjoin(prefix, rest)`: `join` with the longest prefix first.
    #[inline]
    pub fn rjoin<C>(self, target: C) -> <OrderOf<C> as ByOrder>::Reversed<C>
    where
        C: Collection<Source: Source<Order: ByOrder>>,
    {
        OrderOf::<C>::rjoin(target)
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
    const FOLLOWS_EQ: bool = true;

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

impl PlainKey for Auto {}
impl Uniform for Auto {}

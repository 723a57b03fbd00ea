//! Collections that this crate does not know, and the ways to read one as a collection that it does.
//!
//! A blanket impl over `Deref` or `IntoIterator` would overlap with all others. So each way is a
//! type, a [`Reading`], and a probe at the call tries them in turn.

use core::marker::PhantomData;
use core::ops::Deref;

use super::source::base_source;
use super::{Container, Entry, Offsets, Ordered, Parts, Referents, Source, View, Whole};

pub trait Reading<'a, C: ?Sized> {
    type Read: Container;

    fn read(collection: &'a C) -> Self::Read;
}

/// It is a collection as it is.
pub struct Known;
/// It derefs to what `R` reads.
pub struct Through<R>(PhantomData<R>);
/// It iterates, with `&T`, `(&K, &V)` or anything else as its items.
pub struct References;
pub struct PairItems;
pub struct Values;
/// A value whose elements are references, as in `#[x, y]`.
pub struct Followed;

impl<'a, C: Container + ?Sized + 'a> Reading<'a, C> for Known {
    type Read = &'a C;

    #[inline]
    fn read(collection: &'a C) -> &'a C {
        collection
    }
}

impl<'a, C: Deref + ?Sized, R: Reading<'a, C::Target>> Reading<'a, C> for Through<R> {
    type Read = R::Read;

    #[inline]
    fn read(pointer: &'a C) -> R::Read {
        R::read(pointer)
    }
}

impl<'a, C: ?Sized + 'a> Reading<'a, C> for Followed
where
    Referents<&'a C>: Container,
{
    type Read = Referents<&'a C>;

    #[inline]
    fn read(collection: &'a C) -> Self::Read {
        Referents(collection)
    }
}

macro_rules! listed {
    ($($reading:ident: [$($generics:tt)*] $item:ty => $source:ty = $empty:expr;)*) => {$(
        impl<'a, C: ?Sized + 'a, $($generics)*> Reading<'a, C> for $reading
        where
            &'a C: IntoIterator<Item = $item>,
        {
            type Read = View<$source>;

            fn read(collection: &'a C) -> Self::Read {
                View::<$source>::whole($empty).listing(collection.into_iter().enumerate().collect())
            }
        }
    )*};
}

listed! {
    References: [T: 'a] &'a T => &'a [T] = &[];
    PairItems: [K: 'a, V: 'a] (&'a K, &'a V) => Listed<(&'a K, &'a V), PairItems> = Listed::NOTHING;
    Values: [T: Clone] T => Listed<T, Values> = Listed::NOTHING;
}

/// The source of a view that lists all its items. It has none of its own.
pub struct Listed<T, R>(PhantomData<fn() -> (T, R)>);

impl<T, R> Listed<T, R> {
    pub(crate) const NOTHING: Self = Self(PhantomData);
}

impl<T, R> Clone for Listed<T, R> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

macro_rules! sources {
    ($([$($generics:tt)*] $item:ty, $reading:ty: $form:ty, |$name:ident| $parts:expr;)*) => {$(
        impl<$($generics)*> Source for Listed<$item, $reading> {
            type Item = $item;
            type Form = $form;
            type Cursor = ();
            type Order = Ordered;

            const OFFSETS: Offsets = Offsets::Positions;

            base_source!();

            #[inline]
            fn parts($name: &Self::Item) -> Parts<'_, $form> {
                $parts
            }

            fn start(&self) {}

            fn advance(&self, (): &mut ()) -> Option<(usize, $item)> {
                None
            }

            fn known_len(&self) -> Option<usize> {
                Some(0)
            }
        }
    )*};
}

sources! {
    ['a, K, V] (&'a K, &'a V), PairItems: Entry<K, V>, |entry| *entry;
    [T: Clone] T, Values: Whole<T>, |item| (item, &());
}

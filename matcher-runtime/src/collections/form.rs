//! What a collection's elements are, with no lifetime attached.
//!
//! A map yields `(&K, &V)`, which no reference can stand for. So every element
//! is lent as two references, and its form says how to read them.

use core::marker::PhantomData;

pub trait Form {
    type First;
    type Second;
}

pub type Parts<'a, F> = (&'a <F as Form>::First, &'a <F as Form>::Second);

/// An element that is one value.
pub struct Whole<T>(PhantomData<T>);

/// A map's key and value.
pub struct Entry<K, V>(PhantomData<(K, V)>);

impl<T> Form for Whole<T> {
    type First = T;
    type Second = ();
}

impl<K, V> Form for Entry<K, V> {
    type First = K;
    type Second = V;
}

pub trait Cloneable: Form {
    type Owned;

    fn clone_parts(parts: Parts<'_, Self>) -> Self::Owned;
}

impl<T: Clone> Cloneable for Whole<T> {
    type Owned = T;

    #[inline]
    fn clone_parts((element, ()): Parts<'_, Self>) -> T {
        element.clone()
    }
}

impl<K: Clone, V: Clone> Cloneable for Entry<K, V> {
    type Owned = (K, V);

    #[inline]
    fn clone_parts((key, value): Parts<'_, Self>) -> (K, V) {
        (key.clone(), value.clone())
    }
}

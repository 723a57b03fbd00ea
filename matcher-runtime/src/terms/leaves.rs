//! Probes for a field that is no subterm: whether it has a hash, and whether it has a default.

use core::hash::Hash;
use core::marker::PhantomData;

use crate::ladder::ladder;
use crate::matchers::LeafHasher;

ladder! {
    /// Can this leaf be a part of its term's hash?
    hashing: ByHash, LeftOut
}

impl<T: Hash + Eq + ?Sized> ByHash<T> {
    #[inline]
    pub fn hash(&self, number: usize, leaf: &T, hasher: &mut LeafHasher<'_>) {
        hasher.add(number, leaf);
    }
}

impl<T: ?Sized> LeftOut<T> {
    #[inline]
    pub fn hash(&self, _: usize, _: &T, _: &mut LeafHasher<'_>) {}
}

ladder!(@rungs ByDefault, NoDefault);

/// Can a value of this type be made from nothing?
#[inline]
pub fn defaulting<T>() -> ByDefault<T> {
    ByDefault(PhantomData)
}

impl<T: Default> ByDefault<T> {
    #[inline]
    pub fn value(&self) -> Option<T> {
        Some(T::default())
    }
}

impl<T> NoDefault<T> {
    #[inline]
    pub fn value(&self) -> Option<T> {
        None
    }
}

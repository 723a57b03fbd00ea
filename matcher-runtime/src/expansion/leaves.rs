//! What a derive can do with a leaf, whose type it knows nothing of.

use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::ladder::ladder;

ladder! {
    /// Can this leaf be a part of its term's hash?
    hashing: ByHash, LeftOut
}

impl<T: Hash + Eq + ?Sized> ByHash<T> {
    #[inline]
    pub fn hash(&self, leaf: &T, hasher: &mut impl Hasher) {
        leaf.hash(hasher);
    }
}

impl<T: ?Sized> LeftOut<T> {
    #[inline]
    pub fn hash(&self, _: &T, _: &mut impl Hasher) {}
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

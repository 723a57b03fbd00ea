//! Hashes that agree with a matcher's equality: what it calls equal gets one hash.

use core::hash::{BuildHasher, Hash, Hasher};

use hashbrown::DefaultHashBuilder;

/// Makes hashes, with one random seed and a bound on the work.
#[derive(Clone, Default)]
pub struct Digester {
    seed: DefaultHashBuilder,
    /// How many more nodes or elements it may visit.
    pub(crate) work_left: usize,
}

impl Digester {
    /// The hash of what a closure writes.
    #[inline]
    pub fn written(
        &self,
        write: impl FnOnce(&mut <DefaultHashBuilder as BuildHasher>::Hasher),
    ) -> u64 {
        let mut hasher = self.seed.build_hasher();
        write(&mut hasher);
        hasher.finish()
    }

    #[inline]
    pub(crate) fn of(&self, value: impl Hash) -> u64 {
        self.seed.hash_one(value)
    }

    /// Counts one visit. None once there have been too many.
    #[inline]
    pub(crate) fn spend(&mut self) -> Option<()> {
        self.work_left = self.work_left.checked_sub(1)?;
        Some(())
    }
}

/// As the `L` of [`HashOf`]: a term's type parameters are `Hash + Eq`, so its hash has those leaves.
pub struct AllLeaves;
/// Its hash leaves them out.
pub struct ConcreteLeaves;

/// A matcher that can hash a `T`.
#[allow(missing_docs)] // Only expansions reach it.
pub trait HashOf<T: ?Sized, L>: Sized {
    /// Two types with one kind are hashed by the same function.
    type Kind: ?Sized;

    /// The matcher, if its type says all about it.
    const ONLY: Option<Self>;

    /// None if that takes too long.
    fn hash_of(&self, value: &T, digester: &mut Digester) -> Option<u64>;
}

/// A matcher that hashes a target and a value alike.
pub trait HashOfBoth<T: ?Sized, V: ?Sized, L>: HashOf<T, L> + HashOf<V, L> {}

impl<M, T: ?Sized, V: ?Sized, L> HashOfBoth<T, V, L> for M where
    M: HashOf<T, L> + HashOf<V, L, Kind = <M as HashOf<T, L>>::Kind>
{
}

/// The hashes of a node's leaves, as a derive gives them.
pub struct LeafHasher<'d> {
    digester: &'d Digester,
    hash: u64,
}

#[allow(missing_docs)]
impl<'d> LeafHasher<'d> {
    pub(crate) fn new(digester: &'d Digester, variant: usize) -> Self {
        Self { digester, hash: digester.of(variant) }
    }

    /// Leaves that may change places have one number.
    #[inline]
    pub fn add(&mut self, number: usize, leaf: &(impl Hash + ?Sized)) {
        self.hash = self.hash.wrapping_add(self.digester.written(|hasher| {
            hasher.write_usize(number);
            leaf.hash(hasher);
        }));
    }

    pub(crate) fn finish(self) -> u64 {
        self.hash
    }
}

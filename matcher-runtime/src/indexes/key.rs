//! The hashes of the values that an element's pattern compares, or of the element's own parts.

use core::hash::{BuildHasher, Hasher};

use hashbrown::DefaultHashBuilder;

use crate::terms::{Term, digest};

/// How many values a key may have. The macros know it too.
const FIELDS: usize = 6;

/// One bit for each value of a key.
pub type Fields = u8;

/// Fills a key from a way's element. False if that has not the shape that the pattern needs.
pub type KeyOf<T> = fn(T, &mut Key) -> bool;

#[derive(Clone)]
pub struct Key {
    hasher: DefaultHashBuilder,
    wanted: Fields,
    hashes: [u32; FIELDS],
}

impl Key {
    pub(super) fn new(hasher: DefaultHashBuilder) -> Self {
        Self { hasher, wanted: Fields::MAX, hashes: [0; FIELDS] }
    }

    /// Hashes a field, unless that is known or not needed.
    #[inline]
    pub(crate) fn add(
        &mut self,
        field: usize,
        hash: impl FnOnce(&mut <DefaultHashBuilder as BuildHasher>::Hasher),
    ) {
        if self.wanted >> field & 1 == 1 {
            let mut hasher = self.hasher.build_hasher();
            hash(&mut hasher);
            self.hashes[field] = (hasher.finish() >> 32) as u32;
            self.wanted &= !(1 << field);
        }
    }

    #[inline]
    pub(crate) fn add_term(&mut self, field: usize, term: &impl Term) {
        let seed = self.hasher.clone();
        self.add(field, |hasher| hasher.write_u64(digest(term, &seed)));
    }

    #[inline]
    pub(super) fn known(&self) -> Fields {
        !self.wanted
    }

    #[inline]
    pub(super) fn want(&mut self, fields: Fields) {
        self.wanted = fields;
    }

    /// The hash of some fields together.
    #[inline]
    pub(super) fn tag(&self, mut fields: Fields) -> u32 {
        let mut tag = 0_u32;
        while fields != 0 {
            tag = tag
                .wrapping_mul(0x9e37_79b1)
                .wrapping_add(self.hashes[fields.trailing_zeros() as usize]);
            fields &= fields - 1;
        }
        tag
    }
}

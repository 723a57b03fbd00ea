//! The counts of the repetitions that a state is in. States with other counts are at other places of a memo.
//!
//! ```text
//! [{ 'a'+ }*(2), 'b']    where `'a'+` has failed in the first repetition, it may yet match in the second
//! ```

use crate::matchers::runs::Count;

/// A key goes above so many bits of a place, which are enough for an address.
const PLACE_BITS: u32 = 48;

/// Some counts as one number, unless that would be too large.
#[derive(Clone, Copy)]
pub struct CountKey(pub(super) Option<usize>);

impl CountKey {
    /// Outside of any repetition that has a count.
    pub const NONE: Self = Self(Some(0));

    /// Adds the count of a run. Two counts give one key if they allow the same from here on.
    #[inline]
    pub fn and(self, count: &Count) -> Self {
        let (own, most) = match count.bounds.max {
            None => (if count.is_enough() { 0 } else { count.done }, count.bounds.min),
            Some(most) => (count.done, most),
        };
        Self(self.0.and_then(|outer| outer.checked_mul(most.saturating_add(1))?.checked_add(own)))
    }

    /// The place in a memo of a place in a list.
    #[inline]
    pub(super) fn place(self, place: usize) -> Option<usize> {
        match self.0? {
            0 => Some(place),
            _ if place.checked_shr(PLACE_BITS)? != 0 => None,
            key => Some(key.checked_mul(1_usize.checked_shl(PLACE_BITS)?)? | place),
        }
    }
}

/// The place in a list of a place in a memo.
#[inline]
pub(super) fn in_list(place: usize) -> usize {
    place & 1_usize.checked_shl(PLACE_BITS).map_or(usize::MAX, |key| key - 1)
}

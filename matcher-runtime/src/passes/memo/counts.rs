//! The counts of the repetitions that a state is in. States with other counts are at other places of a memo.
//!
//! ```text
//! [{ 'a'+ }*(2), 'b']    where `'a'+` has failed in the first repetition, it may yet match in the second
//! ```

use crate::matchers::runs::Count;
use crate::types::Type;

/// A key goes above so many bits of a place, which are enough for an address.
const PLACE_BITS: u32 = 48;

/// Two numbers without bounds get half of the other bits each.
const LARGEST_INNER_NUMBER: usize = (1 << ((64 - PLACE_BITS) / 2)) - 1;

/// How far each repetition around a state has got, as one number, unless that would be too large.
#[derive(Clone, Copy)]
pub struct RepetitionKey {
    number: Option<usize>,
    is_empty: bool,
}

impl RepetitionKey {
    /// Outside of any repetition that has a count.
    pub const NONE: Self = Self { number: Some(0), is_empty: true };

    /// Adds the count of a run. Two counts give one key if they allow the same from here on.
    #[inline]
    pub fn and(self, count: &Count) -> Self {
        let (own, most) = match count.bounds.max {
            None => (if count.is_enough() { 0 } else { count.done }, count.bounds.min),
            Some(most) => (count.done, most),
        };
        self.with_digit(Some(own), most)
    }

    /// Adds a number that has no known bound.
    #[inline]
    pub fn and_number(self, number: Option<usize>) -> Self {
        let most = if self.is_empty { usize::MAX } else { LARGEST_INNER_NUMBER };
        self.with_digit(number.filter(|&number| number <= most), most)
    }

    #[inline]
    fn with_digit(self, digit: Option<usize>, most: usize) -> Self {
        let number = || self.number?.checked_mul(most.saturating_add(1))?.checked_add(digit?);
        Self { number: number(), is_empty: false }
    }

    /// The place in a memo of a place in a list.
    #[inline]
    pub(super) fn place(self, place: usize) -> Option<usize> {
        match self.number? {
            0 => Some(place),
            _ if place.checked_shr(PLACE_BITS)? != 0 => None,
            key => Some(key.checked_mul(1_usize.checked_shl(PLACE_BITS)?)? | place),
        }
    }
}

/// A hook, and the closure that gives its key from a state.
#[derive(Clone, Copy)]
pub struct Keyed<H, F>(pub(super) H, pub(super) F);

#[inline]
pub fn keyed<H, K, W, F: Fn(&K) -> RepetitionKey>(hook: H, _: Type<(K, W)>, key: F) -> Keyed<H, F> {
    Keyed(hook, key)
}

/// The place in a list of a place in a memo.
#[inline]
pub(super) fn in_list(place: usize) -> usize {
    place & 1_usize.checked_shl(PLACE_BITS).map_or(usize::MAX, |key| key - 1)
}

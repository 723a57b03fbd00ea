//! Text and bytes, in which a value is found by a byte search.
//!
//! The ways jump to the start of a hit. That way is then tried as any other, and the next search
//! starts one element on, so hits may overlap:
//!
//! ```text
//! [.., "aa" @ .., ..]  on "baaa"    jump to 1, try;  jump to 2, try;  jump to the end
//! ```

use alloc::{string::String, vec::Vec};

use crate::collections::Sequence;
use crate::matchers::shortcut::{PlainEquality, Ways};
use crate::matchers::{Scalar, Splits, Tails};

/// How many bytes are looked at in place. The search for a word costs more to begin.
const BYTES_BEFORE_MEMCHR: usize = 16;

/// Text or a slice: a list to search in, or a segment's value.
pub trait Units {
    type Unit;

    fn bytes(&self) -> Option<&[u8]>
    where
        Self::Unit: Scalar;
}

macro_rules! units {
    ($([$($generics:tt)*] $units:ty: $unit:ty, $bytes:expr;)*) => {$(
        impl<$($generics)*> Units for $units {
            type Unit = $unit;

            #[inline]
            fn bytes(&self) -> Option<&[u8]> where $unit: Scalar {
                $bytes(self).into()
            }
        }
    )*};
}

units! {
    [] str: char, str::as_bytes;
    [] String: char, String::as_bytes;
    [U] [U]: U, U::as_bytes;
    [U] Vec<U>: U, U::as_bytes;
    [U, const N: usize] [U; N]: U, U::as_bytes;
}

/// Ways through a list of `U`s that compare with `==`.
pub trait Haystack<U>: Ways {
    /// All of the list, if its offsets are bytes and the ways may jump.
    fn bytes(&self) -> Option<&[u8]>
    where
        U: Scalar;
}

macro_rules! haystacks {
    ($($ways:ident, $may_jump:expr;)*) => {$(
        impl<'a, U, M: Clone + PlainEquality, L> Haystack<U> for $ways<M, &'a L>
        where
            L: Units<Unit = U> + ?Sized,
            &'a L: Sequence,
        {
            #[inline]
            fn bytes(&self) -> Option<&[u8]> where U: Scalar {
                self.all.bytes().filter(|_| $may_jump(self))
            }
        }
    )*};
}

haystacks! {
    Tails, |_| true;
    Splits, Splits::goes_to_the_end;
}

/// Drops the ways before the next hit.
#[cfg_attr(not(debug_assertions), inline)]
pub fn pass_to<U: Scalar>(ways: &mut impl Haystack<U>, needle: Option<&[u8]>) {
    let Some((all, needle)) = ways.bytes().zip(needle) else { return };
    let distance = find(&all[ways.offset()..], needle);
    ways.jump(distance.map_or(all.len(), |distance| ways.offset() + distance));
}

fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    match needle {
        [] => Some(0),
        [byte] if haystack.first() == Some(byte) => Some(0),
        [byte] => memchr::memchr(*byte, haystack),
        [first, ..] => {
            let is_hit = |&at: &usize| haystack[at] == *first && haystack[at..].starts_with(needle);
            let near = (0..haystack.len().min(BYTES_BEFORE_MEMCHR)).find(is_hit);
            near.or_else(|| {
                Some(
                    BYTES_BEFORE_MEMCHR
                        + memchr::memmem::find(haystack.get(BYTES_BEFORE_MEMCHR..)?, needle)?,
                )
            })
        }
    }
}

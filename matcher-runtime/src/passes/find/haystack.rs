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
use crate::slices::gap::Gap;

/// How many bytes are looked at in place. The search for a word costs more to begin.
const BYTES_BEFORE_MEMCHR: usize = 16;

/// A sequence of `U`s.
pub trait Bytes<U> {
    fn as_bytes(&self) -> Option<&[u8]>
    where
        U: Scalar;
}

impl Bytes<char> for &str {
    #[inline]
    fn as_bytes(&self) -> Option<&[u8]> {
        Some(str::as_bytes(self))
    }
}

impl<U> Bytes<U> for &[U] {
    #[inline]
    fn as_bytes(&self) -> Option<&[u8]>
    where
        U: Scalar,
    {
        U::as_bytes(self)
    }
}

/// Ways through a list of `U`s that compare with `==`.
pub trait Haystack<U>: Ways {
    /// All of the list, if its offsets are bytes and the ways may jump.
    fn bytes(&self) -> Option<&[u8]>
    where
        U: Scalar;
}

macro_rules! haystacks {
    ($([$($generics:tt)*] $ways:ty, |$this:ident| $bytes:expr;)*) => {$(
        impl<U, $($generics)*> Haystack<U> for $ways {
            #[inline]
            fn bytes(&self) -> Option<&[u8]>
            where
                U: Scalar,
            {
                let $this = self;
                $bytes
            }
        }
    )*};
}

haystacks! {
    [M: Clone + PlainEquality, S: Sequence + Bytes<U>] Tails<M, S>, |ways| ways.all.as_bytes();
    [M: Clone + PlainEquality, S: Sequence + Bytes<U>] Splits<M, S>, |ways| ways.all.as_bytes().filter(|_| ways.goes_to_the_end());
    [W: Haystack<U>] Gap<W>, |gap| gap.ways.bytes();
}

/// A segment's value.
pub trait Needle {
    type Unit: Scalar;

    fn bytes(&self) -> Option<&[u8]>;
}

macro_rules! needles {
    ($([$($generics:tt)*] $needle:ty: $unit:ty, |$value:ident| $bytes:expr;)*) => {$(
        impl<$($generics)*> Needle for $needle {
            type Unit = $unit;

            #[inline]
            fn bytes(&self) -> Option<&[u8]> {
                let $value = self;
                $bytes
            }
        }
    )*};
}

needles! {
    [] str: char, |text| Some(str::as_bytes(text));
    [] String: char, |text| Some(String::as_bytes(text));
    [U: Scalar] [U]: U, |elements| U::as_bytes(elements);
    [U: Scalar] Vec<U>: U, |elements| U::as_bytes(elements);
    [U: Scalar, const N: usize] [U; N]: U, |elements| U::as_bytes(elements);
}

/// What the rest of a way must be to a value.
#[derive(Clone, Copy)]
pub enum Sought {
    AtItsStart,
    AsAWhole,
}

/// Drops the ways before the next hit.
#[cfg_attr(not(debug_assertions), inline)]
pub fn pass_to<U: Scalar>(ways: &mut impl Haystack<U>, needle: Option<&[u8]>, sought: Sought) {
    let Some((all, needle)) = ways.bytes().zip(needle) else { return };
    let ahead = &all[ways.offset()..];
    let distance = match sought {
        Sought::AtItsStart => find(ahead, needle),
        Sought::AsAWhole => ahead.strip_suffix(needle).map(<[u8]>::len),
    };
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

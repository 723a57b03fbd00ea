//! The primitive types, and what the shortcuts can do with each.
//!
//! A rung of a probe must not name a primitive type. So it asks for a [`Scalar`], which then tells.

use core::hash::{Hash, Hasher};

/// A type that inference has not settled passes any rung. That is most often
/// arithmetic on unsuffixed integers, so the first rung is for numbers.
#[diagnostic::on_unimplemented(
    message = "the type of this value must be known at this point",
    note = "name the type, as in `sum::<u32>()` or `Vec::<String>::new()`"
)]
pub trait Scalar: Sized {
    const IS_HASHABLE: bool = false;

    /// As `Hash` does.
    #[inline]
    fn hash_into(&self, _hasher: &mut impl Hasher) {}

    /// The same slice, if this is `u8`.
    #[inline]
    fn as_bytes(_elements: &[Self]) -> Option<&[u8]> {
        None
    }

    /// A byte, or a character in UTF-8.
    #[inline]
    fn encode<'b>(&self, _buffer: &'b mut [u8; 4]) -> Option<&'b [u8]> {
        None
    }
}

macro_rules! hashable {
    ($($scalar:ty $({ $($more:item)* })?),*) => {$(
        impl Scalar for $scalar {
            const IS_HASHABLE: bool = true;

            #[inline]
            fn hash_into(&self, hasher: &mut impl Hasher) {
                self.hash(hasher);
            }

            $($($more)*)?
        }
    )*};
}

hashable! {
    u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, bool,
    u8 {
        #[inline]
        fn as_bytes(elements: &[u8]) -> Option<&[u8]> {
            Some(elements)
        }

        #[inline]
        fn encode<'b>(&self, buffer: &'b mut [u8; 4]) -> Option<&'b [u8]> {
            buffer[0] = *self;
            Some(&buffer[..1])
        }
    },
    char {
        #[inline]
        fn encode<'b>(&self, buffer: &'b mut [u8; 4]) -> Option<&'b [u8]> {
            Some(self.encode_utf8(buffer).as_bytes())
        }
    }
}

impl Scalar for f32 {}
impl Scalar for f64 {}

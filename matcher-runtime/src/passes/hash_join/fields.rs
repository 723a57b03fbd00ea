//! Gets at a field that is one side of a guard's `==`. The `==` can compare two kinds of field that are hard to hash:
//! one of a packed struct, which cannot be borrowed, and one whose type only later code settles, which has no methods yet.

use crate::ladder::ladder;
use crate::matchers::Scalar;

/// Method lookup tries these two in turn on a field. A number is copied, since its struct may be packed.
pub trait ByCopy: Scalar {
    #[inline]
    fn __side(self) -> Self {
        self
    }
}

impl<T: Scalar> ByCopy for T {}

pub trait ByReference {
    #[inline]
    fn __side(&self) -> &Self {
        self
    }
}

impl<T: ?Sized> ByReference for T {}

ladder! {
    /// Is the `a` of `a.0` a tuple? That is never packed, so its field is borrowed, with no method call. The expansion
    /// has the code for both cases. The one that does not apply gets a tuple of zeros in place of `a`.
    numbered: OfTuple, OfStruct
}

macro_rules! tuples {
    () => {};
    ($first:ident $($other:ident)*) => {
        impl<$first, $($other),*> OfTuple<($first, $($other,)*)> {
            #[inline]
            pub fn cases<T, Z>(&self, tuple: T, zeros: Z) -> (T, Z) {
                (tuple, zeros)
            }

            #[inline]
            pub fn field<'a, T: ?Sized>(&self, borrowed: &'a T, _: &u8) -> &'a T {
                borrowed
            }
        }
        tuples!($($other)*);
    };
}

tuples!(A B C D E F G H);

impl<X: ?Sized> OfStruct<X> {
    #[inline]
    pub fn cases<T, Z>(&self, other: T, zeros: Z) -> (Z, T) {
        (zeros, other)
    }

    #[inline]
    pub fn field<'a, T>(&self, _: &u8, side: &'a T) -> &'a T {
        side
    }
}

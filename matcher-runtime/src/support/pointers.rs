//! Looking through `&`, `Box`, `Rc` and `Arc`.

use alloc::{boxed::Box, rc::Rc, sync::Arc};
use core::ops::Deref;

use super::Probe;

pub trait Pointer: Deref {}

impl<T: ?Sized> Pointer for &T {}
impl<T: ?Sized> Pointer for &mut T {}
impl<T: ?Sized> Pointer for Box<T> {}
impl<T: ?Sized> Pointer for Rc<T> {}
impl<T: ?Sized> Pointer for Arc<T> {}

/// A type that inference has not settled passes any rung. That is most often
/// arithmetic on unsuffixed integers, so the first rung is for numbers.
#[diagnostic::on_unimplemented(
    message = "the type of this value must be known at this point",
    note = "name the type, as in `sum::<u32>()` or `Vec::<String>::new()`"
)]
pub trait Scalar {}

macro_rules! scalars {
    ($($scalar:ty)*) => {$(impl Scalar for $scalar {})*};
}

scalars!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char);

type Behind<P> = <P as Deref>::Target;

macro_rules! cores {
    ($($rung:literal: [$($generics:tt)*] $outer:ty => $core:ty;)*) => {$(
        impl<$($generics)*> Probe<$outer, $rung> {
            /// The value behind all the pointers.
            #[inline]
            pub fn core<'a>(&self, outer: &'a $outer) -> &'a $core {
                outer
            }
        }
    )*};
}

cores! {
    0: [X: Scalar] X => X;
    1: [X: Scalar] &X => X;
    2: [P: Pointer<Target: Pointer<Target: Pointer<Target: Pointer>>>] P => Behind<Behind<Behind<Behind<P>>>>;
    3: [P: Pointer<Target: Pointer<Target: Pointer>>] P => Behind<Behind<Behind<P>>>;
    4: [P: Pointer<Target: Pointer>] P => Behind<Behind<P>>;
    5: [P: Pointer] P => Behind<P>;
    6: [X: ?Sized] X => X;
}

macro_rules! pointees {
    ($($rung:literal: [$($generics:tt)*] $outer:ty => $inner:ty;)*) => {$(
        impl<$($generics)*> Probe<$outer, $rung> {
            /// One reference to the value behind the pointers, or an owned target itself.
            #[inline]
            pub fn pointee(&self, outer: $outer) -> $inner {
                outer
            }
        }
    )*};
}

pointees! {
    0: ['a, P: Pointer<Target: Pointer>] &'a P => &'a Behind<Behind<P>>;
    1: ['a, P: Pointer] &'a P => &'a Behind<P>;
    2: [X] X => X;
}

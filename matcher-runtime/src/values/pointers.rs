//! Looking through `&`, `Box`, `Rc` and `Arc`.

use alloc::{boxed::Box, rc::Rc, sync::Arc};
use core::ops::Deref;

use crate::ladder::ladder;
use crate::matchers::Scalar;

pub trait Pointer: Deref {}

impl<T: ?Sized> Pointer for &T {}
impl<T: ?Sized> Pointer for &mut T {}
impl<T: ?Sized> Pointer for Box<T> {}
impl<T: ?Sized> Pointer for Rc<T> {}
impl<T: ?Sized> Pointer for Arc<T> {}

type Behind<P> = <P as Deref>::Target;

ladder! {
    /// What is the value behind all the pointers?
    value: Number, BorrowedNumber, FourDeep, ThreeDeep, TwoDeep, OneDeep, NoPointer
}

macro_rules! cores {
    ($($rung:ident: [$($generics:tt)*] $outer:ty => $core:ty;)*) => {$(
        impl<$($generics)*> $rung<$outer> {
            #[inline]
            pub fn core<'a>(&self, outer: &'a $outer) -> &'a $core {
                outer
            }
        }
    )*};
}

cores! {
    Number: [X: Scalar] X => X;
    BorrowedNumber: [X: Scalar] &X => X;
    FourDeep: [P: Pointer<Target: Pointer<Target: Pointer<Target: Pointer>>>] P => Behind<Behind<Behind<Behind<P>>>>;
    ThreeDeep: [P: Pointer<Target: Pointer<Target: Pointer>>] P => Behind<Behind<Behind<P>>>;
    TwoDeep: [P: Pointer<Target: Pointer>] P => Behind<Behind<P>>;
    OneDeep: [P: Pointer] P => Behind<P>;
    NoPointer: [X: ?Sized] X => X;
}

ladder! {
    /// What is a hole's target: one reference to the value behind the pointers, or an owned value?
    hole: BehindTwo, BehindOne, AsItIs
}

macro_rules! pointees {
    ($($rung:ident: [$($generics:tt)*] $outer:ty => $inner:ty;)*) => {$(
        impl<$($generics)*> $rung<$outer> {
            #[inline]
            pub fn pointee(&self, outer: $outer) -> $inner {
                outer
            }
        }
    )*};
}

pointees! {
    BehindTwo: ['a, P: Pointer<Target: Pointer>] &'a P => &'a Behind<Behind<P>>;
    BehindOne: ['a, P: Pointer] &'a P => &'a Behind<P>;
    AsItIs: [X] X => X;
}

//! Looking through `&`, `Box`, `Rc` and `Arc`.

use alloc::{boxed::Box, rc::Rc, sync::Arc};
use core::ops::Deref;

use crate::ladder::ladder;
use crate::matchers::Scalar;

pub trait FollowedPointer: Deref {}

impl<T: ?Sized> FollowedPointer for &T {}
impl<T: ?Sized> FollowedPointer for &mut T {}
impl<T: ?Sized> FollowedPointer for Box<T> {}
impl<T: ?Sized> FollowedPointer for Rc<T> {}
impl<T: ?Sized> FollowedPointer for Arc<T> {}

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
    FourDeep: [P: FollowedPointer<Target: FollowedPointer<Target: FollowedPointer<Target: FollowedPointer>>>] P => Behind<Behind<Behind<Behind<P>>>>;
    ThreeDeep: [P: FollowedPointer<Target: FollowedPointer<Target: FollowedPointer>>] P => Behind<Behind<Behind<P>>>;
    TwoDeep: [P: FollowedPointer<Target: FollowedPointer>] P => Behind<Behind<P>>;
    OneDeep: [P: FollowedPointer] P => Behind<P>;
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
    BehindTwo: ['a, P: FollowedPointer<Target: FollowedPointer>] &'a P => &'a Behind<Behind<P>>;
    BehindOne: ['a, P: FollowedPointer] &'a P => &'a Behind<P>;
    AsItIs: [X] X => X;
}

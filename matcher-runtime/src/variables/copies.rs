//! `&p`: whether it copies its target, or leaves it in place for the patterns inside `p`.

use core::marker::PhantomData;

use crate::collections::{Container, Source, View};
use crate::ladder::ladder;

/// The target is a reference that stands for its referent.
#[derive(Clone, Copy)]
pub struct InPlace;

/// The target is what it seems.
#[derive(Clone, Copy)]
pub struct Moved;

/// As the macros' `Copying`.
pub struct Always;
pub struct IfCopy;
pub struct UnlessCollection;
pub struct OnlyReferences;

#[diagnostic::on_unimplemented(
    message = "`&` copies what it matches, but `{Self}` is not `Copy`",
    label = "drop the `&` to bind a reference"
)]
pub trait Copied: Copy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> Copied for T {}

ladder! {
    @rungs
    Wanted,
    Possible,
    Referent,
    /// Such as a `char` of a text, which is a copy already.
    NoReference
}

/// What does `&` make of this matching atom?
#[inline]
pub fn copying<A, P, H>(_: &A, _: P, _: H) -> Wanted<(A, P, H)> {
    Wanted(PhantomData)
}

macro_rules! rungs {
    ($($rung:ident: [$($generics:tt)*] $referent:ty, $how:ty => $action:ident;)*) => {$(
        impl<M, $($generics)*> $rung<((M, &$referent), InPlace, $how)> {
            rungs!(@$action $referent);
        }
    )*};
    (@copy $referent:ty) => {
        #[inline]
        pub fn copied<T: Copied>(&self, (matcher, target): (M, &T)) -> (M, T) {
            (matcher, *target)
        }

        #[inline]
        pub fn place(&self) -> Moved {
            Moved
        }
    };
    (@stay $referent:ty) => {
        #[inline]
        pub fn copied<A>(&self, atom: A) -> A {
            atom
        }

        #[inline]
        pub fn place(&self) -> InPlace {
            InPlace
        }
    };
}

rungs! {
    Wanted: [X: ?Sized] X, Always => copy;
    Wanted: [X: Copy] X, IfCopy => copy;
    Wanted: [X: ?Sized] &X, UnlessCollection => copy;
    Wanted: [X: ?Sized] &X, OnlyReferences => copy;
    Possible: [X: Container + ?Sized] X, UnlessCollection => stay;
    Referent: [X: Copy] X, UnlessCollection => copy;
    Referent: [X: ?Sized] X, IfCopy => stay;
    Referent: [X: ?Sized] X, OnlyReferences => stay;
}

impl<X> NoReference<X> {
    #[inline]
    pub fn copied<A>(&self, atom: A) -> A {
        atom
    }

    #[inline]
    pub fn place(&self) -> Moved {
        Moved
    }
}

#[diagnostic::on_unimplemented(
    message = "`ref` borrows from the target, but the search owns this `{Self}`",
    label = "drop the `ref`, or match a reference"
)]
pub trait Lent {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> Lent for &T {}

#[diagnostic::do_not_recommend]
impl<S: Source> Lent for View<S> {}

/// The atom of a `ref x`.
#[inline]
pub fn borrowed<M, T: Lent>(atom: (M, T)) -> (M, T) {
    atom
}

//! How a message prints a value of any type.

use core::fmt;

use crate::deferred_ladder::{Decides, Undecided, deferred_ladder};
use crate::ladder::ladder;
use crate::matchers::Scalar;
use crate::search::show::TypeName;
use crate::slices::ending::{MayBeEndless, OwnedStream};

/// A type that reads better in a notation of its own than by `Debug`, as JSON does.
pub trait OwnNotation {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl<T: OwnNotation + ?Sized> OwnNotation for &T {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::write(self, f)
    }
}

pub struct Notation<T>(T);

pub fn notation<T: OwnNotation>(value: T) -> Notation<T> {
    Notation(value)
}

impl<T: OwnNotation> fmt::Debug for Notation<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f)
    }
}

/// To print a stream would read it, and to keep it would keep all its items.
const STREAM: TypeName = TypeName("a stream");

/// A way to print a `T`.
pub trait Prints<T: ?Sized> {
    fn print(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

deferred_ladder! {
    Number: [T: Scalar] T => ByDebug;
    BorrowedNumber: [T: Scalar] &T => ByDebug;
    Unread: [T: MayBeEndless] T => Unread;
    ByNotation: [T: OwnNotation + ?Sized] T => ByNotation;
    ByDebug: [T: fmt::Debug + ?Sized] T => ByDebug;
    ByTypeName => ByTypeName;
}

impl<T> Prints<T> for Unread {
    fn print(_: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&STREAM, f)
    }
}

impl<T: OwnNotation + ?Sized> Prints<T> for ByNotation {
    fn print(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        value.write(f)
    }
}

impl<T: fmt::Debug + ?Sized> Prints<T> for ByDebug {
    fn print(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        value.fmt(f)
    }
}

impl<T: ?Sized> Prints<T> for ByTypeName {
    fn print(_: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&TypeName(core::any::type_name::<T>()), f)
    }
}

pub struct Described<'a, T: ?Sized>(&'a T, fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result);

impl<T: ?Sized> fmt::Debug for Described<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}

impl<N> Undecided<N> {
    pub fn describe<P: Prints<T>, T: ?Sized>(self, value: &T) -> Described<'_, T>
    where
        Number: Decides<N, T, Answer = P>,
    {
        Described(value, P::print)
    }
}

ladder! {
    /// What is kept of a target, to print it once a `!` has matched?
    keeping: NoStream, AClone, ItsTypeName
}

impl<T: OwnedStream> NoStream<T> {
    #[inline]
    pub fn keep(&self, _: &T) -> TypeName {
        STREAM
    }
}

impl<T: Clone> AClone<T> {
    #[inline]
    pub fn keep(&self, target: &T) -> T {
        target.clone()
    }
}

impl<T> ItsTypeName<T> {
    #[inline]
    pub fn keep(&self, _: &T) -> TypeName {
        TypeName(core::any::type_name::<T>())
    }
}

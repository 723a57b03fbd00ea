//! How a message prints a value of any type.

use core::fmt;

use crate::ladder::ladder;
use crate::search::show::TypeName;
use crate::slices::ending::MayBeEndless;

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

ladder! {
    /// How is a value printed?
    describing: Unread, ByNotation, ByDebug, ByTypeName
}

impl<T: MayBeEndless> Unread<T> {
    pub fn describe(&self, _: &T) -> TypeName {
        STREAM
    }
}

impl<T: OwnNotation + ?Sized> ByNotation<T> {
    pub fn describe<'a>(&self, value: &'a T) -> Notation<&'a T> {
        notation(value)
    }
}

impl<T: fmt::Debug + ?Sized> ByDebug<T> {
    pub fn describe<'a>(&self, value: &'a T) -> &'a T {
        value
    }
}

impl<T: ?Sized> ByTypeName<T> {
    pub fn describe(&self, _: &T) -> TypeName {
        TypeName(core::any::type_name::<T>())
    }
}

ladder! {
    /// What is kept of a target, to print it once a `!` has matched?
    keeping: NoStream, AClone, ItsTypeName
}

impl<T: MayBeEndless> NoStream<T> {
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

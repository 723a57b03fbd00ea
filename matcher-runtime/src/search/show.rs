//! How a trace prints a value that may lack `Debug`.

use core::fmt;

use crate::ladder::ladder;

#[derive(Clone, Copy)]
pub struct TypeName(pub(crate) &'static str);

impl fmt::Debug for TypeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.0)
    }
}

ladder! {
    /// How is a value printed?
    showing: ByDebug, ByTypeName
}

impl<T: fmt::Debug> ByDebug<T> {
    pub fn show<'a>(&self, value: &'a T) -> &'a T {
        value
    }
}

impl<T> ByTypeName<T> {
    pub fn show(&self, _: &T) -> TypeName {
        TypeName(core::any::type_name::<T>())
    }
}

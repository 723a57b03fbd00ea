//! How a trace prints a value that may lack `Debug`.

use core::fmt;

use super::Probe;

pub struct TypeName(&'static str);

impl fmt::Debug for TypeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.0)
    }
}

impl<T: fmt::Debug> Probe<T, 0> {
    pub fn show<'a>(&self, value: &'a T) -> &'a T {
        value
    }
}

impl<T> Probe<T, 1> {
    pub fn show(&self, _: &T) -> TypeName {
        TypeName(core::any::type_name::<T>())
    }
}

//! Matchers that do not take their target apart.

use super::Equals;
use super::shortcut::PlainEquality;

/// Matches anything, and compares nothing: `#v` under it is a compile error.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let steps: [fn(i32) -> i32; 2] = [|n| n + 1, |n| n * 2];
/// let both_orders = match_all!(&steps as Multiset(Something) { [f, g] => g(f(5)) });
/// assert_eq!(both_orders.collect::<Vec<_>>(), [12, 11]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Something;

/// Compares with `==`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// assert!(match_first!(&String::from("yes") as Eql { "y" | "yes" => true, else => false }));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Eql;

impl<T: PartialEq<V> + ?Sized, V: ?Sized> Equals<T, V> for Eql {
    const FOLLOWS_EQ: bool = true;

    #[inline]
    fn equals(&self, target: &T, value: &V) -> bool {
        target == value
    }

    #[inline]
    fn is_trivial() -> bool {
        is_primitive::<T>()
    }
}

/// Stable Rust cannot specialise. The name folds to a constant, and only speed depends on it.
#[inline]
#[rustfmt::skip]
pub fn is_primitive<T: ?Sized>() -> bool {
    matches!(
        core::any::type_name::<T>().as_bytes(),
        b"u8" | b"u16" | b"u32" | b"u64" | b"usize" | b"i8" | b"i16" | b"i32" | b"i64" | b"isize"
            | b"f32" | b"f64" | b"char" | b"bool"
    )
}

impl PlainEquality for Eql {}

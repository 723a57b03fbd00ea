//! The fields that a new node takes from the node that a rule has matched.
//!
//! Two derives cannot ask whether their fields are of one type. So a type without parameters is found
//! through `Any`. One with parameters may borrow, and must be the same all over a tree.

use core::any::Any;

pub struct Concrete;
pub struct Generic;

/// A node that can give a field of type `F`, which is of the kind `K`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` has no `{F}` for a new node to inherit",
    note = "all `inherit` fields whose type has a parameter must have one type"
)]
pub trait Inherits<K, F> {
    /// The name is hashed, and is 0 in a tuple. None if the node has only such fields of other types.
    fn inherited(&self, name: u64) -> Option<F>;
}

/// The field of that name, or else the first.
#[inline]
fn choose<'f, F: Clone + 'f>(
    name: u64,
    fields: impl Iterator<Item = (u64, &'f F)> + Clone,
) -> Option<F> {
    let named = fields.clone().filter(|field| field.0 == name && name != 0);
    named.chain(fields).next().map(|(_, field)| field.clone())
}

#[inline]
pub fn inherit<F: Clone>(name: u64, fields: &[(u64, &F)]) -> Option<F> {
    choose(name, fields.iter().copied())
}

#[inline]
pub fn inherit_any<F: Clone + 'static>(name: u64, fields: &[(u64, &dyn Any)]) -> Option<F> {
    choose(name, fields.iter().filter_map(|&(name, field)| Some((name, field.downcast_ref()?))))
}

#[inline]
pub fn or_default<F>(inherited: Option<F>, default: impl FnOnce() -> Option<F>) -> F {
    inherited
        .or_else(default)
        .expect("the matched node has no `inherit` field of this type, which so needs `Default`")
}

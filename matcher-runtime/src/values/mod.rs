//! Value patterns, such as `#x`: how one is compared, and how a choice looks for it.

pub mod equality;
pub mod literals;
pub mod pointers;
pub mod seek;

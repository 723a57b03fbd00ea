//! What a pattern's variables get: of a matcher's target, of Rust's own patterns, and in a loop.

pub mod binding;
pub mod copies;
pub mod loops;
pub mod native;

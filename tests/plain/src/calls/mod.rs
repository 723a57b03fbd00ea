//! Holds every shortcut to the plain search, which the hidden switch `@__plain` gives.
//!
//! `generate/` writes calls at build time, since patterns are compiled. Proptest draws their
//! targets. Each call must give the plain results in their order, however they are consumed, and
//! give no code of the user's an input that the plain search did not give it.

#[allow(unused)] // Not every set of calls uses each consumer.
mod check;
#[allow(dead_code)] // Not every set of calls uses all of these.
mod input;
#[allow(dead_code)]
mod spy;

#[allow(unused, clippy::all)] // Nobody chose what they bind.
mod generated {
    use matcher_runtime::prelude::*;

    use super::check::*;
    use super::input::*;
    use super::spy::*;

    include!(concat!(env!("OUT_DIR"), "/", env!("CARGO_CRATE_NAME"), ".rs"));
}

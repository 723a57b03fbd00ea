//! Holds every shortcut to the plain search, which the hidden switch `@__plain` gives.
//!
//! `generate/` writes calls at build time, since patterns are compiled. Proptest draws their
//! targets. Each call must give the plain results in their order, however they are consumed, and
//! give no code of the user's an input that the plain search did not give it. Rule sets
//! are held to the plain rewriter likewise, on `PLAIN_TERMS` terms each.
#![cfg(test)]

mod check;
#[allow(dead_code)] // Not every set of calls uses all of these.
mod input;
mod rewriting;
#[allow(dead_code)]
mod runs;
#[allow(dead_code)]
mod spy;
#[allow(dead_code, unused_imports)]
mod terms;

#[allow(unused, clippy::all)] // Nobody chose what they bind.
mod calls {
    use matcher_runtime::prelude::*;

    use crate::check::*;
    use crate::input::*;
    use crate::spy::*;

    include!(concat!(env!("OUT_DIR"), "/calls.rs"));
}

#[allow(unused, clippy::all)]
mod rule_sets {
    use matcher_runtime::{Rules, prelude::*, rules};

    use crate::rewriting::*;
    use crate::terms::*;

    include!(concat!(env!("OUT_DIR"), "/rule_sets.rs"));
}

#[allow(unused, clippy::all)]
mod regexes {
    use matcher_runtime::{match_scan, prelude::*};

    use crate::runs::{Item::*, *};

    include!(concat!(env!("OUT_DIR"), "/regexes.rs"));
}

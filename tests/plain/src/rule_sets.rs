//! Holds generated rule sets to the plain rewriter, on `PLAIN_TERMS` terms each.

mod rewriting;
#[allow(dead_code, unused_imports)] // Not every choice of rules uses all of these.
mod terms;

#[allow(unused, clippy::all)] // Nobody chose what they bind.
mod generated {
    use matcher_runtime::{Rules, prelude::*, rules};

    use crate::rewriting::*;
    use crate::terms::*;

    include!(concat!(env!("OUT_DIR"), "/rule_sets.rs"));
}

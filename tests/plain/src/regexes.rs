//! Holds generated runs on text to a backtracking definition, and to the regex crate.

mod growth;
#[allow(dead_code)] // Not every choice of runs uses all of these.
mod runs;

#[allow(unused, clippy::all)] // Nobody chose what they bind.
mod generated {
    use matcher_runtime::{match_scan, prelude::*};

    use crate::growth::*;
    use crate::runs::{Item::*, *};

    include!(concat!(env!("OUT_DIR"), "/regexes.rs"));
}

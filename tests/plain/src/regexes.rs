//! Holds generated runs on text to a backtracking definition, and to the regex crate, and generated
//! loops and runs with variables to the plain search.

mod loops;
#[allow(dead_code)] // Not every choice of runs uses all of these.
mod runs;
#[allow(dead_code)] // A few generated cases do not use every kind of target.
mod variables;

#[allow(unused, clippy::all)] // Nobody chose what they bind.
mod generated {
    use matcher_runtime::{match_scan, prelude::*};

    use crate::loops::*;
    use crate::runs::{Item::*, *};
    use crate::variables::*;

    include!(concat!(env!("OUT_DIR"), "/regexes.rs"));
}

//! Holds generated loops, and runs with variables, to the plain search.

mod growth;
mod loops;
#[allow(dead_code)] // A few generated cases do not use every kind of target.
mod variables;

#[allow(unused, clippy::all)] // Nobody chose what they bind.
mod generated {
    use matcher_runtime::{match_scan, prelude::*};

    use crate::growth::*;
    use crate::loops::*;
    use crate::variables::*;

    include!(concat!(env!("OUT_DIR"), "/repetitions.rs"));
}

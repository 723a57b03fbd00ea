//! The planner's passes. What one needs at run time is in a folder of the same name in the runtime.
//!
//! A pass keeps to two laws, which the test in `tests/plain` checks on generated patterns:
//!
//! 1. The results and their order are those of the plain search.
//! 2. No code of the user's gets an input that the plain search would not give it.
//!
//! A call must also compile as it does without the pass. So a value that the steps only move may not be `Clone`.
//!
//! The macros know no matcher and no type. So a pass wraps a choice in a hook wherever the pattern
//! allows it, and the hook does nothing unless the types allow it too.
//!
//! No pass reads what another has added. If it has a choice skip ways because of a later step, it adds
//! what that step reads to the choice's `depends`, so that the passes after it stay right.

use proc_macro2::TokenStream;

use crate::analysis::lineage::{Location, lineage};
use crate::steps::{Choice, Idle, Mark, Search, Selection, Slot, Step};
use crate::tree::{Call, Mode};

macro_rules! passes {
    ($($name:ident,)*) => {
        $(mod $name;)*

        /// In the order in which they run. The hidden switch `@__without_NAME` leaves one out.
        pub const ALL: &[(&str, fn(&mut Planning<'_>))] = &[$((stringify!($name), $name::run)),*];
    };
}

passes! {
    classes,
    find,
    counting,
    hash_join,
    assignment,
    memo,
    short,
    decision_tree,
}

/// What a pass works on.
pub struct Planning<'c> {
    pub call: &'c Call,
    pub mode: Mode,
    pub arms: Vec<Search>,
    pub has_many_arms: bool,
    /// Whether a failed step will be shown to the user, as if it were written in the pattern.
    pub is_explained: bool,
    pub selection: Option<Box<dyn Selection>>,
}

/// What the passes must know of a call.
#[derive(Clone, Copy)]
pub struct Options {
    /// Whether an expression may be written in two closures. Under `move`, both would take its captures.
    pub may_copy: bool,
    pub is_scan: bool,
    is_eager: bool,
    is_traced: bool,
}

impl Planning<'_> {
    /// Whether the call takes only the first result of an arm. `rewrites` asks a rule for each of its matches.
    pub fn wants_first(&self) -> bool {
        matches!(self.mode, Mode::First | Mode::Scan)
            && self.call.arms.iter().all(|arm| arm.template.is_none())
    }

    pub fn options(&self) -> Options {
        Options {
            may_copy: self.call.moves.is_none() || self.mode == Mode::First,
            is_scan: self.mode == Mode::Scan,
            is_eager: self.call.has_switch("eager"),
            is_traced: self.mode == Mode::Trace,
        }
    }
}

impl Options {
    /// Has what the steps of an arm learn last for its whole search. `match_scan!` holds that itself, from one place to the next.
    pub fn keep_memories(self, arm: &mut Vec<Step>) {
        if !self.is_scan {
            arm.push(Step::mark(Mark::Around(code!(__m::remembering), None)));
        }
    }

    /// The runtime's `Mode`, for a hook that serves this part of the pattern.
    pub fn mode(self, text: &str) -> TokenStream {
        match self {
            Self { is_traced: true, .. } => code!(__m::Traced(__log, #text)),
            Self { is_eager: true, .. } => code!(__m::Eager),
            _ => code!(__m::Usual),
        }
    }

    /// The same for a hook that is idle in a collection of at most so many elements, given the steps before its choice.
    pub fn idle_mode(
        self,
        text: &str,
        before: &[Step],
        choice: &mut Choice,
        most: TokenStream,
    ) -> TokenStream {
        match lineage(before, choice.atom).input() {
            Some(Location { slot: Slot::ROOT, field }) if !self.is_traced && !self.is_eager => {
                choice.idle.push(Idle { field, most });
                code!(__m::InTarget)
            }
            _ => self.mode(text),
        }
    }
}

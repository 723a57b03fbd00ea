//! Why an assertion failed: the last state of those that got furthest into the pattern.
//!
//! The traced search runs twice. The first run only finds that state, so that one alone is printed.

use alloc::string::String;
use core::cell::{Cell, RefCell};
use core::fmt::{self, Write};

use super::matches;
use super::trace::{MAX_STEPS, Pieces, describe, excerpt};
use crate::engine::{Reduction, Type};

/// How many bytes each line may have.
const MAX_LINE: usize = 500;

/// Where the closures of a failed assertion record their states.
#[derive(Default)]
pub struct Witness {
    states: Cell<usize>,
    /// How far into the pattern the wanted state is, and its number.
    furthest: Cell<(usize, usize)>,
    is_printing: Cell<bool>,
    found: RefCell<Option<(String, &'static str)>>,
}

impl Witness {
    /// As in a trace's log.
    pub fn state(
        &self,
        _: Option<usize>,
        progress: usize,
        pieces: &Pieces<'_>,
        verdict: &'static str,
    ) -> Option<usize> {
        let this = (progress, self.states.replace(self.states.get() + 1));
        if !self.is_printing.get() {
            self.furthest.set(self.furthest.get().max(this));
        } else if this == self.furthest.get() {
            self.found.replace(Some((describe(pieces), verdict)));
        }
        None
    }

    /// Searches, and gives whether that was cut short.
    pub fn examine<I: Clone, R: Reduction<I, O> + Clone, O>(
        &self,
        state: &I,
        reduction: (R, Type<O>),
    ) -> bool {
        let search = || matches((), state.clone(), reduction.clone(), drop::<O>).budget(MAX_STEPS);
        let is_cut_short = search().any(|result| result.is_err());
        self.states.set(0);
        self.is_printing.set(true);
        search().for_each(drop);
        is_cut_short
    }

    /// Panics.
    #[cold]
    #[track_caller]
    pub fn fail(
        &self,
        is_cut_short: bool,
        pattern: &str,
        target: fmt::Arguments<'_>,
        message: Option<fmt::Arguments<'_>>,
    ) -> ! {
        let mut text = String::from("assertion failed: the pattern does not match");
        if let Some(message) = message {
            _ = write!(text, ": {message}");
        }
        let mut line = |label: &str, value: fmt::Arguments<'_>| {
            _ = write!(text, "\n{label:>8}: ");
            excerpt(&mut text, MAX_LINE, value);
        };
        line("pattern", format_args!("{pattern}"));
        line("target", target);
        if let Some((state, verdict)) = self.found.take() {
            line("furthest", format_args!("{state}"));
            line("because", format_args!("{:.200}", verdict.trim_start_matches("✗ ")));
        }
        if is_cut_short {
            line("note", format_args!("that is among the first {MAX_STEPS} steps"));
        }
        panic!("{text}")
    }
}

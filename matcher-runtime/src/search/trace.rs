//! The reduction path of a search, for people to read.

use alloc::{string::String, vec::Vec};
use core::cell::RefCell;
use core::fmt;

use super::matches;
use crate::engine::Reduction;
use crate::excerpts::excerpt;
use crate::types::Type;

/// A trace is for small targets, and must end on endless ones.
const MAX_STEPS: usize = 100_000;
/// Deeper states are not indented further, so that a trace does not grow quadratically.
const MAX_INDENT: usize = 64;
/// How many bytes of a value are shown, which is two or three lines of a terminal.
const MAX_VALUE: usize = 200;

/// What [`match_trace!`](crate::match_trace) gives. Print it with `{}`.
///
/// With `{:#}`, it then says which passes of the planner would skip work on a large target of this
/// kind, and why a value is scanned for. The lines of the trace show the search without them.
#[derive(Clone, Debug)]
#[must_use = "a trace shows nothing unless it is printed"]
pub struct Trace {
    lines: Vec<Line>,
    remarks: Vec<String>,
    is_cut_short: bool,
}

#[derive(Clone, Debug)]
struct Line {
    depth: usize,
    state: String,
    /// What to say of the state if it leads to no other.
    verdict: Option<&'static str>,
}

/// Where the closures of a traced pattern record their states.
#[derive(Default)]
pub struct Log {
    lines: RefCell<Vec<Line>>,
    remarks: RefCell<Vec<String>>,
}

impl Log {
    /// Records what a pass does, unless that is known.
    pub fn remark(&self, remark: fmt::Arguments<'_>) {
        let (remark, mut remarks) = (alloc::fmt::format(remark), self.remarks.borrow_mut());
        if !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }

    /// Records a state, and gives its line. Each piece is some text, and a value that follows it.
    pub fn state(
        &self,
        parent: Option<usize>,
        pieces: &[(&str, fmt::Arguments<'_>)],
        verdict: &'static str,
    ) -> Option<usize> {
        let state = pieces
            .iter()
            .map(|(text, value)| [*text, &excerpt(value, MAX_VALUE)].concat())
            .collect();
        let mut lines = self.lines.borrow_mut();
        let depth = parent.map_or(0, |parent| {
            lines[parent].verdict = None;
            lines[parent].depth + 1
        });
        lines.push(Line { depth, state, verdict: Some(verdict) });
        Some(lines.len() - 1)
    }
}

/// Runs the planned search of a traced call, whose passes leave their remarks in the log.
pub fn survey<I, R: Reduction<I, O>, O>(state: Option<I>, reduction: (R, Type<O>)) {
    if let Some(state) = state {
        matches((), state, reduction, drop::<O>).budget(MAX_STEPS).for_each(drop);
    }
}

/// The search of `match_trace!`. The body is only there to be type-checked.
pub fn trace<I, R: Reduction<I, O>, O, T>(
    state: I,
    reduction: (R, Type<O>),
    _body: impl FnOnce(O) -> T,
    log: &Log,
) -> Trace {
    let is_cut_short =
        matches((), state, reduction, drop::<O>).budget(MAX_STEPS).any(|result| result.is_err());
    let mut lines = log.lines.take();
    if let Some(unfinished) = lines.last_mut().filter(|_| is_cut_short) {
        unfinished.verdict = None;
    }
    Trace { lines, remarks: log.remarks.take(), is_cut_short }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Line { depth, state, verdict } in &self.lines {
            write!(f, "{:indent$}{state}", "", indent = 2 * depth.min(&MAX_INDENT))?;
            match verdict {
                Some(verdict) => writeln!(f, "  {verdict}")?,
                None => writeln!(f)?,
            }
        }
        if self.is_cut_short {
            writeln!(f, "… cut short after {MAX_STEPS} steps")?;
        }
        if f.alternate() {
            writeln!(
                f,
                "\nplan:{}",
                if self.remarks.is_empty() { " no pass applies" } else { "" }
            )?;
            self.remarks.iter().try_for_each(|remark| writeln!(f, "  {remark}"))?;
        }
        Ok(())
    }
}

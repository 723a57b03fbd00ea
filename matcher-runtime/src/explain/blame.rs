//! The lines of a message that say which part of a pattern has failed, where, and why.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt::{self, Write};

use super::matching::{UNTRIED, Unpaired, unpaired};
use crate::excerpts::{both_ends, common_prefix, excerpt, printed, window};
use crate::matchers::Pairing;

/// How many bytes a line has for a value or a list. With all its lines, a message stays under 2,000.
pub(super) const LINE: usize = 200;
/// The same for a variable, and for an item of a list.
const ITEM: usize = LINE / 2;
/// How many bytes are shown before the first one in which two values differ.
const BEFORE_DIFFERENCE: usize = LINE / 4;

#[derive(Default)]
pub struct Blame {
    part: String,
    path: String,
    /// Each with its label.
    lines: Vec<(&'static str, String)>,
}

impl Blame {
    /// Begins anew, with a part of the pattern, the variables so far, and the path to its target.
    pub fn part(
        &mut self,
        part: &str,
        variables: &[(&str, &dyn fmt::Debug)],
        path: &[&dyn fmt::Display],
    ) {
        *self = Self {
            part: window(part, 0, LINE),
            path: path.iter().map(ToString::to_string).collect(),
            lines: Vec::new(),
        };
        let bindings =
            variables.iter().map(|(name, value)| format!("{name} = {}", excerpt(value, ITEM)));
        let bindings = Vec::from_iter(bindings).join(", ");
        if !bindings.is_empty() {
            _ = write!(self.part, "  where {}", both_ends(&bindings, LINE));
        }
    }

    /// The failure is further down than the part's target.
    pub(crate) fn descend(&mut self, path: &str) {
        self.path.push_str(path);
    }

    /// Sets the line with this label.
    pub fn line(&mut self, label: &'static str, text: &str) {
        let text = window(text, 0, 2 * LINE);
        match self.lines.iter_mut().find(|line| line.0 == label) {
            Some(line) => line.1 = text,
            None => self.lines.push((label, text)),
        }
    }

    /// The same with some words, and a value after them.
    pub fn value(&mut self, label: &'static str, words: &str, value: &dyn fmt::Debug) {
        self.line(label, &(window(words, 0, ITEM) + &excerpt(value, LINE)));
    }

    /// Adds to what a `!` has found.
    pub fn found_at(&mut self, path: &[&dyn fmt::Display], value: &dyn fmt::Debug) {
        let path = String::from_iter(path.iter().map(ToString::to_string));
        self.lines
            .push(("found", format!("{} at {}", excerpt(value, ITEM), both_ends(&path, ITEM))));
    }

    /// Shows two values that should be equal. If they are long, it shows where they begin to differ.
    pub(crate) fn contrast(&mut self, found: &dyn fmt::Debug, wanted: &dyn fmt::Debug) {
        self.contrast_texts(&printed(found), &printed(wanted));
    }

    fn contrast_texts(&mut self, found: &str, wanted: &str) {
        let is_long = found.len().max(wanted.len()) > LINE;
        let from = if is_long {
            common_prefix(found, wanted).saturating_sub(BEFORE_DIFFERENCE)
        } else {
            0
        };
        self.line("wanted", &window(wanted, from, LINE));
        self.line("found", &window(found, from, LINE));
    }

    /// A line with the first few items, unless there is none.
    pub(crate) fn list(
        &mut self,
        label: &'static str,
        items: impl ExactSizeIterator<Item = String>,
    ) {
        let (mut text, mut left) = (String::new(), items.len());
        for item in items {
            if text.len() > LINE - ITEM / 2 {
                _ = write!(text, ", and {left} more");
                break;
            }
            _ = write!(
                text,
                "{}{}",
                if text.is_empty() { "" } else { ", " },
                both_ends(&item, ITEM)
            );
            left -= 1;
        }
        if !text.is_empty() {
            self.lines.push((label, text));
        }
    }

    /// Shows how two collections differ: in order, or if there is a pairing, in any order.
    pub(crate) fn contrast_lists(
        &mut self,
        found: &[impl fmt::Debug],
        wanted: &[impl fmt::Debug],
        pairing: Option<Pairing>,
        equal: &dyn Fn(usize, usize) -> bool,
    ) {
        let shorter = found.len().min(wanted.len());
        let Some(pairing) = pairing else {
            let at = (0..shorter).find(|&at| !equal(at, at)).unwrap_or(shorter);
            self.descend(&format!("[{at}]"));
            if at < shorter {
                self.contrast(&found[at], &wanted[at]);
            } else {
                self.list("missing", wanted[at..].iter().map(|item| printed(item)));
                self.list("extra", found[at..].iter().map(|item| printed(item)));
            }
            return self.lengths(found.len(), wanted.len());
        };
        let found = Vec::from_iter(found.iter().map(|item| printed(item)));
        let wanted = Vec::from_iter(wanted.iter().map(|item| printed(item)));
        let Unpaired { extra, missing, is_certain } = unpaired(pairing, &found, &wanted, equal);
        self.list("missing", missing.iter().map(|&at| wanted[at].clone()));
        self.list("extra", extra.iter().map(|&at| found[at].clone()));
        // The lists cut the middle of a long item, so the first such is shown beside the one most like it.
        if let Some(long) = missing.iter().map(|&at| &wanted[at]).find(|item| item.len() > ITEM) {
            let others = if extra.is_empty() { Vec::from_iter(0..found.len()) } else { extra };
            let others = others.into_iter().map(|at| &found[at]).filter(|other| *other != long);
            others
                .max_by_key(|other| common_prefix(other, long))
                .into_iter()
                .for_each(|other| self.contrast_texts(other, long));
        }
        if !is_certain {
            self.line("note", UNTRIED);
        }
    }

    /// The slice pattern `whole` is to blame if its collection has a length that it does not allow.
    pub fn check_length(
        &mut self,
        whole: &str,
        len: Option<usize>,
        allowed: core::ops::RangeInclusive<usize>,
    ) {
        if let Some(len) = len.filter(|len| !allowed.contains(len)) {
            let wanted = if len < *allowed.start() {
                format!("at least {}", allowed.start())
            } else {
                format!("at most {}", allowed.end())
            };
            self.part = window(whole, 0, LINE);
            self.line("wanted", &format!("{wanted} elements, and not {len}"));
        }
    }

    fn lengths(&mut self, found: usize, wanted: usize) {
        if found != wanted {
            self.line("length", &format!("{found}, and not {wanted}"));
        }
    }
}

impl fmt::Display for Blame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\nfurthest: {}", self.part)?;
        if !self.path.is_empty() {
            write!(f, "\n      at: {}", both_ends(&self.path, LINE))?;
        }
        self.lines.iter().try_for_each(|(label, text)| write!(f, "\n{label:>8}: {text}"))
    }
}

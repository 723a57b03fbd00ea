//! The extra steps of `match_trace!`, which log each matching state, and the labels of `assert_match!`.

use proc_macro2::{Span, TokenStream};

use super::{Logging, Lowering, MatchingAtom};
use crate::steps::{Mark, Operation, Shown, Slot, Snapshot, Step};
use crate::tokens::render;
use crate::tree::{Condition, Kind, Pattern};

fn atom_pieces(before: &str, pattern: &Pattern, atom: Slot) -> [(String, Shown); 2] {
    [
        (format!("{before}{} as ", render(&pattern.tokens)), Shown::Matcher(atom)),
        (" on ".into(), Shown::Target(atom)),
    ]
}

/// Why a state leads nowhere, by the pattern on top of its stack.
fn verdict(pattern: &Pattern) -> String {
    let written = render(&pattern.tokens);
    match &pattern.kind {
        Kind::Copy(inner) | Kind::Numbered(inner) | Kind::At { item: inner, .. } => verdict(inner),
        Kind::Value(_) | Kind::Literal(_) | Kind::Constant(_) => {
            format!("✗ not equal to {written}")
        }
        Kind::Range(_) => format!("✗ not in {written}"),
        Kind::Predicate { .. } => "✗ the predicate is false".into(),
        Kind::After(_) => "✗ nothing comes before it".into(),
        Kind::Run(run) if run.quantifier.is_some() => "✗ too few repetitions".into(),
        Kind::Length(..) => "✗ wrong length".into(),
        Kind::Fields { .. } => "✗ another variant".into(),
        Kind::Map { .. } => "✗ no entries".into(),
        Kind::Constructor(constructor) if constructor.method.is("nil") => "✗ not empty".into(),
        Kind::Constructor(_) => format!("✗ no way to take it apart as {written}"),
        _ => "✗ no match".into(),
    }
}

impl Lowering<'_> {
    /// Ends a block of a `|` or a `!` with that pattern, if a failure is to be explained.
    pub(super) fn label(&mut self, written: &TokenStream) {
        if self.logging == Logging::Labels {
            self.steps.push(Step::mark(Mark::Written(written.clone())));
        }
    }

    pub(super) fn log_atom(&mut self, MatchingAtom { pattern, slot, .. }: MatchingAtom<'_>) {
        if self.logging == Logging::States {
            self.log(atom_pieces("", pattern, slot).into(), verdict(pattern));
        }
    }

    pub(super) fn log_condition(&mut self, condition: &Condition) {
        if self.logging == Logging::States {
            let text = match condition {
                Condition::Test(code) => format!("if {}", render(&code.tokens)),
                Condition::Let(pattern, code) => {
                    format!("if let {} = {}", render(&pattern.tokens), render(&code.tokens))
                }
            };
            self.log(vec![(text, Shown::Nothing)], "✗ the guard is false".into());
        }
    }

    pub(super) fn log_end(&mut self, verdict: &str) {
        if self.logging == Logging::States {
            self.log(vec![("(done)".into(), Shown::Nothing)], verdict.into());
        }
    }

    /// Adds the rest of the stack and the bindings to the top of the stack.
    fn log(&mut self, mut pieces: Vec<(String, Shown)>, verdict: String) {
        for &MatchingAtom { pattern, slot, .. } in self.state.stack.iter().rev() {
            pieces.extend(atom_pieces("; ", pattern, slot));
        }
        for later in self.state.deferred.iter() {
            match later.is_optional {
                true => pieces.push((
                    format!("; perhaps later {}", render(&later.pattern.tokens)),
                    Shown::Nothing,
                )),
                false => pieces.extend(atom_pieces("; later ", later.pattern, later.atom)),
            }
        }
        for (position, variable) in self.state.variables.visible.iter().enumerate() {
            let before = if position == 0 { "  where " } else { ", " };
            pieces.push((
                format!("{before}{} = ", variable.name.ident),
                Shown::Variable(variable.slot),
            ));
        }
        let is_root = !std::mem::replace(&mut self.has_logged, true);
        self.assign(
            Slot::LINE,
            Operation::Log(Snapshot { pieces, verdict, is_root }),
            Span::call_site(),
        );
    }
}

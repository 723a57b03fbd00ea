//! The extra steps of `match_trace!`: one that logs each matching state.

use proc_macro2::Span;

use super::{Logging, Lowering, MatchingAtom};
use crate::steps::{Operation, Shown, Slot, Snapshot};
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
        Kind::Constructor(constructor) if constructor.method.is("nil") => "✗ not empty".into(),
        Kind::Constructor(_) => format!("✗ no way to take it apart as {written}"),
        _ => "✗ no match".into(),
    }
}

impl Lowering<'_> {
    pub(super) fn log_atom(&mut self, MatchingAtom { pattern, slot, .. }: MatchingAtom<'_>) {
        if self.logging != Logging::Nothing {
            self.log(atom_pieces("", pattern, slot).into(), verdict(pattern));
        }
    }

    pub(super) fn log_condition(&mut self, condition: &Condition) {
        if self.logging != Logging::Nothing {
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
        if self.logging != Logging::Nothing {
            self.log(vec![("(done)".into(), Shown::Nothing)], verdict.into());
        }
    }

    /// Adds the rest of the stack and the bindings to the top of the stack.
    fn log(&mut self, mut pieces: Vec<(String, Shown)>, verdict: String) {
        let shows_all = self.logging == Logging::All;
        for &MatchingAtom { pattern, slot, .. } in
            self.state.stack.iter().rev().filter(|_| shows_all)
        {
            pieces.extend(atom_pieces("; ", pattern, slot));
        }
        for later in self.state.deferred.iter().filter(|_| shows_all) {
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
        self.logged += 1;
        let (progress, is_root) = (self.logged, self.logged == 1);
        self.assign(
            Slot::LINE,
            Operation::Log(Snapshot { pieces, verdict, progress, is_root }),
            Span::call_site(),
        );
    }
}

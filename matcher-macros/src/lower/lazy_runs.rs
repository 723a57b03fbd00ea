//! Lowers a lazy run of elements as a gap that holds no other element, which the passes can turn into lookups.
//! Both forms try each end up to the first element that does not fit, in that order.
//!
//! ```text
//! p*?    ![.., !p, ..] @ ..        (!p)+?    ![.., p, ..] @ ..(1..)        _*?    ..
//! ```

use syn::Result;

use super::Lowering;
use crate::steps::{Expression, Operation, Slot, Test};
use crate::tokens;
use crate::tree::{Code, Condition, Count, Gap, Kind, Method, Pattern, Run, Unordered};

/// Whether an element fits a pattern in one way at most, and nothing is collected of it.
fn only_tests(pattern: &Pattern) -> bool {
    pattern.positive_parts().all(|part| {
        use Kind::*;
        matches!(part.kind, Wildcard | Variable(_) | Copy(_) | And(_) | Not(_) | Fields { .. })
            || matches!(part.kind, Value(_) | Literal(_) | Range(_) | Constant(_))
            || matches!(part.kind, Predicate { .. } | Guard(..))
    })
}

/// The pattern of the element that a slice begins with, also in a group or in a run of at least one.
fn first_element(slice: &Pattern) -> Option<&Pattern> {
    match &slice.kind {
        Kind::Constructor(constructor) => constructor.arguments.first(),
        Kind::Run(run) => match run.quantifier.as_ref().map(|quantifier| &quantifier.count) {
            Some(count) if count.is_above_zero() && run.is_of_elements => Some(&run.parts[0]),
            None => first_element(&run.parts[0]),
            _ => None,
        },
        _ => None,
    }
}

impl<'p> Lowering<'p> {
    /// Whether a pattern compares with a variable that is bound anew each time the search gets to it. With any
    /// other value, Memo keeps a run linear, also across the repetitions of a group around it.
    fn compares_with_own_variable(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            Kind::Value(code) => self.reads_own_variable(code),
            Kind::Guard(_, conditions) if conditions.iter().any(|it| self.compares(it)) => true,
            _ => pattern.children().into_iter().any(|child| self.compares_with_own_variable(child)),
        }
    }

    fn reads_own_variable(&self, code: &Code) -> bool {
        self.state
            .variables
            .meaning(code)
            .reads()
            .iter()
            .any(|slot| slot.0 >= self.repetition_start)
    }

    fn compares(&self, condition: &Condition) -> bool {
        matches!(condition, Condition::Test(code) if tokens::has_equals(&code.tokens) && self.reads_own_variable(code))
    }

    /// Whether a lazy run can be a gap, and an index may serve that. It must have a `#value` in it or next, or follow
    /// another gap outside of any repetition. Inside one, Memo serves a run better than a gap.
    pub(super) fn is_gap(&self, run: &Run, list: Slot) -> bool {
        let Run { parts: [inner, _, rest], quantifier: Some(quantifier), is_of_elements: true } =
            run
        else {
            return false;
        };
        self.may_respell
            && matches!(quantifier.count, Count::Any | Count::Some)
            && only_tests(inner)
            && !inner.looks_back()
            && first_element(rest).is_some_and(|next| {
                (self.follows_gap(list) && self.repetition_start == 0)
                    || self.compares_with_own_variable(next)
                    || self.compares_with_own_variable(inner)
            })
    }

    /// Gives the slot of the elements after the run.
    pub(super) fn gap(
        &mut self,
        (inner, count): (&'p Pattern, &Count),
        list: Slot,
        written: &Pattern,
    ) -> Result<Slot> {
        let span = inner.span();
        let join = Method::Named(proc_macro2::Ident::new("join", tokens::generated_at(span)));
        let [prefix, rest] = self.two_parts(join, list, written);
        if let Count::Some = count {
            let bounds = Expression { tokens: code!(1..), variables: Vec::new() };
            let bounds = self.compute(Operation::Bounds { bounds }, span);
            self.test(Test::HasLength { atom: prefix, bounds }, span);
        }
        if !matches!(inner.kind, Kind::Wildcard) {
            self.negated(&inner.tokens, |lowering| lowering.find_other(inner, prefix))?;
        }
        Ok(rest)
    }

    /// The steps of `[.., !fitting, ..]`.
    fn find_other(&mut self, fitting: &'p Pattern, list: Slot) -> Result<()> {
        let gap =
            Method::Gap(Gap { if_unordered: Unordered::TakesNothing, precedes_element: true });
        let [_, from] = self.two_parts(gap, list, fitting);
        let [element, _] = self.cons(from, fitting);
        match &fitting.kind {
            Kind::Not(other) => self.reduce(other, element),
            _ => self.negated(&fitting.tokens, |lowering| lowering.reduce(fitting, element)),
        }
    }
}

//! The reduction rule of map patterns.
//!
//! Each key is a choice among all the entries. Without `..`, no entry may have another key:
//!
//! ```text
//! { "a": p }    entries(root) → m;  entry(m) → (k, v);  k equals "a";  p on v;  not { entry(m) → (k, _);  k is not "a" }
//! ```

use proc_macro2::TokenStream;
use syn::Result;

use super::{Lowering, MatchingAtom};
use crate::steps::{Choice, Effect, Operation, Slot, Step, Test};
use crate::tree::{Arity, Layout, Method, Pattern};

impl<'p> Lowering<'p> {
    pub(super) fn map_rule(
        &mut self,
        entries: &'p [[Pattern; 2]],
        is_open: bool,
        MatchingAtom { pattern, slot, place }: MatchingAtom<'p>,
    ) -> Result<()> {
        let (span, pairs) = (pattern.span(), self.fresh());
        self.choose(Choice::new(
            Method::Entries,
            slot,
            vec![pairs],
            Arity::Known,
            pattern.tokens.clone(),
        ));
        let set = self.compute(Operation::AsSet { atom: pairs }, span);
        let map = self.compute(Operation::Open { atom: set }, span);
        if entries.is_empty() && is_open {
            // This only makes the compiler check that the target has entries.
            let code = code_at!(span=> { __m::maps::has_no_entry(__read.0); });
            self.compute(Operation::Code { reads: vec![map], code }, span);
        }

        let mut named = Vec::new();
        let unnamed_key = self.fresh();
        for [key, value] in entries {
            let [key_slot, value_slot] = self.entry(map, pattern, key.tokens.clone());
            self.reduce(key, key_slot)?;
            if let Some(Test::Equals { value, .. }) = self.steps.last().and_then(Step::test) {
                let test = Test::Equals {
                    atom: unnamed_key,
                    value: value.clone(),
                    is_sought: false,
                    probes: None,
                };
                named.push((test, key.span()));
            }
            self.reduce_atom(MatchingAtom { pattern: value, slot: value_slot, place })?;
        }
        if is_open {
            return Ok(());
        }
        self.negated(&pattern.tokens, |lowering| {
            let [from, _] = lowering.entry(map, pattern, TokenStream::new());
            lowering.assign(unnamed_key, Operation::Move { from }, span);
            if !named.is_empty() {
                lowering.test(Test::Any { tests: named, is_negated: true }, span);
            }
            Ok(())
        })
    }

    /// Chooses an entry, for a key that is written so. Gives the slots of its key and its value.
    fn entry(&mut self, map: Slot, pattern: &Pattern, key: TokenStream) -> [Slot; 2] {
        let [entry, rest, fields @ ..] = [(); 4].map(|()| self.fresh());
        let choice = Choice::new(
            Method::Entry,
            map,
            vec![entry, rest],
            Arity::Known,
            pattern.tokens.clone(),
        );
        self.choose(Choice { item: key, ..choice });
        let layout = Layout::Positional(None);
        self.act(
            Effect::Destructure { atom: entry, path: None, layout, fields: fields.into() },
            pattern.span(),
        );
        fields
    }
}

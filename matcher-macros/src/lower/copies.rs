//! The reduction rule of `&p`.
//!
//! In Rust, `&Some(n)` and `&[a, b]` bind copies, even where the whole cannot be copied. So a `&`
//! that does not copy leaves its target **in place**, and each part below has a `&` of its own:
//!
//! ```text
//! &Expr::Add(a, ref b)    is    Expr::Add(&a, b)
//! ```
//!
//! Only types tell which it is. An atom below a `&` names a slot whose type says so.

use proc_macro2::Span;

use super::{Lowering, MatchingAtom};
use crate::steps::{Copying, Operation, Slot};
use crate::tree::{Binder, Kind, Pattern};

fn needs_reference(pattern: &Pattern) -> bool {
    pattern.has_items()
        || matches!(&pattern.kind, Kind::Map { .. } | Kind::Variable(Binder { is_ref: true, .. }))
        || pattern.children().into_iter().any(needs_reference)
}

impl<'p> Lowering<'p> {
    /// Of a slice in place, the elements are copied, and the segments are not.
    pub(super) fn reduce_in_place(
        &mut self,
        [first, rest]: [&'p Pattern; 2],
        parts: &[Slot],
        place: Option<Slot>,
        is_element: bool,
    ) -> syn::Result<()> {
        self.state.stack.push(MatchingAtom::new(rest, parts[1]));
        self.reduce_atom(MatchingAtom {
            pattern: first,
            slot: parts[0],
            place: place.filter(|_| is_element),
        })?;
        self.state.stack.pop();
        self.reduce_items(rest, parts[1], place)
    }

    /// `&p` is `p` on a copy, or in place. A trace shows the two as one state.
    pub(super) fn copy_rule(&mut self, atom: MatchingAtom<'p>, span: Span) -> MatchingAtom<'p> {
        let MatchingAtom { pattern, slot: atom, place } = atom;
        let how = match &pattern.kind {
            // The `&` goes to each of the patterns on this target.
            Kind::And(_) | Kind::Or(..) | Kind::Guard(..) | Kind::At { .. } | Kind::After(_) => {
                let place = place.unwrap_or_else(|| self.compute(Operation::InPlace, span));
                return MatchingAtom { pattern, slot: atom, place: Some(place) };
            }
            Kind::Wildcard
            | Kind::End
            | Kind::Note(_)
            | Kind::Variable(Binder { is_ref: true, .. }) => {
                return MatchingAtom::new(pattern, atom);
            }
            Kind::Variable(_) | Kind::Append(_) => Copying::Always,
            _ if pattern.has_items() => Copying::UnlessCollection,
            _ if needs_reference(pattern) => Copying::OnlyReferences,
            _ => Copying::IfCopy,
        };

        let has_parts =
            pattern.has_items() || matches!(pattern.kind, Kind::Fields { .. } | Kind::Map { .. });
        let inner = has_parts.then(|| self.compute(Operation::Place { atom, place, how }, span));
        MatchingAtom {
            pattern,
            slot: self.compute(Operation::Copy { atom, place, how }, span),
            place: inner,
        }
    }
}

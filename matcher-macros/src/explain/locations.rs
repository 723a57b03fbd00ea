//! Where in the assertion's target each matching atom is.
//!
//! Fields and keys are in the pattern. Only the search knows an element's index, so a step after each
//! choice puts that in a slot.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::{Explainer, Reads};
use crate::steps::{Action, Choice, Effect, Operation, Slot, Step};
use crate::tokens::render;
use crate::tree::{Layout, Method, RunStep};

/// What stands in a path for steps that are not known.
const UNKNOWN: &str = ".…";

#[derive(Clone, PartialEq)]
enum Segment {
    Text(String),
    /// A slot with something to display.
    Found(Slot),
}

#[derive(Clone, Default, PartialEq)]
pub struct ShownLocation {
    path: Vec<Segment>,
    /// False for the state of a run, which has no target to show.
    pub is_atom: bool,
    /// If it is a part of a list: the slot of what its indexes count from.
    origin: Option<Slot>,
    pub is_rest: bool,
    /// If it is an entry of a map: its key as a part of a path, unless the pattern names none.
    entry: Option<Option<String>>,
    /// The slot of the search's visit to the innermost unordered collection around it.
    pub visit: Option<Slot>,
    /// The pattern of the innermost element around it that the search has scanned for.
    pub scanned: Option<String>,
}

impl ShownLocation {
    pub fn root() -> Self {
        Self { is_atom: true, ..Self::default() }
    }

    fn below(&self, segment: Option<Segment>) -> Self {
        let path = self.path.iter().cloned().chain(segment).collect();
        Self {
            path,
            is_atom: true,
            visit: self.visit,
            scanned: self.scanned.clone(),
            ..Self::default()
        }
    }

    fn below_text(&self, text: impl Into<String>) -> Self {
        self.below(Some(Segment::Text(text.into())))
    }

    /// Keeps what holds in two alternatives.
    pub fn merge(&mut self, other: &Self) {
        let common =
            self.path.iter().zip(&other.path).take_while(|(ours, theirs)| ours == theirs).count();
        if self.path != other.path {
            self.path.splice(common.., [Segment::Text(UNKNOWN.into())]);
        }
        self.origin.take_if(|origin| Some(*origin) != other.origin);
        self.visit.take_if(|visit| Some(*visit) != other.visit);
        self.scanned.take_if(|scanned| Some(&*scanned) != other.scanned.as_ref());
    }

    /// An expression for the path, as a slice of things to display.
    pub fn path(&self, reads: &mut Reads) -> TokenStream {
        let segments = self.path.iter().map(|segment| match segment {
            Segment::Text(text) => code!(&#text),
            Segment::Found(slot) => reads.of(*slot),
        });
        code!(&[#(#segments),*])
    }
}

impl Explainer<'_> {
    pub(super) fn location(&self, atom: Slot) -> ShownLocation {
        self.state.locations.get(&atom).cloned().unwrap_or_else(ShownLocation::root)
    }

    /// A slot with a copy of an atom's target, or of what can be shown of it.
    pub(super) fn keep(&mut self, atom: Slot) -> Slot {
        self.compute(&[atom], code!(__m::explain::keeping(&__read.0.1).keep(&__read.0.1)))
    }

    /// Notes a part that a `!` has chosen, in place of the one that holds it.
    fn choose(&mut self, atom: Slot, location: ShownLocation) {
        if let Some(mut chosen) = self.state.negated.take() {
            chosen.retain(|(outer, _)| !location.path.starts_with(&outer.path));
            chosen.push((location.clone(), self.keep(atom)));
            self.state.negated = Some(chosen);
        }
        self.state.locations.insert(atom, location);
    }

    /// The location of a list, which gets an origin if it has none.
    fn list(&mut self, atom: Slot) -> ShownLocation {
        let mut location = self.location(atom);
        if location.origin.is_none() && location.is_atom {
            location.origin = Some(
                self.compute(&[atom], code!(__m::explain::locating(__read.0).origin(__read.0))),
            );
            self.state.locations.insert(atom, location.clone());
        }
        location
    }

    /// A repetition changes this slot. Unless it only moves along a list, it goes down by unknown steps.
    pub(super) fn locate_repeated(&mut self, slot: Slot, moves_along: bool) {
        if self.state.locations.contains_key(&slot) {
            let location = match moves_along {
                true => ShownLocation { is_rest: true, ..self.list(slot) },
                false => self.location(slot).below_text(UNKNOWN),
            };
            self.state.locations.insert(slot, location);
        }
    }

    /// Adds the action, and notes where the atoms are that it makes.
    pub(super) fn locate_action(&mut self, action: Action) {
        let effect = action.effect.clone();
        if let Effect::Assign { value: Operation::Convert { from, .. }, .. } = effect {
            self.list(from);
        }
        self.steps.push(Step::Act(action));
        match effect {
            Effect::Destructure { atom, layout, fields, .. } => {
                self.locate_fields(atom, &layout, &fields)
            }
            Effect::Assign { to, value: Operation::Evaluate { target } } => {
                self.state
                    .locations
                    .insert(to, ShownLocation::root().below_text(render(&target.tokens)));
            }
            Effect::Assign { to, value } => {
                let Some((from, is_atom)) = source(&value) else { return };
                let Some(location) = self.state.locations.get(&from).cloned() else { return };
                self.state.locations.insert(
                    to,
                    ShownLocation { is_atom: is_atom.unwrap_or(location.is_atom), ..location },
                );
                if self.state.covered.contains(&from) {
                    self.state.covered.insert(to);
                }
                if let Operation::AsList { .. } = value {
                    self.list(to);
                }
            }
            _ => {}
        }
    }

    fn locate_fields(&mut self, atom: Slot, layout: &Layout, fields: &[Slot]) {
        let outer = self.location(atom);
        match (&outer.entry, fields) {
            (Some(Some(written)), &[key, value]) => {
                self.state.covered.insert(key);
                self.choose(value, outer.below_text(written));
            }
            (Some(None), &[key, _]) => self.choose(key, outer.below(None)),
            _ => {
                for (at, &field) in fields.iter().enumerate() {
                    let name = match layout {
                        Layout::Named { members, .. } => members[at].to_token_stream().to_string(),
                        Layout::Positional(Some(rest)) if at >= *rest => "_".into(),
                        Layout::Positional(_) => at.to_string(),
                    };
                    self.state.locations.insert(field, outer.below_text(format!(".{name}")));
                }
            }
        }
    }

    /// Adds a choice with its report, and notes where its parts are.
    pub(super) fn choice(&mut self, mut choice: Choice, following: &[Step]) {
        // A pass has added it.
        if choice.written.is_empty() {
            return self.steps.push(Step::Choose(choice));
        }
        if std::mem::take(&mut choice.opens) {
            let to = self.fresh();
            let effect = Effect::Assign { to, value: Operation::Open { atom: choice.atom } };
            self.locate_action(Action { effect, span: choice.span });
            choice.atom = to;
        }
        let Choice { method, atom, parts, item, .. } = choice.clone();
        if method.is_of_collections() && !parts.is_empty() {
            self.list(atom);
        }
        let bag = self.examine_rows(&choice);
        self.report_choice(&choice, bag, following);
        let root = method.searches_tree().then(|| {
            self.compute(&[atom], code!(__m::explain::descending(__read.0).root(__read.0)))
        });
        self.steps.push(Step::Choose(choice));

        let outer = self.location(atom);
        let scanned = (root.is_some() || matches!(method, Method::Pick(_)))
            .then(|| render(&item))
            .or(outer.scanned.clone());
        let element = match method {
            Method::Run(RunStep::Element) => Some(0),
            _ if method.is("snoc") => Some(1),
            _ => method.takes_element().then_some(0),
        };
        for (at, &part) in parts.iter().enumerate() {
            let location = match (&method, root, outer.origin, parts.len()) {
                (_, Some(root), _, 1) => {
                    let path = self.compute(&[root, part], code!(__read.0.to(__read.1)));
                    self.choose(
                        part,
                        ShownLocation {
                            scanned: scanned.clone(),
                            ..outer.below(Some(Segment::Found(path)))
                        },
                    );
                    continue;
                }
                (_, _, Some(origin), 2) if element == Some(at) => {
                    let rest = if at == 0 { parts[1] } else { origin };
                    let index = self.compute(
                        &[origin, part, rest],
                        code!(__m::explain::indexing(&__read).index(__read)),
                    );
                    self.choose(
                        part,
                        ShownLocation {
                            scanned: scanned.clone(),
                            ..outer.below(Some(Segment::Found(index)))
                        },
                    );
                    continue;
                }
                (Method::Entry, ..) => {
                    let key = (!item.is_empty()).then(|| format!("[{}]", render(&item)));
                    ShownLocation { entry: Some(key), ..outer.below(None) }
                }
                (Method::Run(step), ..) => ShownLocation {
                    is_atom: matches!(step, RunStep::End | RunStep::Ends),
                    is_rest: true,
                    ..outer.clone()
                },
                _ if method.is_of_collections() => {
                    ShownLocation { is_rest: at > 0, ..outer.clone() }
                }
                (.., 1) => outer.below(None),
                _ => outer.below_text(format!(".{at}")),
            };
            self.state.locations.insert(part, location);
        }
    }
}

/// The slot whose target an operation passes on, and whether that makes it an atom, or the state of a run.
fn source(operation: &Operation) -> Option<(Slot, Option<bool>)> {
    match *operation {
        Operation::Convert { from, argument: Some(_), .. } => Some((from, Some(false))),
        Operation::Move { from: atom }
        | Operation::Convert { from: atom, .. }
        | Operation::Copy { atom, .. }
        | Operation::Borrowed { atom }
        | Operation::Rematch { atom, .. }
        | Operation::Settle { atom }
        | Operation::Publish { atom }
        | Operation::Meet { atom, .. }
        | Operation::Open { atom }
        | Operation::AsList { atom }
        | Operation::AsSet { atom }
        | Operation::Origin { atom } => Some((atom, None)),
        Operation::Taken { from, .. } => Some((from, Some(true))),
        _ => None,
    }
}

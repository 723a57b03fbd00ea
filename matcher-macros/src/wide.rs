//! Rules on the operands of one node, which the runtime can apply many times in one go.
//!
//! ```text
//! add([x, #x, rest @ ..]) => add([x, rest @ ..])                      removes
//! seq([a @ .., push(_), pop(), b @ ..]) => seq([a @ .., b @ ..])      replaces neighbours
//! ```

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::format_ident;

use crate::left_side::items;
use crate::left_side::{is_variable, node, roots};
use crate::mentions::Mentions;
use crate::steps::{Effect, Hook, Operation, Search, Slot, Slots, Step, Test};
use crate::tokens::has_equals;
use crate::tree::{Arity, Arm, Binder, Kind, Pattern, Scope};

/// A left side that is a constructor on elements in a row, perhaps between segments that nothing reads.
pub struct OperandRow<'a> {
    root: &'a Ident,
    before: Option<&'a Pattern>,
    elements: Vec<&'a Pattern>,
    after: Option<&'a Pattern>,
}

/// What a template does to such a row.
#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    Replaces,
    Prepends,
    Appends,
    Removes,
    RemovesAllButFirst,
}

/// How often a name is written, also in format strings.
fn occurrences(tokens: &TokenStream, name: &Ident) -> usize {
    let count = |tree| match tree {
        TokenTree::Group(group) => occurrences(&group.stream(), name),
        leaf => usize::from(Mentions::of(&leaf.into()).has(name)),
    };
    tokens.clone().into_iter().map(count).sum()
}

fn name(pattern: &Pattern) -> Option<&Ident> {
    let Kind::Variable(Binder { name, .. }) = &pattern.kind else { return None };
    (name.scope == Scope::CALL).then_some(&name.ident)
}

pub fn row(arm: &Arm) -> Option<OperandRow<'_>> {
    let (root, [slice]) = node(&arm.pattern)? else { return None };
    let (mut items, end) = items(slice);
    let before = items.first().filter(|(_, is_element)| !is_element).map(|&(first, _)| first);
    items.drain(..usize::from(before.is_some()));
    let is_closed = matches!(&end.kind, Kind::Constructor(nil) if nil.arity == Arity::Known);
    let after = (!is_closed).then_some(end);
    let is_unread = |segment: &Pattern| {
        matches!(segment.kind, Kind::Wildcard)
            || name(segment).is_some_and(|name| occurrences(&arm.head, name) == 1)
    };
    let elements = items.into_iter().map(|(item, is_element)| is_element.then_some(item));
    let row = OperandRow { root, before, elements: elements.collect::<Option<_>>()?, after };
    before.into_iter().chain(after).all(is_unread).then_some(row)
}

/// None unless the template keeps the constructor and the segments as they are.
pub fn edit(arm: &Arm) -> Option<Edit> {
    let (OperandRow { root, before, elements, after }, template) =
        (row(arm)?, arm.template.as_ref()?);
    let (_, [slice]) = node(template).filter(|(name, _)| *name == root)? else { return None };
    let is_kept = |segment: &Pattern, &(item, is_element): &(&Pattern, bool)| {
        name(segment).is_some_and(|segment| {
            let uses = template.positive_parts().filter(|part| is_variable(part, segment));
            !is_element
                && name(item) == Some(segment)
                && (uses.count(), occurrences(&arm.body, segment)) == (1, 1)
        })
    };
    let (items, first_element) = (items(slice).0, elements.first()?);
    let (is_first, last) = (is_kept(before.or(after)?, items.first()?), items.last()?);
    let is_last = after.is_none_or(|after| is_kept(after, last));
    // An `if let` may bind the name again.
    let is_first_element = |only: &Ident| {
        let bindings = arm.pattern.positive_parts().filter(|part| name(part) == Some(only));
        is_variable(first_element, only) && bindings.count() == 1
    };
    match (before, items.as_slice()) {
        (Some(_), _) => (is_first && is_last).then_some(Edit::Replaces),
        (None, _) if !is_last => is_first.then_some(Edit::Appends),
        (None, [_]) => Some(Edit::Removes),
        (None, [(only, true), _])
            if elements.len() > 1 && name(only).is_some_and(is_first_element) =>
        {
            Some(Edit::RemovesAllButFirst)
        }
        (None, _) => Some(Edit::Prepends),
    }
}

/// The runtime's `RuleShape`.
pub fn shape(arm: &Arm, search: &Search, private: &TokenStream) -> TokenStream {
    let roots = roots(&arm.pattern).into_iter().flatten();
    let row = row(arm).map_or(code!(#private::None), |OperandRow { before, elements, after, .. }| {
        let (has_before, length, has_after) = (before.is_some(), elements.len(), after.is_some());
        let relation = match relation(arm, &search.steps) {
            Some(Relation::Independent) => code!(Some(#private::Relation::Independent)),
            Some(Relation::Compared(_)) => code!(Some(#private::Relation::Compared)),
            Some(Relation::Tested) => code!(Some(#private::Relation::Tested)),
            None => code!(None),
        };
        let edit = match edit(arm) {
            Some(Edit::Replaces) => code!(Replaces),
            Some(Edit::Removes) if can_go_on(search) => code!(Removes),
            Some(Edit::RemovesAllButFirst) if can_go_on(search) => code!(RemovesAllButFirst),
            Some(Edit::Appends) => code!(Appends),
            Some(_) => code!(Prepends),
            None => code!(Other),
        };
        code!(#private::Some(#private::RowShape { has_before: #has_before, length: #length, has_after: #has_after, relation: #private::#relation, edit: #private::Edit::#edit }))
    });
    code!(#private::RuleShape { roots: &[#(#roots),*], row: #row })
}

/// Where the steps of each element begin, and its atom.
fn elements(steps: &[Step]) -> Vec<(usize, Slot)> {
    let mut list = steps.first().and_then(Step::choice).and_then(|root| root.parts.first());
    let mut found = Vec::new();
    for (at, choice) in steps.iter().enumerate().filter_map(|(at, step)| Some((at, step.choice()?)))
    {
        if let (true, [element, rest]) = (list == Some(&choice.atom), choice.parts.as_slice()) {
            found.push((at + 1, *element));
            list = Some(rest);
        }
    }
    found
}

fn has_expression(step: &Step) -> bool {
    step.any(&|step| step.effect().and_then(Effect::expression).is_some())
}

/// What the second pattern of a row `[p, q, after @ ..]` has to do with the first.
enum Relation {
    Independent,
    /// With the slots of the first that it reads.
    Compared(Slots),
    Tested,
}

/// Whether a step may compare something with a value that reads one of these slots.
fn compares(step: &Step, slots: &Slots) -> bool {
    let value = |step: &Step| match step.test() {
        Some(Test::Equals { value, .. }) => value.reads(),
        Some(Test::Guard { condition, .. }) if has_equals(&condition.tokens) => condition.reads(),
        _ => Vec::new(),
    };
    step.any(&|step| value(step).iter().any(|slot| slots.contains(slot)))
}

fn relation(arm: &Arm, steps: &[Step]) -> Option<Relation> {
    row(arm)
        .filter(|row| row.before.is_none() && row.elements.len() == 2 && row.after.is_some())?;
    let &[(first, operand), (second, _)] = elements(steps).as_slice() else { return None };
    let (own, later) = (&steps[first..second - 1], &steps[second..]);
    let written: Slots = own.iter().flat_map(Step::writes).chain([operand]).collect();
    Some(match &written & &later.iter().flat_map(Step::reads).collect() {
        read if read.is_empty() => Relation::Independent,
        read if later.iter().any(|step| compares(step, &read)) => Relation::Compared(read),
        _ => Relation::Tested,
    })
}

/// Whether the search can go on after a match, and give no expression an input that a new search would
/// not. Past the first element, a test for that would hide the keys from the hash join. So the only
/// expressions there are values that the first element decides.
fn can_go_on(Search { steps, .. }: &Search) -> bool {
    let second = elements(steps).get(1).map_or(steps.len(), |&(start, _)| start);
    let later: Slots = steps[second..].iter().flat_map(Step::writes).collect();
    steps[second..].iter().filter(|step| has_expression(step)).all(|step| {
        matches!(step.test(), Some(Test::Equals { value, .. })
            if !value.reads().iter().any(|slot| later.contains(slot)))
    })
}

/// A guard that gives the addresses in some slots to a method of the runtime's `Observers`.
fn guard(method: &TokenStream, addresses: &[Slot], is_on_arm: bool) -> Step {
    let name = |slot: &Slot| format_ident!("__address{}", slot.0, span = Span::mixed_site());
    let names = Vec::from_iter(addresses.iter().map(name));
    let tokens = code!(__observers.#method([#(#names),*]));
    let variables = names.into_iter().zip(addresses.iter().copied()).collect();
    Step::guard(tokens, variables, is_on_arm)
}

fn before_each_expression(steps: &mut Vec<Step>, test: &Step) {
    for mut step in std::mem::take(steps) {
        match &mut step {
            Step::Or(_) | Step::Repeat(_) => {
                step.blocks_mut().iter_mut().for_each(|block| before_each_expression(block, test))
            }
            other => steps.extend(has_expression(other).then(|| test.clone())),
        }
        steps.push(step);
    }
}

/// Adds the steps by which a search reports the operands of a match. If its rule removes them, it also
/// passes over those that are gone. A rule on two operands can also be asked about its first alone.
pub fn add_reports(arm: &Arm, search: &mut Search) {
    let (edit, relation) = (edit(arm), relation(arm, &search.steps));
    if relation.is_none() && edit.is_none_or(|edit| edit == Edit::Replaces) {
        return;
    }
    let goes_on =
        matches!(edit, Some(Edit::Removes | Edit::RemovesAllButFirst)) && can_go_on(search);
    let elements = elements(&search.steps);
    if let Some(relation) = &relation
        && let Some(second) = search.steps[elements[1].0 - 1].choice_mut()
    {
        second.hooks.push(Hook::wrapper(code!(__m::second_operand), code!(__observers.attempt())));
        // No pass may then skip a way of the first pattern that could fare otherwise, and the hook counts them all.
        if let Relation::Compared(read) = relation {
            second.depends.extend(read);
        }
    }
    let (mut later, mut addresses) = (Vec::new(), Vec::new());
    for (number, &(start, atom)) in elements.iter().enumerate().rev() {
        let [operand, address] = [0, 1].map(|offset| Slot(search.slots + offset));
        search.slots += 2;
        let name = Ident::new("__operand", Span::mixed_site());
        let code = code!(__m::probe::addressing(__read.0).address(__read.0));
        let is_present = guard(&code!(is_present), &[address], false);
        let mut own = search.steps.split_off(start);
        let next_choice = own.pop_if(|_| number + 1 < elements.len());
        let is_tested_first = goes_on && own.iter().any(has_expression);
        let at = if is_tested_first { 0 } else { own.len() };
        if goes_on && number == 0 {
            before_each_expression(&mut own, &is_present);
            own.push(is_present);
        } else if is_tested_first {
            own.insert(0, is_present);
        }
        let read_address = [
            Effect::Assign { to: operand, value: Operation::Bind { atom, name } },
            Effect::Assign { to: address, value: Operation::Code { reads: vec![operand], code } },
        ];
        own.splice(at..at, read_address.map(Step::generated));
        if number == 0 && relation.is_some() {
            own.insert(0, Step::guard(code!(__observers.may_be_first()), Vec::new(), false));
        }
        later.splice(..0, own.into_iter().chain(next_choice));
        addresses.insert(0, address);
    }
    search.steps.extend(later.into_iter().chain([guard(&code!(ends_search), &addresses, true)]));
}

//! Facts about the pattern of a rule, such as the constructor at its root and how deep it looks. The
//! rewriter uses them to skip nodes. The macros know no types, so the runtime checks that each fact
//! applies.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};

use crate::mentions::Mentions;
use crate::steps::{Effect, Operation, Search, Step, Test};
use crate::tokens::{hashed, is_same};
use crate::tree::{Arity, Arm, Binder, Call, Constructor, Kind, Method, Pattern, Scope};

/// The name and the arguments of a constructor that is written out.
pub fn node(pattern: &Pattern) -> Option<(&Ident, &[Pattern])> {
    match &pattern.kind {
        Kind::Constructor(Constructor { method: Method::Named(name), arguments, arity })
            if *arity != Arity::Known =>
        {
            Some((name, arguments))
        }
        _ => None,
    }
}

/// How many nodes below its target a search takes a step that `counts`, short of loops and `anywhere`.
/// Each item of a slice is a node only in a list of cells.
fn depth(search: &Search, has_cells: bool, counts: fn(&Step) -> bool) -> usize {
    let (mut depths, mut deepest) = (BTreeMap::new(), 0);
    let mut pending = Vec::from_iter(search.steps.iter().rev());
    while let Some(step) = pending.pop() {
        pending.extend(step.blocks().iter().flatten().rev());
        let is_node = match (step.choice(), step.effect()) {
            (Some(choice), _) => has_cells || choice.arity != Arity::Known,
            (_, Some(effect)) => matches!(effect, Effect::Destructure { path: Some(_), .. }),
            _ => continue,
        };
        let own =
            step.reads().iter().filter_map(|slot| depths.get(slot)).copied().fold(0, usize::max);
        deepest = deepest.max(if counts(step) { own } else { 0 });
        for slot in step.writes() {
            let known = depths.entry(slot).or_default();
            *known = (own + usize::from(is_node)).max(*known);
        }
    }
    deepest
}

/// How deep its variables are, and how deep they are if its slices are lists of cells.
pub fn levels(search: &Search) -> [usize; 2] {
    let binds = |step: &Step| {
        matches!(step.operation(), Some(Operation::Bind { .. } | Operation::Append { .. }))
    };
    [false, true].map(|has_cells| depth(search, has_cells, binds))
}

/// The constructors that lead to a variable, each with the number of its argument, in the first alternative
/// in which nothing else does.
pub fn path_to(pattern: &Pattern, variable: &Ident) -> Option<Vec<(u64, usize)>> {
    match (&pattern.kind, node(pattern)) {
        (Kind::And(parts) | Kind::Or(parts, _), _) => {
            parts.iter().find_map(|part| path_to(part, variable))
        }
        (Kind::Guard(inner, _), _) => path_to(inner, variable),
        (_, Some((name, arguments))) => arguments.iter().enumerate().find_map(|(at, argument)| {
            let below = is_variable(argument, variable).then(Vec::new);
            Some(
                [vec![(hashed(name), at)], below.or_else(|| path_to(argument, variable))?].concat(),
            )
        }),
        _ => None,
    }
}

pub fn is_variable(pattern: &Pattern, wanted: &Ident) -> bool {
    match &pattern.kind {
        Kind::Variable(Binder { name, .. }) => {
            name.scope == Scope::CALL && is_same(&name.ident, wanted)
        }
        Kind::And(parts) => parts.iter().any(|part| is_variable(part, wanted)),
        _ => false,
    }
}

/// The segment variable of a `TEMPLATE*`.
pub fn repeated_variable(arm: &Arm, template: &Pattern) -> syn::Result<Ident> {
    let segments = |pattern: &Pattern| -> Vec<Ident> {
        let parts = pattern.positive_parts().flat_map(|part| match &part.kind {
            Kind::Constructor(Constructor { method, arguments, .. }) if method.splits() => {
                arguments.as_slice()
            }
            Kind::Constructor(Constructor { method, arguments, .. }) if method.takes_element() => {
                arguments.get(1..).unwrap_or(&[])
            }
            Kind::Run(run) => &run.parts[1..],
            Kind::Once(parts) => &parts[1..],
            Kind::Append(_) => std::slice::from_ref(part),
            _ => &[],
        });
        // `[xs @ ..]` is `xs`.
        let whole = pattern.positive_parts().filter(|part| part.is_whole_slice);
        parts.chain(whole).flat_map(names).collect()
    };
    let (bound, spliced) = (segments(&arm.pattern), segments(template));
    let is_among = |names: &[Ident], name: &Ident| names.iter().any(|other| is_same(other, name));
    let written = Vec::from_iter(template.positive_parts().flat_map(names));
    let mentions = Mentions::of(&template.tokens);
    let standing =
        written.iter().filter(|name| is_among(&bound, name) && !is_among(&spliced, name));
    let mentioned = bound.iter().filter(|name| mentions.has(name) && !is_among(&spliced, name));
    let mut found = Vec::from_iter(standing);
    found.extend(found.is_empty().then_some(mentioned).into_iter().flatten());
    match found.as_slice() {
        [first, others @ ..] if others.iter().all(|other| is_same(other, first)) => Ok((*first).clone()),
        [] => Err(template.error("this is built for each element of a segment, and names none; bind one with `xs @ ..`, and write `xs` here")),
        _ => Err(template.error("this is built for each element of one segment, and names two; write the other as `[ys @ ..]`")),
    }
}

/// The variables that a pattern binds to its whole target.
fn names(pattern: &Pattern) -> Vec<Ident> {
    match &pattern.kind {
        Kind::Variable(Binder { name, .. }) | Kind::Append(name) => vec![name.ident.clone()],
        Kind::And(_) | Kind::Or(..) => pattern.children().into_iter().flat_map(names).collect(),
        Kind::Guard(inner, _) | Kind::Length(_, inner) | Kind::At { item: inner, .. } => {
            names(inner)
        }
        _ => Vec::new(),
    }
}

/// The fields of the runtime's `LeftSides`.
pub fn summary(call: &Call, arms: &[Search], private: &TokenStream) -> TokenStream {
    let patterns = || call.arms.iter().map(|arm| &arm.pattern);
    let roots = match patterns().map(roots).collect::<Option<Vec<_>>>() {
        Some(roots) => {
            let roots = BTreeSet::from_iter(roots.concat());
            code!(#private::Some(&[#(#roots),*]))
        }
        None => code!(#private::None),
    };
    let (mut names, mut has_split, mut pending) =
        (BTreeSet::new(), false, Vec::from_iter(patterns()));
    while let Some(part) = pending.pop() {
        let name = node(part).map(|(name, _)| name).filter(|name| !is_of_options(name));
        names.extend(name.map(hashed));
        has_split |=
            matches!(&part.kind, Kind::Constructor(constructor) if constructor.method.splits());
        pending.extend(part.children());
    }
    let reach = arms.iter().map(|search| depth(search, true, looks)).max().unwrap_or(0);
    let mut pairs = BTreeSet::new();
    let pairs = match patterns().try_for_each(|pattern| add_pairs(pattern, (&[], 0), &mut pairs)) {
        Some(()) => {
            let pairs =
                pairs.iter().map(|([parent, child], is_deep)| code!(([#parent, #child], #is_deep)));
            code!(#private::Some(&[#(#pairs),*]))
        }
        None => code!(#private::None),
    };
    let [is_plain, is_eager] = ["plain", "eager"].map(|switch| call.has_switch(switch));
    code!(roots: #roots, names: &[#(#names),*], reach: #reach, pairs: #pairs, has_split: #has_split, is_plain: #is_plain, is_eager: #is_eager)
}

/// Whether a step tests the variant of a node, if its target is one.
fn looks(step: &Step) -> bool {
    step.choice().is_some()
        || matches!(
            step.effect(),
            Some(Effect::Destructure { .. } | Effect::Test(Test::IsConstant { .. }))
        )
}

/// Whether no part of a pattern does.
fn is_blind(pattern: &Pattern) -> bool {
    use Kind::{Constant, Constructor, Fields, Map};
    !matches!(pattern.kind, Constructor(_) | Fields { .. } | Map { .. } | Constant(_))
        && pattern.children().into_iter().all(is_blind)
}

/// Adds each constructor with the one that it stands directly in, and whether that is below the root. None if the
/// pattern tests a variant in another way.
fn add_pairs(
    pattern: &Pattern,
    (parents, level): (&[u64], usize),
    pairs: &mut BTreeSet<([u64; 2], bool)>,
) -> Option<()> {
    match &pattern.kind {
        Kind::Constructor(Constructor { method, arguments, .. }) => {
            let name = &match method {
                Method::Named(name) => name.clone(),
                Method::Gap(_) => Ident::new("join", pattern.span()),
                _ => return None,
            };
            pairs.extend(parents.iter().map(|&parent| ([parent, hashed(name)], level > 1)));
            // The constructor may be that of an `Option` or a `Vec`, which is no node.
            let is_of_container = is_of_options(name) || method.is_of_collections();
            let above = if is_of_container { parents } else { &[] };
            let parents = [above, &[hashed(name)]].concat();
            arguments
                .iter()
                .try_for_each(|argument| add_pairs(argument, (&parents, level + 1), pairs))
        }
        Kind::And(parts) | Kind::Or(parts, _) => {
            parts.iter().try_for_each(|part| add_pairs(part, (parents, level), pairs))
        }
        Kind::Guard(inner, _) => {
            let is_inner = |part: &Pattern| std::ptr::eq(part, &**inner);
            pattern
                .children()
                .into_iter()
                .all(|part| is_inner(part) || is_blind(part))
                .then_some(())?;
            add_pairs(inner, (parents, level), pairs)
        }
        _ => is_blind(pattern).then_some(()),
    }
}

/// The constructors of which one must match first, before any code of the user's runs.
pub fn roots(pattern: &Pattern) -> Option<Vec<u64>> {
    match &pattern.kind {
        Kind::Guard(inner, _) => roots(inner),
        Kind::And(parts) => {
            roots(parts.iter().find(|part| !matches!(part.kind, Kind::Variable(_)))?)
        }
        Kind::Or(branches, _) => {
            Some(branches.iter().map(roots).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => Some(vec![hashed(node(pattern)?.0)]),
    }
}

/// Whether a constructor may be that of an `Option`. Only the types can tell if it is.
pub fn is_of_options(name: &Ident) -> bool {
    name == "some" || name == "none"
}

/// The items of a slice, each with whether it is an element, and what follows them.
pub fn items(mut slice: &Pattern) -> (Vec<(&Pattern, bool)>, &Pattern) {
    let mut items = Vec::new();
    while let Kind::Constructor(Constructor { method, arguments, arity: Arity::Known }) =
        &slice.kind
        && let [item, rest] = arguments.as_slice()
    {
        items.push((item, method.takes_element()));
        slice = rest;
    }
    (items, slice)
}

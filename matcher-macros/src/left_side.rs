//! What `rules!` reads off a rule's pattern. The runtime checks each reading against the types.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};

use crate::steps::{Search, Step};
use crate::tokens::{hashed, is_same};
use crate::tree::{Arity, Arm, Binder, Condition, Constructor, Kind, Method, Pattern, Scope};

/// The name and the arguments of a constructor that is written out.
fn node(pattern: &Pattern) -> Option<(&Ident, &[Pattern])> {
    match &pattern.kind {
        Kind::Constructor(Constructor { method: Method::Named(name), arguments, arity })
            if *arity != Arity::Known =>
        {
            Some((name, arguments))
        }
        _ => None,
    }
}

fn is_variable(pattern: &Pattern, wanted: &Ident) -> bool {
    matches!(&pattern.kind, Kind::Variable(Binder { name, .. }) if name.scope == Scope::CALL && is_same(&name.ident, wanted))
}

/// How many nodes deep a pattern may bind, short of loops and `anywhere`.
pub fn levels(pattern: &Pattern) -> usize {
    let is_node = match &pattern.kind {
        Kind::Constructor(Constructor { arity, .. }) => *arity != Arity::Known,
        Kind::Fields { path, .. } => path.is_some(),
        Kind::Variable(_) | Kind::Append(_) => return 0,
        _ => false,
    };
    let binds =
        |part: &&Pattern| part.positive_parts().any(|part| matches!(part.kind, Kind::Variable(_)));
    let below = pattern.children().into_iter().filter(binds);
    below.map(|child| levels(child) + usize::from(is_node)).max().unwrap_or(0)
}

/// The guess at a variable if only constructors lead to it, given that at the pattern's target.
pub fn guess(pattern: &Pattern, variable: &Ident, target: &TokenStream) -> Option<TokenStream> {
    match (&pattern.kind, node(pattern)) {
        (Kind::And(parts), _) => parts.iter().find_map(|part| guess(part, variable, target)),
        (Kind::Guard(inner, _), _) => guess(inner, variable, target),
        (_, Some((name, arguments))) => arguments.iter().enumerate().find_map(|(at, argument)| {
            let name = hashed(name);
            guess(argument, variable, &code!(#target.argument(#name, #at)))
        }),
        _ => is_variable(pattern, variable).then(|| target.clone()),
    }
}

/// Whether one of a rule's variables could be a part of another.
pub fn may_overlap(arm: &Arm) -> bool {
    let has_let =
        |conditions: &[Condition]| conditions.iter().any(|condition| condition.pattern().is_some());
    has_let(&arm.guard)
        || arm.pattern.positive_parts().any(|part| match &part.kind {
            Kind::Guard(_, conditions) => has_let(conditions),
            Kind::And(_) | Kind::As(..) | Kind::Loop { .. } | Kind::Optional { .. } => true,
            _ => false,
        })
}

/// `name([p, q, rest @ ..])`, where nothing looks at the rest.
pub struct Wide<'a> {
    pub name: &'a Ident,
    pub rest: Option<&'a Ident>,
}

pub fn wide<'a>(arm: &'a Arm, search: &Search) -> Option<Wide<'a>> {
    let (name, [slice]) = node(&arm.pattern)? else { return None };
    let rests = std::iter::successors(Some(slice), |slice| match &slice.kind {
        Kind::Constructor(Constructor { method, arguments, arity: Arity::Known })
            if method.is("cons") =>
        {
            arguments.last()
        }
        _ => None,
    });
    let rest = match &rests.skip(1).last()?.kind {
        Kind::Wildcard => None,
        Kind::Variable(Binder { name, .. }) if name.scope == Scope::CALL => {
            let variable = search.body.iter().find(|used| is_same(&used.name, &name.ident))?;
            Some(&name.ident).filter(|_| !search.read.contains(&variable.slot)).map(Some)?
        }
        _ => return None,
    };
    Some(Wide { name, rest })
}

/// Has a rule on a wide sum go on from where its last search stopped. The runtime's `rewriting::wide` says when.
pub fn resume(number: usize, arm: &Arm, search: &mut Search) {
    let wide = wide(arm, search).map(|wide| wide.value(number));
    if let Some(first_element) = search.steps.iter_mut().filter_map(Step::choice_mut).nth(1) {
        first_element.resumes = wide;
    }
}

impl Wide<'_> {
    /// Its counterpart at run time, for the rule with this number.
    pub fn value(&self, number: usize) -> TokenStream {
        let name = hashed(self.name);
        code!(__m::Wide::new(__offer, #name, #number))
    }
}

/// The fields of the runtime's `LeftSides`, if the root of each pattern is a constructor.
pub fn heads(arms: &[Arm]) -> Option<TokenStream> {
    let (mut near, mut far, mut inner, mut reach) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new(), 0);
    for arm in arms {
        let roots = roots(&arm.pattern)?;
        match depth(&arm.pattern, &mut inner).filter(|_| arm.guard.is_empty()) {
            Some(depth) => (near.extend(roots), reach = reach.max(depth.saturating_sub(1))).0,
            None => far.extend(roots),
        }
    }
    Some(code!(near: &[#(#near),*], inner: &[#(#inner),*], reach: #reach, far: &[#(#far),*]))
}

/// The constructors of which one must match first, before any code of the user's runs.
fn roots(pattern: &Pattern) -> Option<Vec<u64>> {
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

/// How many nodes deep a pattern looks, if it has only constructors, literals and variables.
fn depth(pattern: &Pattern, names: &mut BTreeSet<u64>) -> Option<usize> {
    match &pattern.kind {
        Kind::Wildcard | Kind::Variable(_) | Kind::Literal(_) | Kind::Range(_) => Some(0),
        Kind::Constructor(_) | Kind::And(_) | Kind::Or(..) | Kind::Not(_) | Kind::Copy(_) => {
            let own = node(pattern).map(|(name, _)| names.insert(hashed(name)));
            let mut below = pattern.children().into_iter().map(|part| depth(part, names));
            Some(
                below.try_fold(0, |most, depth| Some(most.max(depth?)))?
                    + usize::from(own.is_some()),
            )
        }
        _ => None,
    }
}

//! The value of `rules!`: a closure that tries the rules on one node. Each rule is a closure in that, with its
//! search and its template.

use proc_macro2::TokenStream;

use super::arms::{reduction, results, select};
use super::pool::Pool;
use super::{frame, scrutinee, template, with_root};
use crate::envelope::Envelope;
use crate::steps::{Plan, Search};
use crate::tree::{Arm, Call};
use crate::{left_side, plan, tokens, wide};

/// In a larger set each rule is a function of its own. That costs a call, but the time to optimise one function
/// grows faster than its size.
const MOST_INLINED_RULES: usize = 32;

pub fn rule_set(envelope: &Envelope, call: &Call, arms: Vec<Search>) -> syn::Result<TokenStream> {
    let (runtime, target, moves) = (&envelope.runtime, &call.target, call.moves);
    let (private, (_, matcher)) = (code!(#runtime::__private), scrutinee(runtime, call));
    let written = || call.arms.iter().zip(&arms);
    let bodies = tokens::all_or_errors(written().map(|(arm, search)| template::body(arm, search)))?;
    let shapes = Vec::from_iter(written().map(|(arm, search)| wide::shape(arm, search, &private)));
    let summary = left_side::summary(call, &arms, &private);
    let kind = match target.is_empty() {
        true => {
            code_at!(tokens::span(&matcher)=> { use #private as __m; __m::term_of(&#matcher) })
        }
        false => {
            code_at!(tokens::span(target)=> { use #private::TypeOfATerm as _; <#target>::__type_of_a_term() })
        }
    };
    let node = match target.is_empty() {
        true => code!(__subject.node()),
        false => code!(#kind.referent(__subject.node())),
    };
    // A matcher that is more than a name is evaluated only where the rules run.
    let is_derived = match syn::parse2::<syn::Path>(matcher.clone()).is_ok() {
        true => code!(#private::probe::deriving(&#matcher, __term).is_derived()),
        false => code!(false),
    };
    let plan = plan::call(call, envelope.mode, arms, false);
    let rules = bodies.iter().enumerate().map(|(at, body)| rule(call, &plan, at, [&node, body]));
    let search = with_root(envelope, call, [&node, &matcher], &each(&plan, &Vec::from_iter(rules)));
    Ok(code!(match #kind {
        __term => #private::rule_set(
            __term,
            &#private::LeftSides { #summary, shapes: &[#(#shapes),*] },
            #is_derived,
            #[cfg_attr(not(debug_assertions), inline(always))]
            #moves |__subject, __context, __observers| #search
        )
    }))
}

/// Statements that try the rules that may match, until one does.
fn each(plan: &Plan, rules: &[TokenStream]) -> TokenStream {
    let matcher = code!(let ((__matcher, _),) = __root;);
    if plan.selection.is_none() {
        return code!(#matcher #(#rules)* __m::None);
    }
    let (select, numbers) = (select(plan, &[]), 0..rules.len());
    code!(#select #matcher loop {
        match __candidates.pop() { #(#numbers => { #rules })* _ => break __m::None }
    })
}

/// A statement that returns if the rule matches.
fn rule(call: &Call, plan: &Plan, at: usize, [node, body]: [&TokenStream; 2]) -> TokenStream {
    let (arm @ Arm { attributes, .. }, search) = (&call.arms[at], &plan.arms[at]);
    let mut pool = Pool::default();
    let reduction = reduction(call, plan, at, None, &frame::root_pattern(), &mut pool);
    let (reduction, results) = (pool.before(&reduction), results(search));
    let read = search.body.iter().map(|variable| &variable.name);
    let inline = match plan.arms.len() <= MOST_INLINED_RULES {
        true => code!(#[cfg_attr(not(debug_assertions), inline(always))]),
        false => code!(#[inline(never)]),
    };
    let is_last = at + 1 == plan.arms.len() && plan.selection.is_none();
    let matcher = if is_last { code!(__matcher) } else { code!(__m::Clone::clone(&__matcher)) };
    let attempt = code!(if __m::try_rule(__subject, __context, __observers, #inline |__subject, __context, __observers| {
        let __node = #node;
        let __root = ((#matcher, __node),);
        let __type = __m::Type::of(&__root);
        let __reduction = #reduction;
        match __m::later_match(__root, &__reduction, __context.matches_to_skip()) {
            #attributes __m::Some(#results) => { #(let _ = &#read;)* #body }
            __m::None => __m::Some(false),
        }
    })? { return __m::Some(()) });
    match wide::row(arm) {
        Some(_) => code!(if __observers.tries(#at) {
            #attempt
            if __observers.tries_one_rule() { return __m::None }
        }),
        None => attempt,
    }
}

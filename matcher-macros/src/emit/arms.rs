//! Joins the arms' rules and bodies into a search.

use proc_macro2::{Span, TokenStream};
use quote::format_ident;

use super::chain::Chain;
use super::dispatch::Dispatch;
use super::pool::Pool;
use super::{MANY_ARMS, alternatives, branch, frame, gated};
use crate::steps::Plan;
use crate::tokens;
use crate::tree::{Arm, Call, Mode};

/// Clippy takes code with the user's spans for the user's own.
fn quiet() -> TokenStream {
    code!(#[allow(clippy::all, clippy::pedantic, clippy::nursery)])
}

/// Each arm's rule with the type of its results, and the pool that must come before them.
fn rules(
    plans: &[Plan],
    moves: Option<syn::Token![move]>,
    input: &TokenStream,
) -> (Vec<TokenStream>, Pool) {
    let (mut pool, is_one_of_many) = (Pool::default(), plans.len() >= MANY_ARMS);
    let rule = |plan: &Plan| {
        let results = plan.body.iter().map(|&(_, slot)| slot).collect();
        let links = Chain { moves, plan, is_skeleton: false, is_one_of_many }.links(
            &plan.steps,
            input.clone(),
            &results,
        );
        // A closure with one caller is always inlined, so a few arms share nothing.
        if is_one_of_many { pool.add(links) } else { Pool::alone(links) }
    };
    (plans.iter().map(rule).collect(), pool)
}

/// The pattern for an arm's results, and the body that uses them.
fn body(Arm { body, .. }: &Arm, plan: &Plan) -> (TokenStream, TokenStream) {
    let mut variables = plan.body.clone();
    variables.sort_by_key(|&(_, slot)| slot);
    let names = variables.iter().map(|(name, _)| name);
    let read = variables.iter().filter(|(_, slot)| plan.read.contains(slot)).map(|(name, _)| name);
    // As an arm of its own, the body gets the lints that it would get in a `match`.
    let body = code_at!(tokens::span(body)=> { #(let _ = &#read;)* match () { () => #body } });
    (code!((#(#names,)*)), body)
}

/// One rule for all the arms, and one closure for their bodies.
pub fn all(mode: Mode, call: &Call, plans: &[Plan]) -> TokenStream {
    let (root, moves, quiet, positions) =
        (frame::root_pattern(), call.moves, quiet(), 0..plans.len());
    let rule = match Dispatch::of(plans).filter(|_| mode != Mode::Trace) {
        None => {
            let (rules, pool) = rules(plans, moves, &root);
            pool.before(&alternatives(positions.clone(), &|at| rules[at].clone()))
        }
        Some(dispatch) => {
            let (rules, pool) = rules(plans, moves, &code!((_, #root)));
            let arms = pool.before(&gated(positions.clone(), &|at| rules[at].clone()));
            let select = dispatch.select(&[]);
            code!({
                let (__select, __type) = __m::straight(__type, |__root| { #select __m::Full((__candidates, __root)) });
                let (__arms, __results) = #arms;
                (__m::Chain(__select, __type, __arms), __results)
            })
        }
    };
    let arms = call.arms.iter().zip(plans).enumerate().map(|(at, (arm, plan))| {
        let (results, body) = body(arm, plan);
        let results = branch(at, positions.clone(), results);
        code!(#results => #body)
    });
    let bodies = code!(#moves |__found| match __found { #(#arms)* });
    match mode {
        Mode::Trace => code! {
            let __log = &<__m::Log as __m::Default>::default();
            #quiet let __rule = #rule;
            __m::trace(__root, __rule, #bodies, __log)
        },
        Mode::Parallel => {
            code!(#quiet let __rule = #rule; __m::par_matches(__root, __rule, #bodies))
        }
        _ => code!(#quiet let __rule = #rule; __m::matches(__root, __rule, #bodies)),
    }
}

/// A search for each arm, until one has a result. The bodies run after that, in
/// place, and outside the loop or block that the searches leave.
pub fn first(call: &Call, plans: &[Plan]) -> TokenStream {
    let (dispatch, quiet, count) =
        (Dispatch::of(plans).filter(Dispatch::has_tests), quiet(), plans.len());
    let (rules, pool) = rules(plans, None, &frame::root_pattern());
    let [found, names] = ["found", "arm"].map(|stem| -> Vec<_> {
        (0..count).map(|at| format_ident!("__{stem}{at}", span = Span::mixed_site())).collect()
    });
    let searches = names.iter().zip(&found).enumerate().map(|(at, (rule, found))| {
        // The last search gets the target itself, so that a stream can let go of its items.
        let is_last = at + 1 == count && dispatch.is_none();
        let state = if is_last { code!(__root) } else { code!(__m::Clone::clone(&__root)) };
        code!({
            #found = __m::first_match(#state, &#rule);
            if let __m::Some(_) = #found { break '__search #at; }
        })
    });
    let searches: Vec<_> = searches.collect();
    let search = match &dispatch {
        None => code!('__search: { #(#searches)* #count }),
        Some(dispatch) => {
            let (select, positions) = (dispatch.select(&searches), 0..count);
            code!('__search: {
                #select
                loop {
                    match __candidates.pop() { #(#positions => #searches)* _ => break '__search #count }
                }
            })
        }
    };
    let search = pool.before(&code!(#(let #names = #rules;)* #search));
    let arms =
        call.arms.iter().zip(plans).zip(&found).enumerate().map(|(at, ((arm, plan), found))| {
            let (results, body) = body(arm, plan);
            let arm = match call.otherwise {
                Some(_) => code!(__m::Some(#results) => #body),
                None => code!(#[allow(unreachable_code)] __m::Some(#results) => __m::Some(#body),),
            };
            code_at!(tokens::span(&body)=> #at => match #found { #arm __m::None => __m::unreachable!() })
        });
    let otherwise = call.otherwise.clone().unwrap_or_else(|| code!(__m::None));
    code! {
        #(#[allow(unused_assignments)] let mut #found = __m::None;)*
        #quiet let __arm = #search;
        match __arm { #(#arms)* _ => #otherwise }
    }
}

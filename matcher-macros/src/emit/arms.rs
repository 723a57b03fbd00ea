//! Joins the arms' reductions and bodies into a search.

use proc_macro2::{Span, TokenStream};
use quote::format_ident;

use super::closures::Closures;
use super::pool::Pool;
use super::{alternatives, branch, frame, gated, walk};
use crate::plan::Plan;
use crate::steps::Search;
use crate::tokens;
use crate::tree::{Arm, Call, Mode};

/// Clippy takes code with the user's spans for the user's own.
fn quiet() -> TokenStream {
    code!(#[allow(clippy::all, clippy::pedantic, clippy::nursery)])
}

/// Each arm's reduction with the type of its results, and the pool that must come before them.
fn reductions(
    call: &Call,
    plan: &Plan,
    moves: Option<syn::Token![move]>,
    input: &TokenStream,
) -> (Vec<TokenStream>, Pool) {
    let (mut pool, is_one_of_many) = (Pool::default(), plan.tree.is_some());
    let reduction = |search: &Search| {
        let results = search.body.iter().map(|&(_, slot)| slot).collect();
        let links =
            Closures { moves, search, is_plain: call.is_plain, is_skeleton: false, is_one_of_many }
                .links(&search.steps, input.clone(), &results);
        // A closure with one caller is always inlined, so a few arms share nothing.
        if is_one_of_many { pool.add(links) } else { Pool::alone(links) }
    };
    (plan.arms.iter().map(reduction).collect(), pool)
}

/// The pattern for an arm's results, and the body that uses them.
fn body(Arm { body, .. }: &Arm, search: &Search) -> (TokenStream, TokenStream) {
    let mut variables = search.body.clone();
    variables.sort_by_key(|&(_, slot)| slot);
    let names = variables.iter().map(|(name, _)| name);
    let read =
        variables.iter().filter(|(_, slot)| search.read.contains(slot)).map(|(name, _)| name);
    // As an arm of its own, the body gets the lints that it would get in a `match`.
    let body = code_at!(tokens::span(body)=> { #(let _ = &#read;)* match () { () => #body } });
    (code!((#(#names,)*)), body)
}

/// One reduction for all the arms, and one closure for their bodies.
pub fn all(mode: Mode, call: &Call, plan: &Plan) -> TokenStream {
    let (root, moves, quiet, positions) =
        (frame::root_pattern(), call.moves, quiet(), 0..plan.arms.len());
    let reduction = match &plan.tree {
        None => {
            let (reductions, pool) = reductions(call, plan, moves, &root);
            pool.before(&alternatives(positions.clone(), &|at| reductions[at].clone()))
        }
        Some(tree) => {
            let (reductions, pool) = reductions(call, plan, moves, &code!((_, #root)));
            let arms = pool.before(&gated(positions.clone(), &|at| reductions[at].clone()));
            let select = walk::select(tree, &[]);
            code!({
                let (__select, __type) = __m::straight(__type, |__root| { #select __m::Full((__candidates, __root)) });
                let (__arms, __results) = #arms;
                (__m::Chain(__select, __type, __arms), __results)
            })
        }
    };
    let arms = call.arms.iter().zip(&plan.arms).enumerate().map(|(at, (arm, search))| {
        let (results, body) = body(arm, search);
        let results = branch(at, positions.clone(), results);
        code!(#results => #body)
    });
    let bodies = code!(#moves |__found| match __found { #(#arms)* });
    match mode {
        Mode::Trace => code! {
            let __log = &<__m::Log as __m::Default>::default();
            #quiet let __reduction = #reduction;
            __m::trace(__root, __reduction, #bodies, __log)
        },
        Mode::Parallel => {
            code!(#quiet let __reduction = #reduction; __m::par_matches(__root, __reduction, #bodies))
        }
        _ => code!(#quiet let __reduction = #reduction; __m::matches(__root, __reduction, #bodies)),
    }
}

/// A search for each arm, until one has a result. The bodies run after that, in
/// place, and outside the loop or block that the searches leave.
pub fn first(call: &Call, plan: &Plan) -> TokenStream {
    let (tree, quiet, count) =
        (plan.tree.as_ref().filter(|tree| tree.has_checks()), quiet(), plan.arms.len());
    let (reductions, pool) = reductions(call, plan, None, &frame::root_pattern());
    let [found, names] = ["found", "arm"].map(|stem| -> Vec<_> {
        (0..count).map(|at| format_ident!("__{stem}{at}", span = Span::mixed_site())).collect()
    });
    let searches = names.iter().zip(&found).enumerate().map(|(at, (reduction, found))| {
        // The last search gets the target itself, so that a stream can let go of its items.
        let is_last = at + 1 == count && tree.is_none();
        let state = if is_last { code!(__root) } else { code!(__m::Clone::clone(&__root)) };
        code!({
            #found = __m::first_match(#state, &#reduction);
            if let __m::Some(_) = #found { break '__search #at; }
        })
    });
    let searches: Vec<_> = searches.collect();
    let search = match tree {
        None => code!('__search: { #(#searches)* #count }),
        Some(tree) => {
            let (select, positions) = (walk::select(tree, &searches), 0..count);
            code!('__search: {
                #select
                loop {
                    match __candidates.pop() { #(#positions => #searches)* _ => break '__search #count }
                }
            })
        }
    };
    let search = pool.before(&code!(#(let #names = #reductions;)* #search));
    let arms =
        call.arms.iter().zip(&plan.arms).zip(&found).enumerate().map(|(at, ((arm, search), found))| {
            let (results, body) = body(arm, search);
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

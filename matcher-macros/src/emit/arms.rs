//! Joins the arms' reductions and bodies into a search.

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

use super::closures::{Closures, enclosed};
use super::pool::Pool;
use super::{alternatives, branch, frame, gated, taking};
use crate::route::Taking;
use crate::steps::Plan;
use crate::steps::{BodyVariable, Search};
use crate::tokens;
use crate::tree::{Arm, Call, Mode};

/// Each arm's reduction with the type of its results, and the pool that must come before them.
fn reductions(
    call: &Call,
    plan: &Plan,
    moves: Option<syn::Token![move]>,
    input: &TokenStream,
) -> (Vec<TokenStream>, Pool) {
    let mut pool = Pool::default();
    let each = |at| reduction(call, plan, at, moves, input, &mut pool);
    ((0..plan.arms.len()).map(each).collect(), pool)
}

pub(super) fn reduction(
    call: &Call,
    plan: &Plan,
    at: usize,
    moves: Option<syn::Token![move]>,
    input: &TokenStream,
    pool: &mut Pool,
) -> TokenStream {
    let (Arm { attributes, .. }, search) = (&call.arms[at], &plan.arms[at]);
    let (is_plain, is_one_of_many) = (call.has_switch("plain"), plan.has_many_arms);
    let results = search.body.iter().map(|variable| variable.slot).collect();
    let links = Closures { moves, search, is_plain, is_skeleton: false, is_one_of_many }.links(
        &search.steps,
        input.clone(),
        &results,
    );
    // A closure with one caller is always inlined, so a few arms share nothing.
    let reduction =
        if is_one_of_many { pool.add(links, attributes) } else { Pool::alone(links, attributes) };
    enclosed(&search.steps, reduction)
}

/// The pattern that binds the variables of an arm's body.
pub(super) fn results(search: &Search) -> TokenStream {
    let mut variables = Vec::from_iter(&search.body);
    variables.sort_by_key(|variable| variable.slot);
    let names =
        variables.iter().map(|BodyVariable { name, mutability, .. }| code!(#mutability #name));
    code!((#(#names,)*))
}

/// The pattern for an arm's results, and the body that uses them.
fn body(
    Arm { body, .. }: &Arm,
    search: &Search,
    moves: &TokenStream,
) -> (TokenStream, TokenStream) {
    let read = search
        .body
        .iter()
        .filter(|variable| search.read.contains(&variable.slot))
        .map(|variable| &variable.name);
    // As an arm of its own, the body gets the lints that it would get in a `match`.
    let body =
        code_at!(tokens::span(body)=> { #(let _ = &#read;)* #moves match () { () => #body } });
    (results(search), body)
}

/// Statements that leave the arms to try in `__candidates`.
pub(super) fn select(plan: &Plan, searches: &[TokenStream]) -> TokenStream {
    let words = plan.arms.len().div_ceil(64);
    match plan.selection.as_ref().map(|selection| selection.select(searches)) {
        Some(select) => code!(let mut __candidates = __m::Candidates([0; #words]); #select),
        None => code!(let __candidates = __m::Candidates([!0; #words]);),
    }
}

/// One reduction for all the arms.
fn joined(call: &Call, plan: &Plan, moves: Option<syn::Token![move]>) -> TokenStream {
    let (root, positions) = (frame::root_pattern(), 0..plan.arms.len());
    if !plan.has_many_arms {
        let (reductions, pool) = reductions(call, plan, moves, &root);
        return pool.before(&alternatives(positions, &|at| reductions[at].clone()));
    }
    let (reductions, pool) = reductions(call, plan, moves, &code!((_, #root)));
    let (arms, select) =
        (pool.before(&gated(positions, &|at| reductions[at].clone())), select(plan, &[]));
    code!({
        let (__select, __type) = __m::straight::<true, _, _, _>(__type, |__root| { #select __m::Full((__candidates, __root)) });
        __m::chain((__select, __type), #arms)
    })
}

/// That reduction, and one closure for the bodies.
pub fn all(mode: Mode, call: &Call, plan: &Plan, ending: &Ending) -> TokenStream {
    // A trace ends within the call, so its two searches can borrow the same captures.
    let (moves, positions) = (call.moves, 0..plan.arms.len());
    let reduction = joined(call, plan, moves.filter(|_| mode != Mode::Trace));
    let arms = call.arms.iter().zip(&plan.arms).enumerate().map(|(at, (arm, search))| {
        let advance = (mode == Mode::Scan).then(|| code!(*__list = __rest;));
        let (results, body) = body(arm, search, &code!(#advance));
        let results = branch(at, positions.clone(), results);
        let attributes = &arm.attributes;
        code!(#attributes #results => #body)
    });
    let list = (mode == Mode::Scan).then(|| code!(__list));
    let bodies = code!(#moves |__found, #list| match __found { #(#arms)* });
    if let Ending::Tracing(traced) = ending {
        let traced = joined(call, traced, None);
        return code! {
            let __log = &<__m::Log as __m::Default>::default();
            let __reduction = #traced;
            __m::survey(__m::probe::reopening(&__root).spare(&__root), #reduction);
            __m::trace(__root, __reduction, #bodies, __log)
        };
    }
    match mode {
        Mode::Scan => code!(let __reduction = #reduction; __m::scan(__root, __reduction, #bodies)),
        Mode::Parallel => {
            code!(let __reduction = #reduction; __m::par_matches(__root, __reduction, #bodies))
        }
        _ => {
            code!(let __reduction = #reduction; __m::matches(__m::probe::restarting(&__root).origin(&__root), __root, __reduction, #bodies))
        }
    }
}

/// What a call does besides its search.
pub enum Ending {
    Giving,
    /// With the search that explains a failure.
    Explaining(Search),
    /// With the search whose states are shown.
    Tracing(Plan),
    /// With the route of each arm.
    Taking(Vec<Taking>),
}

/// Statements that search for an assertion's first match, and else leave the reason in `__failure`.
fn assertion(call: &Call, search: &Search, [usual, found]: [&Ident; 2]) -> TokenStream {
    let closures = Closures {
        moves: None,
        search,
        is_plain: call.has_switch("plain"),
        is_skeleton: false,
        is_one_of_many: true,
    };
    let results = search.body.iter().map(|variable| variable.slot).collect();
    let Arm { attributes, head, .. } = &call.arms[0];
    let reduction =
        Pool::alone(closures.links(&search.steps, frame::root_pattern(), &results), attributes);
    let (reduction, pattern) = (enclosed(&search.steps, reduction), tokens::render(head));
    code!({
        let __copy = __m::explain::replaying(&__root.0.1).copy(&__root);
        let __report = &__m::explain::Report::new(__copy.is_none());
        #found = __report.search((__root, &__copy), &#usual, &#reduction);
        if let __m::Some(_) = #found { break '__search 0; }
        let __target = __copy.as_ref().map(|__root| __m::undecided!().describe(&__root.0.1));
        __failure = __m::Some(__report.lines(#pattern, __target));
    })
}

/// A search for each arm, until one has a result. The bodies run after that, in
/// place, and outside the loop or block that the searches leave.
pub fn first(call: &Call, plan: &Plan, ending: &Ending) -> TokenStream {
    let (tree, count) = (plan.selection.as_ref(), plan.arms.len());
    let (reductions, pool) = reductions(call, plan, None, &frame::root_pattern());
    let [found, names] = ["found", "arm"].map(|stem| -> Vec<_> {
        (0..count).map(|at| format_ident!("__{stem}{at}", span = Span::mixed_site())).collect()
    });
    let searches = names.iter().zip(&found).enumerate().map(|(at, (reduction, found))| {
        // The last search gets the target itself, so that a stream can let go of its items.
        let is_last = at + 1 == count && tree.is_none();
        let state = if is_last { code!(__root) } else { code!(__m::Clone::clone(&__root)) };
        if let Ending::Explaining(search) = ending {
            return assertion(call, search, [reduction, found]);
        }
        code!({
            #found = __m::first_match(#state, &#reduction);
            if let __m::Some(_) = #found { break '__search #at; }
        })
    });
    let searches: Vec<_> = searches.collect();
    let search = match tree {
        None => code!('__search: { #(#searches)* #count }),
        Some(_) => {
            let (select, positions) = (select(plan, &searches), 0..count);
            code!('__search: {
                #select
                loop {
                    match __candidates.pop() { #(#positions => #searches)* _ => break '__search #count }
                }
            })
        }
    };
    let search = pool.before(&code!(#(let #names = #reductions;)* #search));
    let arms = call.arms.iter().zip(&plan.arms).zip(&found).enumerate();
    let arms = arms.map(|(at, ((arm, search), found))| {
        let (moves, wrap) = match ending {
            Ending::Taking(takings) => (taking::statements(&takings[at]), "Ok"),
            _ => (code!(), "Some"),
        };
        let (attributes, (results, body)) = (&arm.attributes, body(arm, search, &moves));
        let span = tokens::span(&body);
        let wrap = Ident::new(wrap, tokens::generated_at(span));
        match call.otherwise {
            Some(_) => code_at!(span=> #at => match #found {
                #attributes __m::Some(#results) => #body
                __m::None => __m::unreachable!()
            }),
            // `absurd` does not diverge, so that `Some` is not dead code after a body that does.
            None => code_at!(span=> #at => __m::#wrap(match #found {
                #attributes __m::Some(#results) => #body
                __m::None => __m::absurd()
            }),),
        }
    });
    let (attributes, otherwise) = match (call.otherwise.clone(), ending, &call.leftover) {
        (None, Ending::Taking(_), _) => (code!(), code!(__m::Err(__owned))),
        (None, ..) => (code!(), code!(__m::None)),
        (Some((attributes, body)), _, Some(name)) => {
            (attributes, code!(match __owned { #name => #body }))
        }
        (Some((attributes, message)), Ending::Explaining(_), _) => {
            (attributes, code!(__m::explain::fail(__failure, #message)))
        }
        (Some(otherwise), ..) => otherwise,
    };
    let failure =
        matches!(ending, Ending::Explaining(_)).then(|| code!(let mut __failure = __m::None;));
    code! {
        #failure
        #(let mut #found = __m::None;)*
        let __arm = #search;
        match __arm { #(#arms)* #attributes _ => #otherwise }
    }
}

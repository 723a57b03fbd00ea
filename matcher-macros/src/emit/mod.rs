//! From reduction steps to tokens: closures, composed by the runtime's rules.
//!
//! Generated code reaches the runtime's hidden module as `__m`.

mod action;
mod chain;
mod dispatch;
mod frame;
mod skeleton;

use std::ops::Range;

use proc_macro2::{Literal, TokenStream, TokenTree};

use self::chain::Chain;
use self::dispatch::Dispatch;
use crate::function::Envelope;
use crate::steps::{Plan, Slot, Slots};
use crate::tokens;
use crate::tree::{Call, Mode};

pub fn call(envelope: &Envelope, call: &Call, plans: &[Plan]) -> TokenStream {
    let Call { moves, target, matcher, otherwise, .. } = call;
    let runtime = &envelope.runtime;
    let rule = rule(envelope.mode, call, plans);
    let arms = call.arms.iter().zip(plans).enumerate().map(|(position, (arm, plan))| {
        let mut variables = plan.body.clone();
        variables.sort_by_key(|&(_, slot)| slot);
        let names = variables.iter().map(|(name, _)| name);
        let read =
            variables.iter().filter(|(_, slot)| plan.read.contains(slot)).map(|(name, _)| name);
        let body = &arm.body;
        // As an arm of its own, the body gets the lints that it would get in a `match`.
        (
            branch(position, 0..plans.len(), code!((#(#names,)*))),
            code!({ #(let _ = &#read;)* match () { () => #body } }),
        )
    });
    let (patterns, bodies): (Vec<_>, Vec<_>) = arms.unzip();
    let closure = code!(#moves |__found| match __found { #(#patterns => #bodies)* });
    let search = match (envelope.mode, otherwise) {
        (Mode::All, _) => code!(__m::matches(__root, __rule, #closure)),
        (Mode::Parallel, _) => code!(__m::par_matches(__root, __rule, #closure)),
        (Mode::Trace, _) => code!(__m::trace(__root, __rule, #closure, __log)),
        (Mode::First, Some(otherwise)) => code! {
            let __found = __m::first_match(__root, __rule);
            match __found { #(__m::Some(#patterns) => #bodies)* __m::None => #otherwise }
        },
        (Mode::First, None) => code! {
            let __found = __m::first_match(__root, __rule);
            match __found {
                #(#[allow(unreachable_code)] __m::Some(#patterns) => __m::Some(#bodies),)*
                __m::None => __m::None,
            }
        },
    };
    let log = (envelope.mode == Mode::Trace)
        .then(|| code!(let __log = &<__m::Log as __m::Default>::default();));
    let matcher = matcher.clone().unwrap_or_else(|| code!(#runtime::__private::Auto));
    let checked = code_at!(tokens::span(target)=> __m::probe(&__target).target(__target));
    let target = if is_place(target) {
        code!(#runtime::__private::probe(&#target).reborrowed().coerce(#target))
    } else {
        target.clone()
    };
    // A scrutinee's temporaries last to the end of the statement.
    code! {
        match (#target, #matcher) {
            (__target, __matcher) => {
                use #runtime::__private::{self as __m, Cons as _, Join as _, Nil as _};
                let __root = ((__matcher, #checked),);
                let __type = __m::Type::of(&__root);
                #log
                // Clippy takes code with the user's spans for the user's own.
                #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
                let __rule = #rule;
                #search
            }
        }
    }
}

/// Whether it is a variable or a field, which can be named twice at no cost.
fn is_place(target: &TokenStream) -> bool {
    target.clone().into_iter().enumerate().all(|(position, tree)| match tree {
        TokenTree::Ident(word) => position % 2 == 0 && word != "await",
        TokenTree::Punct(dot) => position % 2 == 1 && dot.as_char() == '.',
        _ => false,
    })
}

/// The rule of all the arms, with the type of its results.
fn rule(mode: Mode, call: &Call, plans: &[Plan]) -> TokenStream {
    let dispatch = Dispatch::of(plans).filter(|_| mode != Mode::Trace);
    let root = frame::tuple_pattern(&Slots::from([Slot::ROOT]));
    let input = if dispatch.is_some() { code!((_, #root)) } else { root };
    let arm = |position: usize| {
        let plan = &plans[position];
        let results = plan.body.iter().map(|&(_, slot)| slot).collect();
        Chain { moves: call.moves, plan, is_skeleton: false }.rule(
            &plan.steps,
            input.clone(),
            &results,
        )
    };
    let Some(dispatch) = dispatch else {
        return alternatives(0..plans.len(), &arm, &|_, rule| rule);
    };
    let gated = |range: Range<usize>, rule| {
        let (from, to) =
            (Literal::usize_unsuffixed(range.start), Literal::usize_unsuffixed(range.end));
        code!(__m::gate::<#from, #to, _, _, _, _>(__type, #rule))
    };
    let (select, arms) = (dispatch.closure(), alternatives(0..plans.len(), &arm, &gated));
    code!({
        let (__select, __type) = __m::step(__type, #select);
        let (__arms, __type) = #arms;
        (__m::Then(__select, __arms), __type)
    })
}

fn halves(range: &Range<usize>) -> Option<(Range<usize>, Range<usize>)> {
    let middle = range.start + range.len() / 2;
    (range.len() > 1).then_some((range.start..middle, middle..range.end))
}

/// A balanced tree of `or`, so that types nest logarithmically.
fn alternatives(
    range: Range<usize>,
    leaf: &dyn Fn(usize) -> TokenStream,
    wrap: &dyn Fn(Range<usize>, TokenStream) -> TokenStream,
) -> TokenStream {
    let Some((left, right)) = halves(&range) else { return leaf(range.start) };
    let [left, right] =
        [left, right].map(|half| wrap(half.clone(), alternatives(half, leaf, wrap)));
    code!(__m::or(#left, #right))
}

/// The pattern for the results of one leaf of [`alternatives`].
fn branch(position: usize, range: Range<usize>, inner: TokenStream) -> TokenStream {
    match halves(&range) {
        None => inner,
        Some((left, right)) => {
            let (side, half) =
                if left.contains(&position) { (code!(Left), left) } else { (code!(Right), right) };
            let inner = branch(position, half, inner);
            code!(__m::#side(#inner))
        }
    }
}

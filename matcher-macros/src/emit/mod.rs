//! From planned steps to tokens. The steps from one choice to the next become a closure, and the
//! runtime's reductions join the closures:
//!
//! ```text
//! choose a; bind; choose b; test    Chain(Chain(straight(open a), each(bind; open b)), each(test))
//! ```
//!
//! A closure gets and gives a tuple of the slots that are still needed: the matching state.
//! Generated code reaches the runtime's hidden module as `__m`.

mod action;
mod arms;
mod choice;
mod closures;
mod frame;
mod pool;
mod skeleton;
mod walk;

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};

use crate::envelope::Envelope;
use crate::plan::Plan;
use crate::tokens;
use crate::tree::{Call, Mode};

pub fn call(envelope: &Envelope, call: &Call, plan: &Plan) -> TokenStream {
    let Call { target, matcher, .. } = call;
    let runtime = &envelope.runtime;
    let search = match envelope.mode {
        Mode::First => arms::first(call, plan),
        mode => arms::all(mode, call, plan),
    };
    let matcher = matcher.clone().unwrap_or_else(|| code!(#runtime::__private::Auto));
    let complete =
        code_at!(tokens::span(&matcher)=> __m::probe::matcher(&__matcher).matcher(__matcher));
    let checked = code_at!(tokens::span(target)=> __m::probe::target(&__target).target(__target));
    let target = if is_place(target) {
        code!(#runtime::__private::probe::target(&#target).reborrowed().coerce(#target))
    } else {
        target.clone()
    };
    // A scrutinee's temporaries last to the end of the statement.
    code! {
        match (#target, #matcher) {
            (__target, __matcher) => {
                use #runtime::__private::{self as __m, Cons as _, Join as _, Nil as _};
                let __root = ((#complete, #checked),);
                let __type = __m::Type::of(&__root);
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

fn halves(range: &Range<usize>) -> Option<(Range<usize>, Range<usize>)> {
    let middle = range.start + range.len() / 2;
    (range.len() > 1).then_some((range.start..middle, middle..range.end))
}

/// A balanced tree of `or`, so that types nest logarithmically.
fn alternatives(range: Range<usize>, leaf: &dyn Fn(usize) -> TokenStream) -> TokenStream {
    let Some((left, right)) = halves(&range) else { return leaf(range.start) };
    let [left, right] = [left, right].map(|half| alternatives(half, leaf));
    code!(__m::or(#left, #right))
}

/// The same tree for many arms, with a gate at every third level.
fn gated(range: Range<usize>, leaf: &dyn Fn(usize) -> TokenStream) -> TokenStream {
    let halve = |parts: Vec<Range<usize>>| {
        parts.iter().filter_map(halves).flat_map(<[_; 2]>::from).collect()
    };
    let Range { start, end } = range;
    let reduction = if range.len() < 8 {
        alternatives(range, leaf)
    } else {
        let eighths = halve(halve(halve(vec![range]))).into_iter().map(|part| gated(part, leaf));
        code!(__m::or8(#(#eighths),*))
    };
    code!(__m::gate(#start..#end, #reduction))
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

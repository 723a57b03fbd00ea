//! From planned steps to tokens. The steps from one choice to the next become a closure, and the
//! runtime's reductions join the closures:
//!
//! ```text
//! choose a; bind; choose b; test    Chain(Chain(straight(open a), each(bind; open b)), each(test))
//! ```
//!
//! A closure gets and gives a tuple of the slots that are still needed: the matching state.
//! Generated code reaches the runtime's hidden module as `__m`.

pub mod action;
mod arms;
pub mod choice;
mod closures;
pub mod frame;
mod pool;
mod pulling;
mod rules;
mod skeleton;
mod taking;
mod template;

use std::collections::BTreeMap;
use std::ops::Range;

use proc_macro2::{Ident, TokenStream, TokenTree};

pub use self::arms::Ending;
pub use self::rules::rule_set;
use crate::envelope::Envelope;
use crate::steps::Plan;
use crate::tokens;
use crate::tree::{Call, Mode, Purpose};

pub fn call(envelope: &Envelope, call: &Call, plan: &Plan, ending: &Ending) -> TokenStream {
    let target = &call.target;
    let search = match envelope.mode {
        Mode::First => arms::first(call, plan, ending),
        mode => arms::all(mode, call, plan, ending),
    };
    let (target_value, matcher) = scrutinee(&envelope.runtime, call);
    let start = (envelope.mode == Mode::Scan).then(|| {
        code_at! {tokens::span(&matcher)=>
            let __list = __m::runs::in_order(__m::probe::opening(&__root.0).open(__root.0));
            let __origin = __m::probe::starting(&__list).start(&__list);
            let __root = ((__list, __origin),);
        }
    });
    let search = code!(#start let __type = __m::Type::of(&__root); #search);
    if let Ending::Taking(_) = ending {
        let borrowed = code_at!(tokens::span(target)=> &__owned);
        let matched = with_root(envelope, call, [&borrowed, &matcher], &search);
        return code!(match (#target,) { (__owned,) => #matched });
    }
    with_root(envelope, call, [&target_value, &matcher], &search)
}

/// Runs statements that have the first state in `__root`.
fn with_root(
    Envelope { runtime, .. }: &Envelope,
    call: &Call,
    [target, matcher]: [&TokenStream; 2],
    statements: &TokenStream,
) -> TokenStream {
    let complete =
        code_at!(tokens::span(matcher)=> __m::probe::matcher(&__matcher).matcher(__matcher));
    let checked =
        code_at!(tokens::span(&call.target)=> __m::probe::target(&__target).target(__target));
    // A scrutinee's temporaries last to the end of the statement.
    code! {
        match (#target, #matcher) {
            (__target, __matcher) => {
                use #runtime::__private::{self as __m, Cons as _, Join as _, Nil as _};
                let __root = ((#complete, #checked),);
                #statements
            }
        }
    }
}

/// The expressions for the target and the matcher.
fn scrutinee(
    runtime: &TokenTree,
    Call { target, matcher, .. }: &Call,
) -> (TokenStream, TokenStream) {
    let probe = code!(#runtime::__private::probe);
    let target = match place(target) {
        // A field of a packed struct has no reference.
        Some((name, 1..)) if !tokens::is_capitalized(&name) => {
            code!(#probe::target_at(&raw const #target).reborrowed().coerce(#target))
        }
        Some((_, 0)) => code!(#probe::target(&#target).reborrowed().coerce(#target)),
        _ => target.clone(),
    };
    (target, matcher.clone().unwrap_or_else(|| code!(#runtime::__private::Auto)))
}

/// The variable that a target is, or is so many fields of. It can be named twice at no cost.
fn place(target: &TokenStream) -> Option<(Ident, usize)> {
    let mut expression = syn::parse2(target.clone()).ok()?;
    let mut depth = 0;
    loop {
        expression = match expression {
            syn::Expr::Path(path) => {
                return path.path.get_ident().map(|name| (name.clone(), depth));
            }
            syn::Expr::Field(field) => {
                depth += 1;
                *field.base
            }
            syn::Expr::Group(fragment) => *fragment.expr,
            _ => return None,
        };
    }
}

/// How many `cfg` predicates one expansion evaluates. It writes the call once for each answer, so 4 means 16
/// copies, and fewer would nest more expansions.
const CONDITIONS_AT_ONCE: usize = 4;

/// The call again, once for each answer to some of the predicates. The target stays outside, so
/// that its temporaries last.
pub fn configuration(
    envelope: &Envelope,
    call: &Call,
    conditions: &BTreeMap<String, TokenStream>,
) -> TokenStream {
    let (target, matcher) = scrutinee(&envelope.runtime, call);
    let name = |name, written| Ident::new(name, tokens::generated_at(tokens::span(written)));
    let (names, switches) =
        ([name("__target", &call.target), name("__matcher", &matcher)], &call.switches);
    let (moves, arms) = (&call.moves, &call.written_arms);
    // The head of a rule set names a type, and evaluates nothing.
    let is_typed = envelope.purpose == Purpose::Rules;
    let input = if is_typed {
        envelope.input.clone()
    } else {
        code!(#(@#switches)* #moves #(#names)as* #arms)
    };
    let (target, matcher) = if is_typed { (code!(()), code!(())) } else { (target, matcher) };
    let count = conditions.len().min(CONDITIONS_AT_ONCE);
    let answers = (0..1_usize << count).map(|bits| {
        let answer = |(at, (key, predicate))| match bits >> at & 1 == 1 {
            true => (code!(#predicate), code!(#key true)),
            false => (code!(not(#predicate)), code!(#key false)),
        };
        let (tests, learned): (Vec<_>, TokenStream) =
            (0..count).zip(conditions).map(answer).unzip();
        let again = envelope.again(&learned, &input);
        code!(#[cfg(all(#(#tests),*))] (#(#names),*) => #again,)
    });
    code!(match (#target, #matcher) { #(#answers)* })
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
    if range.len() < 8 {
        let reduction = alternatives(range, leaf);
        return code!(__m::gate(#start..#end, #reduction));
    }
    let eighths = halve(halve(halve(vec![range]))).into_iter().map(|part| gated(part, leaf));
    code!(__m::gate8(#start..#end, #(#eighths),*))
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

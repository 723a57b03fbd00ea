//! The statement of each deterministic step.

use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;

use super::frame::{Frame, variable};
use crate::steps::{Action, Effect, Expression, Hints, Shape, Shown, Slot, Snapshot};
use crate::tokens;
use crate::tree::{Layout, Method};

pub fn statement(action: &Action, frame: &mut Frame) -> TokenStream {
    let span = action.span;
    let fail = frame.fail.clone();
    if let Some(test) = test(action, frame) {
        return code_at!(span=> let __passes: __m::bool = #test; if !__passes { #fail });
    }
    let value = value(action, frame);
    let outputs: Vec<_> = action.outputs.iter().map(|&slot| frame.define(slot, span)).collect();
    match &action.effect {
        Effect::Destructure { path: None, layout } => {
            let pattern = fields(None, layout, &outputs, span);
            code_at!(span=> let #pattern = #value;)
        }
        Effect::Destructure { path: Some(path), layout } => {
            let any_fields = match layout {
                Layout::Positional(_) => code_at!(span=> (..)),
                Layout::Named { .. } => code_at!(span=> { .. }),
            };
            let pattern = fields(Some(path), layout, &outputs, span);
            code_at! {span=>
                let __witness = __m::witness();
                if let __m::Some(&#path #any_fields) = __witness {}
                let __target = #value.1;
                let __m::Some(#pattern) = __m::Some(__m::probe(&__target).native(__witness).coerce(__target)) else { #fail };
                #(let #outputs = (__m::Auto, #outputs);)*
            }
        }
        Effect::NextItem => {
            let (counter, item) = (&outputs[0], &outputs[1]);
            code_at! {span=>
                let mut #counter = #value;
                let __m::Some(#item) = __m::Iterator::next(&mut #counter) else { #fail };
                let #item = (__m::Auto, #item);
            }
        }
        Effect::IsPresent => code_at!(span=> let __m::Some(#(#outputs)*) = #value else { #fail };),
        Effect::RequireOrder => code_at!(span=> #value;),
        _ => code_at!(span=> let #(#outputs)* = #value;),
    }
}

/// The condition of a step that only tests.
fn test(Action { effect, inputs, span, .. }: &Action, frame: &Frame) -> Option<TokenStream> {
    let span = *span;
    let place = |position: usize| frame.place(inputs[position], span);
    let atom = (!inputs.is_empty()).then(|| place(0));
    let core = code_at!(span=> __m::probe(&#atom.1).core(&#atom.1));
    Some(match effect {
        Effect::Equals { value, is_sought } => {
            let compare = code_at!(span=> { let __sides = (&#atom.0, #core, __value); __m::probe(&__sides).equals(__sides) });
            if *is_sought {
                code_at!(span=> __is_equal || #compare)
            } else {
                frame.with_value(value, span, &compare)
            }
        }
        Effect::InRange(range) => code_at!(span=> match *#core { #range => true, _ => false }),
        Effect::IsConstant(path) => code_at!(span=> {
            let __constant = __m::probe(&#path);
            match *__constant.place(&__constant.constant().coerce(&#atom.1)) { #path => true, _ => false }
        }),
        Effect::Predicate { predicate, is_closure } => {
            let (bindings, tokens, bound) =
                (frame.bindings(predicate), &predicate.tokens, bound(frame, inputs[0], span));
            let call = if *is_closure {
                code_at!(span=> __m::holds(__bound, #tokens))
            } else {
                code_at!(span=> (#tokens)(__bound))
            };
            code_at!(span=> { let __bound = #bound; #bindings #call })
        }
        Effect::Guard(condition) => evaluate(frame, condition, span),
        Effect::HasLength => {
            let bounds = place(1);
            code_at!(span=> __m::has_length(&#atom.1, #bounds))
        }
        Effect::IsExhausted => {
            code_at!(span=> __m::Iterator::next(&mut __m::Clone::clone(&#atom)).is_none())
        }
        Effect::IsAbsent => code_at!(span=> __m::Option::is_none(&#atom)),
        _ => return None,
    })
}

/// The value that any other step computes, or takes apart.
fn value(Action { effect, inputs, span, .. }: &Action, frame: &Frame) -> TokenStream {
    let span = *span;
    let taken: Vec<_> = inputs.iter().map(|&slot| frame.take(slot, span)).collect();
    let (atom, place) = (taken.first(), inputs.first().map(|&slot| frame.place(slot, span)));
    let probe = code_at!(span=> __m::probe(&#place));
    match effect {
        Effect::Bind(_) => bound(frame, inputs[0], span),
        Effect::Copy => code_at!(span=> #probe.copied(#atom)),
        Effect::Evaluate(expression) => {
            let target = evaluate(frame, expression, span);
            code_at!(span=> (__m::Auto, #target))
        }
        Effect::Rematch(matcher) => {
            let (bindings, tokens) = (frame.bindings(matcher), &matcher.tokens);
            code_at!(span=> ({ #bindings __m::Clone::clone(&#tokens) }, #probe.public(#atom)))
        }
        Effect::Destructure { path: None, .. } => code_at!(span=> __m::tuple(#atom)),
        Effect::Open(method) => open(method, &probe, &taken[0], span),
        Effect::RequireOrder => code_at!(span=> __m::ordered(&#place)),
        Effect::Bounds(bounds) => {
            let (bindings, tokens) = (frame.bindings(bounds), &bounds.tokens);
            code_at!(span=> { #bindings __m::bounds(&(#tokens)) })
        }
        Effect::Narrow(Hints { length, prefix, rest, ignored }) => {
            let shapes = [length, prefix, rest].map(|part| shape(frame, part, span));
            code_at!(span=> {
                let mut __ways = #atom;
                __m::Ways::narrow(&mut __ways, __m::hints([#(#shapes),*], [#(#ignored),*]));
                __ways
            })
        }
        Effect::Zip => {
            let parts: Vec<_> = inputs.iter().map(|&slot| variable(slot, span)).collect();
            code_at!(span=> { #(let #parts = #taken;)* ((#(#parts.0,)*), (#(#parts.1,)*)) })
        }
        Effect::Settle => code_at!(span=> {
            let __atom = #probe.as_rest(#atom);
            let __matcher = __m::Clone::clone(&__atom.0);
            let __target = __m::probe(&__atom).bind(__atom);
            (__matcher, __m::probe(&__target).pointee(__target))
        }),
        Effect::Publish => code_at!(span=> (__m::Clone::clone(&#place.0), #probe.public(#atom))),
        Effect::TypeOf => code_at!(span=> __m::Type::of(&#place)),
        Effect::Meet => {
            let expected = frame.place(inputs[1], span);
            code_at!(span=> { let (__matcher, __target) = #atom; #expected.hole_with_the_type_of_the_loops_target(__matcher, __target) })
        }
        Effect::NewSequence(_) => code_at!(span=> __m::collected()),
        Effect::Append => {
            let element = bound(frame, inputs[1], span);
            code_at!(span=> __m::append(#atom, #element))
        }
        Effect::Iterate(items) => {
            let (bindings, tokens) = (frame.bindings(items), &items.tokens);
            code_at!(span=> { #bindings __m::repetitions(#tokens) })
        }
        Effect::Present => code_at!(span=> __m::Some(#atom)),
        Effect::Absent => code_at!(span=> __m::None),
        Effect::Log(snapshot) => log(frame, snapshot, span),
        _ => atom.into_token_stream(),
    }
}

fn bound(frame: &Frame, atom: Slot, span: Span) -> TokenStream {
    let (place, atom) = (frame.place(atom, span), frame.take(atom, span));
    code_at!(span=> __m::probe(&#place).bind(#atom))
}

fn evaluate(frame: &Frame, expression: &Expression, span: Span) -> TokenStream {
    let (bindings, tokens) = (frame.bindings(expression), &expression.tokens);
    code_at!(span=> { #bindings match () { () => #tokens } })
}

fn open(method: &Method, probe: &TokenStream, atom: &TokenStream, span: Span) -> TokenStream {
    let classified = code_at!(span=> __m::probe(&__ways).ways(__ways));
    match method {
        Method::Named(name) => {
            code_at!(span=> { let (__matcher, __target) = #atom; let __ways = __matcher.#name(__target); #classified })
        }
        Method::Pick => code_at!(span=> { let __ways = #probe.pick(#atom); #classified }),
        Method::Gap => code_at!(span=> {
            let __atom = #atom;
            let __gap = __m::gap(&__atom);
            let __ways = __m::Join::join(__atom.0, __atom.1);
            __gap(#classified)
        }),
    }
}

fn shape(frame: &Frame, Shape { min, max, segments }: &Shape, span: Span) -> TokenStream {
    let min = Literal::usize_unsuffixed(*min);
    let max = max
        .map(Literal::usize_unsuffixed)
        .map_or_else(|| code!(__m::None), |max| code!(__m::Some(#max)));
    let segments = segments.iter().map(|&slot| frame.place(slot, span));
    code_at!(span=> __m::shape(#min, #max, &[#(#segments),*]))
}

/// A Rust pattern with these parts as its fields.
fn fields(path: Option<&TokenStream>, layout: &Layout, parts: &[Ident], span: Span) -> TokenStream {
    match layout {
        Layout::Positional(rest) => {
            let (before, after) = parts.split_at(rest.unwrap_or(0));
            let rest = rest.map(|_| code_at!(span=> ..,));
            code_at!(span=> #path (#(#before,)* #rest #(#after,)*))
        }
        Layout::Named { members, has_rest, braces } => {
            let rest = has_rest.then(|| code_at!(span=> ..));
            // With the user's spans, rustc names a missing field and shows where it goes.
            let parts = parts.iter().zip(members).map(|(part, member)| {
                Ident::new(&part.to_string(), tokens::generated_at(member.span()))
            });
            let fields = tokens::group(
                Delimiter::Brace,
                code_at!(span=> #(#members: #parts,)* #rest),
                *braces,
            );
            code!(#path #fields)
        }
    }
}

fn log(frame: &Frame, Snapshot { pieces, verdict, is_root }: &Snapshot, span: Span) -> TokenStream {
    let pieces = pieces.iter().map(|(text, shown)| {
        let (slot, field) = match *shown {
            Shown::Nothing => return code!((#text, __m::format_args!(""))),
            Shown::Matcher(slot) => (slot, code!(.0)),
            Shown::Target(slot) => (slot, code!(.1)),
            Shown::Variable(slot) => (slot, code!()),
        };
        let place = frame.place(slot, span);
        code!((#text, __m::format_args!("{:?}", __m::probe(&#place #field).show(&#place #field))))
    });
    let parent = if *is_root { code!(__m::None) } else { frame.place(Slot::LINE, span) };
    code!(__log.state(#parent, &[#(#pieces),*], #verdict))
}

//! The statement of each action.

use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use syn::spanned::Spanned;

use super::frame::{Frame, variable};
use crate::steps::{
    Action, Copying, Effect, Expression, Operation, Report, Shown, Slot, Snapshot, Test, Value,
};
use crate::tokens;
use crate::tree::{Layout, Subject};

pub fn statement(Action { effect, span }: &Action, frame: &mut Frame) -> TokenStream {
    let (span, fail) = (*span, frame.fail.clone());
    match effect {
        Effect::Test(test) => {
            let test = condition(test, span, frame);
            code_at!(span=> let __passes: __m::bool = #test; if !__passes { #fail })
        }
        Effect::Assign { to, value } => {
            let (value, to) = (operation(value, span, frame), frame.define(*to, span));
            code_at!(span=> let #to = #value;)
        }
        Effect::Destructure { atom, path, layout, fields: parts } => {
            let atom = frame.take(*atom, span);
            let parts: Vec<_> = parts.iter().map(|&part| frame.define(part, span)).collect();
            let pattern = fields(path.as_ref(), layout, &parts, span);
            let Some(path) = path else {
                return code_at!(span=> let #pattern = __m::tuple(#atom););
            };
            let any_fields = match layout {
                Layout::Positional(_) => code_at!(span=> (..)),
                Layout::Named { .. } => code_at!(span=> { .. }),
            };
            code_at! {span=>
                let __witness = __m::witness();
                if let __m::Some(&#path #any_fields) = __witness {}
                let __target = #atom.1;
                let __m::Some(#pattern) = __m::Some(__m::probe::native(&__target).like(__witness).coerce(__target)) else { #fail };
                #(let #parts = (__m::Auto, #parts);)*
            }
        }
        Effect::NextItem { counter, item } => {
            let value = frame.take(*counter, span);
            let (counter, item) = (frame.define(*counter, span), frame.define(*item, span));
            code_at! {span=>
                let mut #counter = #value;
                let __m::Some(#item) = __m::Iterator::next(&mut #counter) else { #fail };
                let #item = (__m::Auto, #item);
            }
        }
        Effect::Report(Report { reads, blame, code, with_value }) => {
            let more = with_value.as_ref().map(|(value, condition, code)| {
                let code = frame.with_value(value, span, code);
                code!(if #condition #code)
            });
            with_reads(
                frame,
                reads,
                &code!(if let __m::Some(mut __blame) = #blame { #code #more }),
                span,
            )
        }
        Effect::Mark(_) => TokenStream::new(),
        Effect::Unwrap { option, content } => {
            let (option, content) = (frame.take(*option, span), frame.define(*content, span));
            code_at!(span=> let __m::Some(#content) = #option else { #fail };)
        }
    }
}

fn condition(test: &Test, span: Span, frame: &Frame) -> TokenStream {
    let place = |slot: &Slot| frame.place(*slot, span);
    match test {
        Test::Equals { atom, value, is_sought, probes } => {
            let (core, atom) = (frame.core(*atom, span), place(atom));
            let known = is_sought.then(|| code_at!(span=> __is_equal ||));
            let probes = probes.clone().unwrap_or_else(|| code!(__m::probe::));
            let widen = widening(value);
            let compare = code_at!(span=> {
                let __sides = (&#atom.0, #core, __value);
                #widen
                #known #probes equality(&__sides).equals(__sides)
            });
            if *is_sought { compare } else { frame.with_value(value, span, &compare) }
        }
        Test::InRange { atom, range } => {
            let core = frame.core(*atom, span);
            code_at!(span=> match *#core { #range => true, _ => false })
        }
        Test::IsConstant { atom, path } => {
            let atom = place(atom);
            code_at!(span=> {
                let __constant = __m::probe::constant(&#path);
                match *__constant.place(&__constant.borrowed().coerce(&#atom.1)) { #path => true, _ => false }
            })
        }
        Test::Predicate { atom, predicate, is_closure } => {
            let (bindings, tokens) = (frame.bindings(predicate), &predicate.tokens);
            let bound = bound(frame, *atom, span);
            let call = if *is_closure {
                code_at!(span=> __m::holds(__bound, #tokens))
            } else {
                code_at!(span=> (#tokens)(__bound))
            };
            code_at!(span=> { let __bound = #bound; #bindings #call })
        }
        Test::Guard { condition, .. } => evaluate(frame, condition, span),
        Test::HasLength { atom, bounds } => {
            let (atom, bounds) = (place(atom), place(bounds));
            code_at!(span=> __m::has_length(&#atom.1, #bounds))
        }
        Test::IsList { atom } => {
            let atom = place(atom);
            code_at!(span=> __m::probe::listing(&#atom).is_list(&#atom))
        }
        Test::IsExhausted { counter } => {
            let counter = place(counter);
            code_at!(span=> __m::Iterator::next(&mut __m::Clone::clone(&#counter)).is_none())
        }
        Test::Any { tests, is_negated } => {
            let tests = tests.iter().map(|(test, span)| condition(test, *span, frame));
            code!(#is_negated != (#(match () { () => #tests })||*))
        }
        Test::Code { reads, code } => with_reads(frame, reads, code, span),
        Test::IsAbsent { option } => {
            let option = place(option);
            code_at!(span=> __m::Option::is_none(&#option))
        }
    }
}

/// A statement that settles the type of a large integer in `__sides`, if its matcher leaves that open.
pub fn widening(value: &Value) -> Option<TokenStream> {
    let Value::Literal(literal) = value else { return None };
    let integer: syn::LitInt = syn::parse2(literal.clone()).ok()?;
    (integer.suffix().is_empty() && integer.base10_parse::<i32>().is_err())
        .then(|| code!(__m::probe::widening(&__sides).settle();))
}

fn operation(operation: &Operation, span: Span, frame: &Frame) -> TokenStream {
    let (place, take) =
        (|slot: &Slot| frame.place(*slot, span), |slot: &Slot| frame.take(*slot, span));
    let public = |atom| {
        let (place, atom) = (place(atom), take(atom));
        code_at!(span=> __m::probe::publishing(&#place).public(#atom))
    };
    match operation {
        Operation::Move { from } => take(from),
        Operation::Bind { atom, name: _ } => bound(frame, *atom, span),
        Operation::Copy { atom, place: outer, how } => {
            let (probe, atom) = (copying(frame, *atom, *outer, *how, span), take(atom));
            code_at!(span=> #probe.copied(#atom))
        }
        Operation::Place { atom, place: outer, how } => {
            let probe = copying(frame, *atom, *outer, *how, span);
            code_at!(span=> #probe.place())
        }
        Operation::InPlace => code!(__m::InPlace),
        Operation::Borrowed { atom } => {
            let atom = take(atom);
            code_at!(span=> __m::borrowed(#atom))
        }
        Operation::Evaluate { target } => {
            let target = evaluate(frame, target, span);
            code_at!(span=> (__m::Auto, #target))
        }
        Operation::Rematch { atom, matcher } => {
            let (bindings, tokens, target) =
                (frame.bindings(matcher), &matcher.tokens, public(atom));
            code_at!(span=> ({ #bindings __m::Clone::clone(&#tokens) }, #target))
        }
        Operation::Bounds { bounds } => frame.bounds(bounds, span),
        Operation::Zip { atoms } => {
            let parts: Vec<_> = atoms.iter().map(|&slot| variable(slot, span)).collect();
            let atoms = atoms.iter().map(take);
            code_at!(span=> { #(let #parts = #atoms;)* ((#(#parts.0,)*), (#(#parts.1,)*)) })
        }
        Operation::Settle { atom } => {
            let (place, atom) = (place(atom), take(atom));
            code_at!(span=> {
                let __atom = __m::probe::resting(&#place).as_rest(#atom);
                let __matcher = __m::Clone::clone(&__atom.0);
                let __target = __m::probe::binding(&__atom).bind(__atom);
                (__matcher, __m::probe::hole(&__target).pointee(__target))
            })
        }
        Operation::Publish { atom } => {
            let (place, target) = (place(atom), public(atom));
            code_at!(span=> (__m::Clone::clone(&#place.0), #target))
        }
        Operation::TypeOf { atom } => {
            let atom = place(atom);
            code_at!(span=> __m::Type::of(&#atom))
        }
        Operation::Meet { atom, expected } => {
            let (atom, expected) = (take(atom), place(expected));
            code_at!(span=> {
                let (__matcher, __target) = #atom;
                #expected.hole_with_the_type_of_the_loops_target(__matcher, __target)
            })
        }
        Operation::NewSequence { name: _ } => code_at!(span=> __m::collected()),
        Operation::Append { sequence, atom } => {
            let (sequence, element) = (take(sequence), bound(frame, *atom, span));
            code_at!(span=> __m::append(#sequence, #element))
        }
        Operation::Iterate { items } => {
            let (bindings, tokens) = (frame.bindings(items), &items.tokens);
            code_at!(span=> { #bindings __m::repetitions(#tokens) })
        }
        Operation::Open { atom } => frame.opened(*atom, span),
        Operation::AsList { atom } => {
            let (place, atom) = (place(atom), take(atom));
            code_at!(span=> __m::probe::listing(&#place).as_list(#atom))
        }
        Operation::AsSet { atom } => {
            let (place, atom) = (place(atom), take(atom));
            code_at!(span=> {
                let __atom = __m::maps::keying(&#place).as_set(#atom);
                __m::maps::wrapping(&__atom).wrap(__atom)
            })
        }
        Operation::Origin { atom } => {
            let (place, atom) = (place(atom), take(atom));
            code_at!(span=> __m::probe::numbering(&#place).origin(#atom))
        }
        Operation::Start { atom } => {
            let atom = place(atom);
            code_at!(span=> __m::probe::starting(&#atom).start(&#atom))
        }
        Operation::Position { origin, element, rest } => {
            let [origin, element, rest] = [origin, element, rest].map(place);
            code_at!(span=> __m::position(&#origin, &#element, &#rest))
        }
        Operation::Range { origin, segment, rest } => {
            let (origin, segment, rest) = (place(origin), place(segment), rest.as_ref().map(place));
            let rest = rest.map_or_else(|| code!(__m::None), |rest| code!(__m::Some(&#rest)));
            code_at!(span=> { __m::ranged(&#origin); __m::range(&#origin, &#segment, #rest) })
        }
        Operation::LeftOut { atom, value } => {
            let (atom, bindings, tokens) = (place(atom), frame.bindings(value), &value.tokens);
            code_at!(span=> { let (__matcher, __item) = __m::left_out(&#atom); #bindings (__matcher, __item.coerce(#tokens)) })
        }
        Operation::Note { subject, atom } => {
            let (place, atom) = (place(atom), take(atom));
            match subject {
                Subject::Alternative => code!(__m::Some(())),
                Subject::Matcher => code_at!(span=> __m::note_matcher(&#place)),
                Subject::Slice => code_at!(span=> __m::note_slice(&#place)),
                Subject::Element => code_at!(span=> __m::note_element(&#place)),
                Subject::Segment => code_at!(span=> __m::Some(#atom)),
            }
        }
        Operation::Addresses { segment } => {
            let segment = take(segment);
            code_at!(span=> __m::addresses(#segment))
        }
        Operation::Present { content } => {
            let content = take(content);
            code_at!(span=> __m::Some(#content))
        }
        Operation::Code { reads, code } => with_reads(frame, reads, code, span),
        Operation::Convert { from, function, argument } => {
            let (from, argument) = (take(from), argument.iter().map(place));
            code_at!(span=> __m::runs::#function(#from #(, &#argument)*))
        }
        Operation::Taken { from, rest, ended } => {
            let [from, rest] = [from, rest].map(place);
            match ended.as_ref().map(place) {
                Some(ended) => code_at!(span=> __m::runs::taken(&#from, &#rest, &#ended)),
                None => code_at!(span=> __m::runs::between(&#from, &#rest)),
            }
        }
        Operation::Absent => code_at!(span=> __m::None),
        Operation::Log(snapshot) => log(frame, snapshot, span),
    }
}

/// Runs code that has references to these slots in `__read`.
pub fn with_reads(frame: &Frame, reads: &[Slot], code: &TokenStream, span: Span) -> TokenStream {
    let reads = reads.iter().map(|slot| frame.place(*slot, span));
    code!({ let __read = (#(&#reads,)*); #code })
}

fn copying(
    frame: &Frame,
    atom: Slot,
    place: Option<Slot>,
    how: Copying,
    span: Span,
) -> TokenStream {
    let atom = frame.place(atom, span);
    let place = place.map_or_else(|| code!(__m::InPlace), |place| frame.place(place, span));
    let how = match how {
        Copying::Always => code!(Always),
        Copying::IfCopy => code!(IfCopy),
        Copying::UnlessCollection => code!(UnlessCollection),
        Copying::OnlyReferences => code!(OnlyReferences),
    };
    code_at!(span=> __m::probe::copying(&#atom, #place, __m::#how))
}

fn bound(frame: &Frame, atom: Slot, span: Span) -> TokenStream {
    let (place, atom) = (frame.place(atom, span), frame.take(atom, span));
    code_at!(span=> __m::probe::binding(&#place).bind(#atom))
}

fn evaluate(frame: &Frame, expression: &Expression, span: Span) -> TokenStream {
    let (bindings, tokens) = (frame.bindings(expression), &expression.tokens);
    code_at!(span=> { #bindings match () { () => #tokens } })
}

/// A Rust pattern with these parts as its fields.
pub fn fields(
    path: Option<&TokenStream>,
    layout: &Layout,
    parts: &[Ident],
    span: Span,
) -> TokenStream {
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
        code!((#text, __m::format_args!("{:?}", __m::probe::showing(&#place #field).show(&#place #field))))
    });
    let parent = if *is_root { code!(__m::None) } else { frame.place(Slot::LINE, span) };
    code!(__log.state(#parent, &[#(#pieces),*], #verdict))
}

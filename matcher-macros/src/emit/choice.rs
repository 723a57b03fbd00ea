//! The code that opens a choice: it calls the constructor, and leaves its ways in `__ways`.

use proc_macro2::{Literal, Span, TokenStream};

use super::frame::Frame;
use crate::steps::{Choice, EarlyBounds, Hints, LengthSum};
use crate::tokens::hashed;
use crate::tree::{Gap, Method, RunStep, Unordered};

pub fn open(choice: &Choice, is_plain: bool, frame: &mut Frame) -> TokenStream {
    let (atom, ways) = (atom(choice, frame), ways(choice, is_plain, frame));
    code_at!(choice.span=> let __atom = #atom; #ways)
}

/// The same for the atom in `__atom`.
pub fn ways(choice: &Choice, is_plain: bool, frame: &mut Frame) -> TokenStream {
    let (span, fail, ways) = (choice.span, frame.fail.clone(), call(choice, is_plain));
    let order = match choice.method {
        Method::Gap(Gap { if_unordered: Unordered::IsAnError(dots), .. })
        | Method::Pick(Unordered::IsAnError(dots)) => code_at!(dots=> __m::ordered(&__atom);),
        _ => code!(),
    };
    let open = if let Some(key) = choice.asked_key() {
        let asked = frame.with_value(key, span, &ask(span));
        let check = choice
            .evaluates_ahead()
            .then(|| code_at!(span=> if __m::maps::has_no_entry(&__atom) { #fail }));
        code_at!(span=> #check let __ways = #asked;)
    } else if choice.evaluates_ahead() {
        code_at! {span=>
            let __m::Full(__ways) = __m::probe::reopening(&__atom).unless_empty(__atom, |__atom| #ways) else { #fail };
        }
    } else {
        code_at!(span=> let __ways = #ways;)
    };
    let narrow = choice.hints.as_ref().map(|hints| narrow(hints, span, frame));
    let limit = choice.length.as_ref().map(|length| shape(frame, length, span));
    let limit = limit
        .map(|bounds| code_at!(span=> if !__m::Ways::may_have_length(&__ways, #bounds) { #fail }));
    code_at!(span=> #order #open #narrow #limit)
}

/// The ways of the key `__value` in the map `__atom`. If that has a method `get` for such a key, they are its answer.
fn ask(span: Span) -> TokenStream {
    let import = code!(
        use __m::maps::WithoutGet as _;
    );
    code_at! {span=>
        #import
        let __map = __m::maps::receiving(&__atom).receiver(&__atom);
        let __get = |__key| __map.get(__key);
        __m::maps::asking(&__atom, __value, &__get).ways(__atom, __value, __get)
    }
}

/// Whether calling the constructor on an atom, of which this is a reference, runs no code of the user's, and reads no stream.
pub fn is_own(choice: &Choice, atom: &TokenStream) -> TokenStream {
    let is_built_in = is_built_in(choice, atom);
    code!(#is_built_in && !__m::probe::constructor(#atom).is_lazy())
}

/// Whether this library has defined or derived the constructor.
pub fn is_built_in(choice: &Choice, atom: &TokenStream) -> TokenStream {
    let is_named = |name: &str| {
        let number = hashed(&name);
        code!(__m::probe::constructor(#atom).is_own::<#number>())
    };
    match &choice.method {
        Method::Named(name) => is_named(&name.to_string()),
        Method::Gap(_) | Method::Pick(_) | Method::Run(_) => is_named("join"),
        Method::Entries => {
            let is_named = is_named("entries");
            code!((#is_named || !__m::maps::mapping(#atom).calls_a_constructor()))
        }
        Method::Entry => code!(true),
    }
}

pub fn atom(choice: &Choice, frame: &Frame) -> TokenStream {
    if choice.opens {
        frame.opened(choice.atom, choice.span)
    } else {
        frame.take(choice.atom, choice.span)
    }
}

/// The ways of the constructor on `__atom`.
pub fn call(Choice { method, span, .. }: &Choice, is_plain: bool) -> TokenStream {
    let span = *span;
    let ways = match is_plain {
        true => code_at!(span=> __m::plain(__ways)),
        false => code_at!(span=> __m::probe::ways(&__ways).ways(__ways)),
    };
    let by_name = |name| code_at!(span=> { let (__matcher, __target) = __atom; let __ways = __matcher.#name(__target); #ways });
    match method {
        Method::Named(name) if name == "snoc" => {
            let ways = by_name(code!(#name));
            code_at!(span=> __m::probe::ending(&__atom).at_the_end(__atom, |__atom| #ways))
        }
        Method::Named(name) => by_name(code!(#name)),
        Method::Entries => {
            code_at!(span=> { let __ways = __m::maps::mapping(&__atom).entries(__atom); #ways })
        }
        Method::Entry => code_at!(span=> { let __ways = __m::maps::each_entry(__atom); #ways }),
        Method::Run(step) => {
            let function = match step {
                RunStep::Start => code!(runs::start),
                RunStep::Ready => code!(runs::ready),
                RunStep::Element => code!(runs::element),
                RunStep::End => code!(runs::end),
                RunStep::Ends => code!(runs::ends),
                RunStep::EndIfScalar => code!(counting::giving_back(&__atom).ends),
            };
            code_at!(span=> __m::#function(__atom))
        }
        Method::Gap(Gap { if_unordered: Unordered::IsAnError(_), .. }) => {
            by_name(code_at!(span=> join))
        }
        Method::Gap(Gap { if_unordered: Unordered::TakesNothing, .. }) => code_at!(span=> {
            let __gap = __m::probe::skipping(&__atom);
            let __ways = __m::Join::join(__atom.0, __atom.1);
            __gap.gap(#ways)
        }),
        Method::Pick(_) => {
            code_at!(span=> { let __ways = __m::probe::picking(&__atom).pick(__atom); #ways })
        }
    }
}

fn narrow(hints: &Hints, span: Span, frame: &mut Frame) -> TokenStream {
    let Hints { early_bounds, length, prefix, rest, ignores_prefix, ignores_rest, .. } = hints;
    let early: TokenStream = early_bounds.iter().flat_map(|early| bounds(early, frame)).collect();
    let shapes = [length, prefix, rest].map(|part| shape(frame, part, span));
    code_at! {span=>
        #early
        let mut __ways = __ways;
        __m::Ways::narrow(&mut __ways, __m::hints([#(#shapes),*], [#ignores_prefix, #ignores_rest]));
    }
}

fn bounds(
    EarlyBounds { to, bounds, after_elements, is_of_values, span }: &EarlyBounds,
    frame: &mut Frame,
) -> TokenStream {
    let (value, to) = (frame.bounds(bounds, *span), frame.define(*to, *span));
    match after_elements {
        0 if *is_of_values => code_at!(*span=> let #to = __m::if_in_a_list(&__ways, #value);),
        0 => code_at!(*span=> let #to = #value;),
        count => code_at! {*span=>
            let #to = if __m::Ways::leaves(&__ways, #count) { #value } else { __m::bounds(&..) };
        },
    }
}

fn shape(frame: &Frame, LengthSum { min, max, segments }: &LengthSum, span: Span) -> TokenStream {
    let min = Literal::usize_unsuffixed(*min);
    let max = max
        .map(Literal::usize_unsuffixed)
        .map_or_else(|| code!(__m::None), |max| code!(__m::Some(#max)));
    let segments = segments.iter().map(|&slot| frame.place(slot, span));
    code_at!(span=> __m::shape(#min, #max, &[#(#segments),*]))
}

//! The closure of a choice that pulls its ways itself: one with a sought value, a key or a byte search.

use proc_macro2::{Span, TokenStream};

use super::ahead;
use super::frame::{Frame, sides};
use crate::steps::{Choice, Field, Find, Form, Join, Slots, Sought, Timing, Value};
use crate::tokens;

/// `attempt` has `__way`, and returns a state or goes on to the next way.
pub fn body(choice: &Choice, kept: &Slots, attempt: &TokenStream, moves: bool) -> TokenStream {
    let (span, frame) = (choice.span, Frame::new(kept, TokenStream::new()));
    let pull = match &choice.sought {
        None => code!(__feed.way(__ways)),
        Some(Sought { value, is_key }) => {
            let pull = if *is_key { code!(pull_by_key) } else { code!(pull) };
            let calls = matches!(value, Value::Computed(expression) if tokens::may_call(&expression.tokens));
            code!(__m::probe::seeking::<#calls, _, _>(&*__ways, __value).#pull(__ways, __value, __feed))
        }
    };
    let find = choice.find.as_ref().map(|Find { value, form, is_sought, .. }| {
        let method = match form {
            Form::Element if *is_sought => code!(sought_element),
            Form::Element => code!(element),
            Form::Segment => code!(segment),
            Form::Suffix => code!(suffix),
        };
        let jump = code!(__m::probe::finding(&*__ways, __value).#method(__ways, __value, __feed));
        match (is_sought, spared(choice, moves)) {
            (true, _) => code!(#jump;),
            (false, Some(_)) => {
                code!({ let __value = __m::probe::value(&__spare).core(&__spare); #jump; })
            }
            (false, None) => frame.with_value(value, span, &jump),
        }
    });
    let scan = code! {
        '__ways: loop {
            #find
            match #pull {
                __m::Pulled::Way(__way, __is_equal) => { #attempt }
                __m::Pulled::Miss => {}
                __m::Pulled::End => return __m::Empty,
            }
        }
    };
    let scan =
        choice.join.as_ref().map_or(scan.clone(), |join| reporting(join, &frame, span, &scan));
    let scan = choice
        .sought
        .as_ref()
        .map_or(scan.clone(), |sought| frame.with_value(&sought.value, span, &scan));
    let key_of = choice.join.as_ref().map(|join| ahead::key_of(choice, join));
    code!({ #key_of #scan })
}

/// The scan, unless the engine asks for the values. Their code comes last, where the scan has settled their types.
fn reporting(join: &Join, frame: &Frame, span: Span, scan: &TokenStream) -> TokenStream {
    let fields = || join.fields.iter().enumerate();
    let types =
        fields().filter(|(_, field)| field.timing != Timing::WhenCompared).map(|(at, _)| sides(at));
    let reports = fields().map(|(at, Field { value, timing, .. })| {
        let sides = sides(at);
        let report = code_at!(span=> #sides.key(__value).add(__value, #at, __feed.key()););
        match timing {
            Timing::Sought => report,
            Timing::AtOnce => frame.with_value(value, span, &report),
            Timing::WhenCompared => code!(__feed.will_learn();),
        }
    });
    code!(#(let #types = __m::Sides::NEW;)* if !__feed.is_asking() { #scan } #(#reports)* __m::Empty)
}

/// Under `move`, the statement that gives a byte search its own copy of a captured value.
pub fn spared(choice: &Choice, moves: bool) -> Option<TokenStream> {
    let Some(Find { value: Value::Computed(value), is_sought: false, .. }) = &choice.find else {
        return None;
    };
    let name = value.as_name().filter(|_| moves && value.may_capture())?;
    Some(code!(let __spare = __m::probe::sparing(&#name).spare(&#name);))
}

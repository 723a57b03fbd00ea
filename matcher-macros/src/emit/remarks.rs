//! The statements through which a trace learns what the passes would do.

use proc_macro2::{Span, TokenStream};

use super::frame::Frame;
use crate::steps::{Choice, ChoiceRemark, Form, ValueRemark};
use crate::tokens::render;

pub fn choice(choice: &Choice, frame: &mut Frame) -> TokenStream {
    let Some(ChoiceRemark { ways, is_cut, jumps_back }) = choice.remark else { return code!() };
    let (ways, written) = (frame.define(ways, choice.span), render(&choice.written));
    code! {
        let #ways = __m::Type::of(&__ways);
        __log.choice(#ways, #written, #is_cut, #jumps_back);
    }
}

/// It runs beside the comparison of `__sides`.
pub fn value(remark: &ValueRemark, frame: &Frame, span: Span) -> TokenStream {
    let ValueRemark { written, ways, sought, find, join } = remark;
    let ways = frame.place(*ways, span);
    let is_sought = match sought {
        Some(true) => code!(__m::probe::seeking_in(#ways, __value).jumps_by_key()),
        Some(false) => code!(__m::probe::seeking_in(#ways, __value).jumps()),
        None => code!(false),
    };
    let is_found = match find {
        Some(Form::Element) => code!(__m::probe::finding_in(#ways, __value).finds_element()),
        Some(Form::Segment | Form::Suffix) => {
            code!(__m::probe::finding_in(#ways, __value).finds_segment())
        }
        None => code!(false),
    };
    let obstacle = match join {
        Ok(is_part) => {
            code!(__m::obstacle(#ways, #is_part).or(__m::probe::key(&__sides).obstacle()))
        }
        Err(obstacle) => code!(__m::Some(#obstacle)),
    };
    code!(__log.value(#ways, #written, #is_sought, #is_found, #obstacle);)
}

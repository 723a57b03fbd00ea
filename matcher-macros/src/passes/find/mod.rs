//! Find: lets a gap jump to the value after it, by a byte search in text and bytes.
//!
//! ```text
//! [.., '@', ..]    [user @ .., '@', ..]    [.., #word @ .., ..]
//! ```
//!
//! The ways that the gap jumps over would fail at that value, so the steps before it need not run on them.
//! The value is then computed earlier than it is written. So if a test comes before it, the pass applies
//! only if computing it has no effect and cannot panic.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};

use super::{Options, Planning};
use crate::emit::frame::Frame;
use crate::steps::{Addition, Choice, Effect, Slot, Slots, Step, Test, Value, each_block};
use crate::tree::Method;

/// What the value is to the rest of a way.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Its head, which the choice has in hand.
    SoughtElement,
    Element,
    Segment,
}

struct Find {
    value: Value,
    form: Form,
    span: Span,
    options: Options,
}

pub fn run(planning: &mut Planning<'_>) {
    let options = planning.options();
    for arm in &mut planning.arms {
        each_block(&mut arm.steps, &mut |steps| {
            let mut rest = &mut steps[..];
            while let [step, following @ ..] = rest {
                if let Step::Choose(choice) = step
                    && let Some((value, form)) = find(choice, following, options.may_copy)
                {
                    choice.depends.extend(value.reads());
                    choice.additions.push(Rc::new(Find {
                        value,
                        form,
                        span: choice.span,
                        options,
                    }));
                }
                rest = following;
            }
        });
    }
}

impl Addition for Find {
    fn has_expression(&self) -> bool {
        matches!(self.value, Value::Computed(_))
    }

    /// Under `move`, it takes a copy of a captured value.
    fn before_closure(&self) -> Option<TokenStream> {
        let Value::Computed(value) = &self.value else { return None };
        let is_moved =
            !self.options.may_copy && self.form != Form::SoughtElement && value.may_capture();
        let name = value.as_name().filter(|_| is_moved)?;
        Some(code!(let __spare = __m::find::sparing(&#name).spare(&#name);))
    }

    fn before_way(&self, kept: &Slots) -> Option<TokenStream> {
        let method = match self.form {
            Form::SoughtElement => code!(sought_element),
            Form::Element => code!(element),
            Form::Segment => code!(segment),
        };
        let mode = self.options.mode(&self.value.written());
        let jump = code!(__m::find::finding(&*__ways, __value).#method(__ways, __value, (&mut *__pull_state, #mode)));
        Some(match self.before_closure() {
            Some(_) => code!({ let __value = __m::probe::value(&__spare).core(&__spare); #jump; }),
            None if self.form == Form::SoughtElement => code!(#jump;),
            None => Frame::new(kept, TokenStream::new()).with_value(&self.value, self.span, &jump),
        })
    }
}

fn find(choice: &Choice, following: &[Step], may_copy: bool) -> Option<(Value, Form)> {
    if let (Method::Pick(_), Some(sought)) = (&choice.method, &choice.sought) {
        return (!sought.is_key).then(|| (sought.value.clone(), Form::SoughtElement));
    }
    let is_bounded = choice
        .hints
        .as_ref()
        .is_some_and(|hints| hints.rest.max.is_some() && hints.rest.segments.is_empty());
    if !choice.method.splits() || choice.method.is("rjoin") || choice.sought.is_some() || is_bounded
    {
        return None;
    }
    let (mut subject, mut form): (Slot, _) = (*choice.parts.get(1)?, None);
    let (mut varying, mut is_guarded) = (Slots::from_iter(choice.writes()), false);
    for step in following {
        match (step, step.effect()) {
            (Step::Choose(next), _) if next.atom == subject && form.is_none() => {
                form = Some(match &next.method {
                    method if method.is("cons") => Form::Element,
                    method if method.is("join") => Form::Segment,
                    _ => return None,
                });
                subject = *next.parts.first()?;
                // A rest may have no head.
                is_guarded |= form == Some(Form::Element);
            }
            (_, Some(Effect::Test(Test::Equals { atom, value, .. }))) if *atom == subject => {
                let is_fixed = value.reads().iter().all(|slot| !varying.contains(slot));
                let is_copyable = may_copy
                    || !matches!(value, Value::Computed(expression) if expression.may_capture() && expression.as_name().is_none());
                return (is_fixed && is_copyable && (!is_guarded || value.is_inert()))
                    .then_some((value.clone(), form?));
            }
            (_, Some(effect)) => is_guarded |= effect.can_fail(),
            (Step::Not(_), _) => is_guarded = true,
            _ => return None,
        }
        varying.extend(step.writes());
    }
    None
}

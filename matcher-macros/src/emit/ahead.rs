//! Steps that run inside one closure, though some of them are choices: a look ahead, and the
//! closure that gives an element's key. Both stop at a constructor that is a user's or may branch.

use proc_macro2::{Span, TokenStream};
use syn::Lifetime;

use super::frame::{Frame, variable};
use super::{action, walk};
use crate::steps::{Choice, Field, Join, Slots, Step, needs};
use crate::tree::Method;

pub fn look(steps: &[Step], frame: &Frame) -> TokenStream {
    nested(steps, frame.clone(), 0, &|_| code!())
}

/// The statement that tells the runtime how to get the key of a way.
pub fn key_of(choice: &Choice, Join { path, fields, .. }: &Join) -> TokenStream {
    let span = choice.span;
    if path.is_empty() && fields.len() == 1 {
        return code_at!(span=> __feed.keyed_by(__m::probe::elements(&*__ways).key_of()););
    }
    // A field is added as soon as it is there, since a later constructor may not be entered.
    let add = |frame: &Frame, made: Slots| -> TokenStream {
        let add = |(field, &Field { atom, .. }): (usize, _)| {
            let (core, atom) = (frame.core(atom, span), frame.place(atom, span));
            code_at!(span=> let __value = #core; __m::probe::key(&(&#atom.0, __value, __value)).add(__value, #field, __m::Some(&mut *__key));)
        };
        fields
            .iter()
            .enumerate()
            .filter(|(_, field)| made.contains(&field.atom))
            .flat_map(add)
            .collect()
    };
    let frame = Frame::new(&Slots::new(), code!(return false));
    let (parts, own) = (
        choice.parts.iter().map(|&part| variable(part, span)),
        add(&frame, choice.writes().into_iter().collect()),
    );
    let steps = nested(path, frame.clone(), 0, &|step| add(&frame, step.writes()));
    code_at!(span=> __feed.keyed_by(|(#(#parts,)*), __key| { #own #steps true });)
}

/// A block that fails as the frame does. `after` gives the code that follows each step.
fn nested(
    steps: &[Step],
    mut frame: Frame,
    depth: usize,
    after: &dyn Fn(&Step) -> TokenStream,
) -> TokenStream {
    let mut statements = TokenStream::new();
    for (at, step) in steps.iter().enumerate() {
        frame.needed = needs(&steps[at..], &Slots::new());
        let (fail, mut inner) = (frame.fail.clone(), frame.clone());
        let label = |stem: &str| Lifetime::new(&format!("'__{stem}{depth}"), Span::mixed_site());
        let (passed, failed) = (label("passed"), label("failed"));
        inner.fail = code!(break #failed);
        let tried = |block: &[Step], then: TokenStream| {
            let block = nested(block, inner.clone(), depth + 1, after);
            code!(#failed: { #block #then })
        };
        statements.extend(match step {
            Step::Act(act) => action::statement(act, &mut frame),
            Step::Choose(call @ Choice { method: Method::Named(name), .. }) => {
                let (own, others) =
                    (after(step), nested(&steps[at + 1..], frame.clone(), depth, after));
                let call =
                    walk::one_way(name, call, &frame, false, [code!(#own #others), fail, code!()]);
                return code!({ #statements #call });
            }
            Step::Or(branches) => {
                let branches = branches.iter().map(|branch| tried(branch, code!(break #passed;)));
                code!(#passed: { #(#branches)* #fail })
            }
            Step::Not(block) => {
                let block = tried(block, code!(break #passed true;));
                code!(let __is_found = #passed: { #block false }; if __is_found { #fail })
            }
            Step::Choose(_) | Step::Repeat(_) | Step::Seam | Step::Milestone(_) => break,
        });
        statements.extend(after(step));
    }
    code!({ #statements })
}

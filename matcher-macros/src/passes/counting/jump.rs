//! A counted run of `p` ends at the first `!p`. So it can look for that as `[.., !p, ..]` would, which
//! another pass may turn into a lookup:
//!
//! ```text
//! (!Close(#id))*    repeat { jump to the first Close(#id)  |  jump to the end  |  take one element }
//! ```
//!
//! A run jumps once, and only in a list whose elements it can skip without reading them.

use proc_macro2::TokenStream;

use crate::steps::{Action, Choice, Effect, Mark, Operation, Slot, Slots, Step, Test, needs};
use crate::tokens::has_equals;
use crate::tree::{Method, Unordered};

/// Whether a step compares with a variable of the pattern.
fn compares_with_variable(step: &Step) -> bool {
    step.any(&|step| match step.test() {
        Some(Test::Equals { value, .. }) => !value.reads().is_empty(),
        Some(Test::Guard { condition, .. }) => {
            has_equals(&condition.tokens) && condition.variables.len() > 1
        }
        _ => step.choice().iter().flat_map(|it| &it.sought).any(|it| !it.value.reads().is_empty()),
    })
}

/// Whether these steps begin with an element that is compared with a variable.
pub fn begins_with_value(steps: &[Step]) -> bool {
    let is_item =
        |step: &Step| step.choice().is_some_and(|choice| choice.method.is_of_collections());
    let mut from_item = steps.iter().skip_while(|step| step.effect().is_some());
    from_item
        .next()
        .filter(|step| step.choice().is_some_and(|it| it.method.is("cons")))
        .is_some_and(|cons| {
            compares_with_variable(cons)
                || from_item.take_while(|step| !is_item(step)).any(compares_with_variable)
        })
}

/// `body` is that of a counted run. `slots` is the number of slots in use.
///
/// Without a value in the run or right after it, Memo and `resume` keep it from passing an element twice.
pub fn add(
    body: &mut Vec<Step>,
    precedes_value: bool,
    may_copy: bool,
    slots: &mut usize,
) -> Option<()> {
    let [
        Step::Act(Action { effect: Effect::Mark(Mark::Run(run)), span }),
        Step::Choose(take),
        fits @ ..,
        _,
    ] = body.as_mut_slice()
    else {
        return None;
    };
    let fits = &*fits;
    let reads_position =
        !needs(fits, &Slots::new()).is_disjoint(&Slots::from([run.list, take.parts[1]]));
    let may_copy = !reads_position && (may_copy || fits.iter().all(Step::is_closed));
    let is_worthwhile = precedes_value
        || matches!(fits, [negation @ Step::Not(_)] if compares_with_variable(negation));
    (is_worthwhile && may_copy && !run.has_bounds).then_some(())?;
    run.jumps = true;

    let (list, span, [ahead, rest]) = (run.list, *span, [Slot(*slots), Slot(*slots + 1)]);
    *slots += 2;
    let act = |effect| Step::act(effect, span);
    let assign = |to, value| act(Effect::Assign { to, value });
    let call = |function: TokenStream| code!(__m::runs::#function(__read.0));
    let may_jump = act(Effect::Test(Test::Code { reads: vec![list], code: call(code!(may_jump)) }));
    let jump =
        |function, argument| assign(list, Operation::Convert { from: list, function, argument });
    let pick = Choice {
        method: Method::Pick(Unordered::TakesNothing),
        atom: ahead,
        parts: vec![take.parts[0], rest],
        ..take.plain()
    };
    let mut to_first = vec![
        may_jump.clone(),
        assign(ahead, Operation::Code { reads: vec![list], code: call(code!(ahead)) }),
        Step::Choose(pick),
    ];
    match fits {
        [Step::Not(other)] => to_first.extend_from_slice(other),
        _ => to_first.push(Step::Not(fits.to_vec())),
    }
    to_first.push(jump(code!(jump_before), Some(rest)));
    let to_first = fits.iter().any(Step::can_fail).then_some(to_first);
    let to_the_end = vec![may_jump, jump(code!(jump_to_the_end), None)];
    let one_element = body.split_off(1);
    body.push(Step::Or(to_first.into_iter().chain([to_the_end, one_element]).collect()));
    Some(())
}

//! The closure of a choice that has the loop over its ways inside it. A choice needs that if it computes a
//! value once for all its ways, or if a pass has added code to it.

use proc_macro2::TokenStream;

use super::frame::Frame;
use crate::steps::{Choice, Slots, Sought, Value};
use crate::tokens;

/// `closure` has the closure's attribute and its `move`. `attempt` has `__way`, and returns a state or goes
/// on to the next way.
pub fn reduction(
    choice: &Choice,
    kept: &Slots,
    closure: &[TokenStream; 2],
    attempt: &TokenStream,
) -> TokenStream {
    let pull = match &choice.sought {
        None => code!(__pull_state.way(__ways)),
        Some(Sought { value, is_key, probes, .. }) => {
            let pull = if *is_key { code!(pull_by_key) } else { code!(pull) };
            let probes = probes.clone().unwrap_or_else(|| code!(__m::probe::));
            let calls = matches!(value, Value::Computed(expression) if tokens::may_call(&expression.tokens));
            code!(#probes seeking::<#calls, _, _>(&*__ways, __value).#pull(__ways, __value, __pull_state))
        }
    };
    let additions = || choice.additions.iter();
    let before_way = additions().filter_map(|addition| addition.before_way(kept));
    let mut scan = code! {
        '__ways: loop {
            #(#before_way)*
            match #pull {
                __m::Pulled::Way(__way, __is_equal) => { #attempt }
                __m::Pulled::Miss => {}
                __m::Pulled::End => break __m::Empty,
            }
        }
    };
    if let Some(sought) = &choice.sought {
        scan = Frame::new(kept, TokenStream::new()).with_value(&sought.value, choice.span, &scan);
    }
    let reduction = additions().find_map(|addition| addition.reduction(kept, closure, &scan));
    let reduction = reduction.unwrap_or_else(|| code_at!(choice.span=> __m::seeking(__type, #(#closure)* |__kept, __ways, __pull_state| { #scan })));
    let before_closure = additions().filter_map(|addition| addition.before_closure());
    code!({ #(#before_closure)* #reduction })
}

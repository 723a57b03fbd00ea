//! The procedural macros behind `matcher-runtime`.
//! Depend on that crate, which documents and re-exports them.
//!
//! A call goes through four stages:
//!
//! | Stage | Gives |
//! |---|---|
//! | `parse` | A pattern `tree` for each arm. |
//! | `lower` | The **plain search** as `steps`: left to right, every way tried. It is the definition. |
//! | `plan` | The same steps, with hooks from the `passes` that skip work. None changes a result or the order. |
//! | `emit` | Closures, joined by the runtime's reductions. |

/// `quote!` for hygienic code.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

/// The same, reported at a user's span.
macro_rules! code_at {
    ($span:expr=> $($tokens:tt)*) => { quote::quote_spanned!($crate::tokens::generated_at($span)=> $($tokens)*) };
}

#[cfg(fuzzing)]
extern crate proc_macro;

mod analysis;
mod derive;
mod emit;
mod envelope;
mod explain;
mod far_steps;
mod function;
mod left_side;
mod lower;
mod mentions;
mod parallel;
mod parse;
mod passes;
mod plan;
mod route;
#[cfg(any(test, fuzzing))]
mod samples;
mod steps;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;
mod wide;

use proc_macro2::TokenStream;

use crate::emit::Ending;
use crate::lower::Logging;
#[cfg(fuzzing)]
pub use crate::samples::fuzz;
use crate::tree::{Mode, Purpose};

/// Expands the matching macros, which wrap it to pass their crate's path.
#[doc(hidden)]
#[cfg(not(fuzzing))]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_call(input.into()).unwrap_or_else(failed_expression).into()
}

/// Expands `pattern!`.
#[doc(hidden)]
#[cfg(not(fuzzing))]
#[proc_macro]
pub fn define_pattern(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    function::define(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The number by which expansions know the constructor with this name.
#[doc(hidden)]
#[cfg(not(fuzzing))]
#[proc_macro]
pub fn name(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let number = syn::parse::<syn::LitStr>(input).map(|name| tokens::hashed(&name.value()));
    number.map_or_else(syn::Error::into_compile_error, |number| code!(#number)).into()
}

#[allow(missing_docs)] // The runtime documents it, where its examples can run.
#[cfg(not(fuzzing))]
#[proc_macro_derive(Matcher, attributes(matcher))]
pub fn derive_matcher(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::expand(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expand_call(input: TokenStream) -> syn::Result<TokenStream> {
    let envelope = syn::parse2::<envelope::Envelope>(input)?.with_arms(parse::with_arms)?;
    let mut call = match parse::call(&envelope)? {
        parse::Parsed::Call(call) => call,
        parse::Parsed::NeedsFunctions(functions) => return Ok(envelope.request(&functions)),
        parse::Parsed::NeedsConditions(call, conditions) => {
            return Ok(emit::configuration(&envelope, &call, &conditions));
        }
    };
    let mut ending = match envelope.purpose {
        Purpose::Take => {
            Ending::Taking(tokens::all_or_errors(call.arms.iter_mut().map(route::find))?)
        }
        Purpose::Give | Purpose::Assert | Purpose::Rules => Ending::Giving,
    };
    let has_memo = !call.has_switch("plain") && !call.has_switch("without_memo");
    let lower = |logging| {
        tokens::all_or_errors(call.arms.iter().map(|arm| {
            lower::arm(arm, logging, envelope.mode, logging == Logging::Nothing && has_memo)
        }))
    };
    let arms = lower(Logging::Nothing)?;
    if envelope.purpose == Purpose::Rules {
        return emit::rule_set(&envelope, &call, arms);
    } else if envelope.purpose == Purpose::Assert {
        ending = Ending::Explaining(explain::search(&call, lower(Logging::Labels)?.remove(0)));
    } else if envelope.mode == Mode::Trace {
        let lines = if call.has_switch("only_plan") { Logging::Nothing } else { Logging::States };
        ending = Ending::Tracing(plan::traced(&call, lower(lines)?));
    }
    Ok(emit::call(&envelope, &call, &plan::call(&call, envelope.mode, arms, false), &ending))
}

/// A block that ends in an error has no type, so nothing that uses it is reported too.
#[cfg(not(fuzzing))]
fn failed_expression(error: syn::Error) -> TokenStream {
    let errors = error.into_compile_error();
    quote::quote!({ #errors })
}

//! The macros that have one pattern and no braces, as calls with arms:
//!
//! ```text
//! is_match!(xs, [x, #x])    becomes    xs { [x, #x] => true, else => false }
//! ```

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Result, Token};

use super::code;
use crate::envelope::Envelope;
use crate::tokens;
use crate::tree::Purpose;

pub fn with_arms(Envelope { runtime, purpose, input, .. }: &Envelope) -> Result<TokenStream> {
    tokens::check_depth(input)?;
    let parse = |input: ParseStream<'_>| {
        let head = code::until(input, |rest| rest.peek(Token![,]))?;
        let comma = input.parse::<Option<Token![,]>>()?;
        let pattern = code::until(input, |rest| rest.peek(Token![,]) || rest.peek(Token![=>]))?;
        if head.is_empty() || comma.is_none() || pattern.is_empty() {
            return Err(input.error(
                "expected a target, a comma and a pattern: write `TARGET as MATCHER, PATTERN`",
            ));
        }
        if *purpose == Purpose::Give {
            input.parse::<Option<Token![,]>>()?;
            if !input.is_empty() {
                return Err(input
                    .error("`is_match!` ends with its pattern; for a result, use `match_first!`"));
            }
            return Ok(code!(#head { #pattern => true, else => false }));
        }
        let body = match input.parse::<Option<Token![=>]>>()? {
            Some(_) => code::body(input)?,
            None => input.parse::<Option<Token![,]>>().map(|_| code!(()))?,
        };
        let message = match input.parse::<TokenStream>()? {
            format if format.is_empty() => code!(#runtime::__private::None),
            format => code!(#runtime::__private::Some(#runtime::__private::format_args!(#format))),
        };
        Ok(code!(#head { #pattern => #body, else => #message }))
    };
    parse.parse2(input.clone())
}

//! The `let` statements that build a chain's reductions.
//!
//! Build time goes with the number of closures. So where there are many arms, they
//! use one pool, and a closure that an earlier arm has already made is made no more.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::format_ident;

/// One reduction of a chain: an expression that reads its input type from `__type`.
pub struct Link {
    pub reduction: TokenStream,
    /// The code that decides its output type, if no expression of the user's has a part in that.
    pub typing: Option<String>,
    /// It captures nothing, and no warning depends on its spans.
    pub is_shareable: bool,
}

impl Link {
    pub fn unique(reduction: TokenStream) -> Self {
        Self { reduction, typing: None, is_shareable: false }
    }
}

/// How many reductions are nested to the left before they form a group. Left nesting
/// resumes fastest, and groups keep types within rustc's recursion limit.
const REDUCTIONS_A_GROUP: usize = 8;

/// States of one number have one type. The chains' input is 0.
type TypeNumber = usize;

#[derive(Default)]
pub struct Pool {
    statements: Vec<TokenStream>,
    types: BTreeMap<(TypeNumber, String), TypeNumber>,
    reductions: BTreeMap<(TypeNumber, String), usize>,
}

/// The reduction that a statement makes, and the type of its results.
fn names(statement: usize) -> (TokenStream, TokenStream) {
    let [reduction, kind] = ["reduction", "type"]
        .map(|stem| format_ident!("__{stem}{statement}", span = Span::mixed_site()));
    (code!(#reduction), code!(#kind))
}

impl Pool {
    /// An expression for the chain's reduction and the type of its results.
    pub fn add(&mut self, chain: Vec<Link>, attributes: &TokenStream) -> TokenStream {
        let (mut number, mut reductions) = (0, Vec::<(TokenStream, TokenStream)>::new());
        for Link { reduction, typing, is_shareable } in chain {
            let fresh = self.statements.len();
            let statement = if is_shareable {
                *self.reductions.entry((number, reduction.to_string())).or_insert(fresh)
            } else {
                fresh
            };
            if statement == fresh {
                let (name, kind) = names(fresh);
                let input = reductions.last().map(|(_, input)| code!(let __type = #input;));
                self.statements
                    .push(code!(#attributes let (#name, #kind) = { #input #reduction };));
            }
            number = match typing {
                Some(typing) => *self.types.entry((number, typing)).or_insert(statement + 1),
                None => statement + 1,
            };
            reductions.push(names(statement));
        }
        while reductions.len() > 1 {
            let nest = |group: &[(TokenStream, TokenStream)]| {
                let then = |(outer, middle), (inner, last)| {
                    (code!(__m::Chain(#outer, #middle, #inner)), last)
                };
                group.iter().cloned().reduce(then)
            };
            reductions = reductions.chunks(REDUCTIONS_A_GROUP).filter_map(nest).collect();
        }
        reductions.into_iter().flat_map(|(reduction, kind)| code!((#reduction, #kind))).collect()
    }

    /// A block with the statements, and then `rest`.
    pub fn before(self, rest: &TokenStream) -> TokenStream {
        let statements = self.statements;
        code!({ #(#statements)* #rest })
    }

    /// A block for a chain that shares nothing.
    pub fn alone(chain: Vec<Link>, attributes: &TokenStream) -> TokenStream {
        let mut pool = Self::default();
        let reduction = pool.add(chain, attributes);
        pool.before(&reduction)
    }
}

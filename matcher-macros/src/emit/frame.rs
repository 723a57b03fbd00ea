//! How the code in one closure reaches its slots, and how it fails.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident};

use crate::steps::{Choice, Expression, Slot, Slots, Value};
use crate::tokens::generated_at;
use crate::tree::Arity;

#[derive(Clone)]
pub struct Frame {
    /// The slots that are borrowed from a cursor, with their positions in `__kept`.
    kept: BTreeMap<Slot, usize>,
    /// The slots that are needed again, and so must be cloned and not moved.
    pub needed: Slots,
    pub fail: TokenStream,
    /// What a second copy of some steps does if it needs a clone that the type lacks. The steps as they are
    /// written may have needed none.
    pub without_clone: Option<TokenStream>,
}

pub fn variable(slot: Slot, span: Span) -> Ident {
    format_ident!("__s{}", slot.0, span = generated_at(span))
}

pub fn tuple_pattern(slots: &Slots) -> TokenStream {
    let variables = slots.iter().map(|&slot| variable(slot, Span::call_site()));
    code!((#(#variables,)*))
}

/// The pattern for the state that every arm starts from.
pub fn root_pattern() -> TokenStream {
    tuple_pattern(&Slots::from([Slot::ROOT]))
}

/// Binds the atoms of `__way`. The check reports a wrong number of patterns in the user's terms.
pub fn unpack_way(Choice { parts, arity, span, .. }: &Choice) -> TokenStream {
    let (span, count) = (*span, Literal::usize_unsuffixed(parts.len()));
    let atoms = parts.iter().map(|&atom| variable(atom, span));
    match arity {
        Arity::Known => code_at!(span=> let (#(#atoms,)*) = __way;),
        Arity::Exact => {
            code_at!(span=> let (#(#atoms,)*) = __m::arguments(&__way).given::<#count, _>(__way);)
        }
        Arity::AtLeast => code_at!(span=> let (#(#atoms,)* ..) = __way;),
    }
}

impl Frame {
    pub fn new(kept: &Slots, fail: TokenStream) -> Self {
        Self {
            kept: kept.iter().copied().zip(0..).collect(),
            needed: Slots::new(),
            fail,
            without_clone: None,
        }
    }

    pub fn place(&self, slot: Slot, span: Span) -> TokenStream {
        let Some(&position) = self.kept.get(&slot) else {
            return variable(slot, span).into_token_stream();
        };
        let field = syn::Index { span: generated_at(span), ..position.into() };
        code_at!(span=> __kept.#field)
    }

    pub fn take(&self, slot: Slot, span: Span) -> TokenStream {
        self.take_from(slot, &self.place(slot, span), span)
    }

    pub fn take_from(&self, slot: Slot, place: &TokenStream, span: Span) -> TokenStream {
        match &self.without_clone {
            _ if self.kept.contains_key(&slot) => code_at!(span=> __m::Clone::clone(&#place)),
            _ if !self.needed.contains(&slot) => place.clone(),
            None => code_at!(span=> __m::Clone::clone(&#place)),
            // The call lets it stand wherever a place can, also before the `else` of a `let`.
            Some(otherwise) => code_at! {span=>
                ::core::convert::identity(match __m::probe::cloning(&#place).try_clone(&#place) {
                    __m::Some(__clone) => __clone,
                    __m::None => #otherwise,
                })
            },
        }
    }

    pub fn opened(&self, atom: Slot, span: Span) -> TokenStream {
        let (place, atom) = (self.place(atom, span), self.take(atom, span));
        code_at!(span=> __m::probe::opening(&#place).open(#atom))
    }

    pub fn take_all(&self, slots: &Slots) -> TokenStream {
        let values = slots.iter().map(|&slot| self.take(slot, Span::call_site()));
        code!((#(#values,)*))
    }

    pub fn define(&mut self, slot: Slot, span: Span) -> Ident {
        self.kept.remove(&slot);
        variable(slot, span)
    }

    /// Statements that give an expression its pattern variables.
    pub fn bindings(&self, expression: &Expression) -> TokenStream {
        let bind = |(name, slot): &(Ident, Slot)| {
            let value = self.take(*slot, name.span());
            code!(let #name = #value; let _ = &#name;)
        };
        expression.variables.iter().flat_map(bind).collect()
    }

    /// A reference to an atom's target, behind any pointers.
    pub fn core(&self, atom: Slot, span: Span) -> TokenStream {
        let atom = self.place(atom, span);
        code_at!(span=> __m::probe::value(&#atom.1).core(&#atom.1))
    }

    /// The lengths that the expression of a `..(bounds)` allows.
    pub fn bounds(&self, expression: &Expression, span: Span) -> TokenStream {
        let (bindings, tokens) = (self.bindings(expression), &expression.tokens);
        code_at!(span=> { #bindings __m::bounds(&(#tokens)) })
    }

    /// Runs `inner` with `__value` borrowing the value, behind any pointers.
    pub fn with_value(&self, value: &Value, span: Span, inner: &TokenStream) -> TokenStream {
        let (bindings, place) = match value {
            Value::Literal(literal) => (None, literal.clone()),
            Value::Variable(_, slot) => (None, self.place(*slot, span)),
            Value::Computed(expression) => {
                (Some(self.bindings(expression)), expression.tokens.clone())
            }
        };
        // A `match` keeps the expression's temporaries alive.
        code_at!(span=> {
            #bindings
            match &(#place) {
                __value => {
                    let __value = __m::probe::value(__value).core(__value);
                    #inner
                }
            }
        })
    }
}

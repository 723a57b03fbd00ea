//! Writes the part of a question that stands for one comparison. It has two branches:
//!
//! ```text
//! if __recorder.wants_values() { hash the value, and compare if a later step needs that } else { hash the key }
//! ```
//!
//! Each gives `Some` of the path with that hash added, or `None` if there is no hash.

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

use super::QuestionWriter;
use crate::analysis::sides;
use crate::emit::frame::Frame;
use crate::passes::hash_join::items::{Key, Target};
use crate::steps::{Expression, Slot, Value};

/// The length of the tuple of zeros that `numbered` gets. A field past it is read as a struct's, since few tuples are so long.
const MOST_FIELDS: u32 = 8;

/// The variable whose type says how a key is hashed.
pub fn how(path: usize, key: usize) -> Ident {
    format_ident!("__how{path}_{key}", span = Span::mixed_site())
}

/// Tells the values of one path that need no way.
pub fn at_once(path: usize, keys: &[&Key], frame: &Frame) -> TokenStream {
    let early = || keys.iter().enumerate().filter(|(_, key)| key.late.is_none());
    let known =
        Vec::from_iter(early().take_while(|(_, key)| key.is_at_once).map(|(number, key)| {
            let how = how(path, number);
            let tell = code!(__recorder.value(#how, __path, (__m::None, __value)));
            let told = match (&key.target, &key.value) {
                (Target::Side(..), Value::Computed(value)) => {
                    Side::new(value, code!(__value), frame).around(&tell)
                }
                (_, value) => frame.with_value(value, key.span, &tell),
            };
            code!(let __told = #told; let __m::Some(__path) = __told else { break '__at_once };)
        }));
    let complete = (known.len() == early().count()).then(|| code!(__recorder.knows_all(__path);));
    code!('__at_once: { let __path = __recorder.path(#path); #(#known)* #complete })
}

/// One side of a guard's `==`, which a variable borrows.
struct Side {
    name: TokenStream,
    bindings: TokenStream,
    reference: TokenStream,
    /// The side as an operand of the `==`.
    operand: TokenStream,
}

impl Side {
    fn new(side: &Expression, name: TokenStream, frame: &Frame) -> Self {
        let (tokens, span) = (&side.tokens, crate::tokens::span(&side.tokens));
        let mut bindings = frame.bindings(side);
        let numbered = sides::numbered_field(side).filter(|(_, number)| number.index < MOST_FIELDS);
        let (reference, operand) = match numbered {
            Some((whole, number)) => {
                let number = syn::Index::from(number.index as usize);
                let zeros = (0..MOST_FIELDS).map(|_| 0_u8);
                bindings.extend(code! {
                    let __whole = &#whole;
                    let __kind = __m::hash_join::numbered(__m::probe::value(__whole).core(__whole));
                    let __cases = __kind.cases(__whole, &(#(#zeros),*));
                });
                let field = code!(__kind.field(&__cases.0.#number, &__cases.1.#number.__side()));
                (field, code_at!(span=> (#tokens)))
            }
            None if sides::may_be_packed(side) => {
                (code_at!(span=> &(#tokens).__side()), code_at!(span=> (#tokens)))
            }
            None => (code_at!(span=> &(#tokens)), code!(*#name)),
        };
        Self { name, bindings, reference, operand }
    }

    /// Runs `inner` while the variable is bound.
    fn around(&self, inner: &TokenStream) -> TokenStream {
        let Self { name, bindings, reference, .. } = self;
        code!({
            use __m::hash_join::{ByCopy as _, ByReference as _};
            #bindings
            match #reference { #name => { #inner } }
        })
    }
}

/// The parts of the two branches that are the same for a `#value` and for a guard. They read `__matcher`, `__key` and `__value`.
struct Branches {
    how: Ident,
    /// Gets what the value reads, if conditional items have bound that.
    unpack_value: TokenStream,
    /// Binds `__told`.
    tell_value: TokenStream,
    tell_key: TokenStream,
    /// Whether the comparison must hold for the question to go on.
    compares: bool,
}

impl Branches {
    /// `rungs` chooses the hash, and `is_equal` is the comparison.
    fn of_value(&self, rungs: &TokenStream, is_equal: &TokenStream, frame: &Frame) -> TokenStream {
        let (Self { how, tell_value, compares, .. }, fail) = (self, &frame.fail);
        code!({
            let __sides = (__matcher, __key, __value);
            #how = #rungs.hashing(__sides);
            #tell_value
            if #compares && !(#is_equal) { #fail }
            __told
        })
    }

    fn both(&self, of_value: &TokenStream) -> TokenStream {
        let Self { unpack_value, tell_key, .. } = self;
        code!(if __recorder.wants_values() { #unpack_value #of_value } else { #tell_key })
    }

    /// For a `#value` on an atom.
    fn of_atom(&self, atom: Slot, key: &Key, frame: &Frame) -> TokenStream {
        let (place, core) = (frame.place(atom, key.span), frame.core(atom, key.span));
        let is_equal = match self.compares {
            true => code_at!(key.span=> __m::probe::equality(&__sides).equals(__sides)),
            false => code!(true),
        };
        // The probe of a `#value` has taken an unknown type for a number already.
        let rungs = code!(__m::hash_join::hashing(&__sides).among(__m::undecided!()));
        let of_value = self.of_value(&rungs, &is_equal, frame);
        let branches = self.both(&frame.with_value(&key.value, key.span, &of_value));
        code!({ let (__matcher, __key) = (&#place.0, #core); #branches })
    }

    /// For the sides of a guard's `==`.
    fn of_guard(
        &self,
        [key, value]: [&Expression; 2],
        is_key_left: bool,
        frame: &Frame,
    ) -> TokenStream {
        let (key, value) =
            (Side::new(key, code!(__key), frame), Side::new(value, code!(__value), frame));
        let [left, right] =
            if is_key_left { [&key, &value] } else { [&value, &key] }.map(|side| &side.operand);
        let of_value = self.of_value(&code!(__m::undecided!()), &code!(__is_equal), frame);
        // The `==` comes first, since it may settle the type of a side.
        let of_value = value.around(&code!(let __is_equal = #left == #right; #of_value));
        let branches = key.around(&self.both(&of_value));
        code!({ let __matcher = &__m::Eql; #branches })
    }
}

impl QuestionWriter {
    /// Statements that take `__path` past a key. `is_last` says that the path has only a late key after it.
    pub(super) fn key(&mut self, key: &Key, is_last: bool, mut frame: Frame) -> TokenStream {
        let label = key.late.map(|_| self.skippable(&mut frame, Some(code!(__m::Some(__path)))));
        let unpack_key = self.unpack(key.target.reads(), &mut frame);
        let branches = self.branches(key, is_last, &mut frame);
        let told = match (&key.target, &key.value) {
            (Target::Atom(atom), _) => branches.of_atom(*atom, key, &frame),
            (Target::Side(side, is_left), Value::Computed(value)) => {
                let may_run = (!sides::is_path(side) && key.late.is_none()).then(|| {
                    code!(if !__recorder.may_run(false, true) {
                        return __m::Empty;
                    })
                });
                let told = branches.of_guard([side, value], *is_left, &frame);
                code!({ #may_run #told })
            }
            (Target::Side(..), _) => return TokenStream::new(),
        };
        let told = match key.late {
            None => told,
            Some(bit) => {
                code!(if __recorder.reaches(#bit) { #label: { #unpack_key #told } } else { __m::Some(__path) })
            }
        };
        let begin = self.begin();
        self.keys += 1;
        code!(#begin let __told = #told; let __m::Some(__path) = __told else { return __m::Empty };)
    }

    fn branches(&self, key: &Key, is_last: bool, frame: &mut Frame) -> Branches {
        let (how, is_at_once) = (how(self.path, self.keys), key.is_at_once);
        let complete = is_last.then(|| {
            code!(if let __m::Some(__path) = __told {
                __recorder.knows_all(__path)
            })
        });
        let (tell_value, tell_key) = match key.late {
            Some(_) => (
                code!(let __told = __m::Some(__recorder.late_value(#how, __path, (__matcher, __value)));),
                code!(__m::Some(__recorder.late_key(#how, __path, (__matcher, __key)))),
            ),
            None => (
                code!(let __told = __recorder.value(#how, __path, (__m::Some(__matcher), __value)); #complete),
                code!(__recorder.key(#how, __path, #is_at_once, (__matcher, __key))),
            ),
        };
        // Where all values are known at once, and no step is late, no test need pass for the next value to be computed.
        let compares = self.has_late_value || self.has_late_step;
        Branches {
            how,
            unpack_value: self.unpack(key.value.reads(), frame),
            tell_value,
            tell_key,
            compares,
        }
    }
}

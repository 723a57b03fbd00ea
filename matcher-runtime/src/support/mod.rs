//! What expansions call. It is not public API.
//!
//! A pattern should use a trait where the types have it, and do something
//! plainer where they do not. Stable Rust cannot say that in a generic function,
//! so the expansion asks a [`Probe`]: each decision is a ladder of inherent
//! methods with one name, and method lookup takes the first rung that applies.

mod binding;
mod compare;
mod constructors;
mod dispatch;
mod native;
mod pointers;
mod segments;
mod show;

use core::marker::PhantomData;
use core::ops::Deref;

pub use core::clone::Clone;
pub use core::default::Default;
pub use core::iter::{IntoIterator, Iterator};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::bool;
pub use core::{format_args, unreachable};
pub use matcher_macros::{define_pattern, expand};

pub use self::binding::{append, collected, holds, repetitions};
pub use self::constructors::{Pair, arguments, seeker, tuple};
pub use self::native::witness;
pub use self::segments::{bounds, gap, has_length, hints, ordered, shape};
pub use crate::engine::{
    Candidates, Chain, Either::*, Empty, Full, Type, each, gate, not, or, or8, repeat, seeking,
    straight,
};
pub use crate::matchers::shortcut::Ways;
pub use crate::matchers::{Auto, Cons, Join, Nil, Pulled};
#[cfg(feature = "rayon")]
pub use crate::search::par_matches;
pub use crate::search::{Log, first_match, matches, trace};
pub use crate::terms::{AsTerm, Head, Operand, Subterms, Unshare, Zip};
pub use crate::terms::{build_pairs, build_vec, equal_terms, operands, wrap, zip_all};

/// Stands for the type `X` on one rung of a ladder, and derefs to the next.
pub struct Probe<X: ?Sized, const RUNG: u8>(PhantomData<fn(&X)>);

#[inline]
pub fn probe<X: ?Sized>(_: &X) -> Probe<X, 0> {
    Probe(PhantomData)
}

macro_rules! rungs {
    ($($rung:literal)*) => {$(
        impl<X: ?Sized> Deref for Probe<X, $rung> {
            type Target = Probe<X, { $rung + 1 }>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Probe(PhantomData)
            }
        }
    )*};
}

rungs!(0 1 2 3 4 5 6);

//! How an expansion chooses code by type.
//!
//! A pattern should use a trait where the types have it, and do something plainer where they do
//! not. A generic function cannot say that on stable Rust, but method lookup can. For
//! `receiver.method()` it tries the receiver's type, then what that derefs to, and so on, and it
//! passes over an `impl` whose bounds do not hold.
//!
//! So a decision is a **ladder** of empty types, each of which derefs to the next, and each
//! **rung** has a method of one name. A **probe** gives the top rung for a value's type:
//!
//! ```text
//! ladder!(showing: ByDebug, ByTypeName);
//! impl<T: Debug> ByDebug<T>    { fn show(&self, value: &T) -> &T }
//! impl<T>        ByTypeName<T> { fn show(&self, value: &T) -> TypeName }
//!
//! probe::showing(&x).show(&x)     // ByDebug if `x` is Debug, else ByTypeName
//! ```
//!
//! Three things follow. The call must be in the expansion, where the types are concrete: in a
//! user's generic function it sees only the declared bounds. A type that inference has not
//! settled passes any rung, which `deferred_ladder.rs` avoids. And a rung must not name a primitive type, since it would settle an
//! unsuffixed integer as that.
//!
//! Rungs are types with names, not numbers: rust-analyzer does not evaluate `{ N + 1 }`.

/// Declares a probe and its rungs, from the top.
macro_rules! ladder {
    ($(#[$question:meta])* $probe:ident: $(#[$why:meta])* $top:ident $(, $(#[$whys:meta])* $rung:ident)+ $(,)?) => {
        $(#[$question])*
        #[inline]
        pub fn $probe<X: ?Sized>(_: &X) -> $top<X> {
            $top(core::marker::PhantomData)
        }

        ladder!(@rungs $(#[$why])* $top $(, $(#[$whys])* $rung)+);
    };
    (@rungs $(#[$why:meta])* $last:ident) => {
        $(#[$why])*
        pub struct $last<X: ?Sized>(pub(crate) core::marker::PhantomData<fn(&X)>);
    };
    (@rungs $(#[$why:meta])* $rung:ident, $(#[$next_why:meta])* $next:ident $($lower:tt)*) => {
        ladder!(@rungs $(#[$why])* $rung);
        ladder!(@rungs $(#[$next_why])* $next $($lower)*);
        $crate::ladder::in_turn!([] $rung<X>, $next<X>);
    };
}

/// Makes each rung deref to the next.
macro_rules! in_turn {
    (@one [$($generics:tt)*] $upper:ty, $lower:ty, $name:ident) => {
        impl<$($generics)* X: ?Sized> core::ops::Deref for $upper {
            type Target = $lower;

            #[inline]
            fn deref(&self) -> &$lower {
                &$name(core::marker::PhantomData)
            }
        }
    };
    ($generics:tt $upper:ty, $name:ident<$($argument:ty),*> $(, $($lower:tt)*)?) => {
        $crate::ladder::in_turn!(@one $generics $upper, $name<$($argument),*>, $name);
        $crate::ladder::in_turn!($generics $name<$($argument),*>, $($($lower)*)?);
    };
    ($generics:tt $last:ty,) => {};
}
pub(crate) use {in_turn, ladder};

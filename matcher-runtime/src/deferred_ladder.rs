//! A ladder that is decided at the end of the user's function, when inference knows the types.
//!
//! A probe decides where it stands, and a type that is not known there passes its top rung. So a probe for a hash or for a
//! message would refuse this program, although the search itself needs neither:
//!
//! ```text
//! let mut seen = Vec::new();
//! assert_match!(&seen, ![.., a, .., b if a == b, ..]);
//! seen.push(String::new());
//! ```
//!
//! A **deferred ladder** is a trait, and the expansion passes it an unsuffixed `0` for each rung. As an `i32`, that takes the rung if
//! its bounds hold. As a `u32`, it goes on to the next. Where the bounds fail, the compiler infers `u32`. Where they hold, both
//! would do, and in the end the literal becomes an `i32`, as any does.
//!
//! Its answer comes too late for a method call or for another ladder. A type that is unknown even at the end comes from
//! arithmetic on literals, as in `-x`, so the top rungs must serve numbers.

/// The literals for the longest deferred ladder.
#[doc(hidden)]
#[macro_export]
macro_rules! __undecided {
    () => {
        $crate::__private::Undecided((0, (0, (0, (0, (0, (0, (0, (0, (0, (0, ())))))))))))
    };
}

/// The probes that need a deferred ladder are its methods. `N` is the list of the literals.
pub struct Undecided<N>(pub N);

/// The answer of the first rung, from this one on, that serves an `X`.
pub trait Decides<N, X: ?Sized> {
    type Answer;
}

/// Declares the rungs from the top, each with the types that it serves, and its answer. The last one serves all.
macro_rules! deferred_ladder {
    ($last:ident => $answer:ty;) => {
        pub struct $last;

        impl<N, X: ?Sized> $crate::deferred_ladder::Decides<N, X> for $last {
            type Answer = $answer;
        }
    };
    ($rung:ident: [$($generics:tt)*] $served:ty $(where [$($bounds:tt)*])? => $answer:ty; $next:ident $($lower:tt)*) => {
        pub struct $rung;

        impl<$($generics)*, N> $crate::deferred_ladder::Decides<(i32, N), $served> for $rung $(where $($bounds)*)? {
            type Answer = $answer;
        }

        impl<N, X: ?Sized> $crate::deferred_ladder::Decides<(u32, N), X> for $rung
        where
            $next: $crate::deferred_ladder::Decides<N, X>,
        {
            type Answer = <$next as $crate::deferred_ladder::Decides<N, X>>::Answer;
        }

        deferred_ladder!($next $($lower)*);
    };
}
pub(crate) use deferred_ladder;

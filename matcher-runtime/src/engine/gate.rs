//! Skipping the arms that a walk over their shared tests has ruled out.
//!
//! The arms are a balanced tree of [`Or`]. A [`Gate`] on a subtree looks at the bits of its arms:
//!
//! ```text
//! candidates 0000_0100    gate(0..8) opens;  gate(0..4) opens;  gate(4..8) stays shut
//! ```

use core::ops::{ControlFlow, Range};

use super::{Empty, Held, Memory, Meter, Or, Reduction, Sink, drain};
use crate::types::Either;
use crate::types::Type;

/// One bit for each arm that may match.
#[derive(Clone, Copy)]
pub struct Candidates<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Candidates<WORDS> {
    /// Takes out the first arm. Past the last, the number is that of no arm.
    #[inline(always)]
    pub fn pop(&mut self) -> usize {
        for (word, bits) in self.0.iter_mut().enumerate() {
            if *bits != 0 {
                let first = word * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                return first;
            }
        }
        usize::MAX
    }

    #[inline(always)]
    fn has_any(&self, arms: &Range<usize>) -> bool {
        (arms.start / 64..arms.end.div_ceil(64)).any(|word| {
            let from = |arm: usize| u64::MAX.unbounded_shl(arm.saturating_sub(word * 64) as u32);
            self.0[word] & from(arms.start) & !from(arms.end) != 0
        })
    }
}

/// Runs a reduction only if one of its arms is a candidate.
///
/// Behind it, arms are compiled once: not inlined, and without `run`. That keeps builds quick.
#[derive(Clone)]
pub struct Gate<R> {
    pub(crate) reduction: R,
    arms: Range<usize>,
}

#[inline]
pub fn gate<R, O>(arms: Range<usize>, (reduction, output): (R, O)) -> (Gate<R>, O) {
    (Gate { reduction, arms }, output)
}

impl<I, O, R, const WORDS: usize> Reduction<(Candidates<WORDS>, I), O> for Gate<R>
where
    R: Reduction<(Candidates<WORDS>, I), O>,
{
    type Cursor = Option<R::Cursor>;
    type Memory = ();

    const LEAVES: usize = R::LEAVES;
    const AT_MOST_ONE: bool = R::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: (Candidates<WORDS>, I)) -> Self::Cursor {
        if state.0.has_any(&self.arms) { Some(self.reduction.start(state)) } else { None }
    }

    #[inline(never)]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, (): &mut (), meter: &mut M) -> Held<O> {
        match at {
            Some(at) => self.reduction.next(at, &mut { R::Memory::NEW }, meter),
            None => Empty,
        }
    }

    #[inline]
    fn initial(at: Self::Cursor) -> Option<(Candidates<WORDS>, I)> {
        R::initial(at?)
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.as_ref().is_none_or(R::is_spent)
    }

    #[inline]
    fn run<A, B, T: Sink<O, A, B>>(
        &self,
        state: (Candidates<WORDS>, I),
        memory: &mut (),
        folded: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        drain(self, (self.start(state), memory), folded, sink)
    }
}

type Eight<A, B, C, D, E, F, G, H> = Or<Or<Or<A, B>, Or<C, D>>, Or<Or<E, F>, Or<G, H>>>;
type Four<A, B, C, D> = Either<Either<A, B>, Either<C, D>>;

/// A gate on three levels of `or`, in one call. The borrow checker goes over all the arms for each call.
#[inline]
#[allow(clippy::too_many_arguments, clippy::type_complexity)]
pub fn gate8<A, B, C, D, E, F, G, H, S, T, U, V, W, X, Y, Z>(
    arms: Range<usize>,
    a: (A, Type<S>),
    b: (B, Type<T>),
    c: (C, Type<U>),
    d: (D, Type<V>),
    e: (E, Type<W>),
    f: (F, Type<X>),
    g: (G, Type<Y>),
    h: (H, Type<Z>),
) -> (Gate<Eight<A, B, C, D, E, F, G, H>>, Type<Either<Four<S, T, U, V>, Four<W, X, Y, Z>>>) {
    let reduction = Or(Or(Or(a.0, b.0), Or(c.0, d.0)), Or(Or(e.0, f.0), Or(g.0, h.0)));
    (Gate { reduction, arms }, Type::NEW)
}

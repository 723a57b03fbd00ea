//! Skipping the arms that a walk over their shared tests has ruled out.

use core::ops::{ControlFlow, Range};

use super::{Meter, Rule, Sink};

/// One bit for each arm that may match.
#[derive(Clone, Copy)]
pub struct Candidates<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Candidates<WORDS> {
    /// Takes out the first arm. Past the last, the number is that of no arm.
    #[inline(always)]
    pub fn pop(&mut self) -> usize {
        let mut first = usize::MAX;
        for word in (0..WORDS).rev() {
            if self.0[word] != 0 {
                first = word * 64 + self.0[word].trailing_zeros() as usize;
            }
        }
        if let Some(word) = self.0.get_mut(first / 64) {
            *word &= *word - 1;
        }
        first
    }

    #[inline(always)]
    fn has_any(&self, arms: &Range<usize>) -> bool {
        (arms.start / 64..arms.end.div_ceil(64)).any(|word| {
            let from = |arm: usize| u64::MAX.unbounded_shl(arm.saturating_sub(word * 64) as u32);
            self.0[word] & from(arms.start) & !from(arms.end) != 0
        })
    }
}

/// Runs a rule only if one of its arms is a candidate.
pub struct Gate<R> {
    pub(crate) rule: R,
    arms: Range<usize>,
}

#[inline]
pub fn gate<R, O>(arms: Range<usize>, (rule, output): (R, O)) -> (Gate<R>, O) {
    (Gate { rule, arms }, output)
}

impl<I, O, R, const WORDS: usize> Rule<(Candidates<WORDS>, I), O> for Gate<R>
where
    R: Rule<(Candidates<WORDS>, I), O>,
{
    type Cursor = Option<R::Cursor>;

    const AT_MOST_ONE: bool = R::AT_MOST_ONE;

    #[inline]
    fn start(&self, state: (Candidates<WORDS>, I)) -> Self::Cursor {
        if state.0.has_any(&self.arms) { Some(self.rule.start(state)) } else { None }
    }

    #[inline]
    fn next<M: Meter>(&self, at: &mut Self::Cursor, meter: &mut M) -> Option<O> {
        self.rule.next(at.as_mut()?, meter)
    }

    #[inline]
    fn is_spent(at: &Self::Cursor) -> bool {
        at.as_ref().is_none_or(R::is_spent)
    }

    #[inline]
    fn run<A, B>(
        &self,
        state: (Candidates<WORDS>, I),
        first: A,
        sink: &mut impl Sink<O, A, B>,
    ) -> ControlFlow<B, A> {
        if state.0.has_any(&self.arms) { self.rule.run(state, first, sink) } else { ControlFlow::Continue(first) }
    }
}

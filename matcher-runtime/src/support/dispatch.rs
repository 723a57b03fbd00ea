//! Skipping the arms that a walk over their shared tests has ruled out.

use super::Probe;
use crate::collections::{Collection, Source};
use crate::engine::{Then, Type, step};
use crate::matchers::shortcut::Ways;

/// One bit for each arm that may match.
pub type Candidates<const WORDS: usize> = [u64; WORDS];

type Gated<const WORDS: usize, S> = (Candidates<WORDS>, S);

/// Runs a rule only if one of the arms `FROM..TO` is a candidate.
#[inline]
#[allow(clippy::type_complexity)]
pub fn gate<const FROM: usize, const TO: usize, const WORDS: usize, S, R, O>(
    input: Type<Gated<WORDS, S>>,
    (rule, output): (R, O),
) -> (
    Then<
        crate::engine::Step<Gated<WORDS, S>, impl Fn(Gated<WORDS, S>) -> Option<Gated<WORDS, S>>>,
        R,
    >,
    O,
) {
    (Then(step(input, admit::<FROM, TO, WORDS, S>).0, rule), output)
}

#[inline(always)]
fn admit<const FROM: usize, const TO: usize, const WORDS: usize, S>(
    state: Gated<WORDS, S>,
) -> Option<Gated<WORDS, S>> {
    let mut any = 0;
    let mut word = FROM / 64;
    while word * 64 < TO {
        let below = |limit: usize| {
            if limit >= (word + 1) * 64 {
                u64::MAX
            } else {
                (1 << limit.saturating_sub(word * 64)) - 1
            }
        };
        any |= state.0[word] & below(TO) & !below(FROM);
        word += 1;
    }
    if any == 0 { None } else { Some(state) }
}

impl<W: Ways> Type<W> {
    #[inline]
    pub fn is_deterministic(self) -> bool {
        W::AT_MOST_ONE
    }
}

impl<M, C: Collection> Probe<(M, C), 0> {
    /// Whether a look ahead would read input that no arm may need.
    #[inline]
    pub fn is_lazy(&self) -> bool {
        C::Source::IS_LAZY
    }
}

impl<A> Probe<A, 1> {
    #[inline]
    pub fn is_lazy(&self) -> bool {
        false
    }
}

//! The hook on the choice of a row's second operand. Through it, `wide` learns how the first fits, and what the
//! rule compares.

use core::cell::{Cell, RefCell};
use core::ops::ControlFlow;
use core::task::Poll;

use crate::engine::{Choice, Choose, Empty, Hashes, Held, Meter, Sink};
use crate::matchers::shortcut::Ways;

/// A search in which the first pattern gets only the first operand.
#[derive(Default)]
pub struct Attempt {
    pub(super) has_first: Cell<bool>,
    /// In how many ways that has fitted.
    pub(super) ways: Cell<usize>,
    /// Whether the search only collects hashes, and tries no second operand.
    wants_hashes: bool,
    /// It becomes `None` if some value or key has no hash.
    hashes: RefCell<Option<Hashes>>,
}

impl Attempt {
    pub(super) fn for_hashes(hashes: Hashes) -> Self {
        Self { wants_hashes: true, hashes: Some(hashes).into(), ..Self::default() }
    }

    pub(super) fn into_hashes(self) -> Option<Hashes> {
        self.hashes.into_inner()
    }

    #[inline(never)]
    fn add_hashes<K, W: Ways, O>(&self, choice: &impl Choose<K, W, O>, at: &mut (K, W)) {
        self.hashes.borrow_mut().take_if(|hashes| !choice.add_hashes(at, hashes));
    }
}

#[derive(Clone, Copy)]
pub struct SecondOperand<'a, C>(C, Option<&'a Attempt>);

#[inline]
pub fn second_operand<C, O>(
    (choice, output): (Choice<C>, O),
    attempt: Option<&Attempt>,
) -> (Choice<SecondOperand<'_, C>>, O) {
    (Choice(SecondOperand(choice.0, attempt)), output)
}

impl<'a, C> SecondOperand<'a, C> {
    /// Counts a way of the first operand, which is exact where no second is tried. Gives the attempt in that case.
    #[inline]
    fn begin(&self) -> Option<&'a Attempt> {
        self.1
            .inspect(|attempt| attempt.ways.set(attempt.ways.get() + 1))
            .filter(|attempt| attempt.wants_hashes)
    }
}

impl<K, W: Ways, O, C: Choose<K, W, O>> Choose<K, W, O> for SecondOperand<'_, C> {
    type Cursor = C::Cursor;
    type Memory = C::Memory;

    #[inline]
    fn next<M: Meter>(
        &self,
        at: &mut (K, W),
        own: (&mut C::Cursor, &mut C::Memory),
        until: usize,
        meter: &mut M,
    ) -> Held<O> {
        let Some(attempt) = self.begin() else { return self.0.next(at, own, until, meter) };
        attempt.add_hashes(&self.0, at);
        Empty
    }

    #[inline]
    fn step(&self, at: &mut (K, W)) -> Poll<Option<O>> {
        self.0.step(at)
    }

    #[inline]
    fn fold<A, B, T: Sink<O, A, B>>(
        &self,
        at: (K, W),
        memory: &mut C::Memory,
        first: A,
        sink: &mut T,
    ) -> ControlFlow<B, A> {
        let Some(attempt) = self.begin() else { return self.0.fold(at, memory, first, sink) };
        attempt.add_hashes(&self.0, &mut { at });
        ControlFlow::Continue(first)
    }
}

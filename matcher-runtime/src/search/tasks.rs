//! Runs the tasks of a parallel search into rayon's consumer.
//!
//! A task may go on for long between two results. So it asks the consumer at each way whether that
//! has enough. For one that never has, such as `sum`, the question compiles to nothing.

use core::marker::PhantomData;
use core::ops::ControlFlow;

use rayon::iter::plumbing::{Consumer, Folder, UnindexedConsumer};

use super::divide::Divide;
use crate::engine::{Memory, Meter, Sink};
use crate::types::Type;

/// A consumer of tasks around one of results, and then the same for their folders.
pub(super) struct Tasks<'r, R, S, F, C> {
    reduction: &'r R,
    states: PhantomData<Type<S>>,
    body: &'r F,
    results: C,
}

impl<'r, R, S, F, C> Tasks<'r, R, S, F, C> {
    pub(super) fn new(reduction: &'r R, body: &'r F, results: C) -> Self {
        Self { reduction, states: PhantomData, body, results }
    }
}

impl<'r, I, O, T, R, F, C> Consumer<R::Cursor> for Tasks<'r, R, (I, O), F, C>
where
    R: Divide<I, O> + Sync,
    F: Fn(O) -> T + Sync,
    C: UnindexedConsumer<T>,
{
    type Folder = Tasks<'r, R, (I, O), F, Results<C::Folder, T>>;
    type Reducer = C::Reducer;
    type Result = C::Result;

    fn split_at(self, _: usize) -> (Self, Self, C::Reducer) {
        let (left, reducer) = (self.split_off_left(), self.to_reducer());
        (left, self, reducer)
    }

    fn into_folder(self) -> Self::Folder {
        Tasks::new(self.reduction, self.body, Results(Some(self.results.into_folder()), Type::NEW))
    }

    fn full(&self) -> bool {
        self.results.full()
    }
}

impl<I, O, T, R, F, C> UnindexedConsumer<R::Cursor> for Tasks<'_, R, (I, O), F, C>
where
    R: Divide<I, O> + Sync,
    F: Fn(O) -> T + Sync,
    C: UnindexedConsumer<T>,
{
    fn split_off_left(&self) -> Self {
        Self::new(self.reduction, self.body, self.results.split_off_left())
    }

    fn to_reducer(&self) -> C::Reducer {
        self.results.to_reducer()
    }
}

impl<I, O, T, R: Divide<I, O>, F: Fn(O) -> T, C: Folder<T>> Folder<R::Cursor>
    for Tasks<'_, R, (I, O), F, Results<C, T>>
{
    type Result = C::Result;

    fn consume(mut self, task: R::Cursor) -> Self {
        let _ = self.reduction.finish((task, &mut { R::Memory::NEW }), (), &mut self);
        self
    }

    fn complete(self) -> C::Result {
        self.results.0.expect("a folder is put back after each result").complete()
    }

    fn full(&self) -> bool {
        self.results.has_refused()
    }
}

impl<I, O, T, R, F: Fn(O) -> T, C: Folder<T>> Sink<O, (), ()>
    for Tasks<'_, R, (I, O), F, Results<C, T>>
{
    #[inline]
    fn accept(&mut self, (): (), state: O) -> ControlFlow<()> {
        self.results.0 = self.results.0.take().map(|folder| folder.consume((self.body)(state)));
        self.proceed()
    }

    #[inline]
    fn meter(&mut self) -> impl Meter {
        &mut self.results
    }

    #[inline]
    fn proceed(&mut self) -> ControlFlow<()> {
        if self.results.has_refused() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// A folder, as the meter that refuses once it is full.
pub(super) struct Results<C, T>(Option<C>, Type<T>);

impl<C: Folder<T>, T> Meter for Results<C, T> {
    const COUNTS: bool = false;
    const IS_PARALLEL: bool = true;

    #[inline]
    fn allows_step(&mut self) -> bool {
        !self.has_refused()
    }

    #[inline]
    fn has_refused(&self) -> bool {
        self.0.as_ref().is_some_and(C::full)
    }
}

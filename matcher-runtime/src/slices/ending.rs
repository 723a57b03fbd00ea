//! `snoc` needs the end of its target. A stream is read one item a step, since it may have none.

use core::task::Poll;

use crate::collections::{Collection, Iter, Rest, Source, Stream, View};
use crate::ladder::ladder;
use crate::matchers::shortcut::Ways;
use crate::matchers::{Auto, List};

/// A target that may be endless.
pub trait MayBeEndless {}

impl<I: Iterator> MayBeEndless for Stream<I> {}
impl<T: MayBeEndless> MayBeEndless for &T {}
impl<S: Source + MayBeEndless> MayBeEndless for View<S> {}
impl<S: MayBeEndless, K> MayBeEndless for Rest<S, K> {}

/// A stream that the search owns. A copy of it would keep each item that is read.
pub trait OwnedStream {}

impl<I: Iterator> OwnedStream for Stream<I> {}
impl<S: Source + MayBeEndless> OwnedStream for View<S> {}

ladder! {
    /// When is `snoc` called?
    ending: AfterReading, AtOnce
}

macro_rules! after_reading {
    ($([$($generics:tt)*] $matcher:ty),*) => {$(
        impl<C: Collection + MayBeEndless, $($generics)*> AfterReading<($matcher, C)> {
            #[inline]
            pub fn at_the_end<W>(&self, atom: ($matcher, C), open: fn(($matcher, C)) -> W) -> AtTheEnd<$matcher, C, C::Sequence, W> {
                AtTheEnd { unread: atom.1.clone().items(), atom: Some(atom), open }
            }
        }
    )*};
}

after_reading!([] Auto, [M] List<M>);

impl<A> AtOnce<A> {
    #[inline]
    pub fn at_the_end<W>(&self, atom: A, open: impl FnOnce(A) -> W) -> W {
        open(atom)
    }
}

/// The one way of a constructor that is called once its target is read.
pub struct AtTheEnd<M, C, S: Source, W> {
    unread: Iter<S>,
    atom: Option<(M, C)>,
    open: fn((M, C)) -> W,
}

impl<M: Clone, C: Clone, S: Source, W> Clone for AtTheEnd<M, C, S, W> {
    fn clone(&self) -> Self {
        Self { unread: self.unread.clone(), atom: self.atom.clone(), open: self.open }
    }
}

impl<M, C, S: Source, W: Iterator> Iterator for AtTheEnd<M, C, S, W> {
    type Item = W::Item;

    fn next(&mut self) -> Option<W::Item> {
        (self.open)(self.atom.take()?).next()
    }
}

impl<M, C, S: Source, W: Iterator> Ways for AtTheEnd<M, C, S, W> {
    fn step(&mut self) -> Poll<Option<W::Item>> {
        match self.unread.next() {
            Some(_) => Poll::Pending,
            None => Poll::Ready(self.next()),
        }
    }
}

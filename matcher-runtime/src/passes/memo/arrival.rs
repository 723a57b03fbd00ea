//! Lets a memo stand where the pattern has no choice, but where the search can come by several routes:
//! after a `|`, or after a repetition of a loop. It adds a choice with one way, which gives the position in
//! the list.

use super::counts::RepetitionKey;
use crate::collections::Sequence;
use crate::ladder::ladder;
use crate::matchers::runs::HasPlace;
use crate::matchers::shortcut::Ways;
use crate::matchers::{List, Span};

ladder! {
    /// Does this matching atom have a position?
    arriving: InAList, Elsewhere
}

impl<M, S: Sequence> InAList<(List<M>, S)> {
    #[inline]
    pub fn position(&self, list: &(List<M>, S), key: RepetitionKey) -> (Here, Arrival) {
        (Here, Arrival::new(list.place(), key, S::IS_LAZY))
    }

    /// A small number that tells it from the other suffixes of its list.
    #[inline]
    pub fn left(&self, (_, list): &(List<M>, S)) -> Option<usize> {
        let places = list.places_to_cut(&list.start())?;
        Some(if S::IS_LAZY { places.next } else { places.all.end - places.next })
    }
}

impl<A> Elsewhere<A> {
    #[inline]
    pub fn position(&self, _: &A, _: RepetitionKey) -> (Here, Arrival) {
        (Here, Arrival { place: None, is_lazy: false, is_open: true })
    }

    #[inline]
    pub fn left(&self, _: &A) -> Option<usize> {
        None
    }
}

/// The matcher of such a position.
#[derive(Clone, Copy)]
pub struct Here;

impl Here {
    #[inline]
    pub fn arrive(self, ways: Arrival) -> Arrival {
        ways
    }
}

#[derive(Clone)]
pub struct Arrival {
    place: Option<usize>,
    is_lazy: bool,
    is_open: bool,
}

impl Arrival {
    #[inline]
    pub(super) fn new(place: Option<usize>, key: RepetitionKey, is_lazy: bool) -> Self {
        Self { place: place.and_then(|place| key.place(place)), is_lazy, is_open: true }
    }
}

impl Iterator for Arrival {
    type Item = ();

    #[inline]
    fn next(&mut self) -> Option<()> {
        core::mem::take(&mut self.is_open).then_some(())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.is_open.into()))
    }
}

impl Ways for Arrival {
    const AT_MOST_ONE: bool = true;
    const IS_FREE: bool = true;

    #[inline]
    fn span(&self) -> Option<Span> {
        let place = self.place?;
        Some(Span {
            origin: 0,
            list: place..place,
            ways: place..place,
            next: place,
            is_lazy: self.is_lazy,
            widest: 1,
        })
    }
}

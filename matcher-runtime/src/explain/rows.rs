//! Which element patterns of an unordered slice, its **rows**, have found no element of their own.
//!
//! The search stops at the first row that it cannot serve. So for the one collection that is blamed,
//! each row is tried on each element. A user's code still gets only what the search would give it: an
//! element that the earlier rows can spare.

use alloc::{string::String, vec, vec::Vec};
use core::marker::PhantomData;

use super::matching::assign;
use crate::collections::{Collection, Iter, Source, Unordered};
use crate::ladder::ladder;
use crate::matchers::{Auto, Bag, Distinct, Length, Multiset, Set};

/// For each element, the row that has it. Then the rows that have none.
type Matching = (Vec<Option<usize>>, Vec<usize>);

#[derive(Default)]
pub struct RowFits {
    len: usize,
    /// Whether the search passes over some elements, since they equal earlier ones. Which, depends on the way.
    has_skipped: bool,
    /// For each row so far, whether each element fits it. None if that is not known.
    fits: Vec<Option<Vec<bool>>>,
    /// That of those rows, once it is asked for.
    matching: Option<Matching>,
    /// The verdicts on the row in progress, of which the last is open.
    current: Vec<bool>,
    is_unknown: bool,
}

impl RowFits {
    /// No row may take the element `except`.
    fn matching(&self, except: Option<usize>) -> Matching {
        let mut owners = vec![None; self.len];
        let fits = |row: usize, at| {
            Some(at) != except && self.fits[row].as_ref().is_some_and(|fits| fits[at])
        };
        let unserved =
            Vec::from_iter((0..self.fits.len()).filter(|&row| !assign(row, &mut owners, fits)));
        (owners, unserved)
    }

    // The search calls the next four as tests, so each gives whether it goes on.

    /// The row is about to be tried on the next element, or is known not to be.
    pub fn begins(&mut self, is_tried: bool) -> bool {
        self.is_unknown |= !is_tried;
        self.current.push(true);
        true
    }

    /// Whether the plain search would give this element to this row.
    pub fn is_reached(&mut self) -> bool {
        if self.has_skipped {
            self.is_unknown = true;
            return false;
        }
        let (owners, unserved) = self.matching.take().unwrap_or_else(|| self.matching(None));
        let element = self.current.len() - 1;
        let is_reached = unserved.is_empty()
            && (owners[element].is_none() || self.matching(Some(element)).1.is_empty());
        self.is_unknown |= !unserved.is_empty();
        self.matching = Some((owners, unserved));
        is_reached
    }

    pub fn does_not_fit(&mut self) -> bool {
        self.current.last_mut().into_iter().for_each(|fits| *fits = false);
        false
    }

    /// Ends the row if this was its last element.
    pub fn ends(&mut self) -> bool {
        let is_last = self.current.len() == self.len;
        if is_last {
            let is_known = !core::mem::take(&mut self.is_unknown);
            self.fits.push(Some(core::mem::take(&mut self.current)).filter(|_| is_known));
            self.matching = None;
        }
        is_last
    }

    /// The rows that have no partner, those of which that is not known, and the elements that have none.
    pub(super) fn outcome(mut self, texts: &[&str]) -> (Vec<String>, Vec<String>, Vec<usize>) {
        // In an empty collection no row has begun.
        self.fits.resize(texts.len(), Some(Vec::new()));
        let (owners, unserved) = self.matching(None);
        let (unserved, unknown): (Vec<_>, Vec<_>) =
            unserved.into_iter().partition(|&row| self.fits[row].is_some());
        let free = (0..self.len).filter(|&at| owners[at].is_none() && unknown.is_empty()).collect();
        let [unserved, unknown] =
            [unserved, unknown].map(|rows| rows.into_iter().map(|row| texts[row].into()).collect());
        (unserved, unknown, free)
    }
}

/// A matcher that takes the elements of a `C` in any order, each once.
pub trait TakesAny<C> {
    type Element: Clone;

    fn element(&self) -> Self::Element;

    fn skips_some(_all: &C) -> bool {
        false
    }
}

type Item<C> = <<C as Collection>::Sequence as Source>::Item;

macro_rules! bags {
    ($($bag:ident)*) => {$(
        impl<M: Clone, C: Collection> TakesAny<C> for $bag<M> where Self: Bag<Item<C>> {
            type Element = M;

            fn element(&self) -> M {
                self.0.clone()
            }

            fn skips_some(all: &C) -> bool {
                let seen = &mut Default::default();
                all.clone().items().any(|item| Self::previous(seen, &item, 0).is_some())
            }
        }
    )*};
}

bags!(Multiset Distinct);

impl<C: Collection<Source: Source<Order = Unordered>>> TakesAny<C> for Auto {
    type Element = Self;

    fn element(&self) -> Self {
        Self
    }
}

ladder! {
    /// Are the rows of a slice pattern on this matching atom examined?
    bagging: InAnyOrder, InOrder
}

/// A collection and the matcher of its elements. It has none if it is a stream, which would be kept.
#[derive(Clone)]
pub struct KeptCollection<M, C>(Option<(Set<M>, C)>, fn(&C) -> bool);

/// It stands for the matching atom `A`, which has no rows to examine, and may not be `Clone`.
pub struct NoCollection<A>(PhantomData<fn() -> A>);

impl<A> Clone for NoCollection<A> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

impl<M: TakesAny<C>, C: Collection> InAnyOrder<(M, C)> {
    #[inline]
    pub fn bag(&self, (matcher, target): &(M, C)) -> KeptCollection<M::Element, C> {
        let kept = (!C::Source::IS_LAZY).then(|| (Set(matcher.element()), target.clone()));
        KeptCollection(kept, M::skips_some)
    }

    #[inline]
    pub fn is_unordered(&self) -> bool {
        true
    }
}

impl<A> InOrder<A> {
    #[inline]
    pub fn bag(&self, _: &A) -> NoCollection<A> {
        NoCollection(PhantomData)
    }

    #[inline]
    pub fn is_unordered(&self) -> bool {
        false
    }
}

impl<M: Clone, C: Collection> KeptCollection<M, C> {
    #[inline]
    pub fn exists(&self) -> bool {
        self.0.is_some()
    }

    pub fn count(&self) -> Option<usize> {
        self.0.as_ref().map(|(_, all)| all.len_up_to(usize::MAX))
    }

    pub fn untried(&self) -> Option<RowFits> {
        let (_, all) = self.0.as_ref()?;
        Some(RowFits { len: self.count()?, has_skipped: self.1(all), ..RowFits::default() })
    }

    /// Under `Set`, each row sees every element.
    pub fn atom(&self) -> Option<(Set<M>, C)> {
        self.0.clone()
    }

    pub fn elements(&self) -> core::iter::Flatten<core::option::IntoIter<Iter<C::Sequence>>> {
        self.0.clone().map(|(_, all)| all.items()).into_iter().flatten()
    }
}

impl<A> NoCollection<A> {
    #[inline]
    pub fn exists(&self) -> bool {
        false
    }

    pub fn count(&self) -> Option<usize> {
        None
    }

    pub fn untried(&self) -> Option<RowFits> {
        None
    }

    pub fn atom(&self) -> Option<A> {
        None
    }

    pub fn elements(&self) -> core::iter::Empty<()> {
        core::iter::empty()
    }
}

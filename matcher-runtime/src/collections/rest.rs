//! What is left of a multiset while a pattern takes it apart.

use core::fmt;

use super::{Collection, Container, Source, Taken, View};

/// A source less a few elements. It allocates nothing, and becomes a [`View`]
/// only where a variable or a loop needs one type for every depth.
#[derive(Clone)]
pub struct Rest<S, K> {
    pub(crate) source: S,
    pub(crate) taken: K,
    /// The id of the element that was drawn last, which a `Set` does not take.
    pub(crate) drawn: usize,
}

impl<S> Rest<S, [usize; 0]> {
    #[inline]
    pub(crate) fn new(source: S) -> Self {
        Self { source, taken: [], drawn: 0 }
    }
}

impl<S: Source, K: Taken> Rest<S, K> {
    #[inline]
    pub(crate) fn into_view(self) -> View<S::Base> {
        self.source.into_view().without(self.taken.ids())
    }

    /// The length, or `limit` if that is less.
    #[inline]
    pub(crate) fn len_up_to(&self, limit: usize) -> usize {
        let taken = self.taken.count();
        self.source.len_up_to(limit.saturating_add(taken)) - taken
    }
}

#[diagnostic::do_not_recommend]
impl<S: Source, K: Taken> Collection for Rest<S, K> {
    type Item = S::Item;
    type Source = S;
    type Taken = K;
    type Sequence = View<S::Base>;

    #[inline]
    fn into_rest(self) -> Self {
        self
    }

    #[inline]
    fn into_sequence(self) -> Self::Sequence {
        self.into_view()
    }
}

impl<S: Source, K: Taken> Container for Rest<S, K> {
    type Form = S::Form;
    type Source<'a>
        = View<S::Base>
    where
        Self: 'a;

    #[inline]
    fn source(&self) -> View<S::Base> {
        self.clone().into_view()
    }
}

impl<S: Source<Item: fmt::Debug>, K: Taken> fmt::Debug for Rest<S, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.source().fmt(f)
    }
}

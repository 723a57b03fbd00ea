//! A collection of references, read as a collection of what they point to.
//! With it, `#[x, y]` works where `x` and `y` are bound elements.

use super::source::base_source;
use super::{Container, Parts, Source, View, Whole};

#[derive(Clone)]
pub struct Referents<S>(pub(crate) S);

impl<'e, T: 'e, C: Container<Form = Whole<&'e T>> + ?Sized> Container for Referents<&C> {
    type Form = Whole<T>;
    type Source<'a>
        = ReferentSource<'e, C::Source<'a>, T>
    where
        Self: 'a;

    #[inline]
    fn source(&self) -> Self::Source<'_> {
        ReferentSource(self.0.source(), core::marker::PhantomData)
    }
}

pub struct ReferentSource<'e, S, T>(S, core::marker::PhantomData<&'e T>);

impl<S: Clone, T> Clone for ReferentSource<'_, S, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<'e, T, S: Source<Form = Whole<&'e T>>> Source for ReferentSource<'e, S, T> {
    type Item = &'e T;
    type Form = Whole<T>;
    type Cursor = S::Cursor;
    type Order = S::Order;

    const IS_LAZY: bool = S::IS_LAZY;

    base_source!();

    #[inline]
    fn parts(item: &Self::Item) -> Parts<'_, Whole<T>> {
        (item, &())
    }

    #[inline]
    fn start(&self) -> S::Cursor {
        self.0.start()
    }

    #[inline]
    fn advance(&self, at: &mut S::Cursor) -> Option<(usize, &'e T)> {
        let (id, item) = self.0.advance(at)?;
        Some((id, *S::parts(&item).0))
    }

    #[inline]
    fn known_len(&self) -> Option<usize> {
        self.0.known_len()
    }
}

//! Comparing two collections' elements by an element matcher.

use alloc::vec::Vec;

use super::Equals;
use super::comparison::{Comparison, MakeMatcher};
use super::partners::{Pairing, Partners, pair_off};
use super::tuple::OfEntries;
use crate::collections::{Container, Entry, Form, Iter, Parts, Source, Whole};

#[diagnostic::on_unimplemented(message = "the matcher `{Self}` cannot compare these elements")]
pub trait EqualElements<F: Form, G: Form> {
    fn equal_elements(&self, target: Parts<'_, F>, value: Parts<'_, G>) -> bool;

    #[inline]
    fn are_trivial() -> bool {
        false
    }

    const DESCEND: bool = false;

    #[inline]
    fn compare_elements<'t>(
        make: impl MakeMatcher<Self> + 't,
        target: Parts<'t, F>,
        value: Parts<'t, G>,
        _: &mut Comparison<'t>,
    ) -> bool
    where
        Self: Sized + 't,
    {
        make().equal_elements(target, value)
    }
}

impl<M: Equals<T, V>, T, V> EqualElements<Whole<T>, Whole<V>> for M {
    #[inline]
    fn equal_elements(&self, (target, ()): (&T, &()), (value, ()): (&V, &())) -> bool {
        self.equals(target, value)
    }

    #[inline]
    fn are_trivial() -> bool {
        M::is_trivial()
    }

    const DESCEND: bool = M::DESCENDS;

    #[inline]
    fn compare_elements<'t>(
        make: impl MakeMatcher<Self> + 't,
        target: (&'t T, &'t ()),
        value: (&'t V, &'t ()),
        comparison: &mut Comparison<'t>,
    ) -> bool
    where
        Self: 't,
    {
        M::compare_within(make, target.0, value.0, comparison)
    }
}

impl<M, A, B, X, Y> EqualElements<Entry<A, B>, Entry<X, Y>> for M
where
    M: Clone + OfEntries<Keys: Equals<A, X>, Values: Equals<B, Y>>,
{
    #[inline]
    fn equal_elements(&self, target: (&A, &B), value: (&X, &Y)) -> bool {
        let (keys, values) = self.clone().split();
        keys.equals(target.0, value.0) && values.equals(target.1, value.1)
    }

    const DESCEND: bool = M::Keys::DESCENDS || M::Values::DESCENDS;

    #[inline]
    fn compare_elements<'t>(
        make: impl MakeMatcher<Self> + 't,
        target: (&'t A, &'t B),
        value: (&'t X, &'t Y),
        comparison: &mut Comparison<'t>,
    ) -> bool
    where
        Self: 't,
    {
        M::Keys::compare_within(move || make().split().0, target.0, value.0, comparison)
            && M::Values::compare_within(move || make().split().1, target.1, value.1, comparison)
    }
}

impl<M: EqualElements<Entry<A, B>, Entry<X, Y>>, A, B, X, Y>
    EqualElements<Entry<A, B>, Whole<(X, Y)>> for M
{
    #[inline]
    fn equal_elements(&self, target: (&A, &B), (value, ()): (&(X, Y), &())) -> bool {
        M::equal_elements(self, target, (&value.0, &value.1))
    }
}

impl<M: EqualElements<Entry<A, B>, Entry<X, Y>>, A, B, X, Y>
    EqualElements<Whole<(A, B)>, Entry<X, Y>> for M
{
    #[inline]
    fn equal_elements(&self, (target, ()): (&(A, B), &()), value: (&X, &Y)) -> bool {
        M::equal_elements(self, (&target.0, &target.1), value)
    }
}

#[inline]
pub(super) fn equal_items<S: Source, V: Source>(
    matcher: &impl EqualElements<S::Form, V::Form>,
    target: &S::Item,
    value: &V::Item,
) -> bool {
    matcher.equal_elements(S::parts(target), V::parts(value))
}

#[inline]
fn lengths_differ(target: &impl Source, value: &impl Source) -> bool {
    target.known_len().zip(value.known_len()).is_some_and(|(ours, theirs)| ours != theirs)
}

/// Passes the elements of `value` at `at`. False at the first that differs.
#[inline]
pub(super) fn strip_prefix<S: Source, V: Source>(
    matcher: &impl EqualElements<S::Form, V::Form>,
    target: &S,
    at: &mut S::Cursor,
    value: V,
) -> bool {
    Iter::new(value).all(|wanted| {
        target.advance(at).is_some_and(|(_, item)| equal_items::<S, V>(matcher, &item, &wanted))
    })
}

#[inline]
pub(super) fn equal_lists<S: Source, V: Source>(
    matcher: &impl EqualElements<S::Form, V::Form>,
    target: S,
    value: V,
) -> bool {
    let mut at = target.start();
    !lengths_differ(&target, &value)
        && strip_prefix(matcher, &target, &mut at, value)
        && target.advance(&mut at).is_none()
}

pub(super) fn equal_multisets<S: Source, V: Source>(
    matcher: &impl EqualElements<S::Form, V::Form>,
    target: S,
    value: V,
) -> bool {
    if lengths_differ(&target, &value) {
        return false;
    }
    // In step, since one of the two may be endless.
    let (mut targets, mut values) = (Iter::new(target), Iter::new(value));
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    loop {
        match (targets.next(), values.next()) {
            (Some(item), Some(value)) => _ = (ours.push(item), theirs.push(value)),
            (None, None) => break,
            _ => return false,
        }
    }
    pair_off(ours.len(), |item, value| equal_items::<S, V>(matcher, &ours[item], &theirs[value]))
}

pub(super) fn equal_sets<S: Source, V: Source>(
    matcher: &impl EqualElements<S::Form, V::Form>,
    target: S,
    value: V,
) -> bool {
    let (targets, values) = (Iter::new(target), Iter::new(value));
    let equal = |item: &_, value: &_| equal_items::<S, V>(matcher, item, value);
    if !S::IS_LAZY && !V::IS_LAZY {
        let (targets, values) = (Vec::from_iter(targets), Vec::from_iter(values));
        let mut partners = Partners::new(Pairing::Covering, (targets.len(), values.len()));
        return partners.decide(|item, value| equal(&targets[item], &values[value]));
    }
    let within = || targets.clone().all(|item| values.clone().any(|value| equal(&item, &value)));
    let covers = || values.clone().all(|value| targets.clone().any(|item| equal(&item, &value)));
    // Searching an endless side for a missing element would not end, so that goes last.
    (!V::IS_LAZY || covers()) && within() && (V::IS_LAZY || covers())
}

/// Compares two collections as a part of two terms: in order, or by a pairing. Gives `None` if they
/// hold no terms.
#[inline]
pub(super) fn compare_collections<'t, M, T, V>(
    make: impl MakeMatcher<M> + 't,
    pairing: Option<Pairing>,
    (target, value): (&'t T, &'t V),
    comparison: &mut Comparison<'t>,
) -> Option<bool>
where
    M: EqualElements<T::Form, V::Form> + 't,
    T: Container + ?Sized,
    V: Container + ?Sized,
{
    let (targets, values) = target.lent().zip(value.lent()).filter(|_| M::DESCEND)?;
    let lens = (targets.len(), values.len());
    let Some(pairing) = pairing else {
        let equal = |(target, value)| M::compare_elements(make, target, value, comparison);
        return Some(lens.0 == lens.1 && targets.zip(values).all(equal));
    };
    let (targets, values) = (Vec::from_iter(targets), Vec::from_iter(values));
    Some(comparison.pair_off(pairing, lens, move |target, value, comparison| {
        M::compare_elements(make, targets[target], values[value], comparison)
    }))
}

/// The items of [`Equals`] that pass a comparison on to a collection's elements.
macro_rules! compared_by_elements {
    ($pairing:expr) => {
        const DESCENDS: bool = M::DESCEND;

        #[inline]
        fn compare_within<'t>(
            make: impl MakeMatcher<Self> + 't,
            target: &'t T,
            value: &'t V,
            comparison: &mut Comparison<'t>,
        ) -> bool
        where
            Self: 't,
        {
            super::elements::compare_collections(
                move || make().0,
                $pairing,
                (target, value),
                comparison,
            )
            .unwrap_or_else(|| make().equals(target, value))
        }
    };
}
pub(super) use compared_by_elements;

/// The next element that is free and equals the value.
#[inline]
pub(super) fn next_equal<M: Equals<T, V>, S: Source<Form = Whole<T>>, T, V: ?Sized>(
    matcher: &M,
    source: &S,
    at: &mut S::Cursor,
    value: &V,
    is_free: impl Fn(usize) -> bool,
) -> Option<(usize, S::Item)> {
    let is_equal = |item: &S::Item| matcher.equals(S::parts(item).0, value);
    if !(S::SKIMS && M::is_trivial()) {
        return source.find(at, |id, item| is_free(id) && is_equal(item));
    }
    loop {
        let (mut id, mut item) = source.advance(at)?;
        // After a miss, pass whole blocks, and then go one by one.
        if !is_equal(&item) {
            source.skim(at, |(element, ())| matcher.equals(element, value));
            (id, item) = source.find(at, |_, item| is_equal(item))?;
        }
        if is_free(id) {
            return Some((id, item));
        }
    }
}

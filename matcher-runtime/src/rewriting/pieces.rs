//! A template's **pieces**: its variables, literals and expressions, and how each becomes its field.
//!
//! This takes two steps, since a variable cannot be moved while the matched node is borrowed. First each
//! rung gives a piece, and the references to the subterms that it needs. Once those are moved out, the
//! piece is built.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::hints::{self, Follow};
use super::templates::{Becomes, ListField};
use super::uses::Need;
use super::{Context, Mark, Slot, size};
use crate::collections::Collection;
use crate::ladder::ladder;
use crate::terms::{AsTerm, Counted, Hint, Holder, Member, Operand, Term};

/// A piece that is a variable of the pattern, and one that is any other value.
pub struct Variable;
pub struct Computed;

/// A member of the family of `T` that a template can move.
pub trait Movable<T: Term>: Member<T> + Term + Clone {}

impl<T: Term, M: Member<T> + Term + Clone> Movable<T> for M {}

/// A field of subterms in containers. Its **outline** is all of it but the subterms.
pub trait Nest: Sized {
    type Term;
    type Outline;
    /// Whether that has keys, which are cloned. They may hold subterms too.
    const HAS_KEYS: bool = false;

    fn outline<'t>(&'t self, subterms: &mut Vec<&'t Self::Term>) -> Self::Outline;

    /// Takes the subterms from right to left.
    fn fill<T: Term + Clone>(
        outline: Self::Outline,
        slot: Slot<Self>,
        context: &mut Context<T>,
    ) -> Self
    where
        Self::Term: Movable<T>;
}

impl<H: Holder> Nest for H {
    type Term = H::Term;
    type Outline = ();

    fn outline<'t>(&'t self, subterms: &mut Vec<&'t H::Term>) {
        subterms.push(self.as_term());
    }

    fn fill<T: Term + Clone>((): (), slot: Slot<H>, context: &mut Context<T>) -> H
    where
        H::Term: Movable<T>,
    {
        build_taken(slot, context)
    }
}

macro_rules! nests {
    ($([$($key:ident: $bound:path)?] $nest:ty, $outline:ty, $has_keys:expr, |$this:ident, $inner:ident| $make:expr, $fill:expr;)*) => {$(
        impl<$($key: Clone + $bound,)? N: Nest> Nest for $nest {
            type Term = N::Term;
            type Outline = $outline;
            const HAS_KEYS: bool = $has_keys;

            fn outline<'t>(&'t self, subterms: &mut Vec<&'t N::Term>) -> $outline {
                let ($this, mut $inner) = (self, |inner: &'t N| inner.outline(subterms));
                $make
            }

            fn fill<T: Term + Clone>($this: $outline, slot: Slot<Self>, context: &mut Context<T>) -> Self
            where
                N::Term: Movable<T>,
            {
                let mut $inner = |outline| N::fill(outline, slot.content(), context);
                $fill
            }
        }
    )*};
}

fn backwards<A, B>(parts: Vec<A>, fill: impl FnMut(A) -> B) -> Vec<B> {
    let mut filled = Vec::from_iter(parts.into_iter().rev().map(fill));
    filled.reverse();
    filled
}

nests! {
    [] Option<N>, Option<N::Outline>, N::HAS_KEYS, |all, inner| all.as_ref().map(&mut inner), all.map(&mut inner);
    [] Vec<N>, Vec<N::Outline>, N::HAS_KEYS, |all, inner| all.iter().map(&mut inner).collect(), backwards(all, &mut inner);
    [] VecDeque<N>, Vec<N::Outline>, N::HAS_KEYS, |all, inner| all.iter().map(&mut inner).collect(), backwards(all, &mut inner).into();
    [K: Sized] (K, N), (K, N::Outline), true, |pair, inner| (pair.0.clone(), inner(&pair.1)), (pair.0, inner(pair.1));
    [K: Ord] BTreeMap<K, N>, Vec<(K, N::Outline)>, true,
        |all, inner| all.iter().map(|(key, value)| (key.clone(), inner(value))).collect(),
        backwards(all, |(key, value)| (key, inner(value))).into_iter().collect();
}

fn build_taken<F: Holder<Term: Movable<T>>, T: Term + Clone>(
    slot: Slot<F>,
    context: &mut Context<T>,
) -> F {
    OneSubterm(None, None).build(slot, context)
}

/// A variable that has been wanted, as a field.
#[inline(never)]
fn take_field<F: Holder<Term: Movable<T>>, T: Term + Clone>(
    follow: Option<Follow<T, F::Term>>,
    context: &mut Context<T>,
) -> (F, Mark) {
    if let (Some(follow), Need::Hints) = (follow, context.need) {
        return (F::own(context.take_hinted(follow)), Mark::Normal);
    }
    let (subterm, mark) = context.taken();
    (context.field_of(subterm), mark)
}

/// One subterm in a rule for `T`. It is already shared, or else wanted, and then it may have a hint.
pub struct OneSubterm<F: Holder, T>(Option<Counted<F::Term>>, Option<Follow<T, F::Term>>);
/// So many that are wanted.
pub struct Several(usize);
pub struct Outlined<F: Nest>(F::Outline);
pub struct MapPiece<K, N: Nest>(Vec<(K, N::Outline)>);
/// A term that the template knows nothing of.
pub struct NewTerm<M>(M);
/// Any other value or list, with how many of its subterms get a mark.
pub struct Value<F>(F, usize);

impl<F: Holder<Term: Movable<T>>, T: Term + Clone> OneSubterm<F, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn build(self, slot: Slot<F>, context: &mut Context<T>) -> F {
        let (field, mark) = match self.0 {
            Some(shared) => (F::hold(shared.into()), Mark::Normal),
            None => take_field(self.1, context),
        };
        context.mark(slot, context.height(), field.as_term(), Some(mark));
        field
    }
}

impl Several {
    #[inline]
    pub fn add_to<E: Holder<Term: Movable<T>>, T: Term + Clone>(
        self,
        backwards: &mut Vec<E>,
        slot: Slot<E>,
        context: &mut Context<T>,
    ) {
        backwards.reserve(self.0 + 1);
        backwards.extend((0..self.0).map(|_| build_taken(slot, context)));
    }

    pub fn build<F: ListField<Element: Holder<Term: Movable<T>>>, T: Term + Clone>(
        self,
        slot: Slot<F>,
        context: &mut Context<T>,
    ) -> F {
        backwards(alloc::vec![(); self.0], |()| build_taken(slot.content(), context)).into()
    }
}

impl<F: Nest> Outlined<F> {
    pub fn build<T: Term + Clone>(self, slot: Slot<F>, context: &mut Context<T>) -> F
    where
        F::Term: Movable<T>,
    {
        F::fill(self.0, slot, context)
    }
}

impl<K, N: Nest> MapPiece<K, N> {
    pub fn build<F: FromIterator<(K, N)>, T: Term + Clone>(
        self,
        slot: Slot<F>,
        context: &mut Context<T>,
    ) -> F
    where
        N::Term: Movable<T>,
    {
        backwards(self.0, |(key, inner)| (key, N::fill(inner, slot.content(), context)))
            .into_iter()
            .collect()
    }
}

#[inline]
fn build_new<F: Holder<Term: Term>, T: Term + Clone>(
    node: F::Term,
    slot: Slot<F>,
    context: &mut Context<T>,
) -> F {
    context.mark(slot, context.height(), &node, Some(Mark::Unknown));
    F::own(node)
}

impl<M: Term> NewTerm<M> {
    #[inline]
    pub fn build<F: Holder<Term = M>, T: Term + Clone>(
        self,
        slot: Slot<F>,
        context: &mut Context<T>,
    ) -> F {
        build_new(self.0, slot, context)
    }
}

pub struct NewTerms<M>(Vec<M>);

impl<M: Term> NewTerms<M> {
    pub fn add_to<E: Holder<Term = M>, T: Term + Clone>(
        self,
        backwards: &mut Vec<E>,
        slot: Slot<E>,
        context: &mut Context<T>,
    ) {
        backwards.extend(self.0.into_iter().rev().map(|node| build_new(node, slot, context)));
    }

    pub fn build<F: ListField<Element: Holder<Term = M>>, T: Term + Clone>(
        self,
        slot: Slot<F>,
        context: &mut Context<T>,
    ) -> F {
        backwards(self.0, |node| build_new(node, slot.content(), context)).into()
    }
}

impl<F> Value<F> {
    /// It is made before the matched node is gone, which may have to be measured.
    #[inline]
    fn opaque<E, T: Term + Clone>(
        value: F,
        is_copied: bool,
        slot: Slot<E>,
        context: &mut Context<T>,
    ) -> Self {
        context.opaque(slot, is_copied);
        Self(value, 0)
    }

    #[inline]
    pub fn build<T: Term + Clone>(self, slot: Slot<F>, context: &mut Context<T>) -> F {
        context.mark_unknown(slot, self.1);
        self.0
    }
}

impl<E> Value<Vec<E>> {
    #[inline]
    pub fn add_to<T: Term + Clone>(self, backwards: &mut Vec<E>, _: Slot<E>, _: &mut Context<T>) {
        backwards.extend(self.0.into_iter().rev());
    }
}

ladder!(@rungs MovedOwn, Moved, MovedList, MovedNest, MovedEntries, Given, Copied, GivenNest, AsGiven, Cloned, Converted, ClonedAndConverted, Listed, Mismatched);

/// How does this value, of this kind, become this field under rules for `T`?
#[inline]
pub fn piece<T: Term, K, F, V>(_: &Context<T>, _: K, _: Slot<F>, _: &V) -> MovedOwn<(T, K, F, V)> {
    MovedOwn(PhantomData)
}

/// A clone, whose nodes count against the limit.
fn copy<M: Term + Clone, T: Term>(node: &M, context: &mut Context<T>) -> M {
    context.used = context.used.saturating_add(size::<M>(node));
    node.clone()
}

type WantedOne<'t, M> = Option<&'t M>;
type WantedMany<'t, M> = Vec<&'t M>;

#[inline]
fn want_one<'t, M, T: Term>(node: &'t M, context: &mut Context<T>) -> WantedOne<'t, M> {
    context.need = Need::Search;
    Some(node)
}

fn want_all<'t, M, T: Term>(
    nodes: Vec<&'t M>,
    context: &mut Context<T>,
) -> (Several, WantedMany<'t, M>) {
    context.need = Need::Search;
    (Several(nodes.len()), nodes)
}

/// The method `piece` has a field's value, and `segment` some of its elements. With the hint `Path` come the matched
/// node, and whether the variable is apart from all earlier ones, so that moving it leaves those whole.
macro_rules! rungs {
    ($method:ident: $($rung:ident: [$($generics:tt)*] $kind:ty, $field:ty, $given:ty => $piece:ty,
        |$value:ident, $slot:pat_param, $hint:pat_param, $context:pat_param| $body:expr;)*) => {$(
        impl<'t, $($generics)*, T: Term + Clone> $rung<(T, $kind, $field, $given)> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(clippy::extra_unused_type_parameters)] // One call must fit all rungs.
            pub fn $method<Path: Hint>(&self, $value: $given, $slot: Slot<$field>, $hint: (&T, bool), $context: &mut Context<T>) -> $piece {
                $body
            }
        }
    )*};
}

rungs! { piece:
    MovedOwn: [F: Holder<Term = T>, P: AsTerm<Term = T>] Variable, F, &'t P => (OneSubterm<F, T>, WantedOne<'t, T>),
        |value, _, (matched, is_apart), context| {
            let node = value.as_term();
            if F::IS_COUNTED && let Some(owner) = hints::share::<Path, T>(matched, node) {
                (OneSubterm(Some(owner), None), None)
            } else if !F::IS_RC && is_apart && let Some(follow) = hints::path_to::<Path, T>(matched, node) {
                context.need = context.need.max(Need::Hints);
                (OneSubterm(None, Some(follow)), Some(node))
            } else {
                (OneSubterm(None, None), want_one(node, context))
            }
        };
    Moved: [F: Holder<Term: Movable<T>>, P: AsTerm<Term = F::Term>] Variable, F, &'t P => (OneSubterm<F, T>, WantedOne<'t, F::Term>),
        |value, _, _, context| (OneSubterm(None, None), want_one(value.as_term(), context));
    MovedList: [F: ListField<Element: Holder<Term = P::Term>>, C: Collection<Item = &'t P>, P: AsTerm<Term: Movable<T>> + 't] Variable, F, C => (Several, WantedMany<'t, P::Term>),
        |value, _, _, context| want_all(value.items().map(P::as_term).collect(), context);
    MovedNest: [F: Nest<Term: Movable<T>>] Variable, F, &'t F => (Outlined<F>, WantedMany<'t, F::Term>),
        |value, slot, _, context| {
            let mut subterms = Vec::new();
            if F::HAS_KEYS {
                context.opaque(slot, true);
            }
            (Outlined(value.outline(&mut subterms)), want_all(subterms, context).1)
        };
    MovedEntries: [F: FromIterator<(Key, N)>, C: Collection<Item = (&'t Key, &'t N)>, Key: Clone + 't, N: Nest<Term: Movable<T>> + 't] Variable, F, C => (MapPiece<Key, N>, WantedMany<'t, N::Term>),
        |value, slot, _, context| {
            let mut subterms = Vec::new();
            context.opaque(slot, true);
            let outline = value.items().map(|(key, inner)| (key.clone(), inner.outline(&mut subterms))).collect();
            (MapPiece(outline), want_all(subterms, context).1)
        };
    Given: [K, F: Holder<Term = V>, V] K, F, V => (NewTerm<V>, ()), |value, _, _, _| (NewTerm(value), ());
    Copied: [K, F: Holder<Term: Term + Clone>, P: AsTerm<Term = F::Term>] K, F, &'t P => (NewTerm<F::Term>, ()),
        |value, _, _, context| (NewTerm(copy(value.as_term(), context)), ());
    GivenNest: [K, F: Nest] K, F, F => (Value<F>, ()), |value, slot, _, context| {
        let mut subterms = Vec::new();
        if F::HAS_KEYS {
            context.opaque(slot, false);
        }
        let count = (value.outline(&mut subterms), subterms.len()).1;
        (Value(value, count), ())
    };
    AsGiven: [K, F] K, F, F => (Value<F>, ()), |value, slot, _, context| (Value::opaque(value, false, slot, context), ());
    Cloned: [K, F: Clone] K, F, &'t F => (Value<F>, ()), |value, slot, _, context| (Value::opaque(value.clone(), true, slot, context), ());
    Converted: [K, F: From<V>, V] K, F, V => (Value<F>, ()), |value, slot, _, context| (Value::opaque(value.into(), true, slot, context), ());
    ClonedAndConverted: [K, F: From<V>, V: Clone + 't] K, F, &'t V => (Value<F>, ()), |value, slot, _, context| (Value::opaque(value.clone().into(), true, slot, context), ());
    Listed: [K, F: ListField<Element: Holder<Term = M>>, V: IntoIterator<Item: Operand<M>>, M] K, F, V => (NewTerms<M>, ()),
        |value, _, _, _| (NewTerms(value.into_iter().map(Operand::into_term).collect()), ());
}

rungs! { segment:
    Moved: [E: Holder<Term: Movable<T>>, P: AsTerm<Term = E::Term>] Variable, E, &'t P => (Several, WantedOne<'t, E::Term>),
        |value, _, _, context| (Several(1), want_one(value.as_term(), context));
    MovedList: [E: Holder<Term = P::Term>, C: Collection<Item = &'t P>, P: AsTerm<Term: Movable<T>> + 't] Variable, E, C => (Several, WantedMany<'t, P::Term>),
        |value, _, _, context| want_all(value.items().map(P::as_term).collect(), context);
    MovedNest: [E: Nest<Term: Movable<T>> + 't, C: Collection<Item = &'t E>] Variable, E, C => (Outlined<Vec<E>>, WantedMany<'t, E::Term>),
        |value, slot, _, context| {
            let mut subterms = Vec::new();
            if E::HAS_KEYS {
                context.opaque(slot, true);
            }
            let outline = value.items().map(|element| element.outline(&mut subterms)).collect();
            (Outlined(outline), want_all(subterms, context).1)
        };
    Given: [K, E: Holder, V: IntoIterator<Item = E::Term>] K, E, V => (NewTerms<E::Term>, ()),
        |value, _, _, _| (NewTerms(value.into_iter().collect()), ());
    Copied: [K, E: Holder<Term: Term + Clone>, V: IntoIterator<Item = &'t P>, P: AsTerm<Term = E::Term> + 't] K, E, V => (NewTerms<E::Term>, ()),
        |value, _, _, context| (NewTerms(value.into_iter().map(|term| copy(term.as_term(), context)).collect()), ());
    AsGiven: [K, E, V: IntoIterator<Item = E>] K, E, V => (Value<Vec<E>>, ()),
        |value, slot, _, context| (Value::opaque(value.into_iter().collect(), false, slot, context), ());
    Cloned: [K, E: Clone + 't, V: IntoIterator<Item = &'t E>] K, E, V => (Value<Vec<E>>, ()),
        |value, slot, _, context| (Value::opaque(value.into_iter().cloned().collect(), true, slot, context), ());
}

impl<E: Nest> Outlined<Vec<E>> {
    pub fn add_to<T: Term + Clone>(
        self,
        backwards: &mut Vec<E>,
        slot: Slot<E>,
        context: &mut Context<T>,
    ) where
        E::Term: Movable<T>,
    {
        backwards.extend(self.0.into_iter().rev().map(|outline| E::fill(outline, slot, context)));
    }
}

#[allow(clippy::extra_unused_type_parameters)] // One call must fit all rungs.
impl<T: Term, K, F, V> Mismatched<(T, K, F, V)> {
    pub fn piece<Path>(
        &self,
        value: V,
        _: Slot<F>,
        _: (&T, bool),
        _: &mut Context<T>,
    ) -> (Value<F>, ())
    where
        V: Becomes<F>,
    {
        (Value(value.become_it(), 0), ())
    }

    pub fn segment<Path>(
        &self,
        value: V,
        _: Slot<F>,
        _: (&T, bool),
        _: &mut Context<T>,
    ) -> (Value<Vec<F>>, ())
    where
        V: Becomes<Vec<F>>,
    {
        (Value(value.become_it(), 0), ())
    }
}

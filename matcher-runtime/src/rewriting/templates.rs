//! Works out the type of each part of a template. A field gets its type from the constructor around it.

use alloc::collections::VecDeque;
use alloc::{boxed::Box, rc::Rc, sync::Arc, vec::Vec};
use core::marker::PhantomData;

use super::{Context, Made, Maker, Possible, Slot, WithEmpty};
use crate::collections::{Collected, Collection};
use crate::ladder::ladder;
use crate::terms::{AsTerm, Handle, Holder, MatcherOf, Member, Term};
use crate::types::Type;

#[inline]
pub fn term_of<M: MatcherOf>(_: &M) -> Type<M::Term> {
    Type::NEW
}

/// The compiler reports no use of what a missing method would give. So a type that is no term gets one error.
pub trait TypeOfATerm: Sized {
    #[inline]
    fn __type_of_a_term() -> Type<Self> {
        Type::NEW
    }
}

impl<T: Term> TypeOfATerm for T {}

impl<T> Type<T> {
    #[inline]
    pub fn referent(self, node: &T) -> &T {
        node
    }
}

ladder! {
    /// Is the variable of a `TEMPLATE*` what `x[]` has collected, or a segment?
    repeating: OfCollected, OfSegment
}

impl<T: Clone> OfCollected<Collected<T>> {
    #[inline]
    pub fn elements(&self, collected: &Collected<T>) -> impl Iterator<Item = T> + use<T> {
        collected.clone().into_iter()
    }
}

impl<C> OfSegment<C> {
    #[inline]
    pub fn elements(&self, segment: &C) -> impl Iterator<Item = C::Item> + use<C>
    where
        C: Collection,
    {
        segment.clone().items()
    }
}

#[inline]
pub fn right_side<T>(_: &T) -> Slot<Handle<T>> {
    Slot::ROOT
}

#[inline]
pub fn may_be_empty<A, T, M: Maker<A, T, Empty: WithEmpty>>(_: &M) {}

/// A field that a slice can stand in.
#[diagnostic::on_unimplemented(
    message = "this field is a `{Self}`, which is no list",
    label = "write a variable, a constructor or `#(value)`"
)]
pub trait ListField: From<Vec<Self::Element>> {
    type Element;
}

macro_rules! many {
    ($($list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<E> ListField for $list {
            type Element = E;
        }
    )*};
}
many!(Vec<E>, VecDeque<E>, Box<[E]>, Rc<[E]>, Arc<[E]>);

#[inline]
pub fn element_of<F: ListField>(list: Slot<F>) -> Slot<F::Element> {
    list.content()
}

#[inline]
pub fn empty_list<E>(_: Slot<E>) -> Vec<E> {
    Vec::new()
}

/// A list is built from right to left.
#[inline]
pub fn list_of<F: From<Vec<E>>, E, T: Term + Clone>(
    _: Slot<F>,
    mut backwards: Vec<E>,
    context: &mut Context<T>,
) -> F {
    context.count_list(backwards.len());
    backwards.reverse();
    backwards.into()
}

#[diagnostic::on_unimplemented(
    message = "these fields are a `{Self}`, and the template gives {N}",
    label = "write one template for each field"
)]
pub trait FieldSlots<const N: usize>: Sized {
    type Slots;

    fn slots(all: Slot<Self>) -> Self::Slots;
}

macro_rules! tuples {
    () => {};
    ($first:ident $count:literal $($other:ident $fewer:literal)*) => {
        #[diagnostic::do_not_recommend]
        impl<$first, $($other),*> FieldSlots<$count> for ($first, $($other,)*) {
            type Slots = (Slot<$first>, $(Slot<$other>,)*);

            #[inline]
            fn slots(all: Slot<Self>) -> Self::Slots {
                (all.field(0), $(all.field($count - $fewer),)*)
            }
        }
        tuples!($($other $fewer)*);
    };
}

#[diagnostic::do_not_recommend]
impl FieldSlots<0> for () {
    type Slots = ();

    #[inline]
    fn slots(_: Slot<()>) {}
}

tuples!(A 24 B 23 C 22 D 21 E 20 F 19 G 18 H 17 I 16 J 15 K 14 L 13 M 12 N 11 O 10 P 9 Q 8 R 7 S 6 T 5 U 4 V 3 W 2 X 1);

#[inline]
pub fn fields<A: FieldSlots<N>, const N: usize>(all: Slot<A>) -> A::Slots {
    A::slots(all)
}

/// A derived matcher. A type of its own has a method for each constructor, under the same name.
pub trait WithTemplates {
    type Constructors: Default;
}

/// A field that a constructor can stand in.
#[diagnostic::on_unimplemented(
    message = "this field is a `{Self}`, which has no constructors",
    label = "write a variable, a literal or `#(value)`"
)]
pub trait Constructed {
    type Constructors: Default;
    type Whole;
    type Made;

    fn from_made(made: Self::Made) -> Self;
}

#[diagnostic::do_not_recommend]
impl<F: Holder<Matcher: WithTemplates>> Constructed for F {
    type Constructors = <F::Matcher as WithTemplates>::Constructors;
    type Whole = F::Term;
    type Made = Made<F::Term>;

    #[inline]
    fn from_made((subterm, _): Self::Made) -> F {
        F::hold(subterm)
    }
}

#[diagnostic::do_not_recommend]
impl<E> Constructed for Option<E> {
    type Constructors = OfOption;
    type Whole = Self;
    type Made = Self;

    #[inline]
    fn from_made(made: Self) -> Self {
        made
    }
}

/// The constructors of an `Option`.
#[derive(Default)]
pub struct OfOption;

/// One of those. It is no node, so its content has the mark.
pub struct OptionMaker<A, E>(fn(A) -> Option<E>);

impl OfOption {
    #[inline]
    pub fn some<E, N>(self, _: Type<Option<E>>, _: &N) -> OptionMaker<(E,), E> {
        OptionMaker(|(content,)| Some(content))
    }

    #[inline]
    pub fn none<E, N>(self, _: Type<Option<E>>, _: &N) -> OptionMaker<(), E> {
        OptionMaker(|()| None)
    }
}

impl<A, E> Maker<A, Option<E>> for OptionMaker<A, E> {
    type Empty = Possible;

    #[inline]
    fn arguments<F>(&self, slot: Slot<F>) -> Slot<A> {
        slot.content()
    }

    #[inline]
    fn floor(&self, outer: usize, _: usize) -> usize {
        outer
    }

    #[inline]
    fn make(self, fields: A) -> Option<E> {
        self.0(fields)
    }
}

#[inline]
pub fn constructors<F: Constructed>(_: Slot<F>) -> (F::Constructors, Type<F::Whole>) {
    (Default::default(), Type::NEW)
}

/// The slot of a tuple's fields. Which of them are subterms is not known, so they get no marks.
#[inline]
pub fn tuple_fields<A>(tuple: Slot<A>) -> Slot<A> {
    tuple.below(0, None)
}

#[inline]
pub fn tuple_of<A, T: Term + Clone>(tuple: Slot<A>, fields: A, context: &mut Context<T>) -> A {
    context.opaque(tuple, false);
    fields
}

ladder!(@rungs Bare, Boxed, InRc, InArc, AsResult, OfAnother);

/// How does this field hold the variant or struct of Rust's own that a closure makes of a tuple `A`?
#[inline]
pub fn own_variant<F, A, V>(_: Slot<F>, _: &impl Fn(A) -> V) -> Bare<(F, A, V)> {
    Bare(PhantomData)
}

macro_rules! holders {
    ($($rung:ident: $field:ty, $hold:expr;)*) => {$(
        impl<A, V> $rung<($field, A, V)> {
            /// The slot of its fields, and how the field is made of it.
            #[inline]
            pub fn parts(&self, slot: Slot<$field>) -> (Slot<A>, impl Fn(V) -> $field + use<A, V>) {
                (slot.below(0, None), $hold)
            }
        }
    )*};
}

holders! {
    Bare: V, core::convert::identity;
    Boxed: Box<V>, Box::new;
    InRc: Rc<V>, Rc::new;
    InArc: Arc<V>, Arc::new;
    AsResult: Handle<V>, Handle::Owned;
}

impl<F, A, V> OfAnother<(F, A, V)> {
    pub fn parts(&self, slot: Slot<F>) -> (Slot<A>, fn(V) -> F)
    where
        V: Becomes<F>,
    {
        (slot.below(0, None), V::become_it)
    }
}

ladder!(@rungs OfTheFamily, OfAnotherType);

/// Does this field hold a node that the rules may have to look into?
#[inline]
pub fn holding<T: Term, F>(_: &Context<T>, _: Slot<F>) -> OfTheFamily<(T, F)> {
    OfTheFamily(PhantomData)
}

impl<T: Term + Clone, F: Holder<Term: Member<T> + Term>> OfTheFamily<(T, F)> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold(
        &self,
        slot: Slot<F>,
        start: usize,
        made: Made<F::Term>,
        context: &mut Context<T>,
    ) -> F {
        context.hold(slot, start, made)
    }
}

impl<T: Term, F> OfAnotherType<(T, F)> {
    #[inline]
    pub fn hold(&self, _: Slot<F>, _: usize, made: F::Made, _: &mut Context<T>) -> F
    where
        F: Constructed,
    {
        F::from_made(made)
    }
}

ladder!(@rungs Derived, NotDerived);

/// Is this the matcher that was derived for the term? No other method can then take a variant's name.
#[inline]
pub fn deriving<M, T>(_: &M, _: Type<T>) -> Derived<(M, T)> {
    Derived(PhantomData)
}

impl<M, T: AsTerm<Matcher = M>> Derived<(M, T)> {
    #[inline]
    pub fn is_derived(&self) -> bool {
        true
    }
}

impl<X> NotDerived<X> {
    #[inline]
    pub fn is_derived(&self) -> bool {
        false
    }
}

ladder! {
    /// Is this element a reference? The operands of a wide node are.
    addressing: Reference, NoReference
}

impl<'t, T> Reference<&'t T> {
    #[inline]
    pub fn address(&self, element: &&'t T) -> usize {
        core::ptr::from_ref(*element).addr()
    }
}

impl<X> NoReference<X> {
    #[inline]
    pub fn address(&self, _: &X) -> usize {
        0
    }
}

#[diagnostic::on_unimplemented(
    message = "this field is a `{F}`, and cannot be made of a `{Self}`",
    label = "give it a value of the field's type, or a reference to one"
)]
pub trait Becomes<F> {
    fn become_it(self) -> F;
}

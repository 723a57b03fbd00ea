//! A template's pieces: how a value becomes the field that it stands in.
//!
//! The type of each field comes down from the constructor above it. A piece is made while the matched
//! node is still borrowed, and built once the variables are out of that.

use alloc::collections::VecDeque;
use alloc::{boxed::Box, rc::Rc, sync::Arc, vec::Vec};
use core::marker::PhantomData;

use super::ladder::ladder;
use crate::collections::Collection;
use crate::engine::Type;
use crate::rewriting::{
    Built, Context, Guess, List, Maker, Route, State, Subject, Taken, Turn, Wants, WithEmpty, copy,
};
use crate::terms::{AsTerm, Counted, Handle, Holder, MatcherOf, Operand, Term};

#[inline]
pub fn term_of<M: MatcherOf>(_: &M) -> Type<M::Term> {
    Type::NEW
}

#[inline]
pub fn right_side<T>(_: &Context<'_, T>) -> Type<Handle<T>> {
    Type::NEW
}

#[inline]
pub fn may_be_empty<A, T, M: Maker<A, T, Empty: WithEmpty>>(_: &M) {}

/// A field that a slice can stand in.
#[diagnostic::on_unimplemented(
    message = "this field is a `{Self}`, which is no list",
    label = "write a variable, a constructor or `#(value)`"
)]
pub trait Many: From<Vec<Self::Element>> {
    type Element;
}

macro_rules! many {
    ($($list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<E> Many for $list {
            type Element = E;
        }
    )*};
}
many!(Vec<E>, VecDeque<E>, Box<[E]>, Rc<[E]>, Arc<[E]>);

#[inline]
pub fn element_of<F: Many>(_: Type<F>) -> Type<F::Element> {
    Type::NEW
}

#[diagnostic::on_unimplemented(
    message = "these fields are a `{Self}`, and the template gives {N}",
    label = "write one template for each field"
)]
pub trait Fields<const N: usize> {
    type Types;
    const TYPES: Self::Types;
}

macro_rules! tuples {
    () => {};
    ($first:ident $count:literal $($other:ident $fewer:literal)*) => {
        #[diagnostic::do_not_recommend]
        impl<$first, $($other),*> Fields<$count> for ($first, $($other,)*) {
            type Types = (Type<$first>, $(Type<$other>,)*);
            const TYPES: Self::Types = (Type::NEW, $(Type::<$other>::NEW,)*);
        }
        tuples!($($other $fewer)*);
    };
}

#[diagnostic::do_not_recommend]
impl Fields<0> for () {
    type Types = ();
    const TYPES: () = ();
}

tuples!(A 24 B 23 C 22 D 21 E 20 F 19 G 18 H 17 I 16 J 15 K 14 L 13 M 12 N 11 O 10 P 9 Q 8 R 7 S 6 T 5 U 4 V 3 W 2 X 1);

#[inline]
pub fn fields<A: Fields<N>, const N: usize>(_: Type<A>) -> A::Types {
    A::TYPES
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
    type Made = Handle<F::Term>;

    #[inline]
    fn from_made(made: Self::Made) -> F {
        F::hold(made)
    }
}

#[inline]
pub fn constructors<F: Constructed>(_: Type<F>) -> (F::Constructors, Type<F::Whole>) {
    (Default::default(), Type::NEW)
}

#[inline]
pub fn content_of<E>(_: Type<Option<E>>) -> Type<E> {
    Type::NEW
}

#[inline]
pub fn optional<E>(_: Type<Option<E>>, content: Option<Built<E>>) -> Built<Option<E>> {
    Built::opaque(content.map(|content| content.value))
}

#[inline]
pub fn tuple_of<A>(_: Type<A>, fields: A) -> Built<A> {
    Built::opaque(fields)
}

ladder!(@rungs OfTheRules, OfAnotherType);

/// Does this field hold a node that the rules can rewrite?
#[inline]
pub fn settling<T, F>(_: &Context<'_, T>, _: Type<F>) -> OfTheRules<(T, F)> {
    OfTheRules(PhantomData)
}

impl<T: Term + Clone, F: Holder<Term = T>> OfTheRules<(T, F)> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle(
        &self,
        context: &mut Context<'_, T>,
        built: Built<Handle<T>>,
        variant: usize,
        parent: Option<usize>,
    ) -> Built<F> {
        context.settle(built, variant, parent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant<'r>(
        &self,
        context: &mut Context<'r, T>,
        key: (usize, &'static str),
        build: impl FnOnce(&mut Context<'r, T>) -> Built<F>,
    ) -> Built<F> {
        context.constant(key, build)
    }
}

impl<T, F> OfAnotherType<(T, F)> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle(
        &self,
        _: &mut Context<'_, T>,
        built: Built<F::Made>,
        _: usize,
        _: Option<usize>,
    ) -> Built<F>
    where
        F: Constructed,
    {
        Built::opaque(F::from_made(built.value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant<'r>(
        &self,
        context: &mut Context<'r, T>,
        _: (usize, &'static str),
        build: impl FnOnce(&mut Context<'r, T>) -> Built<F>,
    ) -> Built<F> {
        build(context)
    }
}

/// A piece that is a variable of the pattern, and one that is any other value.
pub struct Variable;
pub struct Computed;

/// A piece that needs nothing of the matched node.
pub struct Ready<F>(Built<F>);
/// One that is a use of a variable.
pub enum Wanted<F: AsTerm> {
    Shared(Counted<F::Term>),
    At(Route, Turn),
    /// With the number of the use.
    Sought(usize),
}
/// The elements of a list or of a segment.
pub struct ReadyList<E>(Vec<Built<E>>);
pub struct WantedList<E>(usize, Type<E>);

impl<F> Ready<F> {
    #[inline]
    pub fn build<X, T: Term + Clone>(self, _: X, context: &mut Context<'_, T>) -> Built<F> {
        context.placing(self.0)
    }
}

impl<F: Holder<Term: Term + Clone>> Wanted<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn build<const N: usize>(
        self,
        (taken, subject): (&mut Taken<F::Term, N>, &mut Subject<'_, F::Term>),
        context: &mut Context<'_, F::Term>,
    ) -> Built<F> {
        match self {
            Self::Shared(owner) => Built::term(F::hold(owner.into()), State::NORMAL),
            Self::At(route, turn) => Built::term(
                F::hold(Handle::Owned(route.fetch(turn, subject, context))),
                State::NORMAL,
            ),
            Self::Sought(number) => Self::build_taken(number, taken, context),
        }
    }

    #[inline(never)]
    fn build_taken<const N: usize>(
        number: usize,
        taken: &mut Taken<F::Term, N>,
        context: &mut Context<'_, F::Term>,
    ) -> Built<F> {
        context.place(taken.one(number))
    }
}

impl<E> ReadyList<E> {
    #[inline]
    pub fn add_to<X, T: Term + Clone>(
        self,
        list: &mut List<E>,
        _: &mut X,
        context: &mut Context<'_, T>,
    ) {
        list.extend(self.0.into_iter().map(|element| context.placing(element)));
    }
}

impl<E: Holder<Term: Term + Clone>> WantedList<E> {
    #[inline]
    pub fn add_to<const N: usize>(
        self,
        list: &mut List<E>,
        taken: &mut Taken<E::Term, N>,
        context: &mut Context<'_, E::Term>,
    ) {
        list.extend(taken.several(self.0, list.len()).map(|element| context.place(element)));
    }
}

/// A whole list that is one variable.
pub struct WantedField<F>(usize, Type<F>);

impl<F: Many<Element: Holder<Term = T>>, T: Term + Clone> WantedField<F> {
    #[inline]
    pub fn build<const N: usize>(
        self,
        (taken, _): (&mut Taken<T, N>, &mut Subject<'_, T>),
        context: &mut Context<'_, T>,
    ) -> Built<F> {
        let mut list = List::new(Type::NEW);
        WantedList(self.0, Type::NEW).add_to(&mut list, taken, context);
        list.finish(self.1, context)
    }
}

ladder!(@rungs Moved, MovedList, NewTerm, CopiedTerm, AsGiven, Cloned, Converted, NewList, Mismatched);

/// How does this value, of this kind, become this field under rules for `T`?
#[inline]
pub fn piece<T, K, F, V>(_: &Context<'_, T>, _: K, _: Type<F>, _: &V) -> Moved<(T, K, F, V)> {
    Moved(PhantomData)
}

fn unknown<F: Holder>(node: F::Term) -> Built<F> {
    Built::term(F::hold(Handle::Owned(node)), State::UNKNOWN)
}

/// The number of a value in its template, and where the pattern suggests that a variable is.
type Use<'t, T> = (usize, Guess<'t, T>, Turn);

/// The method `piece` has a field's value, and `segment` some of its elements.
macro_rules! rungs {
    ($method:ident: $($rung:ident: [$($generics:tt)*] $kind:ty, $field:ty, $given:ty => $piece:ty $([$($bounds:tt)*])?,
        |$value:ident, $wants:pat_param, $number:pat_param, $context:pat_param| $body:expr;)*) => {$(
        impl<'t, $($generics)*, T: Term + Clone + 't> $rung<(T, $kind, $field, $given)> $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $method<const N: usize>(&self, $value: $given, $wants: &mut Wants<'t, T, N>, $number: Use<'_, T>, $context: &mut Context<'_, T>) -> $piece {
                $body
            }
        }
    )*};
}

rungs! { piece:
    Moved: [F: Holder<Term = T>, P: AsTerm<Term = T>] Variable, F, &'t P => Wanted<F>,
        |value, wants, (number, guess, turn), _| {
            if let Some(owner) = guess.owner(value.as_term()) {
                Wanted::Shared(owner)
            } else if let Some(route) = guess.route(turn) {
                wants.keeps_node = true;
                Wanted::At(route, turn)
            } else {
                wants.one(number, value.as_term());
                Wanted::Sought(number)
            }
        };
    MovedList: [F: Many<Element: Holder<Term = T>>, C: Collection<Item = &'t P>, P: AsTerm<Term = T> + 't] Variable, F, C => WantedField<F>,
        |value, wants, (number, ..), _| (wants.several(number, value.items().map(P::as_term)), WantedField(number, Type::NEW)).1;
    NewTerm: [K, F: Holder<Term = V>, V] K, F, V => Ready<F>, |value, _, _, _| Ready(unknown(value));
    CopiedTerm: ['v, K, F: Holder<Term: Term + Clone>, P: AsTerm<Term = F::Term>] K, F, &'v P => Ready<F>,
        |value, _, _, context| Ready(unknown(copy(value.as_term(), context.copies())));
    AsGiven: [K, F] K, F, F => Ready<F>, |value, _, _, _| Ready(Built::opaque(value));
    Cloned: ['v, K, F: Clone] K, F, &'v F => Ready<F>, |value, _, _, _| Ready(Built::opaque(value.clone()));
    Converted: [K, F: From<V>, V] K, F, V => Ready<F>, |value, _, _, _| Ready(Built::opaque(value.into()));
    NewList: [K, F: Many<Element: Holder>, V: IntoIterator<Item: Operand<<F::Element as AsTerm>::Term>>] K, F, V => Ready<F>,
        |value, _, _, _| Ready(Built::opaque(Vec::from_iter(value.into_iter().map(|term| unknown::<F::Element>(term.into_term()).value)).into()));
}

#[diagnostic::on_unimplemented(
    message = "this field is a `{F}`, and cannot be made of a `{Self}`",
    label = "give it a value of the field's type, or a reference to one"
)]
pub trait Becomes<F> {
    fn become_it(self) -> F;
}

impl<T, K, F, V> Mismatched<(T, K, F, V)> {
    pub fn piece<W>(&self, value: V, _: &mut W, _: Use<'_, T>, _: &mut Context<'_, T>) -> Ready<F>
    where
        V: Becomes<F>,
    {
        Ready(Built::opaque(value.become_it()))
    }

    pub fn segment<W>(
        &self,
        value: V,
        _: &mut W,
        _: Use<'_, T>,
        _: &mut Context<'_, T>,
    ) -> ReadyList<F>
    where
        V: Becomes<Vec<F>>,
    {
        ReadyList(value.become_it().into_iter().map(Built::opaque).collect())
    }
}

rungs! { segment:
    Moved: [E: Holder<Term = T>, P: AsTerm<Term = T>] Variable, E, &'t P => WantedList<E>,
        |value, wants, (number, ..), _| (wants.several(number, core::iter::once(value.as_term())), WantedList(number, Type::NEW)).1;
    MovedList: [E: Holder<Term = T>, C: Collection<Item = &'t P>, P: AsTerm<Term = T> + 't] Variable, E, C => WantedList<E>,
        |value, wants, (number, ..), _| (wants.several(number, value.items().map(P::as_term)), WantedList(number, Type::NEW)).1;
    NewTerm: [K, E: Holder, V: IntoIterator<Item = E::Term>] K, E, V => ReadyList<E>,
        |value, _, _, _| ReadyList(value.into_iter().map(unknown).collect());
    CopiedTerm: ['v, K, E: Holder<Term: Term + Clone>, V: IntoIterator<Item = &'v P>, P: AsTerm<Term = E::Term> + 'v] K, E, V => ReadyList<E>,
        |value, _, _, context| ReadyList(value.into_iter().map(|term| unknown(copy(term.as_term(), context.copies()))).collect());
    AsGiven: [K, E, V: IntoIterator<Item = E>] K, E, V => ReadyList<E>, |value, _, _, _| ReadyList(value.into_iter().map(Built::opaque).collect());
    Cloned: ['v, K, E: Clone + 'v, V: IntoIterator<Item = &'v E>] K, E, V => ReadyList<E>,
        |value, _, _, _| ReadyList(value.into_iter().cloned().map(Built::opaque).collect());
}

//! The nodes of a template, and the marks that say which of their subterms are not normal.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::replace;

use super::context::Context;
use super::recycling::spare;
use super::state::{Mark, State};
use crate::engine::Type;
use crate::terms::{Handle, Link, Term};

/// The value of a field. The state of a list has marks for its elements.
pub struct Built<F> {
    pub(crate) value: F,
    pub(crate) state: State,
}

impl<F> Built<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn term(value: F, state: State) -> Self {
        Self { value, state }
    }

    /// A value that the template knows nothing of.
    #[inline]
    pub(crate) fn opaque(value: F) -> Self {
        Self { value, state: State::OPAQUE }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn split(self) -> (F, State) {
        (self.value, self.state)
    }
}

/// What a field holds of its own type's terms.
#[derive(Clone, Copy)]
pub enum Field {
    Leaf,
    Term,
    Terms,
    /// Any number, in any way.
    Other,
}

/// How to build one variant. `A` is the tuple of its fields.
pub struct Variant<A, T, M> {
    number: usize,
    make: M,
    fields: &'static [Field],
    types: PhantomData<fn(A) -> T>,
}

impl<A, T, M: Fn(A) -> T> Variant<A, T, M> {
    #[inline]
    pub fn new(number: usize, fields: &'static [Field], make: M) -> Self {
        Self { number, make, fields, types: PhantomData }
    }
}

/// What a derived matcher gives a template for one constructor.
pub trait Maker<A, T> {
    type Node;
    /// Whether it can do with no operand.
    type Empty;

    #[inline]
    fn arguments(&self) -> Type<A> {
        Type::NEW
    }

    fn variant(&self) -> usize;

    fn build<R>(&self, fields: A, states: &[State], context: &mut Context<'_, R>) -> Built<T>;

    /// The same around the operands that an edit has kept, which go at a position among the new ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rebuild<R>(
        &self,
        fields: A,
        states: &[State],
        context: &mut Context<'_, R>,
        _: Option<(usize, Vec<Self::Node>)>,
    ) -> Built<T> {
        self.build(fields, states, context)
    }
}

impl<A, T: Term, M: Fn(A) -> T> Maker<A, Handle<T>> for Variant<A, T, M> {
    type Node = T;
    type Empty = Possible;

    #[inline]
    fn variant(&self) -> usize {
        self.number
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn build<R>(
        &self,
        fields: A,
        states: &[State],
        context: &mut Context<'_, R>,
    ) -> Built<Handle<T>> {
        // A loop of a known length, which leaves no code for what the template knows.
        let (mut only, mut waiting, mut position, mut at) = (None, 0, Some(0), 0);
        while at < states.len() {
            if !matches!(self.fields[at], Field::Leaf) && states[at] != State::NORMAL {
                waiting += 1;
                if let (Field::Term, Some(position)) = (self.fields[at], position) {
                    only = Some((position, states[at]));
                }
            }
            position = match (self.fields[at], position) {
                (Field::Leaf, _) => position,
                (Field::Term, Some(position)) => Some(position + 1),
                _ => None,
            };
            at += 1;
        }
        let node = (self.make)(fields);
        let state = match (waiting, only) {
            (0, _) => State::TOP,
            (1, Some((position, State::TOP))) => State::above(position),
            (1, Some(only)) => mark_one(only, &mut context.marks),
            _ => {
                let subterms = position.unwrap_or_else(|| count(&node));
                mark((self.fields, states), subterms, &mut context.marks)
            }
        };
        Built::term(Handle::Owned(node), state)
    }
}

#[inline(never)]
pub(super) fn mark_one(mark: Mark, marks: &mut Vec<Mark>) -> State {
    marks.push(mark);
    State::marked(marks.len() - 1..marks.len())
}

fn count(node: &impl Term) -> usize {
    let mut count = 0;
    node.children(&mut |_| count += 1);
    count
}

#[inline(never)]
fn mark((fields, states): (&[Field], &[State]), subterms: usize, marks: &mut Vec<Mark>) -> State {
    let (first, mut position) = (marks.len(), Some(0));
    for (at, (field, &state)) in fields.iter().zip(states).enumerate() {
        match (field, position, state.marks()) {
            (Field::Leaf, ..) => continue,
            _ if state == State::NORMAL => {}
            (Field::Term, Some(position), _) => marks.push((position, state)),
            (Field::Terms, Some(position), Some(own)) => {
                own.for_each(|at| marks.push((position + marks[at].0, marks[at].1)));
            }
            _ => return State::UNKNOWN,
        }
        // After a list, positions are counted from the end.
        let later = |so_far: usize, field: &Field| match field {
            Field::Leaf => Some(so_far),
            Field::Term => Some(so_far + 1),
            Field::Terms | Field::Other => None,
        };
        position = match field {
            Field::Term => position.map(|position| position + 1),
            _ => fields[at + 1..]
                .iter()
                .try_fold(0, later)
                .and_then(|later| subterms.checked_sub(later)),
        };
    }
    State::marked(first..marks.len())
}

/// The elements of a slice in a template.
pub struct List<E> {
    elements: Vec<E>,
    marks: Vec<Mark>,
}

impl<E> List<E> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    #[inline]
    pub fn new(_: Type<E>) -> Self {
        Self { elements: Vec::new(), marks: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, element: Built<E>) {
        if element.state != State::NORMAL {
            self.marks.push((self.elements.len(), element.state));
        }
        self.elements.push(element.value);
    }

    #[inline]
    pub fn extend(&mut self, elements: impl Iterator<Item = Built<E>>) {
        self.elements.reserve(elements.size_hint().0 + 1);
        elements.for_each(|element| self.push(element));
    }

    #[inline]
    pub fn finish<F: From<Vec<E>>, R>(self, _: Type<F>, context: &mut Context<'_, R>) -> Built<F> {
        let first = context.marks.len();
        context.marks.extend(self.marks);
        let state = if first == context.marks.len() {
            State::NORMAL
        } else {
            State::marked(first..context.marks.len())
        };
        Built::term(self.elements.into(), state)
    }
}

pub struct Possible;
pub struct Impossible;

#[diagnostic::on_unimplemented(
    message = "this could have no operand, and the variant has neither an identity nor a `Vec`",
    label = "add an operand, or give the variant `#[matcher(identity = …)]`"
)]
pub trait WithEmpty {}

#[diagnostic::do_not_recommend]
impl WithEmpty for Possible {}

/// How to build an associative variant, of two operands or of a `Vec`.
pub struct Operands<T, E> {
    variant: usize,
    is_binary: bool,
    make: fn(Vec<Handle<T>>) -> T,
    identity: Option<fn() -> T>,
    empty: PhantomData<E>,
}

impl<T, E> Operands<T, E> {
    #[inline]
    pub fn new(
        variant: usize,
        is_binary: bool,
        make: fn(Vec<Handle<T>>) -> T,
        identity: Option<fn() -> T>,
    ) -> Self {
        Self { variant, is_binary, make, identity, empty: PhantomData }
    }
}

impl<T: Term + Clone, E> Operands<T, E> {
    /// The operands are those of a list in this state, from a position on.
    fn flatten(
        &self,
        operands: Vec<Handle<T>>,
        (state, from): (State, usize),
        marks: &[Mark],
    ) -> List<Handle<T>> {
        let is_part = |operand: &Handle<T>| operand.node().head().variant == self.variant;
        let (mut flat, state_of) = (List::new(Type::NEW), |at| state.below(at, marks));
        if !operands.iter().any(is_part) {
            let all = (0..operands.len()).map(|at| (at, state_of(from + at)));
            return List {
                marks: all.filter(|mark| mark.1 != State::NORMAL).collect(),
                elements: operands,
            };
        }
        let mut pending = Vec::from_iter(
            operands
                .into_iter()
                .enumerate()
                .rev()
                .map(|(at, operand)| (operand, state_of(from + at))),
        );
        while let Some((operand, state)) = pending.pop() {
            if is_part(&operand) {
                let state_of = |at| state.below(at, marks);
                pending.extend(
                    take_apart(operand.into_node())
                        .into_iter()
                        .enumerate()
                        .rev()
                        .map(|(at, child)| (child, state_of(at))),
                );
            } else {
                flat.push(Built::term(operand, state));
            }
        }
        flat
    }

    fn node<R>(&self, operands: List<Handle<T>>, context: &mut Context<'_, R>) -> Built<Handle<T>> {
        let first = context.marks.len();
        context.marks.extend(operands.marks);
        Built::term(
            Handle::Owned((self.make)(operands.elements)),
            State::marked(first..context.marks.len()),
        )
    }
}

fn take_apart<T: Term + Clone>(mut node: T) -> Vec<Handle<T>> {
    let (mut children, mut leaf) = (Vec::new(), None);
    node.links(&mut |link: Link<'_, T>| {
        children
            .push(link.share().or_else(|| link.is_shared.then(|| Handle::Owned(link.node.clone()))))
    });
    let mut others = children.iter_mut().filter(|known| known.is_none());

    node.unique_children_mut(&mut |child| {
        let spare = T::spare().unwrap_or_else(|| leaf.get_or_insert_with(|| spare(child)).clone());
        if let Some(place) = others.next() {
            *place = Some(Handle::Owned(replace(child, spare)));
        }
    });
    children.into_iter().flatten().collect()
}

impl<T: Term + Clone, E> Maker<(Vec<Handle<T>>,), Handle<T>> for Operands<T, E> {
    type Node = T;
    type Empty = E;

    #[inline]
    fn variant(&self) -> usize {
        self.variant
    }

    fn rebuild<R>(
        &self,
        (mut new,): (Vec<Handle<T>>,),
        states_of: &[State],
        context: &mut Context<'_, R>,
        kept: Option<(usize, Vec<T>)>,
    ) -> Built<Handle<T>> {
        let Some((at, mut all)) = kept else { return self.build((new,), states_of, context) };
        let (first, after) = (context.marks.len(), new.split_off(at));
        let state = states_of[0];
        for (operands, from, is_before) in [(new, 0, true), (after, at, false)] {
            let flat = self.flatten(operands, (state, from), &context.marks);
            let start = if is_before { 0 } else { all.len() };
            context
                .marks
                .extend(flat.marks.into_iter().map(|(position, state)| (start + position, state)));
            all.splice(start..start, flat.elements.into_iter().map(Handle::into_node));
        }
        let mut node = (self.make)(Vec::new());
        *node.operands_mut().expect("they come from this variant") = all;
        Built::term(Handle::Owned(node), State::marked(first..context.marks.len()))
    }

    fn build<R>(
        &self,
        (operands,): (Vec<Handle<T>>,),
        states_of: &[State],
        context: &mut Context<'_, R>,
    ) -> Built<Handle<T>> {
        let flat = self.flatten(operands, (states_of[0], 0), &context.marks);
        if let (true, Some(identity)) = (flat.elements.is_empty(), self.identity) {
            return Built::term(Handle::Owned(identity()), State::UNKNOWN);
        } else if flat.elements.len() != 1 && !self.is_binary {
            return self.node(flat, context);
        }
        let state_of = |at| State::marked(0..flat.marks.len()).below(at, &flat.marks);
        let mut level = Vec::from_iter(
            flat.elements
                .into_iter()
                .enumerate()
                .map(|(at, operand)| Built::term(operand, state_of(at))),
        );
        // The tree is balanced, so that a derived `Clone` or `Drop` stays shallow.
        while level.len() > 1 {
            let mut below = core::mem::take(&mut level).into_iter();
            while let Some(left) = below.next() {
                let Some(right) = below.next() else {
                    level.push(left);
                    break;
                };
                let mut pair = List::new(Type::NEW);
                pair.extend([left, right].into_iter());
                level.push(self.node(pair, context));
            }
        }
        level.pop().expect("a template that could be empty does not compile")
    }
}

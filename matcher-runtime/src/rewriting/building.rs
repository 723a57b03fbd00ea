//! The nodes of a template, and the marks that say which of their subterms are not normal.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::replace;

use super::context::{Context, State, each_unique, spare};
use crate::engine::Type;
use crate::terms::{Handle, Holder, Link, Term};

/// The value of a field.
pub struct Built<F> {
    pub(crate) value: F,
    /// That of a list is `New`, with marks for its elements.
    pub(crate) state: State,
    /// How many elements a list has.
    pub(crate) count: usize,
    /// False if only the field's kind can tell.
    pub(crate) has_terms: bool,
}

impl<F> Built<F> {
    #[inline]
    pub(crate) fn term(value: F, state: State) -> Self {
        Self { value, state, count: 1, has_terms: true }
    }

    /// A value that the template knows nothing of.
    #[inline]
    pub(crate) fn opaque(value: F) -> Self {
        Self { value, state: State::Unknown, count: 1, has_terms: false }
    }

    #[inline]
    pub(crate) fn map<G>(self, convert: impl FnOnce(F) -> G) -> Built<G> {
        Built {
            value: convert(self.value),
            state: self.state,
            count: self.count,
            has_terms: self.has_terms,
        }
    }

    /// The value, and what its node must know of it.
    #[inline]
    pub fn split(self) -> (F, (State, usize)) {
        (self.value, (self.state, self.count))
    }
}

impl<T> Built<Handle<T>> {
    #[inline]
    pub fn held<F: Holder<Term = T>>(self, _: Type<F>) -> Built<F> {
        self.map(F::hold)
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
    make: M,
    fields: &'static [Field],
    types: PhantomData<fn(A) -> T>,
}

impl<A, T, M: Fn(A) -> T> Variant<A, T, M> {
    #[inline]
    pub fn new(fields: &'static [Field], make: M) -> Self {
        Self { make, fields, types: PhantomData }
    }
}

/// What a derived matcher gives a template for one constructor.
pub trait Maker<A, T> {
    #[inline]
    fn arguments(&self) -> Type<A> {
        Type::NEW
    }

    fn build<R>(
        &self,
        fields: A,
        states: &[(State, usize)],
        context: &mut Context<'_, R>,
    ) -> Built<T>;

    type Empty;
}

impl<A, T, M: Fn(A) -> T> Maker<A, Handle<T>> for Variant<A, T, M> {
    type Empty = Possible;

    #[inline]
    fn build<R>(
        &self,
        fields: A,
        states: &[(State, usize)],
        context: &mut Context<'_, R>,
    ) -> Built<Handle<T>> {
        let is_normal = |(field, (state, _)): (&Field, &(State, usize))| {
            matches!(field, Field::Leaf) || *state == State::Normal
        };
        let state = if self.fields.iter().zip(states).all(is_normal) {
            State::TOP
        } else {
            mark(self.fields, states, &mut context.marks)
        };
        Built::term(Handle::Owned((self.make)(fields)), state)
    }
}

fn marked(marks: &[(usize, State)], start: usize) -> State {
    match (u32::try_from(start), u32::try_from(marks.len())) {
        _ if start == marks.len() => State::TOP,
        (Ok(start), Ok(end)) => State::New { start, end },
        _ => State::Unknown,
    }
}

fn mark(fields: &[Field], states: &[(State, usize)], marks: &mut Vec<(usize, State)>) -> State {
    let (first, mut position) = (marks.len(), 0);
    for (field, &(state, count)) in fields.iter().zip(states) {
        match (field, state) {
            (Field::Leaf, _) => continue,
            (Field::Term | Field::Terms, State::Normal) => {}
            (Field::Term, _) => marks.push((position, state)),
            (Field::Terms, State::New { start, end }) => {
                (start..end).for_each(|at| {
                    marks.push((position + marks[at as usize].0, marks[at as usize].1))
                });
            }
            (Field::Terms | Field::Other, _) => return State::Unknown,
        }
        position += count;
    }
    marked(marks, first)
}

/// The elements of a slice in a template.
pub struct List<E> {
    elements: Vec<E>,
    marks: Vec<(usize, State)>,
}

impl<E> List<E> {
    #[inline]
    pub fn new(_: Type<E>) -> Self {
        Self { elements: Vec::new(), marks: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, element: Built<E>) {
        if element.state != State::Normal {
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
        let (first, count) = (context.marks.len(), self.elements.len());
        context.marks.extend(self.marks);
        let state = if first == context.marks.len() {
            State::Normal
        } else {
            marked(&context.marks, first)
        };
        Built { value: self.elements.into(), state, count, has_terms: false }
    }
}

/// The state of each subterm of a node in this state.
fn states(state: State, marks: &[(usize, State)]) -> impl Fn(usize) -> State {
    move |position| match state {
        State::New { start, end } => {
            let marks = &marks[start as usize..end as usize];
            marks
                .binary_search_by_key(&position, |mark| mark.0)
                .map_or(State::Normal, |at| marks[at].1)
        }
        other => other,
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
    fn flatten(
        &self,
        operands: Vec<Handle<T>>,
        state: State,
        marks: &[(usize, State)],
    ) -> List<Handle<T>> {
        let is_part = |operand: &Handle<T>| operand.node().head().variant == self.variant;
        if let (State::Normal | State::New { .. }, false) = (state, operands.iter().any(is_part)) {
            let own = if let State::New { start, end } = state {
                &marks[start as usize..end as usize]
            } else {
                &[]
            };
            return List { elements: operands, marks: own.to_vec() };
        }
        let (mut flat, state_of) = (List::new(Type::NEW), states(state, marks));
        let mut pending = Vec::from_iter(
            operands.into_iter().enumerate().rev().map(|(at, operand)| (operand, state_of(at))),
        );
        while let Some((operand, state)) = pending.pop() {
            if is_part(&operand) {
                let state_of = states(state, marks);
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
        Built::term(Handle::Owned((self.make)(operands.elements)), marked(&context.marks, first))
    }
}

fn take_apart<T: Term + Clone>(mut node: T) -> Vec<Handle<T>> {
    let (mut children, mut leaf) = (Vec::new(), None);
    node.links(&mut |link: Link<'_, T>| {
        children
            .push(link.share().or_else(|| link.is_shared.then(|| Handle::Owned(link.node.clone()))))
    });
    let mut others = children.iter_mut().filter(|known| known.is_none());
    each_unique(&mut node, &mut |child| {
        let spare = T::spare().unwrap_or_else(|| leaf.get_or_insert_with(|| spare(child)).clone());
        if let Some(place) = others.next() {
            *place = Some(Handle::Owned(replace(child, spare)));
        }
    });
    children.into_iter().flatten().collect()
}

impl<T: Term + Clone, E> Maker<(Vec<Handle<T>>,), Handle<T>> for Operands<T, E> {
    type Empty = E;

    fn build<R>(
        &self,
        (operands,): (Vec<Handle<T>>,),
        states_of: &[(State, usize)],
        context: &mut Context<'_, R>,
    ) -> Built<Handle<T>> {
        let flat = self.flatten(operands, states_of[0].0, &context.marks);
        if let (true, Some(identity)) = (flat.elements.is_empty(), self.identity) {
            return Built::term(Handle::Owned(identity()), State::Unknown);
        } else if flat.elements.len() != 1 && !self.is_binary {
            return self.node(flat, context);
        }
        let state_of = states(marked(&flat.marks, 0), &flat.marks);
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

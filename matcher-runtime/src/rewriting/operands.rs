//! The operands of an associative node: a template splices them flat, and builds one node of them.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::Mark;
use super::building::{Made, Maker, NO_FLOOR, Slot};
use super::context::Context;
use super::spares::Spares;
use crate::terms::{Editor, Flow, Handle, Holder, Member, Place, Term, balance, casts};

/// How to build an associative variant, of two operands or of a `Vec`.
pub struct Operands<T, I, E> {
    pub variant: usize,
    pub is_binary: bool,
    pub inherited: I,
    pub make: fn(Vec<Handle<T>>, I) -> T,
    pub identity: Option<fn() -> T>,
    pub empty: PhantomData<E>,
}

impl<T: Term + Clone, I: Clone, E> Maker<(Vec<Handle<T>>,), Made<T>> for Operands<T, I, E> {
    type Empty = E;

    #[inline]
    fn arguments<F>(&self, slot: Slot<F>) -> Slot<(Vec<Handle<T>>,)> {
        slot.below(1, Some(self.variant))
    }

    #[inline]
    fn floor(&self, _: usize, _: usize) -> usize {
        NO_FLOOR
    }

    fn make(self, (operands,): (Vec<Handle<T>>,)) -> Made<T> {
        let mut flat = flatten(operands, self.variant);
        let node = match (flat.len(), self.identity) {
            (0, Some(identity)) => return (Handle::Owned(identity()), Some(Mark::Unknown)),
            (1, _) => return (flat.swap_remove(0), None),
            _ if self.is_binary => balance(flat, |left, right| {
                Handle::Owned((self.make)(alloc::vec![left, right], self.inherited.clone()))
            }),
            _ => Some(Handle::Owned((self.make)(flat, self.inherited))),
        };
        (node.expect("a template that could be empty does not compile"), Some(Mark::New))
    }
}

/// Replaces each of these that is of the variant by its operands.
pub(super) fn flatten<T: Term + Clone>(
    mut pending: Vec<Handle<T>>,
    variant: usize,
) -> Vec<Handle<T>> {
    let is_part = |operand: &Handle<T>| T::head(operand.link().node()).variant == variant;
    if !pending.iter().any(is_part) {
        return pending;
    }
    let (mut flat, mut spares) = (Vec::with_capacity(pending.len()), Spares::default());
    while let Some(operand) = pending.pop() {
        match is_part(&operand) {
            true => take_subterms(&mut operand.into_node(), &mut spares, &mut pending),
            false => flat.push(operand),
        }
    }
    flat.reverse();
    flat
}

/// Moves or shares the subterms of a node that are at these positions.
struct OperandMover<'a, T> {
    spares: &'a mut Spares<T>,
    positions: Range<usize>,
    taken: &'a mut Vec<Handle<T>>,
}

impl<'t, T: Term> Editor<'t, T, T> for OperandMover<'_, T> {
    fn edit<N: Member<T>>(&mut self, _: Place<'t, N>) -> Flow {
        unreachable!("an operand is of its node's type")
    }

    fn edit_own(&mut self, place: Place<'t, T>) -> Flow {
        self.positions.next().map_or(Break(()), Continue)?;
        self.taken.extend(match place {
            Place::Plain(node) => self.spares.take::<T>(node).map(Handle::Owned),
            counted => counted.link().share().map(Handle::from),
        });
        Continue(())
    }

    fn skips(&mut self, _: usize) -> usize {
        self.positions.start
    }

    fn copies_list(&mut self, _: usize) -> bool {
        true
    }
}

/// Moves or shares the direct subterms of a node that has operands.
pub(super) fn take_subterms<T: Term + Clone>(
    node: &mut T,
    spares: &mut Spares<T>,
    taken: &mut Vec<Handle<T>>,
) {
    spares.clone = Some(T::clone);
    let _ = node.edit_subterms(&mut OperandMover { spares, positions: 0..usize::MAX, taken });
}

/// The same for one of those in a `Vec`.
pub(super) fn take_operand<T: Term + Clone>(
    node: &mut T,
    at: usize,
    spares: &mut Spares<T>,
) -> Vec<Handle<T>> {
    let mut taken = Vec::new();
    let _ =
        node.edit_subterms(&mut OperandMover { spares, positions: at..at + 1, taken: &mut taken });
    taken
}

/// Puts operands in place of those in a range, as far as the list has that.
pub fn replace_operands<E: Holder>(
    list: &mut Vec<E>,
    range: Range<usize>,
    new: Vec<Handle<E::Term>>,
) {
    let range = range.start.min(list.len())..range.end.min(list.len());
    list.splice(range, new.into_iter().map(E::hold));
}

/// Splices the parts of a node with a `Vec` into that. Gives the position of the first.
#[inline(never)]
pub(super) fn splice<M: Member<T>, T: Term + Clone>(
    node: &mut M,
    context: &mut Context<T>,
) -> Option<usize> {
    let node = (casts::<M, T>()?.place)(Place::Plain(node)).unique()?;
    let (variant, mut operands) = (T::head(node).variant, Vec::new());
    take_subterms(node, &mut context.store().spares, &mut operands);
    let first =
        operands.iter().position(|operand| T::head(operand.link().node()).variant == variant);
    let flat = flatten(operands, variant);
    context.count_list(flat.len());
    node.set_operands(0..usize::MAX, flat);
    first
}

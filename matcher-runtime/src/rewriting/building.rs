//! The nodes of a template, and the marks that say which of their subterms need another look.
//!
//! A template is built from right to left, and each subterm pushes its mark when it is complete. So
//! the walk pops them in the order in which it meets the subterms:
//!
//! ```text
//! cons(x, f(g(y), z))    pushes Top for g(y) as the last of its node, New for f(…) likewise, and Normal for x
//! ```
//!
//! The subterms after the last one that is not normal need no marks, and that of the root is returned.

use core::marker::PhantomData;

use super::Mark;
use super::context::Context;
use super::erased::size;
use crate::terms::{Counted, Handle, Holder, Member, Node, Term};
use alloc::vec::Vec;

/// For a node whose subterms all get marks. A template does not know the last operand until it is spliced.
pub(super) const NO_FLOOR: usize = usize::MAX;

/// Where a template stands: in a field of type `F`, or for a tuple `F` in several.
pub struct Slot<F> {
    /// One bit for each field that the walk enters. Only those have marks.
    walked: u32,
    /// The associative variant that it is an operand of. A part of that has no mark, only its operands do.
    operand_of: u16,
    /// How many marks there are while all later subterms of its node are normal.
    floor: usize,
    is_root: bool,
    kind: PhantomData<fn(F) -> F>,
}

impl<F> Clone for Slot<F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Slot<F> {}

impl<F> Slot<F> {
    pub(crate) const ROOT: Self =
        Self { walked: 1, operand_of: u16::MAX, floor: NO_FLOOR, is_root: true, kind: PhantomData };

    #[inline]
    pub fn on(self, floor: usize) -> Self {
        Self { floor, ..self }
    }

    /// That of what a container in it holds.
    #[inline]
    pub(crate) fn content<E>(self) -> Slot<E> {
        Slot {
            walked: self.walked,
            operand_of: self.operand_of,
            floor: self.floor,
            is_root: false,
            kind: PhantomData,
        }
    }

    /// That of one of several fields.
    #[inline]
    pub(crate) fn field<E>(self, number: u32) -> Slot<E> {
        Slot { walked: self.walked >> number & 1, ..self.content() }
    }

    /// That of the fields of a node in it, of which these hold subterms.
    #[inline]
    pub(crate) fn below<A>(self, walked: u32, operand_of: Option<usize>) -> Slot<A> {
        let operand_of = operand_of.map_or(u16::MAX, |variant| variant as u16);
        Slot { walked: if self.is_walked() { walked } else { 0 }, operand_of, ..self.content() }
    }

    #[inline]
    pub(crate) fn is_walked(self) -> bool {
        self.walked != 0
    }
}

/// What a constructor gives. It has no mark if it is one of its operands, whose mark stands.
pub type Made<T> = (Handle<T>, Option<Mark>);

/// What a derived matcher gives a template for one constructor. `A` is the tuple of its fields.
pub trait Maker<A, V> {
    /// Whether it can do with no operand.
    type Empty;

    fn arguments<F>(&self, slot: Slot<F>) -> Slot<A>;

    /// That of its fields, given that of its own slot and how many marks there are.
    fn floor(&self, outer: usize, height: usize) -> usize;

    fn make(self, fields: A) -> V;
}

/// How to build a variant without laws.
pub struct Variant<A, I, T> {
    /// One bit for each field that holds subterms.
    pub walked: u32,
    /// The fields that it takes from the matched node.
    pub inherited: I,
    pub make: fn(A, I) -> T,
}

impl<A, I, T> Maker<A, Made<T>> for Variant<A, I, T> {
    type Empty = Possible;

    #[inline]
    fn arguments<F>(&self, slot: Slot<F>) -> Slot<A> {
        slot.below(self.walked, None)
    }

    #[inline]
    fn floor(&self, _: usize, height: usize) -> usize {
        height
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make(self, fields: A) -> Made<T> {
        (Handle::Owned((self.make)(fields, self.inherited)), Some(Mark::New))
    }
}

impl<T: Term + Clone> Context<T> {
    #[inline]
    pub fn height(&self) -> usize {
        self.marks.len()
    }

    /// Marks a subterm, and makes a field of it. It was begun when there were so many marks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn hold<F: Holder<Term = M>, M: Member<T> + Term>(
        &mut self,
        slot: Slot<F>,
        start: usize,
        (subterm, mark): Made<M>,
    ) -> F {
        let has_rules = match &subterm {
            Handle::Owned(node) => M::NUMBER == T::NUMBER && self.roots.has(node.head()),
            _ => true,
        };
        if let (true, Handle::Owned(node), Some(Mark::New)) = (M::HAS_ASSOCIATIVE, &subterm, mark)
            && node.head().is_associative
        {
            self.count_list(count_operands(node));
        }
        let mark = match mark {
            Some(Mark::New) if self.height() == start => {
                Some(if has_rules { Mark::Top } else { Mark::Normal })
            }
            other => other,
        };
        let field: F = self.field_of(subterm);
        self.mark(slot, start, field.as_term(), mark);
        field
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn field_of<F: Holder<Term = M>, M: Member<T>>(&mut self, subterm: Handle<M>) -> F {
        // Each arm moves its content. Else the handle would need a drop, which keeps it out of registers.
        let counted = match subterm {
            Handle::Owned(node) if F::IS_RC => return F::hold(Handle::Rc(self.allocate(node))),
            Handle::Owned(node) => return F::own(node),
            Handle::Rc(pointer) => Counted::Rc(pointer),
            Handle::Arc(pointer) => Counted::Arc(pointer),
        };
        if !F::IS_COUNTED && counted.link().is_shared() {
            self.used = self.used.saturating_add(size::<T>(counted.link().node()) - 1);
        }
        F::hold(counted.into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn mark<F, M: Term>(
        &mut self,
        slot: Slot<F>,
        start: usize,
        node: &M,
        mark: Option<Mark>,
    ) {
        if !slot.is_walked() {
            return;
        }
        // The single operand that stands for a node has left no mark if it is opaque.
        let mark = mark.or(self.has_opaque.then_some(Mark::Unknown));
        let mark = mark.unwrap_or_else(|| self.pop_mark().0);
        if slot.is_root {
            self.root_mark = mark;
        } else if M::HAS_ASSOCIATIVE && usize::from(slot.operand_of) == node.head().variant {
            self.mark_operands(node, mark);
        } else {
            self.push_mark(mark, start == slot.floor);
        }
    }

    #[inline]
    fn push_mark(&mut self, mark: Mark, is_last: bool) {
        if mark != Mark::Normal || !is_last {
            self.marks.push((mark, is_last));
        }
    }

    /// With whether the later subterms of its node are normal.
    #[inline]
    pub(super) fn pop_mark(&mut self) -> (Mark, bool) {
        self.marks.pop().expect("a new node's subterms have marks")
    }

    #[inline(never)]
    fn mark_operands<M: Term>(&mut self, part: &M, mark: Mark) {
        if let Mark::Normal | Mark::Unknown = mark {
            self.marks.extend(core::iter::repeat_n((mark, false), count_operands(part)));
        }
    }

    #[inline]
    pub(crate) fn mark_unknown<F>(&mut self, slot: Slot<F>, count: usize) {
        for _ in (0..count).filter(|_| slot.is_walked()) {
            self.push_mark(Mark::Unknown, self.height() == slot.floor);
        }
    }

    /// Notes a value whose subterms, if it has any, get no marks. The whole result is then walked again.
    #[inline]
    pub(crate) fn opaque<F>(&mut self, slot: Slot<F>, is_copied: bool) {
        if slot.is_walked() {
            self.has_opaque = true;
            self.copies_opaque = self.copies_opaque.or(is_copied.then_some(0));
        }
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

pub(super) fn count_operands<T: Term>(node: &T) -> usize {
    let (mut parts, mut next, mut count) = (Vec::new(), Some(node), 0);
    while let Some(part) = next {
        part.children(&mut |child| {
            if node.continues_in(child) { parts.push(child) } else { count += 1 }
        });
        next = parts.pop();
    }
    count
}

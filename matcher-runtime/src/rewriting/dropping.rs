//! Drops what a rule leaves, in constant stack. An `Rc` that falls free holds the next node that a template builds.

use alloc::rc::Rc;
use core::mem::{ManuallyDrop, replace};
use core::ops::ControlFlow::Continue;

use super::context::Context;
use super::erased::has_subterms;
use super::spares::Spares;
use crate::terms::{Editor, Flow, Handle, Member, Place, Term, Variants};

/// How many free allocations are kept. Each saves a later `malloc`, and all together hold a few megabytes at most,
/// for nodes of ordinary size.
const MOST_FREE_ALLOCATIONS: usize = 1 << 16;

/// So many levels are left to the term's own `Drop`, which recurses. What a rule discards is seldom deeper, and so
/// needs no list on the heap.
const LEVELS_LEFT_TO_DROP: usize = 16;

impl<T: Term + Clone> Context<T> {
    #[inline(never)]
    pub(super) fn discard<M: Member<T>>(&mut self, subterm: Handle<M>) {
        self.put_off(subterm);
        self.drop_all_waiting();
    }

    #[inline]
    pub(super) fn discard_rc(&mut self, subterm: Rc<T>) {
        self.put_off(Handle::Rc(subterm));
        self.drop_all_waiting();
    }

    /// Drops a node where it is, and leaves a spare. To move it first would cost a third of a small rewrite.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn clear(&mut self, node: &mut T) {
        self.detach(node);
        *node = self.store().spares.get::<T>(node).expect("the rules' type is `Clone`");
        self.drop_all_waiting();
    }

    /// Drops what is left of a node whose variables were moved by their hints.
    #[inline(never)]
    pub(super) fn drop_matched(&mut self) {
        if let Some(mut node) = self.matched.take() {
            self.detach(&mut node);
        }
        self.drop_all_waiting();
    }

    /// After this, the node's own `Drop` goes only a few levels down. What lies below those now waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn detach<M: Member<T>>(&mut self, node: &mut M) {
        let levels = LEVELS_LEFT_TO_DROP;
        let _ = node.edit_subterms(&mut Detach { context: self, levels, pointers: 0, previous: 0 });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_off<M: Member<T>>(&mut self, subterm: Handle<M>) {
        match subterm {
            Handle::Rc(pointer) => self.store().dying_rcs.push(pointer),
            other => self.store().dying.push(other),
        }
        if M::NUMBER != T::NUMBER {
            self.chores.push(Self::drop_waiting::<M>);
        }
    }

    #[inline]
    fn drop_all_waiting(&mut self) {
        loop {
            if !(self.store::<T>().dying_rcs.is_empty() && self.store::<T>().dying.is_empty()) {
                self.drop_waiting::<T>();
            }
            let Some(chore) = self.chores.pop() else { return };
            chore(self);
        }
    }

    /// Drops all of one type that waits.
    #[inline(never)]
    fn drop_waiting<M: Member<T>>(&mut self) {
        loop {
            while let Some(mut pointer) = self.store::<M>().dying_rcs.pop() {
                let Some(node) = Rc::get_mut(&mut pointer) else {
                    if Rc::strong_count(&pointer) == 1 {
                        self.store().dying.push(Handle::Rc(pointer));
                    }
                    continue;
                };
                self.detach(node);
                if self.store::<M>().free.len() < MOST_FREE_ALLOCATIONS
                    && let Some(spare) = Spares::made()
                {
                    *node = spare;
                    self.store().free.push(pointer);
                }
            }
            if self.store::<M>().dying.is_empty() {
                return;
            }
            self.drop_other::<M>();
        }
    }

    #[inline(never)]
    fn drop_other<M: Member<T>>(&mut self) {
        if let Some(Ok(mut node)) = self.store::<M>().dying.pop().map(Handle::into_unique) {
            self.detach(&mut node);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn allocate<M: Member<T>>(&mut self, node: M) -> Rc<M> {
        // If no panic would drop the node, its fields go straight from registers to their place.
        let (store, node) = (self.store::<M>(), ManuallyDrop::new(node));
        let Some(mut pointer) = store.free.pop().or_else(|| M::HAS_PLAIN_SPARE.then(new_rc)) else {
            return Rc::new(ManuallyDrop::into_inner(node));
        };
        let spare = Rc::get_mut(&mut pointer).expect("it has one owner");
        store.spares.give_back(replace(spare, ManuallyDrop::into_inner(node)));
        pointer
    }
}

#[inline(never)]
fn new_rc<M: Variants>() -> Rc<M> {
    Rc::new(Spares::made().expect("a plain spare is always made"))
}

/// Keeps what a node's own `Drop` could recurse into.
struct Detach<'c, T: Term> {
    context: &'c mut Context<T>,
    levels: usize,
    /// How many counted pointers will be dropped with the node so far, and the address in the latest.
    pointers: usize,
    previous: usize,
}

impl<'t, T: Term + Clone, M: Member<T>> Editor<'t, T, M> for Detach<'_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit<N: Member<T>>(&mut self, place: Place<'t, N>) -> Flow {
        if let Place::Plain(node) = place {
            self.enter(node);
            return Continue(());
        }
        // All its owners may be in this node.
        self.pointers += 1;
        let is_other =
            replace(&mut self.previous, place.link().address()) != place.link().address();
        if place.link().owners()
            <= Some(if is_other && self.pointers == 2 { 1 } else { self.pointers })
            && let Some(owner) = place.link().share()
        {
            self.context.put_off(owner.into());
        }
        Continue(())
    }
}

impl<T: Term + Clone> Detach<'_, T> {
    fn enter<N: Member<T>>(&mut self, node: &mut N) {
        let levels = self.levels;
        if levels == 0
            && has_subterms(node)
            && let Some(deep) = self.context.store().spares.take::<T>(node)
        {
            return self.context.put_off(Handle::Owned(deep));
        }
        self.levels = levels.saturating_sub(1);
        let _ = node.edit_subterms(self);
        self.levels = levels;
    }
}

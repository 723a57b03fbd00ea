//! Drops what a rule leaves, in constant stack. An `Rc` that falls free holds the next node that a template builds.

use alloc::rc::Rc;
use core::mem::replace;
use core::ops::ControlFlow::Continue;

use super::context::{Context, Store};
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
        self.drop_waiting::<T>();
        self.do_chores();
    }

    /// Drops what is left of a node whose variables were moved by their hints.
    #[inline(never)]
    pub(super) fn drop_matched(&mut self) {
        if let Some(node) = self.matched.take() {
            self.drop_node(node);
            self.do_chores();
        }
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

    /// Drops what waits in the stores of the other members.
    #[inline]
    pub(super) fn do_chores(&mut self) {
        while let Some(chore) = self.chores.pop() {
            chore(self);
            self.drop_waiting::<T>();
        }
    }

    #[inline(never)]
    fn drop_waiting<M: Member<T>>(&mut self) {
        if let Some(node) = self.store::<M>().next_dying() {
            self.drop_node(node);
        }
    }

    /// Drops a node, and all of its type that waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn drop_node<M: Member<T>>(&mut self, mut node: M) {
        loop {
            // That drops only its first levels. What lies below those now waits.
            let _ = node.edit_subterms(&mut Detach {
                context: self,
                levels: LEVELS_LEFT_TO_DROP,
                pointers: 0,
                previous: 0,
            });
            drop(node);
            let Some(next) = self.store().next_dying() else { return };
            node = next;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn allocate<M: Member<T>>(&mut self, node: M) -> Rc<M> {
        let store = self.store();
        let Some(mut pointer) = store.free.pop() else { return new_rc(node) };
        let spare = Rc::get_mut(&mut pointer).expect("it has one owner");
        store.spares.give_back(replace(spare, node));
        pointer
    }
}

impl<M: Variants> Store<M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_dying(&mut self) -> Option<M> {
        while let Some(mut pointer) = self.dying_rcs.pop() {
            if let Some(node) =
                Rc::get_mut(&mut pointer).filter(|_| self.free.len() < MOST_FREE_ALLOCATIONS)
                && let Some(spare) = Spares::made()
            {
                let node = replace(node, spare);
                self.free.push(pointer);
                return Some(node);
            } else if Rc::strong_count(&pointer) == 1 {
                self.dying.push(Handle::Rc(pointer));
            }
        }
        if self.dying.is_empty() { None } else { self.next_other() }
    }

    #[inline(never)]
    fn next_other(&mut self) -> Option<M> {
        core::iter::from_fn(|| self.dying.pop()).find_map(|subterm| subterm.into_unique().ok())
    }
}

#[inline(never)]
fn new_rc<M>(node: M) -> Rc<M> {
    Rc::new(node)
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

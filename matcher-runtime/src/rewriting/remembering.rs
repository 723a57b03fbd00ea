//! Keeps what shared subterms have become, as long as something else holds them.

use alloc::{rc::Rc, sync::Arc, vec::Vec};

use super::context::Context;
use super::results::Rewritten;
use super::strategy::NodeSite;
use crate::terms::{Counted, Link, Member, Pointer, Term, casts};

/// A memory is first cleared of subterms that nothing else holds when it has so many, and then each time that it
/// has doubled. Clearing a smaller one would free little.
const RESULTS_BEFORE_CLEARING: usize = 64;

impl<T: Term + Clone> Context<T> {
    pub(super) fn remember<M: Member<T>>(&mut self, parent: u16, known: Rewritten<M>) {
        let memory = &mut self.store::<M>().memory;
        let (is_first, is_full) = (
            memory.known.capacity() == 0,
            memory.known.len() >= RESULTS_BEFORE_CLEARING + 2 * memory.survivors,
        );
        if is_first {
            self.endings.push(|context| context.forget::<M>(usize::MAX));
        } else if is_full {
            self.forget::<M>(1);
        }
        let key = (known.old.link().address(), parent);
        if let Some(earlier) = self.store().memory.known.insert(key, known) {
            self.discard_known(earlier);
        }
    }

    /// Forgets the subterms that have at most so many owners, of which the memory is one.
    fn forget<M: Member<T>>(&mut self, owners: usize) {
        let memory = &mut self.store::<M>().memory;
        let gone = Vec::from_iter(
            memory.known.extract_if(|_, known| known.old.link().owners() <= Some(owners)),
        );
        memory.survivors = memory.known.len();
        gone.into_iter().for_each(|(_, known)| self.discard_known(known));
    }

    /// It may be the last owner of a deep term.
    fn discard_known<M: Member<T>>(&mut self, Rewritten { old, new, .. }: Rewritten<M>) {
        new.map(|(new, _)| new)
            .into_iter()
            .chain([old])
            .for_each(|owner| self.discard(owner.into()));
    }

    pub(super) fn forget_visited<M: Member<T>>(&mut self) {
        let old = self.store::<M>().memory.visited.pop();
        old.into_iter().for_each(|old| self.discard(old.into()));
    }
}

/// An `Rc` or an `Arc` of any member of a family.
pub(super) trait AnyPointer<T: Term> {
    fn as_term(&self) -> Option<Link<'_, T>>;

    /// Whether the subterm changes, if that is known.
    fn changes(&self, context: &mut Context<T>, site: NodeSite) -> Option<bool>
    where
        T: Clone;

    fn remember_unchanged(&self, context: &mut Context<T>, parent: u16)
    where
        T: Clone;
}

macro_rules! any_pointers {
    ($($pointer:ident),*) => {$(
        impl<T: Term, M: Member<T>> AnyPointer<T> for $pointer<M> {
            fn as_term(&self) -> Option<Link<'_, T>> {
                casts::<M, T>().map(|casts| (casts.link)(self.link()))
            }

            fn changes(&self, context: &mut Context<T>, site: NodeSite) -> Option<bool> where T: Clone {
                self.is_shared().then_some(())?;
                Some(context.store().memory.recall(self.link(), site)?.new.is_some())
            }

            fn remember_unchanged(&self, context: &mut Context<T>, parent: u16) where T: Clone {
                if Self::strong_count(self) > 1 {
                    context.remember(parent, Rewritten { old: Counted::$pointer(self.clone()), new: None, is_nested: false });
                }
            }
        }
    )*};
}
any_pointers!(Rc, Arc);

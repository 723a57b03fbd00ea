//! Gets a rule's variables out of the node that it has matched.
//!
//! A variable is a reference into that node, so each use of one is a **want** for an address. One
//! walk, no deeper than the pattern, finds them all. What is behind `Rc` or `Arc` is shared. What
//! nothing else can see is moved, once the references are gone. The rest is cloned.
//!
//! If [`hints`](super::hints) lead to all of them, there is no walk, and each is moved as its field is built.

use alloc::{rc::Rc, vec::Vec};
use core::mem::{replace, take};
use core::ops::ControlFlow::{Break, Continue};

use super::Mark;
use super::context::{Context, Subject};
use super::erased::size;
use super::uses::{Need, UseState, Want};
use crate::terms::{Editor, Flow, Handle, Head, Link, Member, Place, Reader, Term};

/// What is done with each reference, before the search and after it.
#[derive(Clone, Copy)]
pub enum Treatment {
    Want,
    /// Clone it, if it can be neither shared nor moved.
    Clone,
}

/// The references of one piece of a template.
pub trait Wanted<T: Term> {
    fn each(&self, treatment: Treatment, context: &mut Context<T>);
}

impl<T: Term> Wanted<T> for () {
    fn each(&self, _: Treatment, _: &mut Context<T>) {}
}

impl<T: Term, W: Wanted<T>> Wanted<T> for Option<W> {
    fn each(&self, treatment: Treatment, context: &mut Context<T>) {
        self.iter().for_each(|wanted| wanted.each(treatment, context));
    }
}

impl<T: Term, W: Wanted<T>> Wanted<T> for Vec<W> {
    fn each(&self, treatment: Treatment, context: &mut Context<T>) {
        self.iter().for_each(|wanted| wanted.each(treatment, context));
    }
}

/// A template that is repeated has those of its pieces as `[(a, [(b, ())])]`, for each element.
impl<T: Term, A: Wanted<T>, B: Wanted<T>> Wanted<T> for [(A, B); 1] {
    fn each(&self, treatment: Treatment, context: &mut Context<T>) {
        self[0].0.each(treatment, context);
        self[0].1.each(treatment, context);
    }
}

impl<T: Term + Clone, M: Member<T> + Clone> Wanted<T> for &M {
    #[inline]
    fn each(&self, treatment: Treatment, context: &mut Context<T>) {
        match treatment {
            Treatment::Want => context.want(*self),
            Treatment::Clone => context.clone_if_needed(*self),
        }
    }
}

impl<T: Term + Clone> Context<T> {
    #[inline]
    fn want<M: Member<T> + Clone>(&mut self, node: &M) {
        self.missing += 1;
        let store = self.store::<M>();
        store.spares.clone = Some(M::clone);
        store.wants.push(Link::Plain(node).address());
    }

    /// The first call for a subterm serves all its uses.
    fn clone_if_needed<M: Member<T> + Clone>(&mut self, node: &M) {
        let mut clones = 0;
        self.store().wants.each_at(Link::Plain(node).address(), |want| {
            match want.state {
                UseState::Taken(_) => return Break(()),
                UseState::Movable => {}
                UseState::Missing | UseState::Fixed => {
                    want.state = UseState::Taken(Handle::Owned(node.clone()));
                    clones += 1;
                }
            }
            Continue(())
        });
        if clones > 0 {
            self.used = self.used.saturating_add(size::<T>(node).saturating_mul(clones));
        }
    }

    /// The latest want that is left. A template is built from right to left.
    #[inline]
    pub(crate) fn taken<M: Member<T>>(&mut self) -> (Handle<M>, Mark) {
        match self.store().wants.all.pop() {
            Some(Want { state: UseState::Taken(subterm), mark, .. }) => (subterm, mark),
            _ => unreachable!("each variable is shared, moved or cloned"),
        }
    }

    /// Whether the template in hand needs [`Self::find`].
    #[inline]
    pub fn has_wants(&self, subject: &Subject<'_, T>) -> bool {
        self.has_opaque || (self.need != Need::Nothing && !self.has_hints(subject))
    }

    /// Whether each variable can be moved from where its hint leads.
    #[inline]
    fn has_hints(&self, subject: &Subject<'_, T>) -> bool {
        self.need == Need::Hints
            && matches!(subject, Subject::Given(place) if !place.link().is_shared())
    }

    /// Looks for the wants down to so many levels, and for any that are left down to so many.
    #[inline(never)]
    pub fn find(
        &mut self,
        subject: &Subject<'_, T>,
        levels: [usize; 2],
        pieces: &[&dyn Wanted<T>],
    ) {
        self.copies_opaque = self.copies_opaque.map(|_| size::<T>(subject.node()));
        if self.has_hints(subject) {
            return;
        }
        self.need = Need::Nothing;
        pieces.iter().for_each(|piece| piece.each(Treatment::Want, self));
        for (levels, enters_found) in levels.into_iter().zip([false, true]) {
            if self.missing > 0 {
                self.levels = levels;
                let is_fixed = matches!(subject, Subject::Lent(_));
                let search = UseSearch { levels, is_fixed, enters_found };
                let _ = self.find_at(subject.link(), search, Mark::Unknown);
            }
        }
        if take(&mut self.missing) + take(&mut self.fixed) > 0 {
            pieces.iter().for_each(|piece| piece.each(Treatment::Clone, self));
        }
    }

    /// Settles the wants for one subterm. Gives how the search goes on below it.
    #[inline]
    fn settle<M: Member<T>>(
        &mut self,
        link: Link<'_, M>,
        search: UseSearch,
        mark: Mark,
    ) -> Option<UseSearch> {
        let (mut is_wanted, mut found, mut fixed, mut movable) = (false, 0, 0, 0);
        self.store().wants.each_at(link.address(), |want: &mut Want<M>| {
            let is_first = !replace(&mut is_wanted, true);
            // A shared subterm is met once for each owner, and the first time settles all its wants.
            let UseState::Missing = want.state else { return Break(()) };
            want.state = match link.share() {
                Some(owner) => UseState::Taken(owner.into()),
                None if search.is_fixed || !is_first => UseState::Fixed,
                None => UseState::Movable,
            };
            fixed += usize::from(matches!(want.state, UseState::Fixed));
            movable += usize::from(matches!(want.state, UseState::Movable));
            (want.mark, found) = (mark, found + 1);
            Continue(())
        });
        (self.missing, self.movable) = (self.missing - found, self.movable + movable);
        self.fixed += fixed;
        let is_fixed = search.is_fixed || is_wanted || link.is_shared();
        (search.enters_found || !is_wanted).then_some(UseSearch { is_fixed, ..search })
    }

    #[inline]
    fn find_at<M: Member<T>>(&mut self, link: Link<'_, M>, search: UseSearch, mark: Mark) -> Flow {
        match self.settle(link, search, mark) {
            _ if self.missing == 0 => Break(()),
            Some(below) if below.levels > 0 => self.find_below(link.node(), below),
            _ => Continue(()),
        }
    }

    fn find_below<M: Member<T>>(&mut self, node: &M, search: UseSearch) -> Flow {
        let search = UseSearch { levels: search.levels - 1, ..search };
        let mut finder = Finder { context: self, search, head: node.head(), parts: Vec::new() };
        node.read_subterms(&mut finder)?;
        while let Some((part, search)) = finder.parts.pop() {
            finder.search = search;
            part.read_subterms(&mut finder)?;
        }
        Continue(())
    }

    /// Moves the variables out of the subject, and drops the rest. Gives whether it now holds a spare.
    #[inline(never)]
    pub fn release(&mut self, subject: &mut Subject<'_, T>) -> bool {
        let Subject::Given(place) = subject else { return false };
        let Some(node) = place.reborrow().unique() else { return false };
        if self.need == Need::Hints {
            self.matched = self.store().spares.take::<T>(node);
            return true;
        } else if self.movable > 0 {
            let _ = self.move_from(node, self.levels);
        }
        self.clear(node);
        true
    }

    #[inline]
    fn move_from<M: Member<T>>(&mut self, node: &mut M, levels: usize) -> Flow {
        let (address, mut is_wanted) = (Link::Plain(node).address(), false);
        let store = self.store::<M>();
        let mut moved = 0;
        store.wants.each_at(address, |want| {
            if let UseState::Movable = want.state {
                let node = store.spares.take::<T>(node).expect("a variable's type is `Clone`");
                (want.state, moved) = (UseState::Taken(Handle::Owned(node)), 1);
            }
            is_wanted = true;
            // Only the first use moves it.
            Break(())
        });
        self.movable -= moved;
        match self.movable {
            0 => Break(()),
            _ if is_wanted || levels == 0 => Continue(()),
            _ => self.move_below(node, levels - 1),
        }
    }

    fn move_below<M: Member<T>>(&mut self, node: &mut M, levels: usize) -> Flow {
        let mut mover = Mover { context: self, levels, head: node.head(), parts: Vec::new() };
        node.edit_subterms(&mut mover)?;
        while let Some(part) = mover.parts.pop() {
            part.edit_subterms(&mut mover)?;
        }
        Continue(())
    }

    /// Ends a rule that has fired.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(&mut self, subject: &mut Subject<'_, T>, is_released: bool, result: Handle<T>) {
        let node = match result {
            Handle::Owned(node) => node,
            Handle::Rc(pointer) => return self.put_rc(subject, is_released, pointer),
            Handle::Arc(pointer) => {
                return self.put_any(subject, is_released, Handle::Arc(pointer));
            }
        };
        let place = match subject {
            Subject::Given(place) if is_released && !self.has_opaque => place.reborrow().unique(),
            _ => None,
        };
        match place {
            Some(place) => self.store().spares.give_back(replace(place, node)),
            None => self.put_any(subject, is_released, Handle::Owned(node)),
        }
    }

    /// A pointer goes by register. Copying a whole handle just after its parts were written stalls the processor.
    #[inline(never)]
    fn put_rc(&mut self, subject: &mut Subject<'_, T>, is_released: bool, result: Rc<T>) {
        match subject {
            Subject::Given(Place::Rc(old)) if !self.has_opaque => {
                self.discard_rc(replace(old, result))
            }
            _ => self.put_any(subject, is_released, Handle::Rc(result)),
        }
    }

    #[inline(never)]
    fn put_any(&mut self, subject: &mut Subject<'_, T>, is_released: bool, result: Handle<T>) {
        if self.has_opaque {
            self.forget_marks(result.link().node());
        }
        let Subject::Given(place) = subject else { return self.aside = Some(result) };
        match (place.reborrow(), result) {
            (Place::Rc(old), Handle::Owned(node)) => {
                let new = self.allocate(node);
                self.discard_rc(replace(old, new));
            }
            (place, result) => match place.replace(result, |node| self.copy_top(node)) {
                Handle::Owned(spare) if is_released => self.store().spares.give_back(spare),
                old => self.discard(old),
            },
        }
    }

    /// A clone of a shared node. The nodes below its top that it owns count against the limit.
    fn copy_top(&mut self, node: &T) -> T {
        self.used = self.used.saturating_add(size::<T>(node) - 1);
        node.clone()
    }

    #[cold]
    fn forget_marks(&mut self, result: &T) {
        self.has_opaque = false;
        self.marks.truncate(self.first_mark);
        self.root_mark = Mark::Unknown;
        if let Some(before) = self.copies_opaque.take() {
            self.used = self.used.saturating_add(size::<T>(result).saturating_sub(before));
        }
    }
}

#[derive(Clone, Copy)]
struct UseSearch {
    levels: usize,
    /// Whether nothing from here on can be moved.
    is_fixed: bool,
    /// Whether it looks for variables inside others.
    enters_found: bool,
}

/// The parts of an associative node are no level of a pattern, and may be any number. They wait on the heap.
struct Finder<'c, 't, T: Term, M> {
    context: &'c mut Context<T>,
    search: UseSearch,
    head: Head,
    parts: Vec<(&'t M, UseSearch)>,
}

impl<'t, T: Term + Clone, M: Member<T>> Reader<'t, T, M> for Finder<'_, 't, T, M> {
    #[inline]
    fn read<N: Member<T>>(&mut self, link: Link<'t, N>, is_in_shared_list: bool) -> Flow {
        let search =
            UseSearch { is_fixed: self.search.is_fixed || is_in_shared_list, ..self.search };
        self.context.find_at(link, search, Mark::Normal)
    }

    #[inline]
    fn read_own(&mut self, link: Link<'t, M>, is_in_shared_list: bool) -> Flow {
        if !(M::HAS_ASSOCIATIVE && self.head.has_part(link.node().head())) {
            return self.read(link, is_in_shared_list);
        }
        // No rule has seen a part on its own.
        let search =
            UseSearch { is_fixed: self.search.is_fixed || is_in_shared_list, ..self.search };
        let below = self.context.settle(link, search, Mark::Unknown);
        self.parts.extend(below.map(|below| (link.node(), below)));
        Continue(())
    }
}

struct Mover<'c, 't, T: Term, M> {
    context: &'c mut Context<T>,
    levels: usize,
    head: Head,
    parts: Vec<&'t mut M>,
}

impl<'t, T: Term + Clone, M: Member<T>> Editor<'t, T, M> for Mover<'_, 't, T, M> {
    #[inline]
    fn edit<N: Member<T>>(&mut self, place: Place<'t, N>) -> Flow {
        place.unique().map_or(Continue(()), |node| self.context.move_from(node, self.levels))
    }

    #[inline]
    fn edit_own(&mut self, place: Place<'t, M>) -> Flow {
        if !(M::HAS_ASSOCIATIVE && self.head.has_part(place.link().node().head())) {
            return self.edit(place);
        }
        let Some(part) = place.unique() else { return Continue(()) };
        self.context.move_from(part, 0)?;
        self.parts.push(part);
        Continue(())
    }
}

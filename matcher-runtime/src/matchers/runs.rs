//! What the built-in matchers do for a run or a group.
//!
//! A greedy run of elements means something else in a list than in a multiset, and only types tell
//! which it is. So its state is a [`Run`], which goes through the elements in both:
//!
//! ```text
//! 1* on the list [1, 1, 2, 1]        takes 1 and 1, stops, and can give each back
//! 1* on the multiset {1, 1, 2, 1}    takes 1 and 1, passes 2, takes 1, and gives nothing back
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::shortcut::{Bounds, Ways};
use super::{Auto, AutoOf, ByOrder, Distinct, List, ModuloLaws, Multiset, WayOrder};
use crate::collections::{
    Collected, Collection, Ordered, Sequence, Source, Unordered, View, ViewOf,
};

/// A matcher that reads a collection as a list.
#[diagnostic::on_unimplemented(
    message = "this needs a list, and `{Self}` does not read `{C}` as one",
    label = "groups, `after`, lazy runs and `match_scan!` need an order",
    note = "match under `List`; in a multiset, write a greedy run such as `p*`"
)]
pub trait InOrder<C> {
    type Element: Clone;
    type List: Sequence + Collection<Sequence = Self::List>;

    fn in_order(self, target: C) -> (List<Self::Element>, Self::List);
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C: Collection<Sequence: Collection<Sequence = C::Sequence>>> InOrder<C> for List<M> {
    type Element = M;
    type List = C::Sequence;

    #[inline]
    fn in_order(self, target: C) -> (Self, C::Sequence) {
        (self, target.into_sequence())
    }
}

#[diagnostic::do_not_recommend]
impl<C: Collection<Source: Source<Order = Ordered>>> InOrder<C> for Auto
where
    List<Auto>: InOrder<C>,
{
    type Element = <List<Auto> as InOrder<C>>::Element;
    type List = <List<Auto> as InOrder<C>>::List;

    #[inline]
    fn in_order(self, target: C) -> (List<Self::Element>, Self::List) {
        List(Auto).in_order(target)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C> InOrder<C> for ModuloLaws<List<M>>
where
    List<ModuloLaws<M>>: InOrder<C>,
{
    type Element = <List<ModuloLaws<M>> as InOrder<C>>::Element;
    type List = <List<ModuloLaws<M>> as InOrder<C>>::List;

    #[inline]
    fn in_order(self, target: C) -> (List<Self::Element>, Self::List) {
        self.into_list().in_order(target)
    }
}

/// How many repetitions there have been, and how many there may be.
#[derive(Clone, Copy)]
pub struct Count {
    done: usize,
    bounds: Bounds,
}

impl Count {
    #[inline]
    pub fn new(bounds: Bounds) -> Self {
        Self { done: 0, bounds }
    }

    #[inline]
    pub fn may_repeat(&self) -> bool {
        self.bounds.max.is_none_or(|max| self.done < max)
    }

    #[inline]
    pub fn is_enough(&self) -> bool {
        self.done >= self.bounds.min
    }

    #[inline]
    pub fn next(&self) -> Self {
        Self { done: self.done + 1, ..*self }
    }

    /// Two counts with one key allow the same from here on. It is 0 once anything is allowed.
    #[inline]
    pub(crate) fn key(&self) -> usize {
        if self.bounds.max.is_none() && self.is_enough() { 0 } else { self.done }
    }
}

/// A matcher that has greedy runs of elements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no runs on `{C}`",
    label = "match this under `List`, `Multiset`, `Distinct` or `Auto`",
    note = "under `Set` nothing is used up; to say that all elements fit `p`, write `![!p, ..]`"
)]
pub trait Runs<C> {
    type Run: Run;

    fn begin(self, target: C, count: Count) -> Self::Run;
}

pub trait Run: Clone {
    type Order;
    /// The matching atoms of an element, and of a segment or a rest.
    type Element;
    type Rest;
    type Ends: Ways<Item = (Self::Rest,)>;

    /// Takes the next element, before it is known to fit.
    fn element(self) -> Option<(Self::Element, Self)>;

    /// Leaves that one to the rest after all. Only an unordered run goes on past it.
    fn pass(self) -> Self;

    /// The rest, if the run may end here.
    fn end(self) -> Option<(Self::Rest,)>;

    /// That, and the rest of each shorter run.
    fn ends(self) -> Self::Ends;

    /// All the elements, whichever it has taken.
    fn all(self) -> Self::Rest;

    /// What a run that began as this one has taken, given its rest.
    fn taken(&self, rest: &Self::Rest) -> Self::Rest;
}

#[derive(Clone)]
pub struct ListRun<M, S: Sequence> {
    list: List<M>,
    all: S,
    at: S::Cursor,
    pub(crate) count: Count,
    /// Offsets at which it has ended before, and all that follows has failed. With who knows that.
    pub(crate) failed: (Range<usize>, u64),
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C: Collection> Runs<C> for List<M> {
    type Run = ListRun<M, C::Sequence>;

    #[inline]
    fn begin(self, target: C, count: Count) -> Self::Run {
        let all = target.into_sequence();
        ListRun { list: self, at: all.start(), all, count, failed: (usize::MAX..usize::MAX, 0) }
    }
}

impl<M, S: Sequence> ListRun<M, S> {
    #[inline]
    pub(crate) fn rest(&self) -> (List<M>, S)
    where
        M: Clone,
    {
        (self.list.clone(), self.all.after(&self.at))
    }

    /// The place of offset 0, and the offset that it has reached.
    #[inline]
    pub(crate) fn position(&self) -> Option<(usize, usize)> {
        self.all.places_to_cut(&self.at).map(|places| (places.origin, places.next - places.origin))
    }

    #[inline]
    pub(crate) fn is_bounded(&self) -> bool {
        self.count.bounds.max.is_some()
    }

    /// Whether it has got to where it is known to fail.
    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        let offset = self.all.offset(&self.at);
        offset >= self.failed.0.start && offset < self.failed.0.end && self.count.is_enough()
    }

    /// The offset after its least number of elements, or after one.
    #[inline]
    pub(crate) fn first_end(&self) -> Option<usize> {
        let (mut at, least) = (self.all.start(), self.count.bounds.min.max(1));
        (self.count.done >= least && self.all.skip(&mut at, least)).then(|| self.all.offset(&at))
    }
}

impl<M: Clone, S: Sequence> Run for ListRun<M, S> {
    type Order = Ordered;
    type Element = (M, S::Item);
    type Rest = (List<M>, S);
    type Ends = Shorter<M, S>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element(mut self) -> Option<(Self::Element, Self)> {
        (self.count.may_repeat() && !self.has_failed()).then_some(())?;
        let (_, item) = self.all.advance(&mut self.at)?;
        self.count = self.count.next();
        Some(((self.list.0.clone(), item), self))
    }

    #[inline]
    fn pass(self) -> Self {
        self
    }

    #[inline]
    fn end(self) -> Option<(Self::Rest,)> {
        (self.count.is_enough() && !self.has_failed()).then(|| (self.rest(),))
    }

    #[inline]
    fn ends(self) -> Shorter<M, S> {
        let left = (self.count.done + 1).saturating_sub(self.count.bounds.min);
        let has_failed = self.has_failed();
        Shorter {
            left: left - usize::from(has_failed),
            must_retreat: has_failed,
            earlier: Vec::new(),
            run: self,
        }
    }

    #[inline]
    fn all(self) -> Self::Rest {
        (self.list, self.all)
    }

    #[inline]
    fn taken(&self, (_, rest): &Self::Rest) -> Self::Rest {
        (self.list.clone(), self.all.up_to(rest))
    }
}

/// The rest after a run, and then after each shorter one.
#[derive(Clone)]
pub struct Shorter<M, S: Sequence> {
    pub(crate) run: ListRun<M, S>,
    left: usize,
    must_retreat: bool,
    /// Every earlier place, for a sequence that cannot step back.
    earlier: Vec<S::Cursor>,
}

impl<M, S: Sequence> Shorter<M, S> {
    /// Moves to the next end. False if there is none.
    #[inline]
    pub(crate) fn settle(&mut self) -> bool {
        if self.left > 0 && core::mem::take(&mut self.must_retreat) {
            let ListRun { all, at, count, .. } = &mut self.run;
            count.done -= 1;
            let earlier = match all.retreats_quickly() {
                true => all.retreat(at),
                false => place_after(all, count.done, &mut self.earlier),
            };
            *at = earlier.expect("it has taken an element");
        }
        self.left > 0
    }

    #[inline]
    pub(crate) fn skip_end(&mut self) {
        (self.left, self.must_retreat) = (self.left - 1, true);
    }

    #[inline]
    pub(crate) fn is_empty_run(&self) -> bool {
        self.run.count.done == 0
    }
}

/// The place after so many elements. It lists those before, for the calls to come.
fn place_after<S: Sequence>(
    all: &S,
    count: usize,
    earlier: &mut Vec<S::Cursor>,
) -> Option<S::Cursor> {
    if earlier.is_empty() {
        let next =
            |at: &S::Cursor| Some(at.clone()).and_then(|mut at| all.advance(&mut at).map(|_| at));
        earlier.extend(core::iter::successors(Some(all.start()), next).take(count + 1));
    }
    earlier.pop()
}

impl<M: Clone, S: Sequence> Iterator for Shorter<M, S> {
    type Item = ((List<M>, S),);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.settle().then_some(())?;
        self.skip_end();
        Some((self.run.rest(),))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<M: Clone, S: Sequence> Ways for Shorter<M, S> {
    const WAY_ORDER: WayOrder = WayOrder::Backward;

    /// It counts the ways, so that a hook can ask for one at a time.
    #[inline]
    fn offset(&self) -> usize {
        usize::MAX - 1 - self.left
    }
}

#[derive(Clone)]
pub struct BagRun<B, M, S: Source> {
    matchers: (B, M),
    all: View<S>,
    at: <View<S> as Source>::Cursor,
    count: Count,
    /// The positions of the elements that did not fit.
    passed: Collected<usize>,
}

macro_rules! bags {
    ($($bag:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Clone, C: Collection> Runs<C> for $bag<M> {
            type Run = BagRun<Self, M, <C::Source as Source>::Base>;

            fn begin(self, target: C, count: Count) -> Self::Run {
                let all: ViewOf<C> = target.into_rest().into_view();
                BagRun { matchers: (self.clone(), self.0), at: all.start(), all, count, passed: Collected::new() }
            }
        }
    )*};
}
bags!(Multiset Distinct);

/// Each element with its id.
fn numbered<S: Source>(view: &View<S>) -> impl Iterator<Item = (usize, S::Item)> {
    let mut at = view.start();
    core::iter::from_fn(move || view.advance(&mut at))
}

impl<B: Clone, M: Clone, S: Source> Run for BagRun<B, M, S> {
    type Order = Unordered;
    type Element = (M, S::Item);
    type Rest = (B, View<S>);
    type Ends = crate::matchers::few_ways::Single<(Self::Rest,)>;

    fn element(mut self) -> Option<(Self::Element, Self)> {
        let (_, item) = self.all.advance(&mut self.at)?;
        self.count = self.count.next();
        Some(((self.matchers.1.clone(), item), self))
    }

    fn pass(mut self) -> Self {
        self.count.done -= 1;
        let position = self.count.done + self.passed.len();
        Self { passed: self.passed.with(position), ..self }
    }

    fn end(self) -> Option<(Self::Rest,)> {
        self.count.bounds.contains(self.count.done).then_some(())?;
        let mut passed = self.passed.iter().copied().peekable();
        let left = numbered(&self.all)
            .enumerate()
            .filter_map(|(at, element)| passed.next_if_eq(&at).map(|_| element));
        Some(((self.matchers.0, self.all.listing(left.collect())),))
    }

    fn ends(self) -> Self::Ends {
        self.end().into()
    }

    fn all(self) -> Self::Rest {
        (self.matchers.0, self.all)
    }

    fn taken(&self, (bag, rest): &Self::Rest) -> Self::Rest {
        let mut left = numbered(rest).map(|(id, _)| id).peekable();
        (
            bag.clone(),
            self.all.listing(
                numbered(&self.all).filter(|(id, _)| left.next_if_eq(id).is_none()).collect(),
            ),
        )
    }
}

#[diagnostic::do_not_recommend]
impl<C: Collection<Source: Source<Order: ByOrder<Matcher: Runs<C>>>>> Runs<C> for Auto {
    type Run = <AutoOf<C::Source> as Runs<C>>::Run;

    #[inline]
    fn begin(self, target: C, count: Count) -> Self::Run {
        AutoOf::<C::Source>::default().begin(target, count)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Clone, C: Collection> Runs<C> for ModuloLaws<List<M>> {
    type Run = ListRun<ModuloLaws<M>, C::Sequence>;

    #[inline]
    fn begin(self, target: C, count: Count) -> Self::Run {
        self.into_list().begin(target, count)
    }
}

/// What is left of a list, or the state of a run between two repetitions.
pub trait HasPlace {
    const IS_LAZY: bool = false;

    /// The place of its next element.
    fn place(&self) -> Option<usize>;

    /// The [`Count::key`] of a run.
    #[inline]
    fn key(&self) -> usize {
        0
    }
}

impl<M, S: Sequence> HasPlace for (List<M>, S) {
    const IS_LAZY: bool = S::IS_LAZY;

    #[inline]
    fn place(&self) -> Option<usize> {
        self.1.places_to_cut(&self.1.start()).map(|places| places.next)
    }
}

impl<M, S: Sequence> HasPlace for ListRun<M, S> {
    const IS_LAZY: bool = S::IS_LAZY;

    #[inline]
    fn place(&self) -> Option<usize> {
        self.position().map(|(origin, offset)| origin + offset)
    }

    #[inline]
    fn key(&self) -> usize {
        self.count.key()
    }
}

impl<B, M, S: Source> HasPlace for BagRun<B, M, S> {
    fn place(&self) -> Option<usize> {
        None
    }
}

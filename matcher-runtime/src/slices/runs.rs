//! What the steps of runs, groups, `after` and `match_scan!` call.

use crate::collections::{Collection, Sequence};
use crate::matchers::runs::{InOrder, ListRun, Run, Runs};
use crate::matchers::shortcut::{Bounds, Ways};
use crate::matchers::{List, WayOrder};
use crate::types::Type;

pub use crate::matchers::runs::Count;

#[inline]
pub fn in_order<M: InOrder<C>, C>((matcher, target): (M, C)) -> (List<M::Element>, M::List) {
    matcher.in_order(target)
}

#[inline]
pub fn between<M: Clone, S: Sequence>(
    (list, start): &(List<M>, S),
    (_, rest): &(List<M>, S),
) -> (List<M>, S) {
    (list.clone(), start.up_to(rest))
}

#[inline]
pub fn has_advanced<M, S: Sequence>((_, start): &(List<M>, S), (_, rest): &(List<M>, S)) -> bool {
    start.start_of(rest) > 0
}

/// The element before a rest of a slice pattern's target.
#[inline]
pub fn previous<M, C: Collection, E: Clone>(
    (_, origin): &(M, C),
    (list, rest): &(List<E>, C::Sequence),
) -> Option<(E, C::Item)> {
    Some((list.0.clone(), origin.clone().into_sequence().previous(rest)?))
}

#[inline]
pub fn rest_of<M: Clone, S: Sequence>(run: &ListRun<M, S>) -> (List<M>, S) {
    run.rest()
}

#[inline]
pub fn begin<M: Runs<C>, C>((matcher, target): (M, C), bounds: &Bounds) -> M::Run {
    matcher.begin(target, Count::new(*bounds))
}

#[inline]
pub fn order<R: Run>(_: &R) -> Type<R::Order> {
    Type::NEW
}

#[inline]
pub fn may_jump<R: Run>(run: &R) -> bool {
    run.may_jump()
}

#[inline]
pub fn ahead<R: Run>(run: &R) -> R::Rest {
    run.ahead()
}

/// Takes what is `ahead`, up to the element before this rest of that.
#[inline]
pub fn jump_before<R: Run, M, C: Collection>(run: R, (_, rest): &(M, C)) -> R {
    run.jump(rest.clone().into_rest().len_up_to(usize::MAX) + 1)
}

#[inline]
pub fn jump_to_the_end<R: Run>(run: R) -> R {
    run.jump(0)
}

/// `begun` is not needed, but tells the passes that a segment depends on where its run began.
#[inline]
pub fn taken<R: Run>(_begun: &R, rest: &R::Rest, ended: &R) -> R::Rest {
    ended.taken(rest)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn element<R: Run>(run: R) -> R::Elements {
    run.elements()
}

/// A choice with one way, which only hooks have a use for.
#[derive(Clone)]
pub struct OnlyWay<T, const IS_FORWARD: bool>(pub(crate) Option<T>);

impl<T, const IS_FORWARD: bool> Iterator for OnlyWay<T, IS_FORWARD> {
    type Item = (T,);

    #[inline]
    fn next(&mut self) -> Option<(T,)> {
        Some((self.0.take()?,))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.0.is_some().into()))
    }
}

impl<T, const IS_FORWARD: bool> Ways for OnlyWay<T, IS_FORWARD> {
    const AT_MOST_ONE: bool = !IS_FORWARD;
    const IS_FREE: bool = true;
    const WAY_ORDER: WayOrder = if IS_FORWARD { WayOrder::Forward } else { WayOrder::Unknown };
}

/// The run, before it takes its elements.
#[inline]
pub fn ready<R>(run: R) -> OnlyWay<R, false> {
    OnlyWay(Some(run))
}

/// Where a scan stands. To an arm that is like a gap before it, of which it gets one way at a time.
#[inline]
pub fn start<L, O>((list, _): (L, O)) -> OnlyWay<L, true> {
    OnlyWay(Some(list))
}

/// The one rest of a run that gives nothing back.
#[derive(Clone)]
pub struct End<R>(pub(crate) Option<R>);

impl<R: Run> Iterator for End<R> {
    type Item = (R::Rest,);

    #[inline]
    fn next(&mut self) -> Option<(R::Rest,)> {
        self.0.take()?.end()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.0.is_some().into()))
    }
}

impl<R: Run> Ways for End<R> {
    const AT_MOST_ONE: bool = true;
}

#[inline]
pub fn end<R: Run>(run: R) -> End<R> {
    End(Some(run))
}

#[inline]
pub fn ends<R: Run>(run: R) -> R::Ends {
    run.ends()
}

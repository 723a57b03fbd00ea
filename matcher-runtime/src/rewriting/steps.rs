//! Every term that is one rewrite away.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::Mark;
use super::context::Subject;
use super::erased::AnyLink;
use super::plain;
use super::sets::Apply;
use super::strategy::{NodeSite, ONE_STEP, Step};
use super::summary::Summary;
use super::walk::Walk;
use crate::terms::{Link, Member, Term};

pub(super) struct Steps<'a, R, U, T>(&'a R, Cursor<'a, U, T>);

/// It does not name the type of the rules, so that it is compiled once for all. It has positions and no `AnyLink`, so that it
/// is `Send` and `Sync` if the term is. Going down again costs less than the copy that each step makes.
struct Cursor<'a, U, T> {
    whole: &'a U,
    /// The positions that lead to the place in hand, after that of the root. It is empty at the end.
    path: Vec<usize>,
    /// How many matches there it has given.
    given: usize,
    term: PhantomData<fn() -> T>,
}

/// The places that are left, the next one last, each with its position in its parent.
type Pending<'a, T> = Vec<(AnyLink<'a, T>, NodeSite, usize)>;

/// Replaces the next place with its subterms.
fn enter<T: Term>(pending: &mut Pending<'_, T>) {
    let Some((link, site, _)) = pending.pop() else { return };
    let (below, first) = (site.below(link.node.head()), pending.len());
    link.node.list(&mut |link| pending.push((link, below, pending.len() - first)));
    pending[first..].reverse();
}

impl<'a, R, U, T> Steps<'a, R, U, T> {
    pub(super) fn new(rules: &'a R, whole: &'a U) -> Self {
        Self(rules, Cursor { whole, path: Vec::from([0]), given: 0, term: PhantomData })
    }
}

impl<R: Apply<T>, U: Member<T> + Clone, T: Term + Clone> Iterator for Steps<'_, R, U, T> {
    type Item = U;

    fn next(&mut self) -> Option<U> {
        self.1.next(self.0)
    }
}

impl<U: Member<T> + Clone, T: Term + Clone> Cursor<'_, U, T> {
    fn next(&mut self, rules: &dyn Apply<T>) -> Option<U> {
        let mut summary = Summary::new(ONE_STEP);
        rules.summarize(&mut summary);
        if summary.is_plain {
            self.given += 1;
            return plain::one_step(rules, self.whole.clone(), self.given - 1);
        }
        summary.remembers = false;
        let mut walk = Walk::<T, ONE_STEP>::new(rules, summary, usize::MAX);
        let mut pending =
            Vec::from([(AnyLink::new(Link::Plain(self.whole), false), NodeSite::ROOT, 0)]);
        for position in self.path.get(1..)? {
            enter(&mut pending);
            pending.truncate(pending.len() - position);
        }
        loop {
            let Some(&(link, site, position)) = pending.last() else {
                self.path.clear();
                return None;
            };
            self.path.truncate(site.depth as usize);
            self.path.push(position);
            walk.context.skip = self.given;
            if walk.offer(link.as_term().map(Subject::Lent), site).continue_value()? {
                break;
            }
            enter(&mut pending);
            self.given = 0;
        }
        self.given += 1;
        let entries =
            self.path[1..].iter().rev().map(|&position| Step::Enter(position, Mark::Unknown));
        walk.path.extend([Step::Fired].into_iter().chain(entries));
        walk.is_carrying = true;
        let mut next = self.whole.clone();
        walk.run(&mut next);
        Some(next)
    }
}

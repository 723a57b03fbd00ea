//! Every term that is one rewrite away.

use alloc::vec::Vec;

use super::Mark;
use super::context::Subject;
use super::erased::AnyLink;
use super::plain;
use super::sets::Apply;
use super::strategy::{NodeSite, ONE_STEP, Step};
use super::summary::Summary;
use super::walk::Walk;
use crate::terms::{Link, Member, Term};

pub(super) struct Steps<'a, R, U, T: Term>(&'a R, Pending<'a, U, T>);

/// It does not name the type of the rules, so that it is compiled once for all.
struct Pending<'a, U, T: Term> {
    whole: &'a U,
    /// The places that are left, the next one last, each with its position in its parent.
    pending: Vec<(AnyLink<'a, T>, NodeSite, usize)>,
    /// The positions that lead to the place in hand, after that of the root.
    path: Vec<usize>,
    /// How many matches there it has given.
    given: usize,
}

impl<'a, R, U: Member<T>, T: Term> Steps<'a, R, U, T> {
    pub(super) fn new(rules: &'a R, whole: &'a U) -> Self {
        let pending = Vec::from([(AnyLink::new(Link::Plain(whole), false), NodeSite::ROOT, 0)]);
        Self(rules, Pending { whole, pending, path: Vec::new(), given: 0 })
    }
}

impl<R: Apply<T>, U: Member<T> + Clone, T: Term + Clone> Iterator for Steps<'_, R, U, T> {
    type Item = U;

    fn next(&mut self) -> Option<U> {
        self.1.next(self.0)
    }
}

impl<U: Member<T> + Clone, T: Term + Clone> Pending<'_, U, T> {
    fn next(&mut self, rules: &dyn Apply<T>) -> Option<U> {
        let mut summary = Summary::new(ONE_STEP);
        rules.summarize(&mut summary);
        if summary.is_plain {
            self.given += 1;
            return plain::one_step(rules, self.whole.clone(), self.given - 1);
        }
        summary.remembers = false;
        let mut walk = Walk::<T, ONE_STEP>::new(rules, summary, usize::MAX);
        loop {
            let &(link, site, position) = self.pending.last()?;
            self.path.truncate(site.depth as usize);
            self.path.push(position);
            walk.context.skip = self.given;
            if walk.offer(link.as_term().map(Subject::Lent), site).continue_value()? {
                break;
            }
            let (below, first) = (site.below(link.node.head()), self.pending.len() - 1);
            self.pending.pop();
            link.node
                .list(&mut |link| self.pending.push((link, below, self.pending.len() - first)));
            self.pending[first..].reverse();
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

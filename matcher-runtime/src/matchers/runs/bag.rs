//! A greedy run in a multiset. Each repetition takes the next element that fits, and the rest keeps the others.

use alloc::{sync::Arc, vec::Vec};

use super::{Count, HasPlace, Run, Runs};
use crate::collections::{Collected, Collection, Places, Source, Unordered, View, ViewOf};
use crate::matchers::few_ways::Single;
use crate::matchers::shortcut::Ways;
use crate::matchers::{Distinct, Indexable, Located, Multiset};

/// As an iterator, it has a way for each element that it has not passed.
#[derive(Clone)]
pub struct BagRun<B, M, S: Source> {
    matchers: (B, M),
    all: View<S>,
    at: <View<S> as Source>::Cursor,
    count: Count,
    /// Each with its id. The last is apart until it is known to fit, so that trying an element allocates nothing.
    taken: Collected<(usize, S::Item)>,
    last: Option<(usize, S::Item)>,
}

macro_rules! bags {
    ($($bag:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Clone, C: Collection> Runs<C> for $bag<M> {
            type Run = BagRun<Self, M, <C::Source as Source>::Base>;

            fn begin(self, target: C, count: Count) -> Self::Run {
                let all: ViewOf<C> = target.into_rest().into_view();
                let matchers = (self.clone(), self.0);
                BagRun { matchers, at: all.start(), all, count, taken: Collected::new(), last: None }
            }
        }
    )*};
}
bags!(Multiset Distinct);

impl<B: Clone, M: Clone, S: Source> BagRun<B, M, S> {
    #[inline]
    fn way(&self, id: usize, item: S::Item) -> ((M, S::Item), Self) {
        let run = Self { last: Some((id, item.clone())), count: self.count.next(), ..self.clone() };
        ((self.matchers.1.clone(), item), run)
    }

    fn all_taken(&self) -> impl Iterator<Item = &(usize, S::Item)> + Clone {
        self.taken.iter().chain(&self.last)
    }
}

impl<B: Clone, M: Clone, S: Source> Run for BagRun<B, M, S> {
    type Order = Unordered;
    type Element = (M, S::Item);
    type Rest = (B, View<S>);
    type Elements = Self;
    type Ends = Single<(Self::Rest,)>;

    fn elements(mut self) -> Self {
        match self.last.take() {
            Some(last) => Self { taken: self.taken.with(last), ..self },
            None => self,
        }
    }

    fn end(self) -> Option<(Self::Rest,)> {
        self.count.bounds.contains(self.count.done).then_some(())?;
        let rest = self.all.clone().without(self.all_taken().map(|&(id, _)| id));
        Some(((self.matchers.0, rest),))
    }

    fn ends(self) -> Self::Ends {
        self.end().into()
    }

    fn may_jump(&self) -> bool {
        false
    }

    fn ahead(&self) -> Self::Rest {
        (self.matchers.0.clone(), self.all.clone())
    }

    fn jump(self, _: usize) -> Self {
        self
    }

    fn taken(&self, (bag, _): &Self::Rest) -> Self::Rest {
        (bag.clone(), self.all.listing(self.all_taken().cloned().collect()))
    }
}

impl<B: Clone, M: Clone, S: Source> Iterator for BagRun<B, M, S> {
    type Item = ((M, S::Item), Self);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (id, item) = self.all.advance(&mut self.at)?;
        Some(self.way(id, item))
    }
}

impl<B: Clone, M: Clone, S: Source> Ways for BagRun<B, M, S> {
    #[inline]
    fn offset(&self) -> usize {
        self.all.offset(&self.at)
    }

    #[inline]
    fn places(&self) -> Option<Places> {
        self.all.places(&self.at)
    }
}

impl<B: Clone, M: Clone, S: Source> Indexable for BagRun<B, M, S> {
    type Mark = S::Mark;
    type Matcher = M;

    const HAS_PLACES: bool = View::<S>::OFFSETS.exist();

    fn marks(&self, _: usize) -> Option<Vec<S::Mark>> {
        Some(self.all.marks())
    }

    #[inline]
    fn way_at(&self, offset: usize, marks: &[S::Mark]) -> Option<Located<Self::Item>> {
        let (id, item, next) = self.all.at_offset(offset, marks)?;
        Some(Located { way: self.way(id, item), next, is_free: self.all.has(id) })
    }

    #[inline]
    fn jump_by(&mut self, offset: usize, marks: &Arc<[S::Mark]>) {
        self.all.jump(&mut self.at, offset, marks);
    }
}

impl<B, M, S: Source> HasPlace for BagRun<B, M, S> {
    fn place(&self) -> Option<usize> {
        None
    }
}

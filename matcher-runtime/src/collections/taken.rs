//! The ids that a pattern has taken out of a multiset, counted in the type.

use alloc::vec::Vec;

pub trait Taken: Clone {
    /// The same with one more id.
    type More: Taken;

    fn with(&self, id: usize) -> Self::More;
    fn contains(&self, id: usize) -> bool;
    fn count(&self) -> usize;
    fn ids(&self) -> impl Iterator<Item = usize> + Clone;
}

macro_rules! arrays {
    ($($count:literal)* ; $last:literal) => {
        $(arrays!(@impl $count, [usize; $count + 1], |ids, id| {
            let mut more = [id; $count + 1];
            more[..$count].copy_from_slice(ids);
            more
        });)*
        arrays!(@impl $last, Many, |ids, id| {
            let mut inline = [id; INLINE];
            inline[..$last].copy_from_slice(ids);
            Many { inline, filled: $last + 1, spilled: Vec::new() }
        });
    };
    (@impl $count:literal, $more:ty, |$ids:ident, $id:ident| $with:block) => {
        impl Taken for [usize; $count] {
            type More = $more;

            #[inline]
            fn with(&self, $id: usize) -> $more {
                let $ids = self;
                $with
            }

            #[inline]
            fn contains(&self, id: usize) -> bool {
                any_is(self, id)
            }

            #[inline]
            fn count(&self) -> usize {
                $count
            }

            #[inline]
            fn ids(&self) -> impl Iterator<Item = usize> + Clone {
                self.iter().copied()
            }
        }
    };
}

arrays!(0 1 2 3 4 5 6 7; 8);

/// Unrolls for a short array, which `slice::contains` does not.
#[inline]
fn any_is(ids: &[usize], id: usize) -> bool {
    for &taken in ids {
        if taken == id {
            return true;
        }
    }
    false
}

/// How many ids fit without an allocation.
const INLINE: usize = 64;

/// One type for all greater counts, so that long patterns build quickly.
#[derive(Clone)]
pub struct Many {
    inline: [usize; INLINE],
    filled: usize,
    spilled: Vec<usize>,
}

impl Taken for Many {
    type More = Self;

    fn with(&self, id: usize) -> Self {
        let mut more = self.clone();
        match more.inline.get_mut(self.filled) {
            Some(free) => (*free, more.filled) = (id, self.filled + 1),
            None => more.spilled.push(id),
        }
        more
    }

    fn contains(&self, id: usize) -> bool {
        self.inline[..self.filled].contains(&id) || self.spilled.contains(&id)
    }

    fn count(&self) -> usize {
        self.filled + self.spilled.len()
    }

    fn ids(&self) -> impl Iterator<Item = usize> + Clone {
        self.inline[..self.filled].iter().chain(&self.spilled).copied()
    }
}

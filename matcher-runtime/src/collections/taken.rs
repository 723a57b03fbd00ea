//! The ids that a pattern has taken out of a multiset, counted in the type.
//!
//! After `[x, y, …` they are a `[usize; 2]`, and the test for a free element is the `k != i && k != j`
//! of nested loops.

use alloc::vec::Vec;

pub trait Taken: Clone {
    /// The same with one more id.
    type More: Taken;

    fn with(&self, id: usize) -> Self::More;
    fn contains(&self, id: usize) -> bool;
    fn count(&self) -> usize;
    fn ids(&self) -> impl Iterator<Item = usize> + Clone;
}

/// Each element is spelled out. A loop over the array would keep it in memory.
macro_rules! arrays {
    ($($count:literal [$($taken:ident)*] => $more:ty;)*) => {$(
        impl Taken for [usize; $count] {
            type More = $more;

            #[inline]
            fn with(&self, id: usize) -> $more {
                let [$($taken),*] = *self;
                [$($taken,)* id].into()
            }

            #[inline]
            fn contains(&self, _id: usize) -> bool {
                let [$($taken),*] = *self;
                false $(|| $taken == _id)*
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
    )*};
}

arrays! {
    0 [] => [usize; 1];
    1 [a] => [usize; 2];
    2 [a b] => [usize; 3];
    3 [a b c] => [usize; 4];
    4 [a b c d] => [usize; 5];
    5 [a b c d e] => [usize; 6];
    6 [a b c d e f] => [usize; 7];
    7 [a b c d e f g] => [usize; 8];
    8 [a b c d e f g h] => Many;
}

/// How many ids fit without an allocation. Each way copies them, and few patterns name more elements.
const INLINE: usize = 64;

/// One type for all greater counts, so that long patterns build quickly.
#[derive(Clone)]
pub struct Many {
    inline: [usize; INLINE],
    filled: usize,
    spilled: Vec<usize>,
}

impl From<[usize; 9]> for Many {
    fn from(ids: [usize; 9]) -> Self {
        let mut inline = [0; INLINE];
        inline[..ids.len()].copy_from_slice(&ids);
        Self { inline, filled: ids.len(), spilled: Vec::new() }
    }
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

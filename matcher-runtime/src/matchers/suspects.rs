//! What a failed draw has learned: which elements it could not try, since they were taken.

/// Past so many taken elements, a draw learns nothing.
const CAPACITY: usize = 16;

/// The ids of the only elements that may still fit a pattern.
#[derive(Clone, Copy)]
pub struct Suspects {
    ids: [usize; CAPACITY],
    len: usize,
}

#[allow(missing_docs)] // Only expansions reach it.
impl Suspects {
    #[cold]
    pub(crate) fn new(ids: impl Iterator<Item = usize>) -> Option<Self> {
        let mut suspects = Self { ids: [0; CAPACITY], len: 0 };
        for id in ids {
            *suspects.ids.get_mut(suspects.len)? = id;
            suspects.len += 1;
        }
        Some(suspects)
    }

    /// Those that are among the others too.
    #[cold]
    pub(crate) fn among(self, others: Self) -> Self {
        Self::new(self.ids().filter(|&id| others.ids().any(|other| other == id))).unwrap_or(self)
    }

    #[inline]
    pub(crate) fn ids(&self) -> impl Iterator<Item = usize> {
        self.ids[..self.len].iter().copied()
    }
}

//! What an innermost strategy still has to do to a term. It is one word, so that it stays in a register.

use core::ops::Range;

/// A subterm that is not normal, by its position in its node.
pub(super) type Mark = (usize, State);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State(u64);

const ABOVE: u64 = 5;
const LEADING: u64 = 6;
const MARKED: u64 = 7;

impl State {
    pub(crate) const NORMAL: Self = Self(0);
    /// Only the node itself is yet to be offered to the rules.
    pub(super) const TOP: Self = Self(1);
    pub(crate) const UNKNOWN: Self = Self(2);
    /// The same for a field that may be a leaf.
    pub(super) const OPAQUE: Self = Self(3);
    /// A rule's result is not in its subject, but in the context. It is normal.
    pub(super) const ASIDE: Self = Self(4);

    /// The node and one subterm are each `TOP`.
    #[inline]
    pub(super) fn above(position: usize) -> Self {
        Self((position as u64) << 3 | ABOVE)
    }

    /// The same where no rule can apply to the node, so nothing comes back to it.
    #[inline]
    pub(super) fn inert(self) -> Self {
        match self {
            Self::TOP => Self::NORMAL,
            Self(bits) if bits & 7 == ABOVE => Self(bits - ABOVE + LEADING),
            other => other,
        }
    }

    #[inline]
    pub(super) fn leads_to(self) -> Option<usize> {
        (self.0 & 7 == LEADING).then_some((self.0 >> 3) as usize)
    }

    /// The node is new, and so is each subterm that these marks list. The others are normal.
    #[inline]
    pub(super) fn marked(Range { start, end }: Range<usize>) -> Self {
        match (start as u64, (end - start) as u64) {
            (_, 0) => Self::TOP,
            (start @ ..0x8000_0000, len @ ..0x4000_0000) => Self(start << 33 | len << 3 | MARKED),
            _ => Self::UNKNOWN,
        }
    }

    #[inline]
    pub(super) fn marks(self) -> Option<Range<usize>> {
        let (start, len) = ((self.0 >> 33) as usize, (self.0 >> 3) as usize & 0x3fff_ffff);
        (self.0 & 7 == MARKED).then_some(start..start + len)
    }

    #[inline]
    pub(super) fn is_unknown(self) -> bool {
        matches!(self, Self::UNKNOWN | Self::OPAQUE)
    }

    /// Takes the first subterm that is known not to be normal.
    #[inline]
    pub(super) fn next(&mut self, marks: &[Mark]) -> Option<Mark> {
        if let Some(Range { start, end }) = self.marks() {
            *self = Self::marked(start + 1..end);
            return Some(marks[start]);
        }
        let position = (self.0 & 7 >= ABOVE).then_some((self.0 >> 3) as usize)?;
        *self = Self::TOP;
        Some((position, Self::TOP))
    }

    /// That of the subterm at a position.
    pub(super) fn below(mut self, position: usize, marks: &[Mark]) -> Self {
        if self.is_unknown() {
            return Self::UNKNOWN;
        }
        let found = match self.marks().map(|own| &marks[own]) {
            Some(own) => own.binary_search_by_key(&position, |mark| mark.0).ok().map(|at| own[at]),
            None => self.next(marks).filter(|mark| mark.0 == position),
        };
        found.map_or(Self::NORMAL, |mark| mark.1)
    }
}

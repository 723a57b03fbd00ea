//! A walk over a standard set runs no code of the user's, so only the crate itself can count it.

use alloc::collections::BTreeSet;
use core::cell::Cell;

use super::source::base_source;
use super::{Container, Parts, Source, Unordered, View, Whole};
use crate::{Auto, List, match_all, match_first};

struct Counting {
    set: BTreeSet<usize>,
    advances: Cell<usize>,
}

impl Container for Counting {
    type Form = Whole<usize>;
    type Source<'a> = &'a Self;

    fn source(&self) -> &Self {
        self
    }
}

impl<'a> Source for &'a Counting {
    type Item = &'a usize;
    type Form = Whole<usize>;
    type Cursor = <&'a BTreeSet<usize> as Source>::Cursor;
    type Order = Unordered;

    const HAS_INDEX: bool = <&BTreeSet<usize>>::HAS_INDEX;

    base_source!();

    fn parts(item: &Self::Item) -> Parts<'_, Self::Form> {
        (item, &())
    }

    fn start(&self) -> Self::Cursor {
        (&self.set).start()
    }

    fn advance(&self, at: &mut Self::Cursor) -> Option<(usize, Self::Item)> {
        self.advances.set(self.advances.get() + 1);
        (&self.set).advance(at)
    }

    fn known_len(&self) -> Option<usize> {
        Some(self.set.len())
    }
}

#[test]
fn stepping_through_a_set_is_linear() {
    const LEN: usize = 3000;
    let set = &Counting { set: (0..LEN).collect(), advances: Cell::new(0) };
    assert_eq!(match_all!(set { [_, ..] => () }).count(), LEN);
    assert!(set.advances.take() <= LEN + 1);
    assert_eq!(match_all!(set as List(Auto) { [.., _, _, ..] => () }).count(), LEN - 1);
    assert!(set.advances.take() <= 2 * LEN);
    assert_eq!(match_first!(set { loop { [x[], continue @ ..] } then [] => x.len() }), Some(LEN));
    assert!(set.advances.take() <= 5 * LEN);
}

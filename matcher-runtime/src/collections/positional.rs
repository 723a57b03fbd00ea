//! Collections with random access: an element's id is its position.

use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;

use super::source::base_source;
use super::{
    Collected, Container, ELEMENTS_A_LOOKUP, Offsets, Ordered, Parts, Places, Sequence, Source,
};
use super::{View, Whole, places};

/// How many elements a scan compares at once. The compiler vectorises a block, and a longer one reads further past
/// a hit.
const BLOCK: usize = 16;

macro_rules! positional_source {
    ($lifetime:lifetime, $element:ty, $origin:path, $is_long:expr) => {
        type Item = &$lifetime $element;
        type Form = Whole<$element>;
        type Cursor = usize;
        type Order = Ordered;

        const OFFSETS: Offsets = if $is_long { Offsets::Positions } else { Offsets::None };

        #[inline]
        fn offset(&self, at: &usize) -> usize {
            *at
        }

        #[inline]
        fn places(&self, at: &usize) -> Option<Places> {
            Some(Places::new($origin(*self)?, 0..self.len(), *at))
        }

        #[inline]
        fn jump(&self, at: &mut usize, offset: usize, _: &[usize]) {
            *at = offset.min(self.len());
        }

        #[inline]
        fn parts(item: &Self::Item) -> Parts<'_, Self::Form> {
            (item, &())
        }

        #[inline]
        fn start(&self) -> usize {
            0
        }

        #[inline]
        fn advance(&self, at: &mut usize) -> Option<(usize, Self::Item)> {
            // `get` and `?` would be three calls in a debug build.
            let id = *at;
            if id >= self.len() {
                return None;
            }
            *at = id + 1;
            Some((id, &self[id]))
        }

        #[inline]
        fn position(at: &mut usize) -> Option<&mut usize> {
            Some(at)
        }

        #[inline]
        fn known_len(&self) -> Option<usize> {
            Some(self.len())
        }

        #[inline]
        fn skips_quickly(&self) -> bool {
            true
        }

        #[inline]
        fn skip(&self, at: &mut usize, count: usize) -> bool {
            let left = self.len() - *at;
            *at += count.min(left);
            count <= left
        }
    };
}

impl<'a, T> Source for &'a [T] {
    base_source!(sequence);
    positional_source!('a, T, places::of_slice, true);

    const SKIMS: bool = true;

    #[inline]
    fn skim(&self, at: &mut usize, wanted: impl Fn(Parts<'_, Whole<T>>) -> bool) {
        for block in self.get(*at..).unwrap_or_default().as_chunks::<BLOCK>().0 {
            if block.iter().fold(false, |found, element| found | wanted((element, &()))) {
                return;
            }
            *at += BLOCK;
        }
    }

    #[inline]
    fn part(&self, positions: Range<usize>) -> Option<Self> {
        self.get(positions)
    }

    #[inline]
    fn fold<A>(self, at: usize, first: A, visit: impl FnMut(A, &'a T) -> A) -> A {
        self[at..].iter().fold(first, visit)
    }
}

impl<T> Sequence for &[T] {
    #[inline]
    fn before(&self, at: &usize) -> Self {
        &self[..*at]
    }

    #[inline]
    fn after(&self, at: &usize) -> Self {
        &self[*at..]
    }
}

/// With the length in the type, the loops over a short array are unrolled.
impl<'a, T, const N: usize> Source for &'a [T; N] {
    type Base = &'a [T];
    type Sequence = &'a [T];
    type Mark = usize;

    positional_source!('a, T, places::of_slice, N > ELEMENTS_A_LOOKUP);

    const SKIMS: bool = N > BLOCK;
    const LONGEST: usize = N;

    #[inline]
    fn skim(&self, at: &mut usize, wanted: impl Fn(Parts<'_, Whole<T>>) -> bool) {
        self.as_slice().skim(at, wanted);
    }

    #[inline]
    fn into_view(self) -> View<&'a [T]> {
        View::whole(self)
    }

    #[inline]
    fn into_sequence(self) -> &'a [T] {
        self
    }
}

impl<'a, T> Source for &'a VecDeque<T> {
    base_source!();
    positional_source!('a, T, places::of_container, true);
}

impl<'a, T> Source for &'a Collected<T> {
    base_source!();
    positional_source!('a, T, places::of_container, true);
}

macro_rules! containers {
    ($([$($generics:tt)*] $container:ty => $source:ty;)*) => {$(
        impl<$($generics)*> Container for $container {
            type Form = Whole<T>;
            type Source<'a> = &'a $source where Self: 'a;

            #[inline]
            fn source(&self) -> &$source {
                self
            }

            #[inline]
            fn lent(&self) -> Option<impl ExactSizeIterator<Item = Parts<'_, Whole<T>>>> {
                Some(self.iter().map(|element| (element, &())))
            }
        }
    )*};
}

containers! {
    [T] [T] => [T];
    [T] Vec<T> => [T];
    [T, const N: usize] [T; N] => [T; N];
    [T] VecDeque<T> => VecDeque<T>;
    [T] Collected<T> => Collected<T>;
}

//! Collections with random access: an element's id is its position.

use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;

use super::source::base_source;
use super::{Collected, Container, Ordered, Parts, Sequence, Source, View, Whole};

/// How many elements a scan compares at once. The compiler vectorises a block.
const BLOCK: usize = 16;

macro_rules! positional_source {
    ($lifetime:lifetime, $element:ty) => {
        type Item = &$lifetime $element;
        type Form = Whole<$element>;
        type Cursor = usize;
        type Order = Ordered;

        #[inline]
        fn parts(item: &Self::Item) -> Parts<'_, Self::Form> {
            (item, &())
        }

        #[inline]
        fn start(&self) -> usize {
            0
        }

        #[inline]
        fn step(&self, at: &mut usize) -> Option<(usize, Self::Item)> {
            let found = (*at, self.get(*at)?);
            *at += 1;
            Some(found)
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
    positional_source!('a, T);

    const SKIMS: bool = true;

    #[inline]
    fn skim(&self, at: &mut usize, wanted: impl Fn(Parts<'_, Whole<T>>) -> bool) {
        while let Some(block) = self.get(*at..).and_then(<[T]>::first_chunk::<BLOCK>) {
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

impl<'a, T> Source for &'a VecDeque<T> {
    base_source!();
    positional_source!('a, T);
}

impl<'a, T> Source for &'a Collected<T> {
    base_source!();
    positional_source!('a, T);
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
        }
    )*};
}

containers! {
    [T] [T] => [T];
    [T] Vec<T> => [T];
    [T, const N: usize] [T; N] => [T];
    [T] VecDeque<T> => VecDeque<T>;
    [T] Collected<T> => Collected<T>;
}

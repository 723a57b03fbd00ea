//! Text, by `char`. A character's id is its byte offset.

use alloc::string::String;
use core::str::Chars;

use super::source::base_source;
use super::{Container, Offsets, Ordered, Parts, Places, Sequence, Source, View, Whole};

#[inline]
fn offset(text: &str, at: &Chars<'_>) -> usize {
    text.len() - at.as_str().len()
}

impl<'a> Source for &'a str {
    type Item = char;
    type Form = Whole<char>;
    type Cursor = Chars<'a>;
    type Order = Ordered;

    const OFFSETS: Offsets = Offsets::Bytes;

    base_source!(sequence);

    #[inline]
    fn parts(item: &char) -> Parts<'_, Whole<char>> {
        (item, &())
    }

    #[inline]
    fn start(&self) -> Chars<'a> {
        self.chars()
    }

    #[inline]
    fn advance(&self, at: &mut Chars<'a>) -> Option<(usize, char)> {
        Some((offset(self, at), at.next()?))
    }

    #[inline]
    fn known_len(&self) -> Option<usize> {
        None
    }

    #[inline]
    fn longest(&self) -> usize {
        self.len()
    }

    #[inline]
    fn offset(&self, at: &Chars<'a>) -> usize {
        offset(self, at)
    }

    #[inline]
    fn places(&self, at: &Chars<'a>) -> Option<Places> {
        Some(Places::new((0, self.as_ptr().addr()), 0..self.len(), offset(self, at)))
    }

    #[inline]
    fn jump(&self, at: &mut Chars<'a>, offset: usize, _: &[Chars<'a>]) {
        // An empty rest keeps its address too, since that is its place.
        let rest = (offset..self.len()).find_map(|offset| self.get(offset..));
        *at = rest.unwrap_or_else(|| &self[self.len()..]).chars();
    }
}

impl<'a> Sequence for &'a str {
    #[inline]
    fn before(&self, at: &Chars<'a>) -> Self {
        &self[..offset(self, at)]
    }

    #[inline]
    fn after(&self, at: &Chars<'a>) -> Self {
        at.as_str()
    }

    #[inline]
    fn before_last(&self, count: usize) -> Chars<'a> {
        let cut = self.char_indices().rev().take(count).last();
        self[cut.map_or(self.len(), |(offset, _)| offset)..].chars()
    }

    #[inline]
    fn retreat(&self, at: &Chars<'a>) -> Option<Chars<'a>> {
        let (offset, _) = self.before(at).char_indices().next_back()?;
        Some(self[offset..].chars())
    }

    #[inline]
    fn up_to(&self, suffix: &Self) -> Self {
        &self[..self.start_of(suffix)]
    }

    #[inline]
    fn previous(&self, suffix: &Self) -> Option<char> {
        self.up_to(suffix).chars().next_back()
    }

    #[inline]
    fn extent(&self) -> usize {
        self.len()
    }

    #[inline]
    fn width(letter: &char) -> usize {
        letter.len_utf8()
    }

    #[inline]
    fn retreats_quickly(&self) -> bool {
        true
    }
}

macro_rules! text {
    ($($text:ty),*) => {$(
        impl Container for $text {
            type Form = Whole<char>;
            type Source<'a> = &'a str;

            #[inline]
            fn source(&self) -> &str {
                self
            }
        }
    )*};
}

text!(str, String);

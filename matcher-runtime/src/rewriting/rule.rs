//! How a rule is named in messages.

use core::fmt;

/// One rule of a set, as [`Rules::inspect`](super::Rules::inspect) sees it. It prints as its text and its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule(&'static (&'static str, u32));

impl Rule {
    #[doc(hidden)]
    #[inline]
    pub const fn new(text_and_line: &'static (&'static str, u32)) -> Self {
        Self(text_and_line)
    }

    /// Both its sides. A closure has the text `a closure`.
    pub fn text(&self) -> &'static str {
        self.0.0
    }

    /// Its line in its file, or 0 for a closure.
    pub fn line(&self) -> u32 {
        self.0.1
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self.0 {
            (text, 0) => f.write_str(text),
            (text, line) => write!(f, "`{text}` on line {line}"),
        }
    }
}

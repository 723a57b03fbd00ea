//! Writes `loop`s and `for`s on text. Some move along two texts at once.

use std::mem::take;

use fastrand::Rng;

/// Each takes an element, so that a `loop` ends.
const ELEMENTS: [&str; 5] = ["'a'", "'a'", "'b'", "_", "('a' | 'a'..='b')"];
const GAPS: [&str; 8] =
    ["..", "..", "..", "'a'*", "(!'b')*?", "_ @ ..(..3)", "{ 'a', .. }*(..3)", "'b'?"];
/// These read the item of a `for`.
const WITH_ITEM: [&str; 4] = ["#k", "#k", "#k+", "!#k"];
/// A test of these depends on the path to it, so a failure need not take linear time.
const PATH_DEPENDENT: [&str; 6] = [
    "#first",
    "{ y, .., #y }+",
    "_ at i if i > 0",
    "x, .., #x",
    "skipped @ .. if skipped.len() < 2, _",
    "_*(1..=n)",
];

pub struct Generator {
    random: Rng,
    pub is_linear: bool,
    has_item: bool,
    /// A body binds at most once, and not in an alternative, since the others would have to bind the same.
    may_bind: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), is_linear: true, has_item: false, may_bind: true }
    }

    /// A pattern on `(text, word)` that binds `rest`.
    pub fn pattern(&mut self) -> String {
        let ends = ["rest", "['é', rest @ ..]", "[.., 'b', rest @ ..]"];
        let start = self.pick(&["first", ".., first"]);
        let start = format!("{start} if let n = 1 + usize::from(first == 'a')");
        if self.random.u8(..3) > 0 {
            let (repeated, end) = (self.repeated(Self::body), self.pick(&ends));
            return format!("([{start}, ({repeated} then {end}) @ ..], _)");
        }
        // A gap outside the loop has no memo, since what follows it depends on the other text.
        let gap = if self.is_linear { "" } else { "([.., continue @ ..], continue) then" };
        let end = self.pick(&ends[..if self.is_linear { 2 } else { 3 }]);
        let repeated = self.repeated(|this| {
            let of_word = match this.is_linear {
                true => format!("[{}, continue @ ..]", this.pick(&ELEMENTS)),
                false => this.step(),
            };
            format!("({}, {of_word})", this.step())
        });
        format!("([{start}, continue @ ..], continue) then {gap} {repeated} then ({end}, [])")
    }

    fn repeated(&mut self, body: fn(&mut Self) -> String) -> String {
        let (had_item, could_bind) = (self.has_item, self.may_bind);
        let head = match self.random.u8(..5) {
            0 | 1 => "loop",
            2 if had_item => "for _ in (0..2).skip(usize::from(k == 'a'))",
            _ if had_item => "for _ in 1..3",
            _ => self.pick(&["for k in \"aab\".chars()", "for &k in &['b', 'a']"]),
        };
        self.has_item |= head != "loop";
        let has_alternative = self.random.u8(..3) == 0;
        self.may_bind &= !has_alternative;
        let mut written = body(self);
        if has_alternative {
            written = format!("{written} | {}", body(self));
        }
        (self.has_item, self.may_bind) = (had_item, could_bind);
        format!("{head} {{ {written} }}")
    }

    fn body(&mut self) -> String {
        match self.random.u8(..5) {
            0 => format!("[_, ({} then continue) @ ..]", self.repeated(Self::step)),
            _ => self.step(),
        }
    }

    /// A slice pattern whose rest is a hole.
    fn step(&mut self) -> String {
        let mut items = vec![match self.random.u8(..6) {
            0 if !self.is_linear && take(&mut self.may_bind) => self.pick(&PATH_DEPENDENT),
            1 if take(&mut self.may_bind) => "'a' at _i",
            2..5 if self.has_item => self.pick(&WITH_ITEM),
            _ => self.pick(&ELEMENTS),
        }];
        for _ in 0..self.random.usize(..3) {
            items.insert(self.random.usize(..=items.len()), self.pick(&GAPS));
        }
        format!("([{}, continue @ ..])", items.join(", "))
    }

    fn pick(&mut self, all: &[&'static str]) -> &'static str {
        all[self.random.usize(..all.len())]
    }
}

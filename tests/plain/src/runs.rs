//! Holds runs on text to a backtracking definition, and to the regex crate.

use std::cell::Cell;
use std::ops::Range;

pub enum Item {
    /// The letters that each way fits.
    Letter(&'static [&'static str]),
    After(char, &'static Item),
    All(&'static [Item]),
    Any(&'static [Item]),
    /// With the least count, the most, and whether it is lazy.
    Repeat(&'static Item, usize, usize, bool),
    Once(&'static Item),
}

/// It is told where a way ends, and gives whether that was enough.
type Then<'a> = &'a mut dyn FnMut(usize) -> bool;

struct Definition<'t> {
    text: &'t str,
    /// It may take exponential time, so it gives up.
    steps_left: Cell<usize>,
}

impl Definition<'_> {
    fn ways(&self, item: &Item, at: usize, then: Then<'_>) -> bool {
        let Some(left) = self.steps_left.get().checked_sub(1) else { return true };
        self.steps_left.set(left);
        match item {
            Item::Letter(ways) => self.text[at..].chars().next().is_some_and(|next| {
                ways.iter().any(|way| way.contains(next) && then(at + next.len_utf8()))
            }),
            Item::After(letter, inner) => {
                self.text[..at].ends_with(*letter) && self.ways(inner, at, then)
            }
            Item::All([]) => then(at),
            Item::All([first, rest @ ..]) => {
                self.ways(first, at, &mut |end| self.ways(&Item::All(rest), end, then))
            }
            Item::Any(all) => all.iter().any(|one| self.ways(one, at, then)),
            Item::Once(inner) => self.first(inner, at, 0).is_some_and(then),
            &Item::Repeat(inner, min, max, is_lazy) => {
                let more = |then: Then<'_>| {
                    let others = || Item::Repeat(inner, min.saturating_sub(1), max - 1, is_lazy);
                    max > 0
                        && self.ways(inner, at, &mut |end| {
                            (min > 0 || end > at) && self.ways(&others(), end, then)
                        })
                };
                #[allow(clippy::if_same_then_else)] // The order of the two calls is the point.
                if is_lazy {
                    (min == 0 && then(at)) || more(then)
                } else {
                    more(then) || (min == 0 && then(at))
                }
            }
        }
    }

    fn first(&self, item: &Item, at: usize, least: usize) -> Option<usize> {
        let mut found = None;
        self.ways(item, at, &mut |end| {
            (found = (end >= at + least).then_some(end), found.is_some()).1
        });
        found
    }

    /// Each start, with each way from there.
    fn all(&self, item: &Item) -> Vec<Range<usize>> {
        let mut all = Vec::new();
        for start in (0..=self.text.len()).filter(|&at| self.text.is_char_boundary(at)) {
            self.ways(item, start, &mut |end| (all.push(start..end), false).1);
        }
        all
    }

    fn scan(&self, item: &Item) -> Vec<Range<usize>> {
        let (mut all, mut at) = (Vec::new(), 0);
        while let Some(next) = self.text[at..].chars().next() {
            let end = self.first(item, at, 1);
            all.extend(end.map(|end| at..end));
            at = end.unwrap_or(at + next.len_utf8());
        }
        all
    }
}

/// All the results, the first, and those of a scan.
pub type Found = (Vec<Range<usize>>, Option<Range<usize>>, Vec<Range<usize>>);

macro_rules! run_case {
    ($name:ident, $switch:ident, $group:tt, $item:expr, $regex:expr) => {
        #[test]
        fn $name() {
            let all = |text: &'static str, is_wanted: bool| {
                match_all!(@$switch move text { [.., $group at span, ..] if is_wanted => span })
            };
            // A `once` is read anew from each start.
            if stringify!($switch) != "__plain" && !stringify!($group).contains("once") {
                check_growth(stringify!($group), |text, steps| {
                    all(text, false).budget(steps).next().is_none()
                });
            }
            check_runs(stringify!($group), &$item, $regex, |text| {
                let all = all(text, true);
                let first = match_first!(@$switch text { [.., $group at span, ..] => span });
                let scan = match_scan!(@$switch text { $group at span => span });
                assert!(scan.clone().budget(usize::MAX).flatten().eq(scan.clone()));
                (all.collect(), first, scan.collect())
            });
        }
    };
}
pub(crate) use run_case;

pub fn check_runs(
    written: &str,
    item: &Item,
    regex: Option<&str>,
    search: impl Fn(&'static str) -> Found,
) {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(1), 0);
    let regex = regex.map(|regex| regex::Regex::new(regex).unwrap());
    for length in (0..300).map(|number| number % 20) {
        let letters = (0..length).map(|_| ['a', 'a', 'a', 'b', 'b', 'é'][random.usize(..6)]);
        let text = &*String::from_iter(letters).leak();
        let definition = Definition { text, steps_left: Cell::new(5_000) };
        let (all, scan) = (definition.all(item), definition.scan(item));
        if definition.steps_left.get() > 0 {
            let first = all.first().cloned();
            assert_eq!(search(text), (all, first.clone(), scan), "{written} on {text:?}");
            assert!(
                regex.iter().all(|regex| regex.find(text).map(|found| found.range()) == first),
                "{regex:?} on {text:?}"
            );
            checked += 1;
        }
    }
    assert!(checked >= 15, "{written} is hardly checked");
}

//! Compares one rule set with the plain rewriter, under each strategy.

use std::cell::RefCell;
use std::fmt::Debug;

use crate::terms::{LIVING, Watcher};

/// Where the plain rewriter needs more, the others are only checked for leaks and panics.
pub const LIMIT: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strategy {
    Innermost,
    Outermost,
    Replace,
    BottomUp,
    Rewrites,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rewriter {
    Plain,
    Usual,
    /// With every threshold at zero.
    Eager,
}

/// What a run reports.
#[derive(Clone, Copy)]
pub enum Report<'a> {
    /// Past the plain rewriter's limit, a shared result may be too large to print.
    Nothing,
    Results,
    /// Also the steps that an inspector sees.
    Steps(&'a RefCell<Vec<String>>),
}

/// The results as text, unless the limit was reached.
pub type Outcome = Option<Vec<String>>;

/// A switch holds for a whole set, so one more rule, which never fits, brings it in.
macro_rules! rule_case {
    ($name:ident, $world:ident, $matcher:ident, $leaf:ident, $branches:expr, $rules:expr) => {
        #[test]
        fn $name() {
            use crate::terms::$world::*;
            let rules = $rules;
            let plain = rules!(@__plain $matcher { $leaf(9) => $leaf(9) });
            let eager = rules!(@__eager $matcher { $leaf(9) => $leaf(9) });
            let rewrite = |term, strategy, rewriter, report: Report<'_>| match rewriter {
                Rewriter::Plain => run!(rules.or(plain), term, strategy, report),
                Rewriter::Usual => run!(rules, term, strategy, report),
                Rewriter::Eager => run!(rules.or(eager), term, strategy, report),
            };
            let is_boxed = stringify!($world) == "boxed";
            check_rules(stringify!($rules), is_boxed, &|seed| random(seed, &$branches), &rewrite);
        }
    };
}

macro_rules! run {
    ($rules:expr, $term:ident, $strategy:ident, $report:ident) => {
        match $report {
            Report::Steps(log) => {
                let rules = $rules.inspect(|rule, term| log.borrow_mut().push(format!("{rule} {term:?}")));
                run!(@results rules, $term, $strategy, $report)
            }
            _ => run!(@results $rules, $term, $strategy, $report),
        }
    };
    (@results $rules:expr, $term:ident, $strategy:ident, $report:ident) => {{
        let (rules, term): (_, Expr) = ($rules, $term);
        let results = match $strategy {
            Strategy::Innermost => alone(rules.normalize(term, LIMIT).ok()),
            Strategy::Outermost => alone(rules.normalize_outermost(term, LIMIT).ok()),
            Strategy::Replace => alone(Some(rules.replace(term))),
            Strategy::BottomUp => alone(Some(rules.bottom_up(term))),
            Strategy::Rewrites => {
                let mut steps = rules.rewrites(&term);
                first_few(&mut || steps.next())
            }
        };
        outcome(results, $strategy, $report, &|term| rules.rewrites(term).next().is_none())
    }};
}

pub(crate) use {rule_case, run};

pub fn alone<T>(result: Option<T>) -> Option<Vec<T>> {
    result.map(|term| vec![term])
}

pub fn first_few<T>(next: &mut dyn FnMut() -> Option<T>) -> Option<Vec<T>> {
    Some(std::iter::from_fn(next).take(12).collect())
}

pub fn outcome<T: Debug>(
    results: Option<Vec<T>>,
    strategy: Strategy,
    report: Report<'_>,
    fits_no_rule: &dyn Fn(&T) -> bool,
) -> Outcome {
    let text = |term: &T| {
        let is_normal = matches!(strategy, Strategy::Innermost | Strategy::Outermost);
        assert!(!is_normal || fits_no_rule(term), "a rule fits {term:?}");
        ungrouped(&format!("{term:?}"))
    };
    Some(results.filter(|_| !matches!(report, Report::Nothing))?.iter().map(text).collect())
}

/// A term's text without the parts of its `Seq`s and `Chain`s, since their grouping is left open.
pub fn ungrouped(text: &str) -> String {
    let (mut flat, mut open) = (String::new(), Vec::<(&str, bool)>::new());
    let text = text.replace("([", "(").replace("])", ")");
    for piece in text.split_inclusive(['(', ')', ',']) {
        let word = piece.trim_matches([' ', '(', ')', ',']);
        if piece.ends_with('(') {
            let is_part =
                matches!(word, "Seq" | "Chain") && open.last().is_some_and(|it| it.0 == word);
            open.push((word, is_part));
            flat += &if is_part { String::new() } else { format!("{word} ( ") };
        } else {
            flat += &if word.is_empty() { String::new() } else { format!("{word} ") };
            flat += if piece.ends_with(')') && !open.pop().unwrap().1 { ") " } else { "" };
        }
    }
    flat
}

type Random<'a, T> = &'a dyn Fn(u64) -> (T, Vec<Watcher>);

pub fn check_rules<T: Debug>(
    text: &str,
    is_boxed: bool,
    random: Random<'_, T>,
    rewrite: &dyn Fn(T, Strategy, Rewriter, Report<'_>) -> Outcome,
) {
    use Strategy::*;
    let seeds = std::env::var("PLAIN_TERMS").map_or(40, |text| text.parse().unwrap());
    for strategy in [Innermost, Outermost, Replace, BottomUp, Rewrites] {
        // Rules that seldom end would take most of the time.
        let mut endless = 0;
        for seed in 0..seeds {
            let case = format!("{text}\n{strategy:?} on seed {seed}: {:?}", random(seed).0);
            let outcome = |rewriter, report| {
                let outcome =
                    watched(random(seed), &case, |term| rewrite(term, strategy, rewriter, report));
                assert_eq!(LIVING.get(), 0, "{rewriter:?} has leaked: {case}");
                outcome
            };
            let logs = [(); 3].map(|()| RefCell::default());
            let expected = outcome(Rewriter::Plain, Report::Results);
            for (rewriter, log) in [Rewriter::Usual, Rewriter::Eager].into_iter().zip(&logs) {
                if expected.is_none() {
                    outcome(rewriter, Report::Nothing);
                    continue;
                }
                assert_eq!(outcome(rewriter, Report::Results), expected, "{rewriter:?}: {case}");
                let inspected = outcome(rewriter, Report::Steps(log));
                assert_eq!(inspected, expected, "inspected {rewriter:?}: {case}");
            }
            endless += usize::from(expected.is_none());
            if endless == 4 {
                break;
            }
            // What is shared is rewritten once, so it takes fewer steps.
            if expected.is_some() && is_boxed {
                outcome(Rewriter::Plain, Report::Steps(&logs[2]));
                assert!(logs.iter().all(|log| *log == logs[2]), "other steps: {case}\n{logs:#?}");
            }
        }
    }
}

/// Checks that what others hold of a term stays as it is.
fn watched<T>(
    (term, watchers): (T, Vec<Watcher>),
    case: &str,
    rewrite: impl FnOnce(T) -> Outcome,
) -> Outcome {
    let before = Vec::from_iter(watchers.iter().map(|watcher| watcher()));
    let outcome = rewrite(term);
    for (watcher, before) in watchers.iter().zip(before) {
        assert!(watcher().is_none_or(|now| Some(now) == before), "a held term has changed: {case}");
    }
    outcome
}

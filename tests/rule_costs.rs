//! What rewriting compares, copies and allocates.

mod common;

use std::cell::Cell;
use std::rc::Rc;

use common::{Counted, allocations, on_small_stack, work};
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, rules};

thread_local! {
    static CLONES: Cell<usize> = const { Cell::new(0) };
}

/// A leaf whose clones are counted.
#[derive(Debug, PartialEq)]
struct Text(u32);

impl Clone for Text {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0)
    }
}

fn clones(work: impl FnOnce()) -> usize {
    let before = CLONES.get();
    work();
    CLONES.get() - before
}

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Term {
    Zero,
    Num(Counted),
    Word(Text),
    Neg(Box<Term>),
    Tail(Option<Box<Term>>),
    Pair(Rc<Term>, Rc<Term>),
    #[matcher(associative, commutative, identity = Term::Zero)]
    Sum(Vec<Term>),
    #[matcher(associative, commutative)]
    Any(Rc<Term>, Rc<Term>),
    #[matcher(associative)]
    Then(Box<Term>, Box<Term>),
    Block(Vec<Term>),
}
use Term::*;

fn num(n: i32) -> Term {
    Num(Counted(n))
}

fn neg(term: Term) -> Term {
    Neg(term.into())
}

fn assert_linear(job: impl Fn(i32)) {
    let [small, large] = [300, 3000].map(|n| work(|| job(n)));
    assert!(large < 15 * small, "ten times the operands: {small} to {large}");
}

#[test]
fn operands_cancel_in_linear_time_whichever_comes_first() {
    let job = |rules: &dyn Fn(Term) -> Term, n| {
        let sum = Sum((0..n).map(num).chain((0..n).step_by(3).map(num).map(neg)).collect());
        assert_eq!(rules(sum), Sum((0..n).filter(|i| i % 3 > 0).map(num).collect()));
    };
    let one = rules!(TermMatcher { sum([neg(x), #x, rest @ ..]) => sum([rest @ ..]) });
    let other = rules!(TermMatcher { sum([x, neg(#x), rest @ ..]) => sum([rest @ ..]) });
    assert_linear(|n| job(&|sum| one.normalize(sum, usize::MAX).unwrap(), n));
    assert_linear(|n| job(&|sum| other.normalize(sum, usize::MAX).unwrap(), n));
    assert_linear(|n| job(&|sum| other.normalize_outermost(sum, usize::MAX).unwrap(), n));
}

#[test]
fn repeats_leave_a_chain_in_linear_time_and_the_rest_stays_shared() {
    let once = rules!(TermMatcher { any([x, #x, rest @ ..]) => any([x, rest @ ..]) });
    assert_linear(|n| {
        let shared = Vec::from_iter((0..n).map(num).map(Rc::new));
        let operands = shared.iter().chain(&shared).cloned();
        let chain = operands.reduce(|chain, operand| Any(chain, operand).into()).unwrap();
        let normal = once.normalize(Rc::unwrap_or_clone(chain), usize::MAX).unwrap();
        assert!(shared.iter().all(|operand| Rc::strong_count(operand) == 2));
        drop(normal);
    });
}

#[test]
fn constants_fold_in_linear_time_and_the_limit_leaves_them_whole() {
    let rules = rules!(TermMatcher {
        sum([num(#(Counted(0))), rest @ ..]) => sum([rest @ ..]),
        sum([num(a), num(b), rest @ ..]) => sum([num(#(Counted(a.0 + b.0))), rest @ ..]),
    });
    let word = |i: i32| Word(Text(i as u32));
    let mixed = |from, to| (from..to).flat_map(move |i| [word(i), num(1)]);
    assert_linear(|n| {
        let normal = rules.normalize(Sum(mixed(0, n).collect()), usize::MAX).unwrap();
        assert_eq!(normal, Sum([num(n)].into_iter().chain((0..n).map(word)).collect()));
    });
    let stopped = rules.normalize(Sum(mixed(0, 100).collect()), 39).unwrap_err().into_term();
    let expected = [num(40)].into_iter().chain((0..40).map(word)).chain(mixed(40, 100));
    assert_eq!(stopped, Sum(expected.collect()));
}

#[test]
fn neighbours_cancel_from_the_inside_out_in_linear_time() {
    let cancel = rules!(TermMatcher {
        block([a @ .., zero(), b @ ..]) => block([a @ .., b @ ..]),
        block([a @ .., num(x), neg(num(#x)), b @ ..]) => block([a @ .., zero(), b @ ..]),
        then([a @ .., num(x), neg(num(#x)), last, b @ ..]) => then([a @ .., last, b @ ..]),
    });
    let nested = |n| (0..n).map(num).chain((0..n).rev().map(num).map(neg));
    assert_linear(|n| {
        assert_eq!(
            cancel.normalize(Block(nested(n).collect()), usize::MAX).unwrap(),
            Block(vec![])
        );
    });
    assert_linear(|n| {
        let normal = cancel.normalize_outermost(Block(nested(n).collect()), usize::MAX);
        assert_eq!(normal.unwrap(), Block(vec![]));
    });
    assert_linear(|n| {
        let chain = TermMatcher::build_then(nested(n).chain([Zero])).unwrap();
        assert_eq!(cancel.normalize(chain, usize::MAX).unwrap(), Zero);
    });
}

#[test]
fn rules_on_the_ends_of_a_list_take_linear_time() {
    let trim = rules!(TermMatcher {
        block([num(x), neg(num(#x)), rest @ ..]) => block([rest @ ..]),
        block([rest @ .., num(x), #(Num(*x))]) => block([rest @ .., num(x)]),
        block([a @ .., word(_), b @ ..]) => block([a @ .., b @ ..]),
    });
    let (words, end) = (|n| (0..n).map(|_| Word(Text(0))), || [Zero, num(7)]);
    let list = |n| {
        let pairs = (0..n).flat_map(|x| [num(x), neg(num(x))]);
        Block(pairs.chain(words(n)).chain(end()).chain((0..n).map(|_| num(7))).collect())
    };
    // A step that builds the node anew allocates for each of its operands.
    let bytes = |n| {
        let (list, expected) = (list(n), Block(end().into()));
        allocation_counter::measure(|| {
            assert_eq!(trim.normalize(list, usize::MAX).unwrap(), expected)
        })
    };
    let (small, large) = (bytes(100).bytes_total, bytes(1000).bytes_total);
    assert!(large < 15 * small, "{small}, then {large}");
}

#[test]
fn the_limit_leaves_a_wide_node_whole() {
    let rules = rules!(TermMatcher {
        sum([num(_), rest @ ..]) => sum([rest @ ..]),
        block([a @ .., num(_), b @ ..]) => block([a @ .., neg(zero()), b @ ..]),
        neg(x) => x,
    });
    let numbers = |from| (from..100).map(num);
    let term_at = |term, limit| rules.normalize(term, limit).unwrap_err().into_term();
    assert_eq!(term_at(Sum(numbers(0).collect()), 40), Sum(numbers(40).collect()));
    for (limit, last) in [(40, Zero), (39, neg(Zero))] {
        let expected = vec![Zero; 19].into_iter().chain([last]).chain(numbers(20));
        assert_eq!(term_at(Block(numbers(0).collect()), limit), Block(expected.collect()));
    }
}

#[test]
fn a_guard_never_sees_an_operand_that_is_gone() {
    let seen = Cell::new(0);
    let is_seen = |_: &Counted| (seen.set(seen.get() + 1), true).1;
    let rules = rules!(TermMatcher { sum([block([.., num(n), ..]) if is_seen(n), rest @ ..]) => sum([rest @ ..]) });
    let sum = Sum(vec![Block(vec![num(1), num(2)]); 100]);
    assert_eq!(rules.normalize(sum, usize::MAX).unwrap(), Block(vec![num(1), num(2)]));
    assert!((99..110).contains(&seen.get()), "{}", seen.get());
}

fn tree(depth: u32) -> Term {
    let below = || tree(depth - 1);
    match depth % 3 {
        _ if depth == 0 => Word(Text(0)),
        0 => Pair(below().into(), below().into()),
        1 => Block(vec![below(), neg(below())]),
        _ => Tail(Some(below().into())),
    }
}

#[test]
fn a_pass_in_which_no_rule_fires_allocates_nothing() {
    let (rules, mut term) = (rules!(TermMatcher { neg(neg(x)) => x }), tree(9));
    for strategy in 0..4 {
        let mut result = None;
        let count = allocations(|| {
            result = match strategy {
                0 => rules.normalize(term, 0).ok(),
                1 => rules.normalize_outermost(term, 0).ok(),
                2 => Some(rules.replace(term)),
                _ => Some(rules.bottom_up(term)),
            }
        });
        term = result.unwrap();
        assert_eq!((count, &term), (0, &tree(9)));
    }
}

#[test]
fn a_variable_is_moved_out_of_any_shape() {
    let rules = rules!(TermMatcher {
        neg(tail(rest)) => tail(rest),
        neg(block([first, rest @ ..])) => block([rest @ .., first]),
        neg(pair(x, y)) => pair(y, x),
    });
    for depth in 1..7 {
        let term = neg(tree(depth));
        assert_eq!(clones(|| assert!(!matches!(rules.replace(term), Neg(_)))), 0);
    }
}

#[test]
fn the_limit_counts_what_is_copied_and_not_what_is_shared() {
    let shares = rules!(TermMatcher { neg(pair(x, _)) => pair(x, x) });
    assert!(shares.normalize(neg(Pair(Block(vec![Zero; 500]).into(), Zero.into())), 1).is_ok());
    let copies = rules!(TermMatcher { neg(x) => block([x, x]) });
    assert!(copies.normalize(neg(Block(vec![Zero; 500])), 100).is_err());
}

#[test]
fn the_limit_ends_a_list_of_shared_subterms_that_doubles() {
    #[derive(Clone, Matcher)]
    enum Rope {
        End,
        Twice(Rc<Rope>),
        Row(Vec<Rc<Rope>>),
        #[matcher(associative)]
        Joined(Vec<Rc<Rope>>),
    }
    let end = Rc::new(Rope::End);
    let ends = || vec![end.clone(); 600_000];
    let doubles = rules!(RopeMatcher {
        row([all @ ..]) => row([all @ .., all @ ..]),
        twice(x) => twice(joined([x, x])),
    });
    for rope in [Rope::Row(ends()), Rope::Twice(Rope::Joined(ends()).into())] {
        let steps = Cell::new(0);
        let counted = doubles.inspect(|_, _| assert!(steps.replace(steps.get() + 1) < 2));
        assert!(counted.normalize(rope, 100).is_err());
    }
}

#[test]
fn the_limit_ends_shared_parts_that_double() {
    #[derive(Clone, Matcher)]
    enum Rope {
        End,
        Twice(Rc<Rope>),
        Lazy(Rc<Rope>),
        #[matcher(associative)]
        Joined(Rc<Rope>, Rc<Rope>),
    }
    let doubles = rules!(RopeMatcher {
        twice(x) => twice(joined([lazy(x), lazy(x)])),
        lazy(x) => x,
    });
    let double = |rope: Rc<Rope>, _| Rc::new(Rope::Joined(rope.clone(), rope));
    let (million, steps) = ((0..20).fold(Rc::new(Rope::End), double), Cell::new(0));
    let counted = doubles.inspect(|_, _| assert!(steps.replace(steps.get() + 1) < 9));
    assert!(counted.normalize(Rope::Twice(million), 100).is_err());
}

#[test]
fn weakly_held_subterms_need_no_stack() {
    on_small_stack(|| {
        let (mut term, mut weak) = (neg(neg(Zero)), Vec::new());
        for _ in 0..50_000 {
            let below = Rc::new(term);
            weak.push(Rc::downgrade(&below));
            term = Pair(below, Zero.into());
        }
        let rules = rules!(TermMatcher { neg(neg(x)) => x, pair(zero(), x) => x });
        assert_eq!(rules.normalize(term, usize::MAX).unwrap(), Zero);
    });
}

#[test]
fn only_a_sum_with_a_rewritten_operand_is_spliced() {
    let rules = rules!(TermMatcher { neg(num(n)) => sum([num(n), num(n)]) });
    let (untouched, ones) = (Block(vec![Zero]), || [num(1), num(1)]);
    let term = Sum(vec![Sum(vec![neg(num(1)), Zero]), untouched.clone()]);
    let flat = ones().into_iter().chain([Zero, untouched]);
    assert_eq!(rules.normalize(term, 9).unwrap(), Sum(flat.collect()));
}

//! How a rule's variables leave the node that it has matched.

mod common;

use std::rc::Rc;

use common::{allocations, on_small_stack};
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, rules};

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Term {
    Word(String),
    Neg(Box<Term>),
    Pair(Box<Term>, Box<Term>),
    #[matcher(commutative)]
    Both(Box<Term>, Box<Term>),
    Shared(Rc<Term>),
    Call(Box<Term>, Vec<String>),
    Block(Vec<Term>),
    Then(#[matcher(flatten)] Steps),
}
use Term::*;

#[derive(Clone, Debug, PartialEq, Matcher)]
#[matcher(part_of = Term)]
struct Steps(Box<Term>, u8, Box<Term>);

fn word(text: &str) -> Term {
    Word(text.into())
}

fn neg(term: Term) -> Term {
    Neg(term.into())
}

fn pair(left: Term, right: Term) -> Term {
    Pair(left.into(), right.into())
}

/// Checks one step at the root, also against the plain rewriter.
macro_rules! gives {
    ($term:expr, { $($rule:tt)* }, $expected:expr) => {
        assert_eq!(rules!(TermMatcher { $($rule)* }).replace($term), $expected);
        assert_eq!(rules!(@__plain TermMatcher { $($rule)* }).replace($term), $expected);
    };
}

#[test]
fn a_variable_stays_whole_when_another_is_the_same_or_inside_it() {
    let (a, b) = (|| word("a"), || word("b"));
    let term = || pair(neg(a()), b());
    gives!(term(), { pair(neg(x), y) => pair(y, x) }, pair(b(), a()));
    gives!(term(), { pair(neg(x), _) => pair(x, x) }, pair(a(), a()));
    gives!(term(), { pair(x @ neg(y), _) => pair(x, y) }, pair(neg(a()), a()));
    gives!(term(), { pair(x @ neg(y), _) => pair(y, x) }, pair(a(), neg(a())));
    gives!(term(), { pair(x, _) & pair(y, _) => pair(x, y) }, pair(neg(a()), neg(a())));
    gives!(term(), { all @ pair(_, y) => pair(y, all) }, pair(b(), term()));
    gives!(term(), { pair(x, _) if let Neg(y) = x => pair(x, y) }, pair(neg(a()), a()));
    gives!(term(), { pair(x, _) if let Neg(y) = x => pair(y, x) }, pair(a(), neg(a())));
    gives!(
        Call(a().into(), vec!["b".into(); 2]),
        { call(f, [names @ ..]) => block([pair(f, word(names))*]) },
        Block(vec![pair(a(), b()); 2])
    );
}

#[test]
fn a_variable_may_not_be_where_its_pattern_has_it() {
    let swapped = || Both(word("a").into(), neg(word("b")).into());
    gives!(swapped(), { both(neg(x), y) => pair(x, y) }, pair(word("b"), word("a")));
    let other = word("c");
    gives!(swapped(), { both(x, _) if let x = &other => neg(x) }, neg(word("c")));
}

#[test]
fn nothing_is_moved_from_behind_a_pointer_that_someone_else_holds() {
    let held = Rc::new(neg(word("a")));
    gives!(Shared(held.clone()), { shared(neg(x)) => pair(x, word("b")) }, pair(word("a"), word("b")));
    gives!(Shared(held.clone()), { neg(x) => x }, Shared(word("a").into()));
    assert_eq!(*held, neg(word("a")));
}

#[test]
fn variables_that_only_constructors_lead_to_take_no_memory_but_their_boxes() {
    let cost = |rules: &dyn Fn(Term) -> Term, term| allocations(|| drop(rules(term)));
    let term = || pair(neg(word("a")), Then(Steps(word("b").into(), 0, word("c").into())));
    let one = rules!(TermMatcher { pair(neg(x), _) => x });
    assert_eq!(cost(&|term| one.replace(term), term()), 0);
    let two = rules!(TermMatcher { pair(x, then(_, 0, y)) => then(y, 1, x) });
    assert_eq!(cost(&|term| two.replace(term), term()), 2);
}

#[test]
fn what_is_left_of_the_node_is_dropped_in_constant_stack() {
    on_small_stack(|| {
        let deep = (0..100_000).fold(word("a"), |inner, _| neg(inner));
        let second = rules!(TermMatcher { pair(_, y) => y });
        assert_eq!(second.replace(pair(deep, word("b"))), word("b"));
    });
}

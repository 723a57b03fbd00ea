//! Each kind of piece in a template gives its field, and the rewriter then looks at each new subterm.

use std::collections::BTreeMap;
use std::rc::Rc;

use matcher_runtime::{Matcher, Rules, rules};

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Term {
    Old(u32),
    New(u32),
    Start(Box<Term>),
    Both(Box<Term>, Box<Term>),
    Many(Vec<Term>),
    Shared(Vec<Rc<Term>>),
    Numbers(Vec<u32>),
    Perhaps(Option<Box<Term>>),
    Cases(#[matcher(subterms)] Vec<(u32, Term)>),
    Table(#[matcher(subterms)] BTreeMap<u32, Term>),
}
use Term::*;

/// Checks what a rule makes of `start(term)`. Each `old(n)` in that must become `new(n)`, also one to its right.
macro_rules! gives {
    ($term:expr, $expected:expr; $($rule:tt)*) => {
        let rules = rules!(TermMatcher { $($rule)*, old(n) => new(n) });
        let term = Both(Start($term.into()).into(), Old(9).into());
        assert_eq!(rules.normalize(term, 99).unwrap(), Both($expected.into(), New(9).into()));
    };
}

fn many(variant: fn(u32) -> Term) -> Vec<Term> {
    vec![variant(1), variant(2)]
}

fn both(left: Term, right: Term) -> Term {
    Both(left.into(), right.into())
}

#[test]
fn an_expression_gives_several_subterms() {
    let kept = many(Old);
    gives!(New(0), Many([0, 1, 2, 1, 2, 3].map(New).into());
        start(_) => many([old(0), #(many(Old)) @ .., #(&kept) @ .., old(3)]));
    gives!(New(0), both(Shared(vec![New(1).into(), New(2).into()]), New(3));
        start(_) => both(shared(#(many(Old))), old(3)));
    gives!(New(0), both(Perhaps(Some(New(1).into())), New(3));
        start(_) => both(perhaps(#(Some(Box::new(Old(1))))), old(3)));
}

#[test]
fn a_segment_may_hold_leaves_or_pairs() {
    gives!(Numbers(vec![1, 2, 3]), both(Numbers(vec![2, 3, 7, 8, 1]), New(3));
        start(numbers([first, rest @ ..])) => both(numbers([rest @ .., #(7..9) @ .., first]), old(3)));
    gives!(Cases(vec![(1, Old(1)), (2, Old(2))]), Cases(vec![(2, New(2)), (5, New(5)), (2, New(2))]);
        start(cases([_, rest @ ..])) => cases([rest @ .., (5, old(5)), rest @ ..]));
}

#[test]
fn a_map_is_moved_whole_or_in_part() {
    let table = |keys: &[u32]| Table(keys.iter().map(|&key| (key, New(key))).collect());
    gives!(table(&[1, 2]), both(table(&[1, 2]), New(3)); start(table(all)) => both(table(all), old(3)));
    gives!(table(&[1, 2, 3]), both(table(&[1, 3]), New(2));
        start(table([(2, found), rest @ ..])) => both(table(rest), found));
}

#[test]
fn a_template_is_repeated_for_what_a_run_has_collected() {
    gives!(Many(vec![Old(1), Numbers(vec![]), Old(2), Numbers(vec![])]), Many(many(|n| both(New(n), New(0))));
        start(many([{ xs[], numbers(_) }*])) => many([both(xs, old(0))*]));
}

#[test]
fn single_steps_pass_over_a_closure_that_has_had_its_turn() {
    let closure = |result: u32| move |term: &Term| matches!(term, Old(_)).then_some(New(result));
    let rules = closure(1).or(rules!(TermMatcher { old(_) => new(2) })).or(closure(3));
    assert_eq!(Vec::from_iter(rules.rewrites(&Old(0))), [1, 2, 3].map(New));
}

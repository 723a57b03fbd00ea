//! Davis–Putnam, on a multiset of multisets of literals.

use std::collections::HashSet;

use matcher_runtime::prelude::*;

/// Literals: `3` is a variable, and `-3` its negation.
pub type Clause = Vec<i32>;

enum Rule {
    Satisfied,
    Conflict,
    Assume(i32),
    /// With the formula that is left.
    Eliminate(i32, Vec<Clause>),
    Split(i32),
}

fn rule(formula: &[Clause]) -> Rule {
    match_first!(formula as Multiset(Multiset(Eql)) {
        [] => Rule::Satisfied,
        [[], ..] => Rule::Conflict,
        [[&unit], ..] => Rule::Assume(unit),
        [[&pure, ..], ![[#(-pure), ..], ..] @ ..] => Rule::Assume(pure),
        // A literal of a short clause decides most.
        [[&literal, _], ..] | [[&literal, ..], ..] => match resolve(formula, literal) {
            Some(smaller) => Rule::Eliminate(literal, smaller),
            None => Rule::Split(literal),
        },
        else => unreachable!("a clause that is not empty has a literal"),
    })
}

/// The clause without repeats, unless it is always true.
fn tidy(mut clause: Clause) -> Option<Clause> {
    clause.sort_unstable();
    clause.dedup();
    match_first!(&clause as Multiset(Eql) { ![x, #(-x), ..] => () }).map(|()| clause)
}

/// The formula with a variable resolved away, unless that makes it grow.
fn resolve(formula: &[Clause], literal: i32) -> Option<Vec<Clause>> {
    let others = match_all!(formula as Multiset(Multiset(Eql)) {
        [clause & ![#literal | #(-literal), ..], ..] => clause.to_vec(),
    });
    let resolvents = match_all!(formula as Multiset(Multiset(Eql)) {
        [[#literal, left @ ..], [#(-literal), right @ ..], ..] => {
            tidy(left.iter().chain(right).copied().collect())
        }
    });
    let resolved: Vec<_> = others.chain(resolvents.flatten()).take(formula.len() + 1).collect();
    (resolved.len() <= formula.len()).then_some(resolved)
}

fn assume(mut formula: Vec<Clause>, literal: i32) -> Vec<Clause> {
    formula.retain(|clause| !clause.contains(&literal));
    formula.iter_mut().for_each(|clause| clause.retain(|&other| other != -literal));
    formula
}

/// A literal is made true if one of its clauses needs it. An assumed one is its own clause.
type Decision = (i32, Vec<Clause>);

/// The variables that are true in some model, if there is one.
pub fn solve(clauses: Vec<Clause>) -> Option<HashSet<i32>> {
    let mut formula: Vec<Clause> = clauses.into_iter().filter_map(tidy).collect();
    let mut decisions: Vec<Decision> = Vec::new();
    let mut untried = Vec::new();
    loop {
        let literal = match rule(&formula) {
            Rule::Satisfied => return Some(model(&decisions)),
            Rule::Assume(literal) => literal,
            Rule::Split(literal) => {
                untried.push((-literal, formula.clone(), decisions.len()));
                literal
            }
            Rule::Conflict => {
                let (literal, earlier, decided) = untried.pop()?;
                decisions.truncate(decided);
                formula = earlier;
                literal
            }
            Rule::Eliminate(literal, smaller) => {
                formula.retain(|clause| clause.contains(&literal));
                decisions.push((literal, std::mem::replace(&mut formula, smaller)));
                continue;
            }
        };
        decisions.push((literal, vec![vec![literal]]));
        formula = assume(formula, literal);
    }
}

fn model(decisions: &[Decision]) -> HashSet<i32> {
    let mut true_variables = HashSet::new();
    for (literal, clauses) in decisions.iter().rev() {
        let helps =
            |other: &i32| other != literal && true_variables.contains(&other.abs()) == (*other > 0);
        let is_needed = !clauses.iter().all(|clause| clause.iter().any(helps));
        if is_needed == (*literal > 0) {
            true_variables.insert(literal.abs());
        }
    }
    true_variables
}

#[test]
fn answers_agree_with_trying_every_assignment() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut satisfiable = 0;
    for _ in 0..400 {
        let mut literal = || rng.i32(1..=8) * if rng.bool() { 1 } else { -1 };
        let clauses: Vec<Clause> = (0..40).map(|_| vec![literal(), literal(), literal()]).collect();
        let holds = |is_true: &dyn Fn(i32) -> bool| {
            clauses.iter().all(|clause| clause.iter().any(|&x| is_true(x.abs()) == (x > 0)))
        };
        let found = solve(clauses.clone());
        assert_eq!(found.is_some(), (0..256).any(|bits| holds(&|x| bits >> (x - 1) & 1 == 1)));
        satisfiable += usize::from(found.is_some());
        assert!(found.is_none_or(|model| holds(&|x| model.contains(&x))));
    }
    assert!((50..350).contains(&satisfiable));
}

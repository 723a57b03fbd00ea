//! What templates build, what that costs, and how a run ends.

mod common;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use common::{Counted, allocations, on_small_stack, work};
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, is_match, rules};

thread_local! {
    static CLONES: Cell<usize> = const { Cell::new(0) };
}

#[derive(Debug, PartialEq)]
struct Name(u8);

impl Clone for Name {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0)
    }
}

#[derive(Clone, Matcher)]
enum Nat {
    Zero,
    Named(Name),
    Next(Box<Nat>),
    Plus(Box<Nat>, Box<Nat>),
}

#[test]
fn a_deep_chain_is_linear_and_clones_nothing() {
    on_small_stack(|| {
        let deep = |bottom: Nat| (0..200_000).fold(bottom, |inner, _| Nat::Next(inner.into()));
        let tries = Cell::new(0);
        let rules = rules!(NatMatcher {
            _ if tries.replace(tries.get() + 1) > 2_000_000 => zero(),
            plus(zero(), _) => zero(),
            plus(x, next(y)) => next(plus(x, y)),
            plus(x, zero()) => x,
        });
        let sum = rules
            .normalize(Nat::Plus(deep(Nat::Named(Name(1))).into(), deep(Nat::Zero).into()), 200_001)
            .unwrap();
        assert_eq!(
            (match_all!(&sum as NatMatcher { anywhere(next(_)) => () }).count(), CLONES.get()),
            (400_000, 0)
        );
        assert!(matches!(
            rules.normalize(Nat::Plus(Nat::Zero.into(), sum.into()), 1),
            Ok(Nat::Zero)
        ));
    });
}

#[test]
fn a_runaway_ends_at_its_limit_and_names_its_rule() {
    on_small_stack(|| {
        let (growing, line) = (rules!(NatMatcher { zero() => next(zero()) }), line!());
        let error = growing.normalize(Nat::Zero, 300_000).err().unwrap();
        assert!(
            error.to_string().ends_with(&format!(
                "300000; the last was `zero() => next(zero())` on line {line}"
            ))
        );
        let doubling = rules!(NatMatcher { next(x) => next(plus(x, x)) });
        let term =
            doubling.normalize(Nat::Next(Nat::Zero.into()), 10_000).err().unwrap().into_term();
        assert!(match_all!(&term as NatMatcher { anywhere(_) => () }).count() < 30_000);
        assert!(rules!(NatMatcher { x @ zero() => x }).normalize(Nat::Zero, 5).is_err());
    });
}

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Sum<T> {
    Zero,
    Var(T, #[matcher(ignore)] u8),
    Neg(Box<Self>),
    #[matcher(associative, commutative, identity = Sum::Zero)]
    Add(Box<Self>, Box<Self>),
    Call {
        name: String,
        arguments: Vec<Self>,
        default: Option<Box<Self>>,
    },
}

fn cancel<T: Clone + PartialEq>(name: String) -> impl Rules<Sum<T>> {
    rules!(move Sum<T> as SumMatcher {
        add([neg(x), #x @ .., rest @ ..]) => add([rest @ ..]),
        #[cfg(any())]
        _ => zero(),
        call(#(name.as_str()), [var(v), others @ ..], none()) => call("done", others, some(var(v))),
    })
}

#[test]
fn templates_splice_and_fill_in() {
    let (var, neg) = (|name| Sum::Var(name, 7), |x| Sum::Neg(Box::new(x)));
    let (add, rules) = (|all: Vec<_>| SumMatcher::build_add(all).unwrap(), cancel("f".into()));
    let both = add(vec![var('p'), var('q')]);
    assert_eq!(
        rules.normalize(add(vec![var('q'), neg(both.clone()), var('p')]), 9).unwrap(),
        Sum::Zero
    );
    assert_eq!(rules.normalize(add(vec![both, neg(var('p'))]), 9).unwrap(), var('q'));
    let call = |name: &str, arguments, default| Sum::Call { name: name.into(), arguments, default };
    assert_eq!(
        rules.replace(call("f", vec![var('p'), var('q')], None)),
        call("done", vec![var('q')], Some(Sum::Var('p', 0).into()))
    );
}

#[derive(Clone, Matcher)]
enum Wide {
    Var(Counted),
    Neg(Box<Self>),
    #[matcher(associative, commutative)]
    Add(Vec<Self>),
}

#[test]
fn cancelling_is_at_worst_quadratic() {
    let cost = |n: i32, rules: &dyn Fn(Wide) -> Wide| {
        let var = |n| Wide::Var(Counted(n));
        let operands = (0..n).map(|at| match at / (n / 4) {
            0 => var(at),
            1 => Wide::Neg(var(at).into()),
            2 => var(at),
            _ => Wide::Neg(var(at - n / 4).into()),
        });
        work(|| {
            assert!(
                is_match!(&rules(Wide::Add(operands.collect())), Wide::Add([_ @ ..(n as usize / 2)]))
            )
        })
    };
    let first = rules!(WideMatcher { add([neg(x), #x, rest @ ..]) => add([rest @ ..]) });
    let second = rules!(WideMatcher { add([x, neg(#x), rest @ ..]) => add([rest @ ..]) });
    for rules in [&(|sum| first.normalize(sum, 999).unwrap()) as &dyn Fn(_) -> _, &|sum| {
        second.normalize(sum, 999).unwrap()
    }] {
        assert!(cost(800, rules) < 5 * cost(400, rules));
    }
}

#[derive(Clone, Matcher)]
enum Shared {
    End,
    Token(Rc<()>),
    Next(Rc<Self>),
    Plus(Rc<Self>, Rc<Self>),
    Count(Rc<Self>),
}

fn chain(len: usize, bottom: Shared) -> Rc<Shared> {
    (0..len).fold(Rc::new(bottom), |inner, _| Shared::Next(inner).into())
}

/// Drops a term in constant stack.
fn erase(term: Shared) {
    assert!(matches!(rules!(SharedMatcher { _ => end() }).replace(term), Shared::End));
}

#[test]
fn a_node_that_falls_free_holds_the_next_one() {
    let rules = rules!(SharedMatcher { plus(next(x), y) => next(plus(x, y)), plus(end(), y) => y });
    let cost = |len| {
        let term = Shared::Plus(chain(len, Shared::End), Shared::End.into());
        allocations(|| erase(rules.normalize(term, usize::MAX).unwrap()))
    };
    assert!(cost(2_000) < 100, "{}", cost(2_000));
}

#[test]
fn deep_recursion_takes_constant_stack_under_each_strategy() {
    on_small_stack(|| {
        let tries = Cell::new(0);
        let rules = rules!(SharedMatcher {
            count(next(x)) => plus(count(x), end()),
            count(end()) => end(),
            plus(end(), y) => y,
        });
        let count = || Shared::Count(chain(200_000, Shared::End));
        assert!(matches!(rules.normalize(count(), usize::MAX), Ok(Shared::End)));
        assert!(matches!(rules.normalize_outermost(count(), usize::MAX), Ok(Shared::End)));

        // A step looks no further up than a rule can see down.
        let guarded = rules!(SharedMatcher { count(next(x)) if tries.replace(tries.get() + 1) < 400_000 => next(count(x)) });
        erase(guarded.normalize_outermost(count(), usize::MAX).unwrap());
        assert_eq!(tries.get(), 200_000);

        // Each level has two owners, and both go.
        let doubled = (0..200_000)
            .fold(Rc::new(Shared::End), |half, _| Shared::Plus(half.clone(), half).into());
        erase(Shared::Next(doubled));
    });
}

#[test]
fn a_panic_leaks_nothing() {
    let token = Rc::new(());
    for fatal in 0..150 {
        let calls = Cell::new(0);
        let tick = || assert!(calls.replace(calls.get() + 1) != fatal, "as planned");
        let rules = rules!(SharedMatcher {
            count(next(x)) if { tick(); true } => plus(x, count(x)),
            plus(anywhere(x @ token(_)), y) => next(plus(y, #({ tick(); Shared::Count(x.clone().into()) }))),
        });
        let term = Shared::Count(chain(80, Shared::Token(token.clone())));
        assert!(catch_unwind(AssertUnwindSafe(|| rules.normalize(term, 9_999))).is_err());
        assert_eq!(Rc::strong_count(&token), 1);
    }
}

#[test]
fn a_rust_constructor_may_be_the_only_operand() {
    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Step {
        Skip,
        Run(u8),
        Undo(Box<Step>),
        #[matcher(associative)]
        Then(Box<Step>, Box<Step>),
    }
    let rules = rules!(StepMatcher {
        then([a @ .., skip(), x, b @ ..]) => then([a @ .., Step::Undo(x), b @ ..]),
        undo(run(1)) => run(2),
    });
    let both = || Step::Then(Step::Skip.into(), Step::Run(1).into());
    assert_eq!(rules.normalize(both(), 9).unwrap(), Step::Run(2));
    let nested = rules.normalize(Step::Undo(both().into()), 9).unwrap();
    assert_eq!(nested, Step::Undo(Step::Run(2).into()));
}

#[test]
fn single_steps_can_go_on_in_another_thread() {
    let one = || Box::new(Nat::Next(Nat::Zero.into()));
    let (rules, term) = (rules!(NatMatcher { next(x) => x }), Nat::Plus(one(), one()));
    let mut steps = rules.rewrites(&term);
    assert!(is_match!(&steps.next().unwrap() as NatMatcher, plus(zero(), next(_))));
    let steps = catch_unwind(move || steps).unwrap();
    let rest: Vec<_> = std::thread::scope(|scope| scope.spawn(|| steps.collect()).join().unwrap());
    assert!(is_match!(&rest as List(NatMatcher), [plus(next(_), zero())]));
}

//! After a step, the outermost strategy looks at the nodes above only if a rule may newly fit there.

use std::array::IntoIter;

use matcher_runtime::{Entries, Rules, prelude::*, rules};

#[derive(Clone, Debug, PartialEq, Matcher)]
enum Term {
    Old,
    New,
    Done,
    Inner(Box<Term>),
    Outer(Box<Term>),
    Perhaps(Option<Box<Term>>),
    Many(Vec<Term>),
}
use Term::*;

/// `old()` becomes `new()`, and the rule must then fire before that becomes `done()`.
macro_rules! sees_the_step {
    ($term:expr, $($left:tt)*) => {
        let rules = rules!(TermMatcher { $($left)* => many([]), old() => new(), new() => done() });
        assert_eq!(rules.normalize_outermost($term, 9).unwrap(), Many(Vec::new()), "{}", stringify!($($left)*));
    };
}

fn nested() -> Term {
    Outer(Inner(Old.into()).into())
}

#[test]
fn a_constructor_sees_it_at_any_level() {
    sees_the_step!(Outer(Old.into()), outer(new()));
    sees_the_step!(nested(), outer(inner(new())));
    sees_the_step!(nested(), outer(_ & inner(outer(_) | new())));
    sees_the_step!(Perhaps(Some(Old.into())), perhaps(some(new())));
}

#[test]
fn an_item_of_a_slice_sees_it() {
    let list = || Many(vec![Done, Inner(Old.into()), Old]);
    sees_the_step!(Many(vec![Old]), many([new()]));
    sees_the_step!(list(), many([.., new()]));
    sees_the_step!(list(), many([_, [inner(new()), ..] @ ..]));
    sees_the_step!(Outer(list().into()), outer(many([.., done(), .., inner(new()), ..])));
    sees_the_step!(Outer(list().into()), outer(many(snoc(_, new()))));
}

#[test]
fn each_other_test_of_a_variant_sees_it() {
    sees_the_step!(Outer(Old.into()), outer(!old() & !done()));
    sees_the_step!(Outer(Old.into()), outer(Term::New));
    sees_the_step!(nested(), outer(x) if let Inner(Term::New) = x);
}

#[test]
fn a_pattern_on_a_hole_sees_it() {
    let deep = || Outer((0..4).fold(Old, |below, _| Inner(below.into())).into());
    sees_the_step!(nested(), outer(continue) then inner(new()));
    sees_the_step!(deep(), outer(inner(inner(continue))) then inner(inner(new())));
    sees_the_step!(deep(), outer(inner(continue) then inner(continue) then inner(inner(new()))));
    sees_the_step!(deep(), outer(loop { inner(continue) } then new()));
}

#[test]
fn a_guard_and_a_value_see_it() {
    sees_the_step!(nested(), outer(x) if *x == Inner(New.into()));
    sees_the_step!(nested(), outer(inner(#New)));
}

#[test]
fn the_root_has_no_node_above() {
    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Count {
        Above(Box<Count>),
        Left(u8),
    }
    let rules = rules!(CountMatcher { above(left(_)) => left(9), left(n @ 1..) => left(#(n - 1)) });
    assert_eq!(rules.normalize_outermost(Count::Left(3), 9).unwrap(), Count::Left(0));
    assert_eq!(
        rules.normalize_outermost(Count::Above(Count::Left(3).into()), 99).unwrap(),
        Count::Left(0)
    );
}

#[test]
fn a_rule_above_a_wide_node_sees_all_its_operands() {
    let rules = rules!(TermMatcher {
        outer(many([_ @ ..(20)])) => done(),
        outer(many([_ @ ..(..10)])) => new(),
        many([old(), rest @ ..]) => many([rest @ ..]),
    });
    assert_eq!(rules.normalize_outermost(Outer(Many(vec![Old; 40]).into()), 99).unwrap(), Done);
}

/// The term below all its `Inner`s.
fn core(term: &Term) -> &Term {
    if let Inner(below) = term { core(below) } else { term }
}

impl<'t> Cons<&'t Term> for TermMatcher {
    type Ways = Option<((Self, &'t Term), (Eql, ()))>;

    fn cons(self, term: &'t Term) -> Self::Ways {
        Some(((self, core(term)), (Eql, ())))
    }
}

impl<'t> Entries<&'t Term> for TermMatcher {
    type Ways = Option<((List<(Eql, Self)>, Stream<IntoIter<(char, &'t Term), 1>>),)>;

    fn entries(self, term: &'t Term) -> Self::Ways {
        Some(((List((Eql, self)), Stream::new([('k', core(term))])),))
    }
}

impl TermMatcher {
    fn some(self, term: &Term) -> Option<((Self, &Term),)> {
        Some(((self, core(term)),))
    }
}

#[test]
fn a_constructor_of_the_users_sees_it_at_any_depth_whatever_its_name() {
    let deep = || Outer((0..5).fold(Old, |below, _| Inner(below.into())).into());
    sees_the_step!(deep(), outer([new(), ..]));
    sees_the_step!(deep(), outer(some(new())));
    sees_the_step!(deep(), outer(old() | some(new())));
    sees_the_step!(deep(), outer(!some(old())));
    sees_the_step!(deep(), outer({ 'k': new(), .. }));
}

/// A term stands for a number if its core is new.
impl PartialEq<u8> for Term {
    fn eq(&self, _: &u8) -> bool {
        *core(self) == New
    }
}

#[test]
fn an_equality_of_the_users_with_a_literal_sees_it() {
    sees_the_step!(nested(), Outer(1));
    sees_the_step!(Many(vec![Inner(Old.into())]), Many([.., 1, ..]));

    // So many rules have a decision tree.
    let rules = rules!(TermMatcher {
        Outer(1) => many([]), Outer(2) => done(), Outer(3) => done(), Outer(4) => done(), Outer(5) => done(),
        Outer(6) => done(), Outer(7) => done(), Outer(8) => done(), Outer(9) => done(), Outer(10) => done(),
        old() => new(), new() => done(),
    });
    assert_eq!(rules.normalize_outermost(nested(), 9).unwrap(), Many(Vec::new()));
}

/// An extension of a built-in matcher, with the name of a variant.
trait Innermost {
    fn inner(self, terms: &[Term]) -> Option<((TermMatcher, &Term),)>;
}

impl Innermost for List<TermMatcher> {
    fn inner(self, terms: &[Term]) -> Option<((TermMatcher, &Term),)> {
        Some(((TermMatcher, core(terms.first()?)),))
    }
}

#[test]
fn so_does_one_with_the_name_of_a_variant() {
    let deep = (0..5).fold(Old, |below, _| Inner(below.into()));
    sees_the_step!(Many(vec![deep]), many(inner(new())));
}

#[test]
fn a_matcher_of_the_users_on_a_field_sees_it() {
    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Chain {
        Old,
        New,
        Done,
        Link(Box<Chain>),
        Top(#[matcher(with = AtTheEnd)] Box<Chain>),
    }
    fn end(chain: &Chain) -> &Chain {
        if let Chain::Link(below) = chain { end(below) } else { chain }
    }

    #[derive(Clone, Copy)]
    struct AtTheEnd;
    impl AtTheEnd {
        fn link(self, chain: &Chain) -> Option<((ChainMatcher, &Chain),)> {
            Some(((ChainMatcher, end(chain)),))
        }
    }
    impl<T: std::borrow::Borrow<Chain>> Equals<T> for AtTheEnd {
        fn equals(&self, chain: &T, other: &T) -> bool {
            end(chain.borrow()) == end(other.borrow())
        }
    }
    impl<T: std::borrow::Borrow<Chain>> Equals<T, bool> for AtTheEnd {
        fn equals(&self, chain: &T, is_new: &bool) -> bool {
            (*end(chain.borrow()) == Chain::New) == *is_new
        }
    }

    let deep = || Chain::Top((0..5).fold(Chain::Old, |below, _| Chain::Link(below.into())).into());
    let by_name =
        rules!(ChainMatcher { top(link(new())) => done(), old() => new(), new() => done() });
    assert_eq!(by_name.normalize_outermost(deep(), 9).unwrap(), Chain::Done);
    let by_value = rules!(ChainMatcher { top(true) => done(), old() => new(), new() => done() });
    assert_eq!(by_value.normalize_outermost(deep(), 9).unwrap(), Chain::Done);
}

#[test]
fn a_constant_of_another_member_sees_the_terms_that_it_holds() {
    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(family(Expr, Block, Statement))]
    enum Expr {
        Old,
        New,
        Done,
        Run(Box<Block>),
    }
    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(family(Expr, Block, Statement))]
    struct Block(Statement);
    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(family(Expr, Block, Statement))]
    struct Statement(Expr);

    const GIVES_NEW: Block = Block(Statement(Expr::New));
    let rules = rules!(ExprMatcher { run(GIVES_NEW) => done(), old() => new(), new() => done() });
    let term = Expr::Run(Block(Statement(Expr::Old)).into());
    assert_eq!(rules.normalize_outermost(term, 9).unwrap(), Expr::Done);
}

#[test]
fn each_of_many_owners_sees_the_steps_of_a_shared_subterm() {
    use std::rc::Rc;

    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Shared {
        Old,
        New,
        Done,
        Seen,
        Watch(Rc<Shared>),
        All(Vec<Rc<Shared>>),
    }
    use Shared::*;

    let rules = rules!(SharedMatcher { watch(new()) => seen(), old() => new(), new() => done() });
    let old = Rc::new(Old);
    let owners = (0..2000).map(|_| Rc::new(Watch(old.clone())));
    let term = All([old.clone()].into_iter().chain(owners).collect());
    let expected = [Done].into_iter().chain(vec![Seen; 2000]).map(Rc::new).collect();
    assert!(rules.normalize_outermost(term, 10_000).unwrap() == All(expected));

    // Where no rule takes up a step, the subterm counts once and stays shared.
    let idle =
        rules!(SharedMatcher { all([seen(), ..]) => old(), old() => new(), new() => done() });
    let All(results) = &idle.normalize_outermost(All(vec![old.clone(); 2000]), 4).unwrap() else {
        unreachable!()
    };
    assert!(results.iter().all(|result| **result == Done && Rc::ptr_eq(result, &results[0])));

    // Each owner here is watched too, and holds the shared subterm twice.
    let rules = rules!(SharedMatcher { watch(all([done(), new()])) => seen() }).or(rules);
    let pair = Rc::new(All(vec![old.clone(), old]));
    let owners = (0..2000).map(|_| Rc::new(Watch(pair.clone())));
    let term = All([pair.clone()].into_iter().chain(owners).collect());
    let All(results) = &rules.normalize_outermost(term, 20_000).unwrap() else { unreachable!() };
    assert!(results[1..].iter().all(|result| **result == Seen));
}

#[test]
fn a_list_is_not_searched_again_for_a_result_that_no_item_could_fit() {
    thread_local!(static COMPARISONS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

    #[derive(Clone, Debug, PartialEq)]
    struct Number(u32);

    impl PartialEq<u32> for Number {
        fn eq(&self, other: &u32) -> bool {
            COMPARISONS.set(COMPARISONS.get() + 1);
            self.0 == *other
        }
    }

    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Code {
        Push(Number),
        Pop,
        Skip,
        Block(Vec<Code>),
        #[matcher(associative)]
        Row(Vec<Code>),
    }
    use Code::*;

    let rules = rules!(CodeMatcher {
        block([a @ .., push(0), b @ ..]) => block([a @ .., b @ ..]),
        row([a @ .., push(0), b @ ..]) => row([a @ .., b @ ..]),
        pop() => skip(),
    });
    let items = |last: Code| (0..500).flat_map(|_| [Push(Number(1)), last.clone()]).collect();
    for list in [Block, Row] {
        let normal = rules.normalize_outermost(list(items(Pop)), 500).unwrap();
        let comparisons = COMPARISONS.take();
        assert!(comparisons <= 1000, "{comparisons} comparisons");
        assert_eq!(normal, list(items(Skip)));
    }
}

#[test]
fn a_list_is_searched_again_for_a_result_that_gives_it_more_operands() {
    #[derive(Clone, Debug, PartialEq, Matcher)]
    enum Code {
        Twice,
        Push,
        Pop,
        Seen,
        #[matcher(associative)]
        Row(Vec<Code>),
    }
    use Code::*;

    let rules = rules!(CodeMatcher {
        row([push(), push(), pop()]) => seen(),
        twice() => row([push(), push()]),
        push() => pop(),
    });
    assert_eq!(rules.normalize_outermost(Row(vec![Twice, Pop]), 9).unwrap(), Seen);
}

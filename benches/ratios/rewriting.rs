//! Rule sets against the recursive functions that they stand for, and 200 rules against 20.

use std::collections::HashMap;
use std::rc::Rc;

use matcher_runtime::{Matcher, Rules, match_all, rules};

use crate::case::{self, Case};

/// Unary numbers and lists of them behind one kind of pointer, which `$open` takes a node out of.
macro_rules! unary {
    ($module:ident, $pointer:ident, $open:expr) => {
        mod $module {
            use super::*;

            #[derive(Clone, Matcher)]
            enum Term {
                Zero,
                Next($pointer<Term>),
                Push($pointer<Term>, $pointer<Term>),
                Sum($pointer<Term>, $pointer<Term>),
                Product($pointer<Term>, $pointer<Term>),
                Append($pointer<Term>, $pointer<Term>),
                Reverse($pointer<Term>),
            }
            use Term::{Next, Product, Push, Reverse, Zero};
            type Link = $pointer<Term>;

            fn by_rules(term: Term) -> u64 {
                let rules = rules!(TermMatcher {
                    sum(zero(), y) => y,
                    sum(next(x), y) => next(sum(x, y)),
                    product(zero(), _) => zero(),
                    product(next(x), y) => sum(y, product(x, y)),
                    append(zero(), ys) => ys,
                    append(push(x, xs), ys) => push(x, append(xs, ys)),
                    reverse(zero()) => zero(),
                    reverse(push(x, xs)) => append(reverse(xs), push(x, zero())),
                });
                size(&rules.normalize(term, usize::MAX).expect("it settles"))
            }

            fn sum(x: Link, y: Link) -> Link {
                if let Next(x) = $open(x) { Next(sum(x, y)).into() } else { y }
            }

            fn product(x: Link, y: Link) -> Link {
                if let Next(x) = $open(x) { sum(y.clone(), product(x, y)) } else { Zero.into() }
            }

            fn append(xs: Link, ys: Link) -> Link {
                if let Push(x, xs) = $open(xs) { Push(x, append(xs, ys)).into() } else { ys }
            }

            fn reverse(xs: Link) -> Link {
                let Push(x, xs) = $open(xs) else { return Zero.into() };
                append(reverse(xs), Push(x, Zero.into()).into())
            }

            fn size(term: &Term) -> u64 {
                match_all!(term as TermMatcher { anywhere(_) => () }).count() as u64
            }

            fn number(n: usize) -> Link {
                (0..n).fold(Zero.into(), |less, _| Next(less).into())
            }

            fn list(n: usize) -> Link {
                (0..n).fold(Zero.into(), |rest, at| Push(number(at % 2), rest).into())
            }

            pub fn cases() -> Vec<Case> {
                let mut all = case::cases(
                    ("functions", concat!("unary product, ", stringify!($pointer))),
                    &[60],
                    |n| n,
                    |&n| by_rules(Product(number(n), number(n))),
                    |&n| size(&product(number(n), number(n))),
                );
                all.extend(case::cases(
                    ("functions", concat!("list reversal, ", stringify!($pointer))),
                    &[300],
                    |n| n,
                    |&n| by_rules(Reverse(list(n))),
                    |&n| size(&reverse(list(n))),
                ));
                all
            }
        }
    };
}

unary!(counted, Rc, Rc::unwrap_or_clone);
unary!(boxed, Box, (|link: Link| *link));

macro_rules! tables {
    ($($variant:ident $head:ident)*) => {
        #[derive(Clone, Matcher)]
        enum Tree {
            Num(u8),
            $($variant(Rc<Tree>, Rc<Tree>),)*
        }

        const HEADS: &[fn(Rc<Tree>, Rc<Tree>) -> Tree] = &[$(Tree::$variant),*];

        fn twenty() -> impl Rules<Tree> {
            rules!(TreeMatcher { $($head(num(0), x) => x, $head(x, num(1)) => x,)* })
        }

        /// No tree has a number above 2, so the same rules fire.
        fn two_hundred() -> impl Rules<Tree> {
            tables!(@rules $($head)*; $($head)*)
        }
    };
    (@rules $($head:ident)*; $a:ident $b:ident $c:ident $d:ident $e:ident $f:ident $($others:ident)*) => {
        rules!(TreeMatcher { $(
            $head($a(num(3), _), x) => x, $head($a(num(4), x), _) => x, $head($a(x, num(5)), _) => x,
            $head($b(num(3), _), x) => x, $head($b(num(4), x), _) => x, $head($b(x, num(5)), _) => x,
            $head($c(num(3), _), x) => x, $head($c(num(4), x), _) => x, $head($c(x, num(5)), _) => x,
            $head($d(num(3), _), x) => x, $head($d(num(4), x), _) => x, $head($d(x, num(5)), _) => x,
            $head($e(num(3), _), x) => x, $head($e(num(4), x), _) => x, $head($e(x, num(5)), _) => x,
            $head($f(num(3), _), x) => x, $head($f(num(4), x), _) => x, $head($f(x, num(5)), _) => x,
            $head(num(0), x) => x, $head(x, num(1)) => x,
        )* })
    };
}

tables!(A a B b C c D d E e F f G g H h I i J j);

fn random(rng: &mut fastrand::Rng, depth: usize) -> Tree {
    if depth == 0 {
        return Tree::Num(rng.u8(..3));
    }
    HEADS[rng.usize(..HEADS.len())](random(rng, depth - 1).into(), random(rng, depth - 1).into())
}

fn simplified(depth: usize, rules: &impl Rules<Tree>) -> u64 {
    let tree = random(&mut fastrand::Rng::with_seed(1), depth);
    let normal = rules.normalize(tree, usize::MAX).expect("it settles");
    match_all!(&normal as TreeMatcher { anywhere(_) => () }).count() as u64
}

#[derive(Clone, Matcher)]
enum Polynomial {
    Term(u64, u32),
    #[matcher(associative, commutative)]
    Sum(Vec<Polynomial>),
}

/// How many terms are left, when those with one variable are added up.
fn collect_by_rules(variables: &[u32]) -> u64 {
    let collect = rules!(PolynomialMatcher {
        sum([term(a, x), term(b, #x), rest @ ..]) => sum([term(#(a + b), x), rest @ ..]),
    });
    let sum = Polynomial::Sum(variables.iter().map(|&x| Polynomial::Term(1, x)).collect());
    match collect.normalize(sum, usize::MAX).expect("it settles") {
        Polynomial::Sum(terms) => terms.len() as u64,
        Polynomial::Term(..) => 1,
    }
}

fn collect_by_hand(variables: &[u32]) -> u64 {
    let mut factors = HashMap::<u32, u64>::new();
    variables.iter().for_each(|&x| *factors.entry(x).or_default() += 1);
    Vec::from_iter(factors.into_iter().map(|(x, factor)| Polynomial::Term(factor, x))).len() as u64
}

pub fn cases() -> Vec<Case> {
    let like_terms = case::cases(
        ("std HashMap", "collecting like terms"),
        &[1_000, 100_000],
        |count| case::numbers(count, count / 2),
        |variables| collect_by_rules(variables),
        |variables| collect_by_hand(variables),
    );
    let tables = case::cases(
        ("20 rules", "200 rewrite rules"),
        &[8_191],
        |nodes| nodes.ilog2() as usize,
        |&depth| simplified(depth, &two_hundred()),
        |&depth| simplified(depth, &twenty()),
    );
    [counted::cases(), boxed::cases(), like_terms, tables].into_iter().flatten().collect()
}

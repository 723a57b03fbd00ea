//! A set of 200 rules against a hand-written nested `match`, and against 20 of the rules.

use matcher_runtime::prelude::*;

use crate::case::{self, Case};

macro_rules! rules {
    ($($variant:ident $head:ident $id:literal)*) => {
        #[derive(PartialEq, Matcher)]
        enum Term {
            Num(u8),
            $($variant(Box<Term>, Box<Term>),)*
        }

        const HEADS: &[fn(Box<Term>, Box<Term>) -> Term] = &[$(Term::$variant),*];

        fn twenty(term: &Term) -> u64 {
            match_first!(term as TermMatcher {
                $($head(x, #x) => $id + 1, $head(a(num(0), _), _) => $id + 3,)*
                else => 0,
            })
        }

        fn two_hundred(term: &Term) -> u64 {
            match_first!(term as TermMatcher { $(
                $head(x, #x) => $id + 1,
                $head(num(0), _) => $id + 2,
                $head(a(num(0), _), _) => $id + 3,
                $head(a(num(1), _), _) => $id + 4,
                $head(a(x, _), #x) => $id + 5,
                $head(b(num(0), _), _) => $id + 6,
                $head(b(num(1), _), _) => $id + 7,
                $head(b(x, _), #x) => $id + 8,
                $head(c(num(0), _), _) => $id + 9,
                $head(c(num(1), _), _) => $id + 10,
                $head(c(x, _), #x) => $id + 11,
                $head(d(num(0), _), _) => $id + 12,
                $head(d(num(1), _), _) => $id + 13,
                $head(d(x, _), #x) => $id + 14,
                $head(e(num(0), _), _) => $id + 15,
                $head(e(num(1), _), _) => $id + 16,
                $head(e(x, _), #x) => $id + 17,
                $head(f(num(0), _), _) => $id + 18,
                $head(f(num(1), _), _) => $id + 19,
                $head(f(x, _), #x) => $id + 20,
            )* else => 0 })
        }

        fn by_hand(term: &Term) -> u64 {
            match term {
                $(Term::$variant(left, right) if left == right => $id + 1,
                Term::$variant(left, right) => {
                    match &**left {
                        Term::Num(0) => $id + 2,
                        Term::A(inner, _) => by_inner(inner, right, $id + 3),
                        Term::B(inner, _) => by_inner(inner, right, $id + 6),
                        Term::C(inner, _) => by_inner(inner, right, $id + 9),
                        Term::D(inner, _) => by_inner(inner, right, $id + 12),
                        Term::E(inner, _) => by_inner(inner, right, $id + 15),
                        Term::F(inner, _) => by_inner(inner, right, $id + 18),
                        _ => 0,
                    }
                })*
                Term::Num(_) => 0,
            }
        }
    };
}

rules!(A a 0 B b 20 C c 40 D d 60 E e 80 F f 100 G g 120 H h 140 I i 160 J j 180);

#[inline]
fn by_inner(inner: &Term, right: &Term, first_rule: u64) -> u64 {
    match inner {
        Term::Num(0) => first_rule,
        Term::Num(1) => first_rule + 1,
        _ if inner == right => first_rule + 2,
        _ => 0,
    }
}

fn random(rng: &mut fastrand::Rng, depth: usize) -> Term {
    if depth == 0 || rng.usize(..=depth) == 0 {
        return Term::Num(rng.u8(..3));
    }
    HEADS[rng.usize(..HEADS.len())](random(rng, depth - 1).into(), random(rng, depth - 1).into())
}

fn terms(count: usize) -> Vec<Term> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..count).map(|_| random(&mut rng, 3)).collect()
}

/// The two rule sets give different answers, so only their work is compared.
fn work(terms: &[Term], rules: impl Fn(&Term) -> u64) -> u64 {
    std::hint::black_box(terms.iter().map(rules).sum::<u64>());
    0
}

pub fn cases() -> Vec<Case> {
    let sizes = &[10_000, 100_000];
    let mut all = case::cases(
        ("nested match", "200 rules"),
        sizes,
        terms,
        |terms| terms.iter().map(two_hundred).sum(),
        |terms| terms.iter().map(by_hand).sum(),
    );
    all.extend(case::cases(
        ("20 rules", "200 rules"),
        sizes,
        terms,
        |terms| work(terms, two_hundred),
        |terms| work(terms, twenty),
    ));
    all
}

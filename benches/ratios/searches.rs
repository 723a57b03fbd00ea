//! Each kind of search, through each way to consume it, against its plain loops.

use std::hint::black_box;

use matcher_runtime::prelude::*;

use crate::case::{self, Case, LOOPS, PLANNED, numbers};

/// The pattern and the loops under one consumer. The loops give each result to `emit!`.
macro_rules! consumer {
    (sum, $call:tt, $emit:ident $loops:block) => {
        consumer!(@sides match_all! $call.sum::<u64>(), total = 0, $emit |found| total += found, $loops, total)
    };
    (count, $call:tt, $emit:ident $loops:block) => {
        consumer!(@sides match_all! $call.count() as u64, total = 0, $emit |_found| total += 1, $loops, total)
    };
    (collect, $call:tt, $emit:ident $loops:block) => {
        consumer!(@sides black_box(match_all! $call.collect::<Vec<u64>>()).len() as u64,
            all = Vec::new(), $emit |found| all.push(found), $loops, black_box(all).len() as u64)
    };
    (for, $call:tt, $emit:ident $loops:block) => {
        consumer!(@sides { let mut total = 0; for found in match_all! $call { total += found; } total },
            total = 0, $emit |found| total += found, $loops, total)
    };
    (next, $call:tt, $emit:ident $loops:block) => {
        consumer!(@sides {
            let (mut search, mut total) = (match_all! $call, 0);
            while let Some(found) = search.next() { total ^= black_box(found); }
            total
        }, total = 0, $emit |found| total ^= black_box(found), $loops, total)
    };
    (first, $call:tt, $emit:ident $loops:block) => {
        consumer!(@sides match_first! $call.unwrap_or(0), _unused = (), $emit |found| return found, $loops, 0)
    };
    (@sides $pattern:expr, $state:ident = $start:expr, $emit:ident |$found:ident| $step:expr, $loops:block, $end:expr) => {
        (|| $pattern, || {
            #[allow(unused_mut)]
            let mut $state = $start;
            macro_rules! $emit {
                ($value:expr) => {{ let $found: u64 = $value; $step }};
            }
            $loops
            $end
        })
    };
}

macro_rules! search {
    ($all:ident, $group:expr, $name:literal, $sizes:expr, $input:expr, [$($consumer:tt)*], |$data:pat_param| $call:tt, $emit:ident $loops:block) => {$(
        $all.extend(case::cases(
            ($group, concat!($name, ", ", stringify!($consumer))),
            &$sizes,
            $input,
            |$data| consumer!($consumer, $call, $emit $loops).0(),
            |$data| consumer!($consumer, $call, $emit $loops).1(),
        ));
    )*};
}

#[derive(PartialEq)]
enum Token {
    Name(u32),
    Number(u32),
    Assign,
}

fn tokens(count: usize) -> Vec<Token> {
    let token = |n: u32| {
        [Token::Name(n / 3), Token::Number(n), Token::Assign].into_iter().nth(n as usize % 3)
    };
    numbers(count, 12).into_iter().filter_map(token).collect()
}

fn text(count: usize) -> String {
    numbers(count, 27)
        .into_iter()
        .map(|n| char::from_u32(97 + n).filter(|_| n < 26).unwrap_or('é'))
        .collect()
}

fn edges(count: usize) -> Vec<(u32, u32)> {
    case::edges(count, count / 4)
}

#[derive(Clone, Copy)]
struct UnorderedPair;

type Atom<'a> = (Eql, &'a u32);

impl UnorderedPair {
    fn pair(self, (a, b): &(u32, u32)) -> [(Atom<'_>, Atom<'_>); 2] {
        [((Eql, a), (Eql, b)), ((Eql, b), (Eql, a))]
    }
}

#[allow(clippy::while_let_on_iterator)] // `next` is one of the consumers.
pub fn cases() -> Vec<Case> {
    let mut all = Vec::new();
    let random = |count| numbers(count, count);

    search!(all, LOOPS, "multiset pairs", [160, 1600], random, [sum count for next collect],
    |xs| (xs as Multiset(Eql) { [x, y, ..] => u64::from(x ^ y) }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            for (j, y) in xs.iter().enumerate() {
                if i != j { emit!(u64::from(x ^ y)) }
            }
        }
    });

    search!(all, LOOPS, "list pairs", [160, 1600], random, [sum for next collect],
    |xs| (xs as List(Eql) { [.., x, .., y, ..] => u64::from(x ^ y) }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            for y in &xs[i + 1..] { emit!(u64::from(x ^ y)) }
        }
    });

    search!(all, PLANNED, "failing triple", [400, 4000], |count| vec![0_u32; count], [count for first],
    |xs| (xs as Multiset(Eql) { [&x, #(x + 1), #(x + 2), ..] => u64::from(x) }),
    emit {
        for (i, &x) in xs.iter().enumerate() {
            for (j, &y) in xs.iter().enumerate() {
                if y != x + 1 || j == i { continue }
                for (k, &z) in xs.iter().enumerate() {
                    if z == x + 2 && k != i && k != j { emit!(u64::from(x)) }
                }
            }
        }
    });

    search!(all, LOOPS, "failing guard", [400, 4000], random, [count next first],
    |xs| (xs as List(Eql) { [.., &x, .., &y if x + y == u32::MAX, ..] => u64::from(y) }),
    emit {
        for (i, &x) in xs.iter().enumerate() {
            for &y in &xs[i + 1..] {
                if x + y == u32::MAX { emit!(u64::from(y)) }
            }
        }
    });

    search!(all, PLANNED, "unique (not)", [400, 4000], random, [collect sum],
    |xs| (xs as List(Eql) { [.., &x, ![.., #x, ..] @ ..] => u64::from(x) }),
    emit {
        for (i, &x) in xs.iter().enumerate() {
            if !xs[i + 1..].contains(&x) { emit!(u64::from(x)) }
        }
    });

    search!(all, LOOPS, "alternatives", [400, 4000], random, [sum for],
    |xs| (xs as List(Eql) { [.., &x, .., #(x + 1) | #(x + 2), ..] => u64::from(x) }),
    emit {
        for (i, &x) in xs.iter().enumerate() {
            for &y in &xs[i + 1..] {
                if y == x + 1 || y == x + 2 { emit!(u64::from(x)) }
            }
        }
    });

    search!(all, PLANNED, "tuples", [400, 4000], edges, [count collect],
    |edges| (edges as Multiset((Eql, Eql)) { [(&a, &b), (#b, #a), ..] => u64::from(a) }),
    emit {
        for (i, &(a, b)) in edges.iter().enumerate() {
            for (j, &(c, d)) in edges.iter().enumerate() {
                if c == b && d == a && i != j { emit!(u64::from(a)) }
            }
        }
    });

    search!(all, LOOPS, "enum variants", [100_000, 1_000_000], tokens, [sum for],
    |tokens| (tokens { [.., Token::Name(&a), Token::Assign, Token::Name(#a), ..] => u64::from(a) }),
    emit {
        for window in tokens.windows(3) {
            if let [Token::Name(a), Token::Assign, Token::Name(b)] = window && a == b {
                emit!(u64::from(*a))
            }
        }
    });

    search!(all, LOOPS, "text", [100_000, 1_000_000], text, [count for],
    |text| (text { [.., c, #c, ..] => u64::from(c) }),
    emit {
        let mut previous = None;
        for c in text.chars() {
            if previous.replace(c) == Some(c) { emit!(u64::from(c)) }
        }
    });

    search!(all, LOOPS, "list rest", [160, 1600], random, [sum for],
    |xs| (xs as List(Eql) { [.., &x, rest @ ..] => rest.iter().map(|y| u64::from(x ^ y)).sum::<u64>() }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            emit!(xs[i + 1..].iter().map(|y| u64::from(x ^ y)).sum())
        }
    });

    search!(all, LOOPS, "multiset rest", [160, 1600], random, [sum for],
    |xs| (xs as Multiset(Eql) { [&x, rest @ ..] => rest.iter().map(|y| u64::from(x ^ y)).sum::<u64>() }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            emit!(xs[..i].iter().chain(&xs[i + 1..]).map(|y| u64::from(x ^ y)).sum())
        }
    });

    search!(all, LOOPS, "segments", [400, 4000], |count| numbers(count, 4), [count next],
    |xs| (xs as List(Eql) { [.., run @ ..(1..), #run @ .., ..] => run.len() as u64 }),
    emit {
        for start in 0..xs.len() {
            for end in start + 1..=xs.len() {
                let (run, rest) = (&xs[start..end], &xs[end..]);
                if rest.len() >= run.len() && run.iter().zip(rest).all(|(a, b)| a == b) {
                    emit!(run.len() as u64)
                }
            }
        }
    });

    search!(all, LOOPS, "custom matcher", [160, 1600], edges, [sum for],
    |edges| (edges as List(UnorderedPair) { [.., pair(_, &b), .., pair(#b, &c), ..] => u64::from(c) }),
    emit {
        for (i, &(p, q)) in edges.iter().enumerate() {
            for b in [q, p] {
                for &(r, s) in &edges[i + 1..] {
                    if r == b { emit!(u64::from(s)) }
                    if s == b { emit!(u64::from(r)) }
                }
            }
        }
    });

    search!(all, LOOPS, "scan for a value", [10_000, 100_000], random, [first],
    |xs| (xs as List(Eql) { [.., #(u32::MAX), ..] => 1 }),
    emit {
        for &x in xs {
            if x == u32::MAX { emit!(1) }
        }
    });

    fn pairs(xs: &[u32]) -> impl Iterator<Item = u32> {
        match_all!(xs as Multiset(Eql) { [x, y, ..] => x ^ y })
    }
    all.extend(case::cases(
        ("Vec::from_iter", "collect"),
        &[160],
        random,
        |xs| black_box(pairs(xs).collect::<Vec<_>>()).len() as u64,
        |xs| black_box(Vec::from_iter(pairs(xs))).len() as u64,
    ));
    all.extend(case::cases(
        ("contains", "scan for a value"),
        &[10_000, 100_000],
        random,
        |xs| match_first!(xs { [.., #(u32::MAX), ..] => 1, else => 0 }),
        |xs| xs.contains(&u32::MAX).into(),
    ));
    all
}

//! Each kind of search, through each way to consume it, against the code that is fair to that consumer.

use std::hint::black_box;

use matcher_runtime::prelude::*;

use crate::case::{self, Case, UnorderedPair, numbers};
use crate::consumers::search;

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

#[allow(clippy::while_let_on_iterator)] // `next` is one of the consumers.
pub fn cases() -> Vec<Case> {
    let mut all = Vec::new();
    let random = |count| numbers(count, count);

    search!(all, LOOPS, "multiset pairs", [160, 1600], random, [sum count collect any for next],
    xs, (xs as Multiset(Eql) { [x, y, ..] => u64::from(x ^ y) }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            for (j, y) in xs.iter().enumerate() {
                if i != j { emit!(u64::from(x ^ y)) }
            }
        }
    },
    xs.iter().enumerate().flat_map(|(i, x)| {
        xs.iter().enumerate().filter(move |&(j, _)| i != j).map(move |(_, y)| u64::from(x ^ y))
    }));

    search!(all, LOOPS, "list pairs", [160, 1600], random, [sum collect any position for next],
    xs, (xs as List(Eql) { [.., x, .., y, ..] => u64::from(x ^ y) }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            for y in &xs[i + 1..] { emit!(u64::from(x ^ y)) }
        }
    },
    xs.iter().enumerate().flat_map(|(i, x)| xs[i + 1..].iter().map(move |y| u64::from(x ^ y))));

    search!(all, PLANNED, "failing triple", [400, 4000], |count| vec![0_u32; count], [count first],
    xs, (xs as Multiset(Eql) { [&x, #(x + 1), #(x + 2), ..] => u64::from(x) }),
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

    search!(all, LOOPS, "failing guard", [400, 4000], random, [count first any next],
    xs, (xs as List(Eql) { [.., &x, .., &y if x + y == u32::MAX, ..] => u64::from(y) }),
    emit {
        for (i, &x) in xs.iter().enumerate() {
            for &y in &xs[i + 1..] {
                if x + y == u32::MAX { emit!(u64::from(y)) }
            }
        }
    },
    xs.iter().enumerate().flat_map(|(i, &x)| {
        xs[i + 1..].iter().filter(move |&&y| x + y == u32::MAX).map(|&y| u64::from(y))
    }));

    search!(all, PLANNED, "unique (not)", [400, 4000], random, [collect sum],
    xs, (xs as List(Eql) { [.., &x, ![.., #x, ..] @ ..] => u64::from(x) }),
    emit {
        for (i, &x) in xs.iter().enumerate() {
            if !xs[i + 1..].contains(&x) { emit!(u64::from(x)) }
        }
    });

    search!(all, LOOPS, "alternatives", [400, 4000], random, [sum for],
    xs, (xs as List(Eql) { [.., &x, .., #(x + 1) | #(x + 2), ..] => u64::from(x) }),
    emit {
        for (i, &x) in xs.iter().enumerate() {
            for &y in &xs[i + 1..] {
                if y == x + 1 || y == x + 2 { emit!(u64::from(x)) }
            }
        }
    },
    xs.iter().enumerate().flat_map(|(i, &x)| {
        xs[i + 1..].iter().filter(move |&&y| y == x + 1 || y == x + 2).map(move |_| u64::from(x))
    }));

    search!(all, PLANNED, "tuples", [400, 4000], edges, [count collect],
    edges, (edges as Multiset((Eql, Eql)) { [(&a, &b), (#b, #a), ..] => u64::from(a) }),
    emit {
        for (i, &(a, b)) in edges.iter().enumerate() {
            for (j, &(c, d)) in edges.iter().enumerate() {
                if c == b && d == a && i != j { emit!(u64::from(a)) }
            }
        }
    });

    search!(all, LOOPS, "enum variants", [100_000, 1_000_000], tokens, [sum position for],
    tokens, (tokens { [.., Token::Name(&a), Token::Assign, Token::Name(#a), ..] => u64::from(a) }),
    emit {
        for window in tokens.windows(3) {
            if let [Token::Name(a), Token::Assign, Token::Name(b)] = window && a == b {
                emit!(u64::from(*a))
            }
        }
    },
    tokens.windows(3).filter_map(|window| match window {
        [Token::Name(a), Token::Assign, Token::Name(b)] if a == b => Some(u64::from(*a)),
        _ => None,
    }));

    search!(all, LOOPS, "text", [100_000, 1_000_000], text, [count any for],
    text, (text { [.., c, #c, ..] => u64::from(c) }),
    emit {
        let mut previous = None;
        for c in text.chars() {
            if previous.replace(c) == Some(c) { emit!(u64::from(c)) }
        }
    },
    text.chars().zip(text.chars().skip(1)).filter(|(a, b)| a == b).map(|(c, _)| u64::from(c)));

    search!(all, LOOPS, "list rest", [160, 1600], random, [sum for],
    xs, (xs as List(Eql) { [.., &x, rest @ ..] => rest.iter().map(|y| u64::from(x ^ y)).sum::<u64>() }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            emit!(xs[i + 1..].iter().map(|y| u64::from(x ^ y)).sum())
        }
    },
    xs.iter().enumerate().map(|(i, x)| xs[i + 1..].iter().map(|y| u64::from(x ^ y)).sum::<u64>()));

    search!(all, LOOPS, "multiset rest", [160, 1600], random, [sum for],
    xs, (xs as Multiset(Eql) { [&x, rest @ ..] => rest.iter().map(|y| u64::from(x ^ y)).sum::<u64>() }),
    emit {
        for (i, x) in xs.iter().enumerate() {
            emit!(xs[..i].iter().chain(&xs[i + 1..]).map(|y| u64::from(x ^ y)).sum())
        }
    },
    xs.iter().enumerate().map(|(i, x)| {
        xs[..i].iter().chain(&xs[i + 1..]).map(|y| u64::from(x ^ y)).sum::<u64>()
    }));

    search!(all, LOOPS, "segments", [400, 4000], |count| numbers(count, 4), [count any next],
    xs, (xs as List(Eql) { [.., run @ ..(1..), #run @ .., ..] => run.len() as u64 }),
    emit {
        for start in 0..xs.len() {
            for end in start + 1..=xs.len() {
                let (run, rest) = (&xs[start..end], &xs[end..]);
                if rest.len() >= run.len() && run.iter().zip(rest).all(|(a, b)| a == b) {
                    emit!(run.len() as u64)
                }
            }
        }
    },
    (0..xs.len())
        .flat_map(|start| (start + 1..=xs.len()).map(move |end| (&xs[start..end], &xs[end..])))
        .filter(|(run, rest)| rest.len() >= run.len() && run.iter().zip(*rest).all(|(a, b)| a == b))
        .map(|(run, _)| run.len() as u64));

    search!(all, LOOPS, "custom matcher", [160, 1600], edges, [sum any for],
    edges, (edges as List(UnorderedPair) { [.., pair(_, &b), .., pair(#b, &c), ..] => u64::from(c) }),
    emit {
        for (i, &(p, q)) in edges.iter().enumerate() {
            for b in [q, p] {
                for &(r, s) in &edges[i + 1..] {
                    if r == b { emit!(u64::from(s)) }
                    if s == b { emit!(u64::from(r)) }
                }
            }
        }
    },
    edges.iter().enumerate().flat_map(|(i, &(p, q))| [(i, q), (i, p)]).flat_map(|(i, b)| {
        let ends = edges[i + 1..].iter().flat_map(|&(r, s)| [(r, s), (s, r)]);
        ends.filter(move |&(r, _)| r == b).map(|(_, c)| u64::from(c))
    }));

    search!(all, SCANS, "scan for a value", [10_000, 100_000], random, [first],
    xs, (xs as List(Eql) { [.., #(u32::MAX), ..] => 1 }),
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

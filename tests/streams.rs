//! Iterators as targets.

mod common;

use std::cell::Cell;
use std::io::BufRead;

use common::{all, for_small_vectors, on_small_stack};
use matcher_runtime::prelude::*;

#[test]
fn an_item_is_read_once_and_only_when_needed() {
    let read = Cell::new(0);
    let numbers = || {
        read.set(0);
        Stream::new((1..).inspect(|_| read.set(read.get() + 1)))
    };
    let mut pairs = match_all!(numbers() { [.., x, y, ..] => (x, y) });
    assert_eq!(read.get(), 0);
    assert_eq!((pairs.next(), read.get()), (Some((1, 2)), 2));
    assert_eq!((pairs.next(), read.get()), (Some((2, 3)), 3));

    assert_eq!(
        (
            match_first!(numbers() { [a @ ..(2), rest @ ..] => (a.len(), rest) }).unwrap().0,
            read.get()
        ),
        (2, 2)
    );
    assert_eq!(
        (match_first!(numbers() { [] => 0, [9, ..] => 1, [_, x, ..] => x }), read.get()),
        (Some(2), 2)
    );
    assert_eq!(
        (match_first!(numbers() as Multiset(Eql) { [3, x, ..] => x }), read.get()),
        (Some(1), 3)
    );
    assert_eq!(
        (match_first!(numbers() as Set(Eql) { [.., 4, ..] => () }), read.get()),
        (Some(()), 4)
    );
    assert_eq!((match_first!(numbers() { #[1, 2] => 0, else => 1 }), read.get()), (1, 3));
}

#[test]
fn a_sliding_pattern_runs_in_constant_memory() {
    let used = allocation_counter::measure(|| {
        let rising = match_all!(Stream::new(0..2_000_000) { [.., x, #(x + 1), ..] => () });
        assert_eq!(rising.count(), 1_999_999);
        assert_eq!(
            match_all!(Stream::new(0..100_000) { [.., 99_998, x, ..] => x }).next(),
            Some(99_999)
        );
        assert_eq!(
            match_first!(Stream::new(0..100_000) { [.., pair @ ..(2)] => pair.len() }),
            Some(2)
        );
        assert_eq!(
            match_first!(Stream::new(0..100_000) { [.., #[99_997, 99_998] @ .., x, ..] => x }),
            Some(99_999)
        );
    });
    assert!(used.bytes_max < 4096, "{used:?}");
}

#[test]
fn a_long_stream_drops_in_constant_stack() {
    on_small_stack(|| assert_eq!(Stream::new(0..1_000_000).len(), 1_000_000));
}

#[test]
fn repeated_lines_of_a_reader() {
    let lines = Stream::new("a\nb\nb\nc\na\n".as_bytes().lines().map(Result::unwrap));
    assert_eq!(all!(lines.clone() { [.., line, .., #line, ..] => line }), ["a", "b"]);
    assert_eq!(all!(&lines { [.., line, #line, ..] => line }), ["b"]);
}

#[test]
fn a_finite_stream_matches_as_its_slice_does() {
    macro_rules! agree {
        ($xs:ident, $($matcher:expr),*) => {$(
            let stream = || Stream::new($xs.iter().copied());
            assert_eq!(
                all!(stream() as $matcher { [a @ .., x, #a @ .., b @ ..(0..=2)] => (a.to_vec(), x, b.to_vec()), rjoin(a, [x, ..]) => (a.to_vec(), x, vec![]) }),
                all!($xs as $matcher { [a @ .., &x, #a @ .., b @ ..(0..=2)] => (a.to_vec(), x, b.to_vec()), rjoin(a, [&x, ..]) => (a.to_vec(), x, vec![]) }),
            );
        )*};
    }
    for_small_vectors(4, |xs| {
        agree!(xs, List(Eql), Multiset(Eql), Distinct(Eql), Set(Eql));
    });
}

#[test]
fn a_budget_ends_a_gap_with_a_long_least_length() {
    let after = |least: usize| {
        match_all!(move Stream::new(0_u64..) { [..(least..), x, ..] => x })
            .budget(999)
            .next()
            .unwrap()
    };
    assert_eq!(after(5).ok(), Some(5));
    assert!(after(usize::MAX / 2).is_err());
}

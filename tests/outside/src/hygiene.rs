//! Expansions work whatever is in scope, and draw no warning.
#![deny(warnings, unused_qualifications, unused_results, rust_2018_idioms, clippy::pedantic)]

/// Every form of pattern under every macro, in a scope that the caller has prepared.
macro_rules! every_form {
    () => {
        #[derive(::core::clone::Clone, ::patterns::Matcher)]
        #[matcher(crate = ::patterns)]
        enum Tree<T> {
            Leaf { value: T },
            Maybe(::core::option::Option<::std::rc::Rc<Self>>),
            #[matcher(commutative)]
            Pair(::std::boxed::Box<Self>, ::std::boxed::Box<Self>),
            #[matcher(associative, commutative)]
            Sum(::std::vec::Vec<Self>),
        }

        ::patterns::pattern! { fn twin(p, rest) = [p & x, #x, rest @ ..] }

        #[test]
        fn every_form_expands() {
            use ::core::iter::Iterator as _;
            use ::patterns::{match_all, match_first, match_trace, par_match_all, Eql, List, Multiset};

            let xs = [1_u32, 2, 2, 3];
            let total: u32 = match_all!(&xs as Multiset(Eql) {
                twin!(&a, [1 | 4, 2..=3]) => a,
                [later(#(b + 2)), &b, ![#b, ..] @ ..] => 10 * b,
                ([.., &c if c > 2, ..] & rjoin(_, [?(|n| *n == 3)])) as List(Eql) => 100 * c,
                for _ in 0..3 { [all[], continue @ ..] } then [1] if all[0] > all[1] => 1000,
                [_ @ ..(3), continue] then d if let (1, &e) = (d, d) => 10_000 * e,
            })
            .sum();
            ::core::assert_eq!(total, 4 + 10 + 300 + 2000 + 10_000);

            let leaf = |value: u8| ::std::boxed::Box::new(Tree::Leaf { value });
            let operands = [Tree::Pair(leaf(1), leaf(2)), Tree::Maybe(::core::option::Option::None)];
            let sum = TreeMatcher::build_sum(&operands).unwrap();
            let found = match_first!(&sum as TreeMatcher {
                leaf(0) => 0, leaf(1) => 1, leaf(2) => 2, leaf(3) => 3, leaf(4) => 4, leaf(5) => 5,
                pair(x, #x) => 6, maybe(some(_)) => 7, sum([]) => 8, sum([_]) => 9,
                Tree::Maybe(::core::option::Option::None) => 10,
                sum([maybe(none()), pair(leaf(2), Tree::Leaf { &value })]) => { 10 + value }
                else => 12,
            });
            ::core::assert_eq!(found, 11);

            ::core::assert!(match_first!(&xs { [] => return, [_] => ::core::panic!() }).is_none());
            ::core::assert!(::patterns::is_match!(&xs, [.., x at i, .. at span, #x, _ = &0] if i + 1 == span.start));
            ::core::assert_eq!(::patterns::assert_match!(&xs, [&x, ..] => x, "{xs:?}"), 1);
            let taken = ::patterns::match_take!((xs, leaf(1)) { ([1, rest @ ..] | [rest @ .., 9], Tree::Leaf { value }) => (rest.len(), value) });
            ::core::assert!(::core::matches!(taken, ::core::result::Result::Ok((3, 1))));
            let trace = match_trace!(&xs { [x, ..] => x });
            ::core::assert!(::std::format!("{trace}").contains("x = 1"));
            let count = ::rayon::iter::ParallelIterator::count(par_match_all!(&xs { [.., x, #x, ..] => () }));
            ::core::assert_eq!(count, 1);
        }
    };
}

mod without_a_prelude {
    #![no_implicit_prelude]

    every_form!();
}

#[allow(dead_code, non_camel_case_types)]
mod with_shadowed_names {
    mod std {}
    mod core {}
    mod matcher_runtime {}
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Option;
    struct Vec;
    struct Auto;
    struct bool;
    struct usize;
    trait Clone {}
    trait Default {}
    trait IntoIterator {}
    trait FnMut {}
    fn drop() {}

    every_form!();
}

mod in_a_plain_scope {
    use patterns::prelude::*;

    #[test]
    #[allow(clippy::used_underscore_binding)]
    fn variables_may_be_named_like_those_of_the_expansion() {
        let (__target, __matcher, __type, __value, __m) = (1, 2, 3, 4, 5);
        let found = match_first!(&[3, 6, 15] as Multiset(Eql) {
            [&__s0, #(__s0 + __type), __kept, __ways @ ..] if *__kept == __target + __matcher + __type + __value + __m
                => (__s0, __ways.len()),
        });
        assert_eq!(found, Some((3, 0)));
    }

    #[test]
    fn patterns_and_expressions_may_be_fragments() {
        macro_rules! find {
            ($target:expr, $matcher:expr, $first:pat, $rest:pat, $name:ident, $step:expr, $body:expr) => {
                match_first!($target as $matcher { [$first, x, #(x + 2 * $step), $name, $rest] => ($body * 2, *x) })
            };
        }
        assert_eq!(find!(&[1, 5, 9, 7], List(Eql), 0..=1, .., x, 1 + 1, x + 1), Some((16, 5)));
    }

    #[test]
    fn a_body_draws_no_warning() {
        let (xs, mut seen) = (vec![1, 2], Vec::new());
        match_first!(&xs { [] => {}, [x] => seen.push(*x), else => { seen.push(0); } });
        for row in [&xs] {
            let doubled =
                match_first!(row { [] => continue, [x, ..] => if *x > 0 { x * 2 } else { 0 } });
            seen.extend(doubled);
        }
        match_all!(&xs { [.., &x, ..] => seen.push(x) }).for_each(drop);
        assert_eq!(seen, [0, 2, 1, 2]);
    }

    #[test]
    fn a_search_is_send_when_its_parts_are() {
        let xs = [1, 2, 3];
        let search = match_all!(&xs as Multiset(Eql) {
            loop { [x[], continue @ ..] } then [_ @ ..(1), rest @ ..] if x.len() == 2 => rest.len(),
        });
        let count = std::thread::scope(|scope| scope.spawn(|| search.fair().count()).join());
        assert_eq!(count.unwrap(), 6);
    }
}

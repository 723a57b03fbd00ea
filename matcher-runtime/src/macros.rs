//! The macros' pages. Each macro passes `$crate` on, so the crate works under any name.

/// Every match, as a lazy iterator: depth first, and one arm after the other.
///
/// ```text
/// match_all!([move] TARGET [as MATCHER] { PATTERN => EXPRESSION, … })
/// ```
///
/// The target is a reference, a [`View`](crate::View), a [`Stream`](crate::Stream) or a
/// tuple of them. The matcher defaults to [`Auto`](crate::Auto). The result is a
/// [`Matches`](crate::Matches), which can also be made fair or given a budget.
///
/// Bodies capture as a closure does, and may change what no pattern reads. With `move`,
/// a function can return the search; a capture that is not `Copy` then serves the bodies
/// or one expression of a pattern.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// fn summing_to(xs: &[i32], total: i32) -> impl Iterator<Item = &[i32]> {
///     match_all!(move xs { [.., run @ .. if run.iter().sum::<i32>() == total, ..] => run })
/// }
///
/// assert!(summing_to(&[1, 2, 3, 1, 1, 2], 5).eq([&[2, 3][..], &[3, 1, 1]]));
/// ```
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! match_all {
    ($($input:tt)*) => { $crate::__private::expand! { $crate all [] $($input)* } };
}

/// The first match of the first arm that has one.
///
/// ```text
/// match_first!(TARGET [as MATCHER] { PATTERN => EXPRESSION, … [else => EXPRESSION] })
/// ```
///
/// It gives an `Option`, or the value itself if there is an `else` arm. A body runs in
/// place, so `return`, `?`, `break`, `continue`, `.await` and moves work in it.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let verdict = match_first!(&[4, 2, 4] as Multiset(Eql) {
///     [x, #x, #x] => format!("three of {x}"),
///     [x, #x, _] => format!("two of {x}"),
///     else => "nothing".into(),
/// });
/// assert_eq!(verdict, "two of 4");
/// ```
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! match_first {
    ($($input:tt)*) => { $crate::__private::expand! { $crate first [] $($input)* } };
}

/// The matches that do not overlap, from the left, as a lazy [`ScanMatches`](crate::ScanMatches).
///
/// An arm is one item of a slice pattern, most often a run or a group. At each place, the first way of the first
/// arm that takes at least one element gives a result, and the scan goes on after it. Where no arm fits, one
/// element is skipped, or goes to `else`, `else NAME` or `else NAME at i`.
///
/// ```
/// use matcher_runtime::match_scan;
///
/// #[derive(Debug, PartialEq)]
/// enum Token<'a> { Number(&'a str), Text(&'a str), Sign(char) }
///
/// let tokens = match_scan!(r#"12+"a b""# {
///     digits @ '0'..='9'+ => Token::Number(digits),
///     { '"', text @ (!'"')*, '"' } => Token::Text(text),
///     else sign => Token::Sign(sign),
/// });
/// assert!(tokens.eq([Token::Number("12"), Token::Sign('+'), Token::Text("a b")]));
/// ```
///
/// The target is an ordered collection or a [`Stream`](crate::Stream). Positions and `after` see all of it.
/// Bodies, `move` and `as MATCHER` are as in [`match_all!`].
///
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! match_scan {
    ($($input:tt)*) => { $crate::__private::expand! { $crate scan [] $($input)* } };
}

/// Whether a pattern matches, as `matches!` asks it.
///
/// ```text
/// is_match!(TARGET [as MATCHER], PATTERN [if GUARD])
/// ```
///
/// ```
/// use matcher_runtime::{is_match, prelude::*};
///
/// assert!(is_match!(&[4, 2, 4] as Multiset(Eql), [x, #x, ..]));
/// assert!(!is_match!("main.rs", [.., ".md" @ ..]));
/// ```
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! is_match {
    ($($input:tt)*) => { $crate::__private::expand! { $crate is_match [] $($input)* } };
}

/// Panics unless a pattern matches, and says how far the search got.
///
/// ```text
/// assert_match!(TARGET [as MATCHER], PATTERN [if GUARD] [=> EXPRESSION] [, FORMAT, ARGUMENTS…])
/// ```
///
/// With an expression, it gives that for the first match. The message shows the furthest part of the
/// pattern that was tried, the path to the value that did not fit, and what was wanted there. To find
/// those, a failure searches once more. Long values are cut short, and one without `Debug` shows as its type.
///
/// ```
/// use matcher_runtime::{assert_match, prelude::*};
///
/// let log = ["open", "read", "close"];
/// let between = assert_match!(&log, ["open", calls @ .., "close"] => calls, "in {log:?}");
/// assert_eq!(between, ["read"]);
/// ```
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! assert_match {
    ($($input:tt)*) => { $crate::__private::expand! { $crate assert_match [] $($input)* } };
}

/// As [`match_first!`] on a reference to the value, but the body owns its variables.
///
/// ```text
/// match_take!(VALUE [as MATCHER] { PATTERN => EXPRESSION, … [else [NAME] => EXPRESSION] })
/// ```
///
/// Patterns and guards see references. Once an arm has matched, the variables of its body are moved
/// out: a field keeps its type, and a segment is a `Vec`. The other parts are dropped. Without `else` it
/// gives `Ok(result)`, or `Err(value)` with the value untouched.
///
/// A variable can be moved through tuples, Rust's own patterns, `Box`, `Vec`, arrays and `|`.
/// A body may also use copies (`&n`), positions, and what `if let` has computed.
///
/// ```
/// use matcher_runtime::{match_take, prelude::*};
///
/// let hand = ["ace", "two", "ace"].map(String::from).to_vec();
/// let (pair, hand) = match_take!(hand as Multiset(Eql) {
///     [a, b & #a, rest @ ..] => (Some(a + &b), rest),
///     else all => (None, all),
/// });
/// assert_eq!((pair.unwrap(), hand), ("aceace".into(), vec!["two".into()]));
/// ```
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! match_take {
    ($($input:tt)*) => { $crate::__private::expand! { $crate take [] $($input)* } };
}

/// The search of [`match_all!`], as a [`Trace`](crate::Trace) to print.
///
/// Each line is a state: its stack of `pattern as matcher on target`, and its bindings.
/// The bodies do not run. A trace stops, and says so, after 100,000 steps.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// let trace = match_trace!(&[1, 2] as List(Eql) { [x, #x] => x });
/// assert!(trace.to_string().ends_with("where x = 1  ✗ not equal to #x\n"));
/// ```
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! match_trace {
    ($($input:tt)*) => { $crate::__private::expand! { $crate trace [] $($input)* } };
}

/// The search of [`match_all!`] on rayon's threads. `collect` gives the same order.
///
/// Targets, bindings and captures must be safe to share, and bodies cannot change
/// their captures. It needs the feature `rayon`.
///
/// ```
/// use matcher_runtime::prelude::*;
/// use rayon::prelude::*;
///
/// let sides: Vec<u32> = (1..=13).collect();
/// let right = par_match_all!(&sides { [.., &a, .., &b, .., &c, ..] if a * a + b * b == c * c => c });
/// assert_eq!(right.collect::<Vec<_>>(), [5, 13, 10]);
/// ```
#[doc = include_str!("syntax.md")]
#[cfg(feature = "rayon")]
#[macro_export]
macro_rules! par_match_all {
    ($($input:tt)*) => { $crate::__private::expand! { $crate parallel [] $($input)* } };
}

/// A set of rewrite rules, which has the trait [`Rules`](crate::Rules).
///
/// ```text
/// rules!([move] [TYPE as] MATCHER { PATTERN => TEMPLATE, … })
/// ```
///
/// The matcher is a derived one. A term with parameters needs its `TYPE`. A template is a variable, a
/// literal, `#x` or `#(expression)` for any value, a derived constructor on templates, or a slice of
/// templates and segments. `some`, `none` and tuples build fields of those types.
///
/// Expressions run first, and see references. Then each subterm is moved or shared, and cloned only if it
/// is used twice, overlaps another, or lies behind a loop or `anywhere`. Leaves, and terms of another
/// type of the family, are cloned. Operands are spliced flat: a node of one operand is that
/// operand, and one of none is the identity.
///
/// ```
/// use matcher_runtime::{Rules, prelude::*, rules};
///
/// #[derive(Clone, Debug, PartialEq, Matcher)]
/// enum Expr {
///     Num(i64),
///     Var(char),
///     Neg(Box<Expr>),
///     #[matcher(associative, commutative, identity = Expr::Num(0))]
///     Add(Vec<Expr>),
/// }
/// use Expr::{Add, Neg, Num, Var};
///
/// fn simplify() -> impl Rules<Expr> {
///     rules!(ExprMatcher {
///         add([neg(x), #x @ .., rest @ ..]) => add([rest @ ..]),
///         add([num(a), num(b), rest @ ..]) => add([num(#(a + b)), rest @ ..]),
///     })
/// }
///
/// let sum = Add(vec![Num(1), Var('x'), Num(2), Neg(Var('x').into())]);
/// assert_eq!(simplify().normalize(sum, 100).unwrap(), Num(3));
/// ```
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! rules {
    ($($input:tt)*) => { $crate::__private::expand! { $crate rules [] $($input)* } };
}

/// Defines pattern functions.
///
/// ```text
/// pattern! { [ATTRIBUTES] [pub] fn NAME(PARAMETER, …) = PATTERN; … }
/// ```
///
/// Arguments are patterns, and keep the caller's variables. The function's own variables
/// are private to each use. It cannot call itself: use a `loop`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// pattern! {
///     /// Two equal elements, and the others.
///     fn twin(p, rest) = [p & x, #x, rest @ ..]
/// }
///
/// let pairs = match_first!(&[1, 5, 5, 1] as Multiset(Eql) { twin!(&a, twin!(&b, [])) => (a, b) });
/// assert_eq!(pairs, Some((1, 5)));
/// ```
///
/// A function is an item, which `use` imports. To export one from a crate, make it `pub`
/// in a public module. The items that it names resolve at the use, as in `macro_rules!`,
/// so write `crate::path` for those of your own crate, other pattern functions included.
#[doc = include_str!("syntax.md")]
#[macro_export]
macro_rules! pattern {
    ($($input:tt)*) => { $crate::__private::define_pattern! { $($input)* } };
}

/// Calls a macro with some of its arguments as fragments.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_fragments {
    (($($path:tt)*) $([$($plain:tt)*] $(e $expression:expr;)? $(l $literal:literal;)?)*) => {
        $($path)*!($($($plain)* $($expression)? $($literal)?)*)
    };
}

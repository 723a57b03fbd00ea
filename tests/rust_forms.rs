//! What `match` takes, form by form, means the same here.
#![forbid(unreachable_code, unused_assignments, deprecated, unused_mut, non_local_definitions)]

use matcher_runtime::prelude::*;

/// One call as `match` and as `match_first!`, which must agree in value and in type.
macro_rules! same {
    ($target:expr, { $($arms:tt)* }) => {
        assert_eq!(match_first!($target { $($arms)* }), Some(match $target { $($arms)* }))
    };
}

#[derive(Debug, PartialEq, Matcher)]
enum Shape {
    Dot,
    Named(String, u8),
    Line { from: (i32, i32), points: [i32; 2], tags: &'static [char] },
}

#[test]
fn an_arm_may_have_attributes() {
    same!(1, { #[cfg(any())] Missing::Variant => 0, #[cfg(all())] #[allow(unused_variables)] x @ 1 => 1, _ => 2 });
    same!(&1, { #[cfg(test)] &2 => 0, #[cfg(not(test))] _ => 1, #[cfg(all(test, test))] _ => 2 });
    let found = match_all!(&vec![1, 2] {
        #![allow(unused_variables)]
        #[cfg(any())] undefined!(x) => 0,
        #[cfg(not(any()))] [x, ..] => 1,
        #[cfg(any(test))] #[1, 2] => 2,
        #[cfg(any(test, test))] #[1, 2] & _ => 3,
        #[cfg(any(test, any()))] [.., &y] => y + 2,
        #[1, 2] | [] => 5,
    })
    .collect::<Vec<_>>();
    assert_eq!(found, [1, 2, 3, 4, 5]);
    assert_eq!(match_first!(1 { #[cfg(any())] 1 => 1, #[cfg(any())] else => 2, else => 3 }), 3);
    let line = Shape::Line { from: (1, 2), points: [3, 4], tags: &[] };
    same!(&line, { Shape::Line { #[cfg(any())] missing: 0, #[cfg(test)] from, .. } => from.0, _ => 0 });
}

#[test]
fn a_variable_may_be_mut_or_ref() {
    same!((1, 2), { (mut a, b) => { a += b; a } });
    same!(&Shape::Named("n".into(), 1), { &Shape::Named(ref name, mut n) => { n += 1; (name.clone(), n) } _ => panic!() });
    let counted = match_all!(&[1, 2] { [.., &(mut n), ..] if n > 1 => { n *= 2; n } });
    assert!(counted.eq([4]));
}

#[test]
#[allow(clippy::needless_borrowed_reference)]
fn a_reference_pattern_binds_copies_of_the_parts() {
    let line = Shape::Line { from: (1, 2), points: [3, 4], tags: &['t'] };
    same!(&line, { &Shape::Line { from: (x, _), points: [p, ref q], tags: [t] } => Some((x, p, q, t)), _ => None });
    same!(&line, { &(Shape::Dot | Shape::Named(..)) => None, &Shape::Line { from: all @ (1, y), .. } => Some((all, y)), _ => None });
    same!(&[1, 2, 3][..], { &[a, ref rest @ ..] => Some((a, rest)), _ => None });
    same!(&[(1, 2), (3, 4)], { &[.., (a, b)] => a + b });
    same!(&&[1, 2][..], { &[a, b] => Some((a, b)), _ => None });
    same!(&Some(1), { &Some(ref n) => n, &None => &0 });
    same!(&(&1, 2), { &(a, b) => (a, b) });
    assert!(match_all!(&[1, 2, 1] { &[.., a, .., #a, ..] => a }).eq([1]));
}

#[test]
#[allow(non_upper_case_globals, non_camel_case_types)]
fn a_path_may_be_in_lower_case() {
    mod sys {
        pub const eof: i32 = -1;
        pub struct stat {
            pub mode: u8,
        }
        pub struct handle(pub u8);
    }
    use sys::stat;
    same!(-1, { sys::eof => 1, _ => 0 });
    same!(3, { sys::eof..=5 => 1, _ => 0 });
    same!(&stat { mode: 3 }, { stat { mode } => *mode });
    same!(&sys::handle(3), { sys::handle(n) => *n });
}

#[test]
fn literals_and_ranges() {
    same!(&b"ab"[..], { b"a" => 0, b"ab" => 1, _ => 2 });
    same!(c"ab", { c if c.is_empty() => 0, _ => 2 });
    same!((-1.5, b'a', r"x"), { (-1.5, b'a'..=b'z', r"x") => 0, _ => 1 });
    same!(7_u8, { ..5 => 0, 5..7 => 1, 7..=<u8>::MAX => 2 });
    same!(((), (1,), (1, 2, 3)), { ((), (a,), (.., c)) => a + c });
}

#[test]
fn if_let_may_shadow() {
    assert_eq!(
        match_first!(&["4"] { [n] if let Ok(n) = n.parse::<u32>() && let n = n + 1 => n }),
        Some(5)
    );
    let either = match_all!(&[1, 2] { [&n if let n = 10 * n, _] | [_, &n] => n });
    assert!(either.eq([10, 2]));
    // In a loop it lasts one repetition, and under `!` it stays inside.
    let outer = match_first!(&[1, 2, 3] {
        [&n, !(_ if let n = 0 && n > 0) & loop { [_ if let n = n + 1 && n == 2, continue @ ..] } then [] @ ..] => n,
    });
    assert_eq!(outer, Some(1));
}

#[test]
fn a_field_may_be_packed_or_mutably_borrowed() {
    #[repr(C, packed)]
    struct Header(u8, u32);
    let header = &(Header(0, 4),);
    same!(header.0.1, { 4 => header.0.0, _ => 1 });
    let holder = (&mut vec![1],);
    assert_eq!(match_first!(holder.0 { [&x] => x }), Some(1));
    holder.0.clear();
}

#[test]
#[allow(unused_variables)]
fn a_body_sees_what_only_a_format_string_names() {
    let (x, w, ชื่อ) = (0, 0, 0);
    same!(&[7_usize, 3, 9], { [x, w, ชื่อ] => format!("{\x78:{>w$} {ชื่อ}") });
}

#[test]
fn a_fragment_means_what_it_means_in_match() {
    macro_rules! show {
        ($literal:literal) => {
            "literal"
        };
        ($tree:tt) => {
            stringify!($tree)
        };
    }
    macro_rules! cases {
        ($block:block, $sum:expr, $minus:literal, $kind:ty, $choice:expr, $meta:meta) => {
            same!(-2, { 1 => $block $minus => $block _ => 0 });
            same!(1, { _ => (stringify!($sum), show!($sum), show!($minus), vec![$sum * 2], $sum * 2) });
            same!(1, { n if show!($sum) == "1 + n()" => n, _ => 0 });
            same!(-1, { $minus..=0 => matches!(-1, $minus..=0), _ => false });
            same!(1, { #[$meta] _ => 0, _ => 2 * $choice - 1 });
            assert_eq!(match_first!(1 { _ => $kind::new() }), Some(vec![]));
        };
    }
    let n = || 2;
    cases!({ 5 }, 1 + n(), -2, Vec<u8>, if n() > 1 { 3 } else { 4 }, cfg(any()));
}

#[test]
fn a_body_may_diverge() {
    let found = || -> u8 { match_first!(&[1] { [&x] => return x }).unwrap_or(0) };
    assert_eq!(found(), 1);
}

#[test]
fn a_constructor_may_end_in_dots() {
    let line = Shape::Line { from: (1, 2), points: [3, 4], tags: &[] };
    assert_eq!(
        match_first!(&line as ShapeMatcher { dot(..) | named(..) => 0, line((_, &y), ..) => y }),
        Some(2)
    );
}

#[test]
fn a_later_in_an_alternative_may_have_holes_and_loop_variables_of_its_own() {
    let count = match_all!(&[1, 2] {
        later([continue, ..] then _) | later(loop { [x if *x > 0, continue @ ..] } then []) => (),
    });
    assert_eq!(count.count(), 2);
}

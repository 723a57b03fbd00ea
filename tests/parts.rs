//! Trees as compilers have them: structs in variants, spans, borrowed children and unlike parameters.

mod common;

use std::collections::BTreeMap;
use std::rc::Rc;

use common::{Counted, all, counted, on_small_stack, work};
use matcher_runtime::prelude::*;
use matcher_runtime::{Rules, is_match, rules};

mod tree {
    use super::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Span(pub u32);

    #[derive(Clone, Debug, PartialEq)]
    pub enum Scalar {
        Null,
        Int(Option<i64>),
        Range { from: i64, to: Box<Scalar> },
    }

    #[derive(Clone, Debug, PartialEq, Matcher)]
    pub enum Expr {
        Literal(Scalar, #[matcher(inherit)] Span),
        Name(#[matcher(flatten)] Name),
        Binary(#[matcher(flatten)] Box<Binary>),
        Call {
            #[matcher(flatten)]
            call: Call,
        },
        #[matcher(associative, commutative)]
        Any(Vec<Expr>, #[matcher(inherit)] Span),
    }

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(part_of = Expr)]
    pub struct Name(pub Counted, #[matcher(inherit)] pub Span);

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(part_of = Expr)]
    pub struct Binary {
        pub left: Expr,
        #[matcher(commutative_if = commutes)]
        pub operator: char,
        pub right: Rc<Expr>,
        #[matcher(inherit)]
        pub operator_span: Span,
        #[matcher(inherit)]
        pub span: Span,
    }

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(part_of = Expr)]
    pub struct Call {
        pub arguments: Vec<Expr>,
        #[matcher(subterms)]
        pub named: BTreeMap<char, Expr>,
        #[matcher(inherit)]
        pub span: Span,
        #[matcher(ignore)]
        pub is_checked: bool,
    }

    fn commutes(operator: &char) -> bool {
        *operator == '+'
    }
}
use tree::Scalar::{Int, Null, Range};
use tree::{Binary, Call, Expr, ExprMatcher, Name, Span};

fn name(number: i32, at: u32) -> Expr {
    Expr::Name(Name(Counted(number), Span(at)))
}

fn binary(left: Expr, operator: char, right: Expr, [operator_at, at]: [u32; 2]) -> Expr {
    let (operator_span, span) = (Span(operator_at), Span(at));
    Expr::Binary(Binary { left, operator, right: right.into(), operator_span, span }.into())
}

fn call(arguments: Vec<Expr>, at: u32) -> Expr {
    Expr::Call {
        call: Call { arguments, named: BTreeMap::new(), span: Span(at), is_checked: false },
    }
}

#[test]
fn the_fields_of_a_part_are_those_of_its_variant() {
    let sum = |a, b, at| binary(name(a, at), '+', name(b, at), [at; 2]);
    let term =
        call(vec![sum(1, 2, 1), sum(2, 1, 2), binary(name(1, 3), '-', name(2, 3), [3; 2])], 4);
    assert!(is_match!(&term as ExprMatcher, call([x, #x, !#x], [])));
    let names = all!(&term as ExprMatcher { anywhere(binary(name(n), _, name(_))) => n.0 });
    assert_eq!(names, [1, 2, 2, 1, 1]);
}

#[test]
fn terms_with_parts_are_joined_by_their_hashes() {
    let terms = Vec::from_iter((0..2000).map(|n| binary(name(n, 0), '+', name(n / 2, 0), [0; 2])));
    let search = || assert!(!is_match!(&terms as Multiset(ExprMatcher), [x, #x, ..]));
    assert!(work(search) < 100_000);
}

#[test]
fn a_new_node_inherits_by_name_and_then_by_type() {
    let rules = rules!(ExprMatcher {
        binary(a, '-', b) => binary(a, '+', call([b], #(BTreeMap::new()))),
        binary(_, '*', name(_)) => literal(Int(Some(0))),
        name(#(Counted(9))) => binary(name(#(Counted(0))), '/', literal(Null)),
    });
    let after = |term| rules.replace(term);
    let difference = binary(name(1, 1), '-', name(2, 2), [3, 4]);
    assert_eq!(after(difference), binary(name(1, 1), '+', call(vec![name(2, 2)], 4), [3, 4]));
    assert_eq!(
        after(binary(name(1, 1), '*', name(2, 2), [3, 4])),
        Expr::Literal(Int(Some(0)), Span(3))
    );
    assert_eq!(after(name(9, 5)), binary(name(0, 5), '/', Expr::Literal(Null, Span(5)), [5, 5]));
}

#[test]
fn a_template_builds_leaves_as_rust_does() {
    let rules = rules!(ExprMatcher {
        any([literal(Int(Some(a))), literal(b @ Int(None))]) => literal(Range { from: a, to: b }),
        name(n) => literal(Range { to: Int(None), from: #(i64::from(n.0)) }),
    });
    let literal = |scalar| Expr::Literal(scalar, Span(1));
    let range = literal(Range { from: 7, to: Int(None).into() });
    assert_eq!(
        rules.replace(Expr::Any(vec![literal(Int(None)), literal(Int(Some(7)))], Span(1))),
        range
    );
    assert_eq!(rules.replace(name(7, 1)), range);
}

#[test]
fn a_starred_template_is_built_for_each_element() {
    let rules = rules!(ExprMatcher {
        binary(x, '*', any([terms @ ..])) => any([binary(x, '/', terms)*]),
        call([first, rest @ ..], named) if !rest.is_empty() => call([any([first, name(#(size(rest)))*])], named),
    });
    fn size(term: &Expr) -> Counted {
        Counted(match_all!(term as ExprMatcher { anywhere(_) => () }).count() as i32)
    }
    let product = binary(name(0, 1), '*', Expr::Any(vec![name(1, 2), name(2, 3)], Span(4)), [5, 6]);
    let quotient = |n, at| binary(name(0, 1), '/', name(n, at), [5, 6]);
    assert_eq!(
        rules.replace(product.clone()),
        Expr::Any(vec![quotient(1, 2), quotient(2, 3)], Span(5))
    );
    let sizes = Expr::Any(vec![name(7, 7), name(5, 9), name(1, 9)], Span(9));
    assert_eq!(rules.replace(call(vec![name(7, 7), product, name(8, 8)], 9)), call(vec![sizes], 9));
}

#[test]
fn parts_need_no_stack() {
    on_small_stack(|| {
        let deep = |leaf| (0..50_000).fold(leaf, |term, _| binary(term, '-', name(0, 0), [0; 2]));
        let (one, other) = (deep(name(1, 1)), deep(name(1, 2)));
        assert!(is_match!(&one as ExprMatcher, #other));
        let rules = rules!(ExprMatcher { binary(x, '-', _) => x });
        assert_eq!(
            [one, other].map(|term| rules.normalize(term, usize::MAX).unwrap()),
            [name(1, 1), name(1, 2)]
        );
    });
}

mod generic {
    use super::*;

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(family(Expr, Stmt, Ty))]
    pub enum Expr<'s, T> {
        Value(T),
        Hole(#[matcher(flatten)] Hole),
        Block(#[matcher(flatten)] Block<'s, T>),
    }

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(part_of = Expr)]
    pub struct Hole(pub u8);

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(part_of = Expr, family(Expr, Stmt, Ty))]
    pub struct Block<'s, T> {
        pub statements: Vec<Stmt<'s, T>>,
        pub last: Box<Expr<'s, T>>,
        #[matcher(inherit)]
        pub source: &'s str,
    }

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(family(Expr, Stmt, Ty))]
    pub enum Stmt<'s, T> {
        Let(Ty, Expr<'s, T>, #[matcher(inherit)] &'s str),
    }

    #[derive(Clone, Debug, PartialEq, Matcher)]
    #[matcher(family(Expr, Stmt, Ty))]
    pub enum Ty {
        Unit,
        List(Box<Ty>),
    }

    #[test]
    fn parts_go_with_families_lifetimes_and_fewer_parameters() {
        let text = String::from("{ 1 }");
        let block = |statements, last| {
            Expr::Block(Block { statements, last: Box::new(last), source: &text })
        };
        let rules = rules!(Expr<'_, i32> as ExprMatcher {
            block([], value(n)) => block([r#let(list(unit()), value(n))], hole(0)),
        });
        let statement = Stmt::Let(Ty::List(Ty::Unit.into()), Expr::Value(1), &text);
        let term = rules.normalize(block(vec![], Expr::Value(1)), 9).unwrap();
        assert_eq!(term, block(vec![statement], Expr::Hole(Hole(0))));
        assert_eq!(match_all!(&term as ExprMatcher { anywhere_ty(_) => () }).count(), 2);
        assert!(is_match!(&term as ExprMatcher, #term));
    }
}

mod unlike {
    use super::*;

    struct Note;

    #[derive(Matcher)]
    #[matcher(family(Node, Kind, Ty, Path))]
    struct Node<A>(Kind<A>, #[matcher(ignore)] A);

    #[derive(Matcher)]
    #[matcher(family(Node, Kind, Ty, Path))]
    enum Kind<A> {
        Typed(Ty),
        Pair(Box<Node<A>>, Box<Node<A>>),
    }

    #[derive(Matcher)]
    #[matcher(family(Node<_>, Kind<_>, Ty, Path))]
    struct Ty(Path);

    #[derive(Matcher)]
    #[matcher(family(Node<_>, Kind<_>, Ty, Path))]
    struct Path(char, Vec<Ty>);

    #[test]
    fn a_parameter_needs_an_equality_only_where_it_is_compared() {
        let ty = |inner| Ty(Path('v', vec![Ty(Path(inner, vec![]))]));
        let pair = |a, b| {
            Kind::Pair(Node(Kind::Typed(ty(a)), Note).into(), Node(Kind::Typed(ty(b)), Note).into())
        };
        assert!(is_match!(&pair('a', 'a') as KindMatcher, pair(x, #x)));
        assert!(!is_match!(&pair('a', 'b') as KindMatcher, pair(x, #x)));
        let term = pair('a', 'b');
        assert_eq!(
            all!(&term as KindMatcher { anywhere_path(path(&name, [])) => name }),
            ['a', 'b']
        );
    }
}

#[test]
fn children_may_be_references() {
    #[derive(Debug, Matcher)]
    enum Term<'a> {
        Leaf(Counted),
        Maybe(#[matcher(subterms)] Option<&'a Term<'a>>),
        List(#[matcher(subterms)] &'a [&'a Term<'a>]),
        #[matcher(associative, commutative)]
        Both(#[matcher(subterms)] &'a Term<'a>, #[matcher(subterms)] &'a Term<'a>),
    }
    use Term::{Both, Leaf};
    let leaves = Vec::from_iter(counted(0..3).into_iter().map(Leaf));
    let (inner, other) = (Both(&leaves[0], &leaves[1]), Both(&leaves[2], &leaves[0]));
    let (left, right) = (Both(&inner, &leaves[2]), Both(&leaves[1], &other));
    let list = Term::List(&[&left, &Term::Maybe(Some(&right))]);
    assert!(is_match!(&list as TermMatcher, list([x & both([_, _, _]), maybe(some(#x))])));
    assert_eq!(all!(&list as TermMatcher { anywhere(leaf(n)) => n.0 }), [0, 1, 2, 1, 2, 0]);
}

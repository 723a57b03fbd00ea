//! The targets and matchers that calls are written for. A new kind of target is one more row.

/// What a pattern must fit.
#[derive(Clone, PartialEq)]
pub enum Sort {
    Number,
    Letter,
    /// It has an `Eq` of its own, and no literals.
    Key,
    Position,
    Event,
    Term,
    Pair(Box<Sort>, Box<Sort>),
    Many {
        element: Box<Sort>,
        is_ordered: bool,
    },
}

impl Sort {
    pub fn has_unordered_part(&self) -> bool {
        match self {
            Self::Term => true,
            Self::Pair(first, second) => first.has_unordered_part() || second.has_unordered_part(),
            Self::Many { element, is_ordered } => !is_ordered || element.has_unordered_part(),
            _ => false,
        }
    }
}

pub struct World {
    /// An expression over `input`.
    pub target: &'static str,
    pub matcher: String,
    pub sort: Sort,
}

pub fn list(element: Sort) -> Sort {
    Sort::Many { element: element.into(), is_ordered: true }
}

pub fn bag(element: Sort) -> Sort {
    Sort::Many { element: element.into(), is_ordered: false }
}

fn pair(first: Sort, second: Sort) -> Sort {
    Sort::Pair(first.into(), second.into())
}

pub fn all() -> Vec<World> {
    use Sort::{Event, Key, Letter, Number, Term};
    let edge = || pair(Number, Number);
    [
        ("&input.xs", "List(Eql)", list(Number)),
        ("&input.xs", "Multiset(Eql)", bag(Number)),
        ("&input.text", "Auto", list(Letter)),
        ("&input.events", "Auto", list(Event)),
        ("(&input.xs, &input.edges)", "Auto", pair(list(Number), list(edge()))),
        ("&input.xs", "Distinct(Eql)", bag(Number)),
        ("&input.edges", "Multiset((Eql, Eql))", bag(edge())),
        ("&input.term", "TermMatcher", Term),
        ("&input.xs", "Set(Eql)", bag(Number)),
        ("&input.rows", "List(Multiset(Eql))", list(bag(Number))),
        ("&input.deque", "Auto", list(Number)),
        ("&input.map", "Auto", bag(edge())),
        ("&input.xs", "Multiset(Parity)", bag(Number)),
        ("Stream::new(input.xs.clone())", "List(Eql)", list(Number)),
        ("&input.events", "Multiset(Auto)", bag(Event)),
        ("&input.rows", "Multiset(List(Eql))", bag(list(Number))),
        ("&input.set", "Auto", bag(Number)),
        ("&input.xs", "List(Parity)", list(Number)),
        ("&Indexed::new(&input.edges)", "Multiset(Auto)", bag(edge())),
        ("Stream::new(input.xs.clone())", "Distinct(Eql)", bag(Number)),
        ("&input.terms", "List(TermMatcher)", list(Term)),
        ("(&input.edges, &input.map)", "Auto", pair(list(edge()), bag(edge()))),
        ("&input.text", "Multiset(Eql)", bag(Letter)),
        ("(&input.xs, &input.index_map)", "Auto", pair(list(Number), list(edge()))),
        ("(&input.xs, &input.linked)", "Auto", pair(list(Number), list(Number))),
        ("&input.keys", "Distinct(Eql)", bag(Key)),
        ("&input.references", "Multiset(Eql)", bag(Key)),
        ("(&input.keys, &input.keys)", "Auto", pair(list(Key), list(Key))),
        ("(&input.term, &input.large_term)", "(TermMatcher, TermMatcher)", pair(Term, Term)),
        ("input.root", "NodeMatcher(&input.nodes)", Term),
        ("&input.ids", "Multiset(NodeMatcher(&input.nodes))", bag(Term)),
        ("(&input.xs, &input.rows)", "Auto", pair(list(Number), list(list(Number)))),
    ]
    .into_iter()
    .map(|(target, matcher, sort)| World { target, matcher: matcher.into(), sort })
    .collect()
}

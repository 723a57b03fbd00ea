//! An interpreter for rules whose sides are S-expressions.

use std::cell::Cell;

use matcher_runtime::{is_match, prelude::*};

use crate::sexp::{self, Sexp, SexpMatcher};

pattern! {
    pub fn variable(mark) = crate::sexp::Sexp::Atom([mark, _, ..])
}

/// How many nodes all rewrites together may look at or build. Rules can copy without end, and two
/// segments of one commutative list can divide it in exponentially many ways.
pub const MAX_WORK: usize = 3_000_000;

#[derive(Default)]
pub struct Book {
    pub commutative: Vec<Sexp>,
    pub rules: Vec<(Sexp, Sexp)>,
    work: Cell<usize>,
}

type Items<'a> = Vec<&'a Sexp>;
type Bindings<'a> = Vec<(&'a Sexp, Items<'a>)>;
type Answers<'a> = Box<dyn Iterator<Item = Bindings<'a>> + 'a>;

impl Book {
    /// The result of the first rule that matches.
    pub fn apply(&self, term: &Sexp) -> Option<Sexp> {
        self.rules.iter().find_map(|(left, right)| {
            let bindings = self.one(left, term, Vec::new()).next()?;
            self.fill(right, &bindings).pop().filter(|_| self.is_within_limit())
        })
    }

    /// If this is false, searches have been cut short.
    pub fn is_within_limit(&self) -> bool {
        self.work.get() <= MAX_WORK
    }

    /// Counts some work, and says whether it may be done.
    fn spend(&self, nodes: usize) -> bool {
        self.work.set(self.work.get().saturating_add(nodes));
        self.is_within_limit()
    }

    fn one<'a>(&'a self, pattern: &'a Sexp, term: &'a Sexp, known: Bindings<'a>) -> Answers<'a> {
        match_first!((pattern, term) {
            (variable!('?'), _) => Box::new(self.bind(known, pattern, vec![term], true).into_iter()),
            (Sexp::List([head, patterns @ ..]), Sexp::List([#head, terms @ ..])) if self.commutative.contains(head) => {
                // Elements go first, so that a last segment is simply what they leave.
                let mut patterns = Vec::from_iter(patterns);
                patterns.sort_by_key(|pattern| is_match!(*pattern, variable!('!')));
                self.all(patterns, Vec::from_iter(terms), false, known)
            }
            (Sexp::List(patterns), Sexp::List(terms)) => self.all(Vec::from_iter(patterns), Vec::from_iter(terms), true, known),
            else => Box::new((pattern == term).then_some(known).into_iter()),
        })
    }

    fn all<'a>(
        &'a self,
        patterns: Items<'a>,
        terms: Items<'a>,
        is_ordered: bool,
        known: Bindings<'a>,
    ) -> Answers<'a> {
        let Some((&first, later)) = patterns.split_first() else {
            return Box::new(terms.is_empty().then_some(known).into_iter());
        };
        let is_segment = is_match!(first, variable!('!'));

        let lengths = match (is_segment, later) {
            (true, []) => terms.len()..=terms.len(),
            (true, _) => 0..=terms.len(),
            (false, _) => 1..=1,
        };
        let later = later.to_vec();
        Box::new(lengths.flat_map(move |len| self.splits(&terms, len, is_ordered)).flat_map(
            move |(own, others)| {
                let found = match is_segment {
                    true => Box::new(self.bind(known.clone(), first, own, is_ordered).into_iter()),
                    false => self.one(first, own[0], known.clone()),
                };
                let later = later.clone();
                found.flat_map(move |known| {
                    self.all(later.clone(), others.clone(), is_ordered, known)
                })
            },
        ))
    }

    /// The bindings with one more, unless the name stands for something else.
    fn bind<'a>(
        &self,
        mut known: Bindings<'a>,
        name: &'a Sexp,
        items: Items<'a>,
        is_ordered: bool,
    ) -> Option<Bindings<'a>> {
        if let Some(old) = match_first!(&known { [.., (#name, old), ..] => old }) {
            let is_same = self.spend(old.iter().chain(&items).copied().map(size).sum())
                && self.spelling(old, is_ordered) == self.spelling(&items, is_ordered);
            return is_same.then_some(known);
        }
        known.push((name, items));
        Some(known)
    }

    /// A text that is the same for terms that differ only in the order of commuting operands.
    fn spelling(&self, items: &[&Sexp], is_ordered: bool) -> String {
        let mut parts = Vec::from_iter(items.iter().map(|&item| {
            match_first!(item {
                Sexp::List([head, operands @ ..]) if self.commutative.contains(head) => {
                    format!("[{head}{}]", self.spelling(&Vec::from_iter(operands), false))
                }
                Sexp::List(inner) => self.spelling(&Vec::from_iter(inner), true),
                else => item.to_string(),
            })
        }));
        if !is_ordered {
            parts.sort();
        }
        sexp::list(parts)
    }

    /// Each way to take so many items, with the others.
    fn splits<'a>(
        &self,
        items: &[&'a Sexp],
        len: usize,
        is_ordered: bool,
    ) -> Vec<(Items<'a>, Items<'a>)> {
        let may_go_on = |_: &_| self.spend(1 + items.len());
        if is_ordered {
            let all = match_all!(items as List(Eql) { [own @ ..(len), others @ ..] => (own.to_vec(), others.to_vec()) });
            all.take_while(may_go_on).collect()
        } else {
            let all = match_all!(items as Multiset(Eql) { [own @ ..(len), others @ ..] => (own.to_vec(), others.to_vec()) });
            all.take_while(may_go_on).collect()
        }
    }

    /// What a part of a result stands for.
    fn fill(&self, template: &Sexp, bindings: &Bindings<'_>) -> Vec<Sexp> {
        if !self.spend(1) {
            return Vec::new();
        }
        match_first!((template, bindings) {
            (Sexp::List(parts), _) => vec![Sexp::List(parts.iter().flat_map(|part| self.fill(part, bindings)).collect())],
            (_, [.., (#template, items), ..]) => items.iter().copied().take_while(|item| self.spend(size(item))).cloned().collect(),
            else => vec![template.clone()],
        })
    }
}

fn size(term: &Sexp) -> usize {
    match_all!(term as SexpMatcher { anywhere(_) => () }).count()
}

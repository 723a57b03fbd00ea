//! Random patterns that compile. A new form is one more arm here, and a pass is tested by making
//! the shape that it looks for likely.
//!
//! Each expression calls a function of `spy.rs`, with a number for its place.

use fastrand::Rng;

use crate::worlds::{Sort, bag};

#[derive(Clone, Copy, PartialEq)]
enum Leaves {
    Variables,
    Values,
    Constants,
}

pub struct Generator {
    rng: Rng,
    scope: Vec<(String, Sort)>,
    names: usize,
    /// False in an alternative, since all must bind the same names.
    may_bind: bool,
    /// How many more compound forms the arm may have.
    fuel: usize,
    pub is_set: bool,
    pub has_runs: bool,
    /// What the leaves mostly are, in a shape that a pass looks for.
    leaves: Option<Leaves>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            scope: Vec::new(),
            names: 0,
            may_bind: true,
            fuel: 0,
            is_set: false,
            has_runs: false,
            leaves: None,
        }
    }

    pub fn arm(&mut self, sort: &Sort, is_short: bool, is_shaped: bool) -> String {
        self.scope.clear();
        self.fuel = if is_short || is_shaped { 1 } else { 4 };
        let mut pattern = if is_shaped { self.shaped(sort) } else { self.pattern(sort) };
        if self.rng.u8(..5) == 0 {
            pattern = format!("{pattern} if {}", self.guard());
        }
        let shown = self.scope.iter().map(|(name, sort)| match sort {
            Sort::Number | Sort::Letter | Sort::Key => format!("{name}.identity(), "),
            _ => format!("{name}, "),
        });
        let shown: String = shown.collect();
        format!("    {pattern} => format!(\"{{:?}}\", ({}, {shown})),\n", self.fresh())
    }

    /// A join, or a search that may run into a dead end.
    fn shaped(&mut self, sort: &Sort) -> String {
        use Leaves::{Constants, Values, Variables};
        let (element, is_ordered) = match sort {
            Sort::Many { element, is_ordered } => (&**element, *is_ordered),
            Sort::Pair(first, second) => {
                let later = [Values, Values, Constants][self.rng.usize(..3)];
                return format!(
                    "({}, {})",
                    self.somewhere(first, Variables),
                    self.somewhere(second, later)
                );
            }
            _ => {
                let (first, second) = (self.with(Variables, sort), self.with(Values, sort));
                return format!("anywhere({first} & anywhere({second}))");
            }
        };
        if self.has_runs && !self.is_set {
            return self.runs(sort, element, is_ordered);
        }
        if !is_ordered && self.rng.u8(..8) == 0 {
            let own = self.enclosed(true, |this| this.with(Constants, element));
            let last = self.with(Constants, element);
            return format!("for _ in 0..3 {{ [{own}, continue @ ..] }} then [{last}, ..]");
        }
        if !is_ordered && self.rng.u8(..8) == 0 {
            let own = self.enclosed(true, |this| {
                format!("{}, {}", this.with(Variables, element), this.with(Values, element))
            });
            return format!("loop {{ [{own}, continue @ ..] }} then {}", self.bind(sort));
        }
        let first = self.with(Variables, element);
        match self.rng.u8(..11) {
            _ if self.rng.bool() && is_ordered && *element == Sort::Letter => {
                let end = [", ..", ""][self.rng.usize(..2)];
                format!(
                    "[.., {first}, {} @ .., #(input.name) @ .., .., \"a\" @ ..{end}]",
                    self.bind(sort)
                )
            }
            0 => format!("[.., {first}, .., {}, ..]", self.with(Values, element)),
            1 if is_ordered => format!(
                "[.., {first}, {} @ .., {}, ..]",
                self.bind(sort),
                self.with(Values, element)
            ),
            1 | 2 => {
                let (gap, again) = (
                    if is_ordered { ".., " } else { "" },
                    self.enclosed(true, |this| this.somewhere(sort, Values)),
                );
                format!("[{gap}{first}, !{again} @ ..]")
            }
            4 | 5 if is_ordered => {
                let leaves = [&[Values][..], &[Constants, Constants], &[Variables, Values]];
                let between = self.enclosed(true, |this| {
                    let leaves = leaves[this.rng.usize(..5).saturating_sub(2)];
                    Vec::from_iter(leaves.iter().map(|&it| this.with(it, element))).join(", ")
                });
                format!(
                    "[.., {first}, ![.., {between}, ..] @ .., {}, ..]",
                    self.with(Values, element)
                )
            }
            7 => {
                let (known, again) = (self.with(Constants, element), self.with(Values, element));
                format!("[.., {first}, .., {known}, {again}, ..]")
            }
            6 => {
                let mut side = || self.enclosed(false, |this| this.with(Values, element));
                format!("[.., {first}, .., {} | {}, ..]", side(), side())
            }
            3 if is_ordered => format!(
                "[later(!{}) @ .., {first}, ..]",
                self.enclosed(true, |this| this.somewhere(sort, Values))
            ),
            _ => {
                let mut items = vec![first];
                for _ in 0..self.rng.usize(2..4) {
                    let leaves =
                        [Constants, Constants, Constants, Values, Variables][self.rng.usize(..5)];
                    items.extend((self.rng.u8(..4) > 0).then(|| "..".into()));
                    items.push(if is_ordered && self.rng.u8(..4) == 0 {
                        self.segment(sort, element)
                    } else {
                        self.with(leaves, element)
                    });
                }
                format!(
                    "[.., {}{}]",
                    items.join(", "),
                    if is_ordered && self.rng.u8(..3) == 0 { "" } else { ", .." }
                )
            }
        }
    }

    /// A slice with runs, whose tests may read what is before them.
    fn runs(&mut self, sort: &Sort, element: &Sort, is_ordered: bool) -> String {
        if is_ordered && self.rng.u8(..3) == 0 {
            return self.join_across_a_run(sort, element);
        }
        let mut items = Vec::from_iter((is_ordered && self.rng.bool()).then(|| "..".to_string()));
        for _ in 0..self.rng.usize(2..4) {
            items.push(match self.rng.u8(..5) {
                0 => self.with(Leaves::Variables, element),
                _ => format!("{} @ {}", self.bind(sort), self.run(element, is_ordered, true)),
            });
        }
        let last = [Leaves::Constants, Leaves::Values][self.rng.usize(..2)];
        format!("[{}, {}, ..]", items.join(", "), self.with(last, element))
    }

    /// Two elements that share a value, with a run of one test between them.
    fn join_across_a_run(&mut self, sort: &Sort, element: &Sort) -> String {
        let first = self.with(Leaves::Variables, element);
        let leaves = [Leaves::Constants, Leaves::Values][self.rng.usize(..2)];
        let test = self.enclosed(true, |this| this.with(leaves, element));
        let negation = ["!", "!", ""][self.rng.usize(..3)];
        let count = ["*", "+", "*?", "+?", "* once"][self.rng.usize(..5)];
        let (mut last, run) = (self.with(Leaves::Values, element), self.bind(sort));
        // A run gives nothing back to what it negates.
        if self.rng.u8(..3) == 0 {
            last = self.enclosed(false, |this| this.with(Leaves::Constants, element));
            return format!("[.., {first}, {run} @ (!({last})){count}, {last}, ..]");
        }
        format!("[.., {first}, {run} @ ({negation}({test} & _)){count}, {last}, ..]")
    }

    fn run(&mut self, element: &Sort, is_ordered: bool, may_nest: bool) -> String {
        let element_test = |this: &mut Self, may_bind: bool| {
            let leaves = [Leaves::Constants, Leaves::Values][this.rng.usize(..2)];
            let negation = ["", "", "!"][this.rng.usize(..3)];
            format!(
                "({negation}{} & _)",
                this.enclosed(may_bind, |this| this.with(leaves, element))
            )
        };
        let one = |this: &mut Self| element_test(this, true);
        let operand = match self.rng.u8(..if is_ordered && may_nest { 7 } else { 3 }) {
            0..3 => one(self),
            3 => self.enclosed(true, |this| {
                format!("({1} after {0})", this.with(Leaves::Variables, element), one(this))
            }),
            4 => self.enclosed(true, |this| {
                format!(
                    "{{ {}, {} }}",
                    this.with(Leaves::Variables, element),
                    this.run(element, true, false)
                )
            }),
            5 => format!(
                "({{ {} }} | {{ {} }})",
                element_test(self, false),
                self.run(element, true, false)
            ),
            _ => {
                return format!(
                    "{}*?",
                    self.enclosed(true, |this| format!(
                        "(!{})",
                        this.with(Leaves::Values, element)
                    ))
                );
            }
        };
        let bounded = format!("*(..=length({}, {}))", self.fresh(), self.any_scalar());
        let count = ["*", "+", "+", "?", "*(2..)", &bounded][self.rng.usize(..6)];
        format!(
            "{operand}{count}{}",
            ["", "", "", " once", "?"][self.rng.usize(..if is_ordered { 5 } else { 4 })]
        )
    }

    fn somewhere(&mut self, sort: &Sort, leaves: Leaves) -> String {
        let Sort::Many { element, .. } = sort else {
            return format!("anywhere({})", self.with(leaves, sort));
        };
        let pattern = match **element {
            Sort::Pair(..) if leaves == Leaves::Values && self.rng.bool() => return self.map(),
            Sort::Many { .. } if self.rng.bool() => self.somewhere(element, leaves),
            _ => self.with(leaves, element),
        };
        let position = if self.rng.u8(..3) == 0 {
            format!(" at {}", self.bind(&Sort::Position))
        } else {
            String::new()
        };
        format!("[.., {pattern}{position}, ..]")
    }

    fn with(&mut self, leaves: Leaves, sort: &Sort) -> String {
        self.leaves = Some(leaves);
        (self.pattern(sort), self.leaves = None).0
    }

    fn fresh(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    /// Whether to use a compound form, with these odds against.
    fn spends(&mut self, odds: u8) -> bool {
        let spends = self.fuel > 0 && self.rng.u8(..odds) == 0;
        self.fuel -= usize::from(spends);
        spends
    }

    fn bind(&mut self, sort: &Sort) -> String {
        if !self.may_bind || self.scope.len() > 8 {
            return "_".into();
        }
        let name = format!("v{}", self.fresh());
        self.scope.push((name.clone(), sort.clone()));
        name
    }

    fn variable(&mut self, sort: &Sort) -> Option<String> {
        let names: Vec<_> = self.scope.iter().filter(|(_, own)| own == sort).collect();
        self.rng.choice(names).map(|(name, _)| name.clone())
    }

    /// A variable of the pattern, or else one from outside.
    fn scalar(&mut self, sort: &Sort) -> String {
        let outer = match sort {
            Sort::Letter => "input.letter",
            Sort::Key => "input.key",
            _ => "input.number",
        };
        self.variable(sort).unwrap_or(outer.into())
    }

    fn any_scalar(&mut self) -> String {
        self.variable(&Sort::Letter)
            .or_else(|| self.variable(&Sort::Key))
            .unwrap_or_else(|| self.scalar(&Sort::Number))
    }

    fn guard(&mut self) -> String {
        let (site, first) = (self.fresh(), self.any_scalar());
        let second = if self.rng.u8(..4) == 0 { "input.number".into() } else { self.any_scalar() };
        let more = if self.rng.u8(..4) == 0 { format!(" && {}", self.guard()) } else { "".into() };
        format!("related({site}, {first}, {second}){more}")
    }

    /// A pattern whose variables end with it.
    fn enclosed(&mut self, may_bind: bool, make: impl FnOnce(&mut Self) -> String) -> String {
        let (visible, outer) = (self.scope.len(), std::mem::replace(&mut self.may_bind, may_bind));
        let pattern = make(self);
        self.scope.truncate(visible);
        self.may_bind = outer;
        pattern
    }

    fn pattern(&mut self, sort: &Sort) -> String {
        if !self.spends(7) {
            return self.simple(sort);
        }
        let unbinding = |this: &mut Self| this.enclosed(false, |this| this.pattern(sort));
        match self.rng.u8(..7) {
            0 => format!("({} | {})", unbinding(self), unbinding(self)),
            1 => format!("!{}", self.enclosed(true, |this| this.simple(sort))),
            2 => format!("({} & {})", self.pattern(sort), self.pattern(sort)),
            3 => format!("later({})", unbinding(self)),
            4 => {
                let (first, value) = (self.pattern(sort), self.scalar(&Sort::Number));
                let (site, inner) = (self.fresh(), self.pattern(&Sort::Number));
                format!("({first} if let Some({inner}) = halved({site}, {value}))")
            }
            _ => format!("({} if {})", self.pattern(sort), self.guard()),
        }
    }

    fn simple(&mut self, sort: &Sort) -> String {
        match sort {
            Sort::Number | Sort::Letter | Sort::Key => self.leaf(sort),
            Sort::Pair(first, second) => {
                format!("({}, {})", self.pattern(first), self.pattern(second))
            }
            Sort::Event => match (self.pattern(&Sort::Number), self.rng.u8(..3)) {
                (id, 0) => format!("Event::Open({id})"),
                (id, 1) => format!("Event::Close {{ id: {id}, .. }}"),
                (id, _) => {
                    format!("Event::Close {{ id: {id}, code: {} }}", self.pattern(&Sort::Number))
                }
            },
            Sort::Position => "_".into(),
            Sort::Term => self.term(),
            Sort::Many { element, is_ordered } => self.collection(sort, element, *is_ordered),
        }
    }

    /// A value may be followed by late steps: tests of the element alone, and more keys.
    fn leaf(&mut self, sort: &Sort) -> String {
        let leaf = self.bare_leaf(sort);
        if !(self.may_bind && self.leaves == Some(Leaves::Values) && self.rng.u8(..3) == 0) {
            return leaf;
        }
        let (own, outer) = (format!("k{}", self.fresh()), self.scalar(sort));
        let test = match self.rng.u8(..6) {
            0 => format!("related({}, {own}, {outer}) && ", self.fresh()),
            2 => format!(
                "successor({}, {own}) == successor({}, {outer}) && ",
                self.fresh(),
                self.fresh()
            ),
            3 if *sort == Sort::Number => {
                let sites = [self.fresh(), self.fresh()];
                format!(
                    "let Some({own}a) = halved({}, {outer}) && let Some({own}b) = halved({}, {own}) && {own}a == {own}b && ",
                    sites[0], sites[1]
                )
            }
            1 if *sort == Sort::Number => {
                format!("let Some(0..3) = halved({}, {own}) && ", self.fresh())
            }
            _ => String::new(),
        };
        format!("({leaf} & {own} if {test}is_even({}, {own}))", self.fresh())
    }

    fn bare_leaf(&mut self, sort: &Sort) -> String {
        let is_first = self.variable(sort).is_none();
        let literals = if *sort == Sort::Letter { ["'a'", "'é'", "'b'"] } else { ["0", "1", "2"] };
        let form = match self.leaves.filter(|_| self.rng.u8(..8) > 0) {
            Some(Leaves::Variables) => 19,
            Some(Leaves::Values) => self.rng.u8(3..9),
            Some(Leaves::Constants) => [1, 1, 9, 10][self.rng.usize(..4)],
            None => self.rng.u8(..if is_first { 20 } else { 13 }),
        };
        match form {
            0 => "_".into(),
            1 | 2 | 10 if *sort == Sort::Key => format!("#(Key({}))", self.rng.u8(..4)),
            5 | 8 if self.may_bind => {
                let (outer, own) = (self.scalar(sort), format!("k{}", self.fresh()));
                let first = match self.rng.u8(..4) {
                    0 => format!("related({}, {own}, {outer}) && ", self.fresh()),
                    1 => format!("is_even({}, {outer}) && ", self.fresh()),
                    _ => String::new(),
                };
                format!(
                    "({own} if {first}successor({}, {own}) == successor({}, {outer}))",
                    self.fresh(),
                    self.fresh()
                )
            }
            1 | 2 => literals[self.rng.usize(..3)].into(),
            3..=5 => format!("#({})", self.scalar(sort)),
            6..=8 => format!("#(successor({}, {}))", self.fresh(), self.scalar(sort)),
            9 => format!("?(|n| is_even({}, n))", self.fresh()),
            10 if *sort == Sort::Letter => "'a'..='c'".into(),
            10 if self.rng.bool() => "1..=4".into(),
            10 => format!("(half({}) as Parity)", self.pattern(sort)),
            _ => self.bind(sort),
        }
    }

    fn term(&mut self) -> String {
        let (term, number) = (&Sort::Term, &Sort::Number);
        if self.spends(2) {
            return match self.rng.u8(..3) {
                0 => format!("anywhere({})", self.pattern(term)),
                1 => format!("both({}, {})", self.pattern(term), self.pattern(term)),
                _ => format!("sum({})", self.pattern(&bag(Sort::Term))),
            };
        }
        match (self.rng.u8(..8), self.variable(term)) {
            (0..=2, _) => format!("leaf({})", self.pattern(number)),
            (3 | 4, _) => format!("wrap({})", self.pattern(term)),
            (5 | 6, Some(bound)) => format!("#{bound}"),
            _ => self.bind(term),
        }
    }

    fn collection(&mut self, sort: &Sort, element: &Sort, is_ordered: bool) -> String {
        if matches!(element, Sort::Pair(..)) && self.rng.u8(..3) == 0 {
            return self.map();
        }
        if self.spends(7) {
            let gap = if self.rng.bool() && is_ordered { ".., " } else { "" };
            let step = |this: &mut Self| this.enclosed(true, |this| this.pattern(element));
            return match self.rng.u8(..4) {
                0 => format!(
                    "(loop {{ [{gap}{}, continue @ ..] }} then {})",
                    step(self),
                    self.pattern(sort)
                ),
                1 => format!(
                    "(for _ in 0..2 {{ [{gap}{}, continue @ ..] }} then {})",
                    step(self),
                    self.pattern(sort)
                ),
                2 => format!("rjoin({}, {})", self.bind(sort), self.pattern(sort)),
                _ => format!(
                    "([.., {}, .., continue, ..] then {})",
                    self.pattern(element),
                    self.pattern(element)
                ),
            };
        }
        let mut items = Vec::new();
        for _ in 0..self.rng.usize(1..=if self.fuel > 1 { 3 } else { 2 }) {
            match self.rng.u8(..if is_ordered { 8 } else { 30 }) {
                0..=4 => items.push("..".into()),
                5 | 6 => items.push(self.segment(sort, element)),
                _ => {}
            }
            let is_segment = is_ordered && self.spends(5);
            items.push(if is_segment { self.segment(sort, element) } else { self.item(element) });
        }
        // In an unordered collection, a segment may not follow the last bare `..`.
        let first_gap = items.iter().position(|item| item == "..").filter(|_| !is_ordered);
        match self.rng.u8(..if first_gap.is_some() { 1 } else { 8 }) {
            0..=4 => items.push("..".into()),
            5 | 6 => items.push(self.segment(sort, element)),
            _ => {}
        }
        format!("[{}]", items.join(", "))
    }

    /// A map pattern on pairs of numbers.
    fn map(&mut self) -> String {
        let entry = |this: &mut Self| {
            let outer = this.scalar(&Sort::Number);
            let keys = [
                "1".into(),
                format!("#({outer})"),
                format!("#(successor({}, {outer}))", this.fresh()),
            ];
            format!("{}: {}, ", keys[this.rng.usize(..3)], this.pattern(&Sort::Number))
        };
        let entries: String = (0..self.rng.usize(1..3)).map(|_| entry(self)).collect();
        format!("{{ {entries}{} }}", if self.rng.u8(..4) == 0 { "" } else { ".." })
    }

    /// An element, which may have a position or be optional.
    fn item(&mut self, element: &Sort) -> String {
        let pattern = self.pattern(element);
        match self.rng.u8(..12) {
            0 | 1 => format!("{pattern} at {}", self.bind(&Sort::Position)),
            2 if *element == Sort::Letter => format!("{pattern} = 'a'"),
            _ => pattern,
        }
    }

    fn segment(&mut self, sort: &Sort, element: &Sort) -> String {
        let word = match element {
            Sort::Number => ["#(input.word)", "#[0, 0]"][self.rng.usize(..2)],
            Sort::Letter => ["#(input.name)", "\"aa\"", "\"éa\""][self.rng.usize(..3)],
            _ => "_",
        };
        let pattern = match (self.rng.u8(..7), self.variable(sort)) {
            (0 | 1, _) => word.into(),
            (2, Some(bound)) if word != "_" => format!("#{bound}"),
            (3, _) if self.spends(1) => {
                format!("!{}", self.enclosed(true, |this| this.simple(sort)))
            }
            (4, _) if self.spends(1) => self.pattern(sort),
            _ => self.bind(sort),
        };
        match self.rng.u8(..9) {
            0 => format!("{pattern} @ ..(1..)"),
            1 => format!("{pattern} @ ..(..=length({}, input.number))", self.fresh()),
            2 if !pattern.contains('v') => {
                format!("{pattern} @ ..(length({}, {}))", self.fresh(), self.any_scalar())
            }
            3 => format!("{pattern} @ .. if {}", self.guard()),
            _ => format!("{pattern} @ .."),
        }
    }
}

//! Writes rule sets for the terms of `src/terms.rs`.

use fastrand::Rng;

/// The type of a field or of a variable.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Expr,
    Stmt,
    Number,
    Name,
    /// The operands of a node.
    List {
        is_ordered: bool,
        may_be_empty: bool,
    },
    Optional,
    Rows,
    /// A variable that is the pointer to an `Expr`, as Rust's own patterns bind it.
    Pointer,
}

const LIST: Sort = Sort::List { is_ordered: true, may_be_empty: true };

type Constructor = (&'static str, Sort, &'static [Sort]);

const LEAVES: [Constructor; 5] = [
    ("zero", Sort::Expr, &[]),
    ("nil", Sort::Expr, &[]),
    ("num", Sort::Expr, &[Sort::Number]),
    ("var", Sort::Expr, &[Sort::Name]),
    ("skip", Sort::Stmt, &[Sort::Number]),
];

const BRANCHES: [Constructor; 18] = [
    ("neg", Sort::Expr, &[Sort::Expr]),
    ("pair", Sort::Expr, &[Sort::Expr, Sort::Expr]),
    ("both", Sort::Expr, &[Sort::Expr, Sort::Expr]),
    ("cons", Sort::Expr, &[Sort::Expr, Sort::Expr]),
    ("sum", Sort::Expr, &[Sort::List { is_ordered: false, may_be_empty: true }]),
    ("any", Sort::Expr, &[Sort::List { is_ordered: false, may_be_empty: false }]),
    ("chain", Sort::Expr, &[Sort::List { is_ordered: true, may_be_empty: false }]),
    ("seq", Sort::Expr, &[LIST]),
    ("row", Sort::Expr, &[LIST]),
    ("bag", Sort::Expr, &[Sort::List { is_ordered: false, may_be_empty: true }]),
    ("call", Sort::Expr, &[Sort::Number, LIST]),
    ("block", Sort::Expr, &[LIST]),
    ("binary", Sort::Expr, &[Sort::Expr, Sort::Expr]),
    ("maybe", Sort::Expr, &[Sort::Optional]),
    ("record", Sort::Expr, &[Sort::Rows]),
    ("run", Sort::Expr, &[Sort::Stmt]),
    ("print", Sort::Stmt, &[Sort::Expr]),
    ("twice", Sort::Stmt, &[Sort::Stmt, Sort::Stmt]),
];

pub struct Generator {
    random: Rng,
    /// The few that one set and its terms are made of, so that its rules often match.
    branches: Vec<Constructor>,
    variables: Vec<(String, Sort)>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), branches: Vec::new(), variables: Vec::new() }
    }

    /// The arguments of `rule_case!` after its name.
    pub fn set(&mut self, number: usize) -> String {
        // Every other three sets edit the operands of one variant.
        let is_editing = number / 3 % 2 == 1;
        let lists = &BRANCHES[4..10];
        let first = if is_editing {
            lists[number / 6 % lists.len()]
        } else {
            BRANCHES[number / 6 % BRANCHES.len()]
        };
        self.branches = self.random.choose_multiple(BRANCHES, if is_editing { 0 } else { 2 });
        self.branches.extend([BRANCHES[0], first, first]);
        if self.branches.iter().any(|branch| branch.1 == Sort::Stmt) {
            self.branches.extend(BRANCHES.iter().filter(|branch| branch.0 == "run"));
        }
        let (matcher, leaf) =
            if first.1 == Sort::Stmt { ("StmtMatcher", "skip") } else { ("ExprMatcher", "num") };
        let [one, two, three] = [(); 3].map(|()| match is_editing && self.random.u8(..6) > 0 {
            true => self.edit(first),
            false => self.rule(first.1),
        });
        let rules = match self.random.u8(..3) {
            0 => format!("rules!({matcher} {{ {one} }}).or(rules!({matcher} {{ {two} {three} }}))"),
            _ => format!("rules!({matcher} {{ {one} {two} {three} }})"),
        };
        let names = Vec::from_iter(self.branches.iter().map(|branch| branch.0));
        format!(
            "{}, {matcher}, {leaf}, {names:?}, {rules}",
            ["boxed", "counted", "atomic"][number % 3]
        )
    }

    fn rule(&mut self, sort: Sort) -> String {
        self.variables.clear();
        let pattern = self.node(sort, 2);
        let depth = self.random.usize(..3);
        format!("\n    {pattern} => {},", self.template(sort, depth))
    }

    /// A rule that keeps all but a few operands of a node.
    fn edit(&mut self, (name, _, fields): Constructor) -> String {
        let Sort::List { is_ordered, may_be_empty } = fields[0] else {
            unreachable!("it has operands")
        };
        self.variables.clear();
        if !is_ordered && self.random.u8(..4) == 0 {
            return self.fold(name);
        }
        let count = self.random.usize(1..4);
        let adds = is_ordered || self.random.u8(..3) == 0;
        let keeps_first = !adds && (self.random.bool() || !may_be_empty);
        let mut elements = Vec::from_iter((0..count.max(1 + usize::from(keeps_first))).map(|at| {
            let earlier = self.bound(|sort| sort == Sort::Expr);
            match (self.random.u8(..8), earlier) {
                (0..3, Some(earlier)) => format!("#{earlier}"),
                (3, Some(earlier)) => format!("neg(#{earlier})"),
                (0..2, None) if at + 1 < count => self.bind(Sort::Expr),
                (4, _) => self.unusual(),
                (6, _) if self.random.bool() => self.indirect(0),
                (kind, _) => self.node(Sort::Expr, usize::from(kind == 5)),
            }
        }));
        // In a list, it may be tied to either end.
        let (before, after) = match self.random.u8(..if is_ordered { 4 } else { 1 }) {
            0 => ("", "after @ .."),
            1 => ("before @ .., ", ""),
            _ => ("before @ .., ", "after @ .."),
        };
        let mut kept = String::new();
        if keeps_first {
            elements[0] = format!("first @ {}", elements[0]);
            kept += "first, ";
        } else if adds {
            for _ in 0..self.random.usize(usize::from(!may_be_empty)..3) {
                let depth = self.random.usize(..2);
                kept += &format!("{}, ", self.template(Sort::Expr, depth));
            }
        }
        let template = match before.is_empty() && self.random.u8(..4) == 0 {
            true => format!("{after}, {kept}"),
            false => format!("{before}{kept}{after}"),
        };
        format!("\n    {name}([{before}{}, {after}]) => {name}([{template}]),", elements.join(", "))
    }

    /// A rule that makes one operand of two, which mostly fits its first pattern again.
    fn fold(&mut self, name: &str) -> String {
        let (first, second) = (["num(a)", "neg(num(a))"], ["num(b)", "neg(num(b))", "var(_)"]);
        let (first, second) = (first[self.random.usize(..2)], second[self.random.usize(..3)]);
        let value = if second.contains('b') { "#((*a + *b) % 5)" } else { "a" };
        let built = first.replace('a', value);
        format!("\n    {name}([{first}, {second}, after @ ..]) => {name}([{built}, after @ ..]),")
    }

    fn constructor(&mut self, sort: Sort, is_leaf: bool) -> Constructor {
        let branches = self.branches.iter().filter(|branch| !is_leaf && branch.1 == sort);
        let leaves = LEAVES.iter().filter(|leaf| leaf.1 == sort);
        let branch = self.random.choice(Vec::from_iter(branches));
        *branch.or(self.random.choice(Vec::from_iter(leaves))).expect("each sort has a leaf")
    }

    fn bind(&mut self, sort: Sort) -> String {
        let name = format!("v{}", self.variables.len());
        self.variables.push((name.clone(), sort));
        name
    }

    fn bound(&mut self, fits: impl Fn(Sort) -> bool) -> Option<String> {
        let fitting = Vec::from_iter(self.variables.iter().filter(|variable| fits(variable.1)));
        self.random.choice(fitting).map(|variable| variable.0.clone())
    }

    fn node(&mut self, sort: Sort, depth: usize) -> String {
        let (name, _, fields) = self.constructor(sort, depth == 0);
        let below = depth.saturating_sub(1);
        let fields = Vec::from_iter(fields.iter().map(|&field| self.pattern(field, below)));
        match (name, self.random.u8(..4)) {
            ("cons", 0..2) => format!("[{}, ({}) @ ..]", fields[0], fields[1]),
            ("neg", 0) => format!("negated!({})", fields[0]),
            ("sum", 0) => format!("as_sum({})", fields[0]),
            _ => format!("{name}({})", fields.join(", ")),
        }
    }

    fn pattern(&mut self, sort: Sort, depth: usize) -> String {
        let earlier = self.bound(|other| other == sort);
        match (sort, self.random.u8(..20), earlier) {
            (Sort::List { is_ordered, .. }, 1.., _) => self.slice(is_ordered, depth),
            (_, 0, _) => "_".into(),
            (Sort::Expr | Sort::Number | Sort::Name, 1..4, Some(earlier)) => format!("#{earlier}"),
            (Sort::Number, 4..9, _) => self.random.u8(..2).to_string(),
            (Sort::Optional, 1..10, _) => format!("some({})", self.pattern(Sort::Expr, depth)),
            (Sort::Rows, 1..10, _) => format!("[.., (_, {}), ..]", self.pattern(Sort::Expr, depth)),
            (Sort::Expr | Sort::Stmt, 4..9, _) => self.node(sort, depth),
            (Sort::Expr | Sort::Stmt, 9, _) => {
                format!("{} @ {}", self.bind(sort), self.node(sort, depth))
            }
            (Sort::Expr, 10..12, _) => self.unusual(),
            (Sort::Expr, 12..15, _) => self.indirect(depth),
            _ => self.bind(sort),
        }
    }

    /// Patterns whose variables are not where derived constructors would lead.
    fn unusual(&mut self) -> String {
        let kind = self.random.u8(..7);
        let name = self.bind(if kind == 0 { Sort::Pointer } else { Sort::Expr });
        match kind {
            0 => format!("Expr::Neg({name})"),
            1 => format!("anywhere(neg({name}))"),
            2 => format!("(neg({name}) | pair(_, {name}))"),
            3 => format!("({name} if has_even_text({name}))"),
            4 => format!("({name} if let Some({name}) = negated_part({name}))"),
            5 => format!("({name} if let Some({}) = negated_part({name}))", self.bind(Sort::Expr)),
            _ => format!("({name} & !neg(_))"),
        }
    }

    /// Patterns whose parts are not matched where they are written, or in that order.
    fn indirect(&mut self, depth: usize) -> String {
        let kind = self.random.u8(..8);
        let earlier =
            self.bound(|sort| sort == Sort::Expr).map_or("zero()".into(), |it| format!("#{it}"));
        if kind == 0 {
            return format!("later({earlier} | neg(neg(_)))");
        }
        let inner = self.pattern(Sort::Expr, depth);
        match kind {
            1..4 => format!("(neg(continue) then {inner})"),
            4 => format!("(continue then {inner})"),
            5 => format!("(loop {{ neg(continue) }} then {inner})"),
            6 => format!("(for _ in 0..2 {{ neg(continue) | continue }} then {inner})"),
            _ => format!("(({inner}) as ExprMatcher)"),
        }
    }

    /// An item of a slice: mostly one element.
    fn item(&mut self, is_ordered: bool, depth: usize) -> String {
        let kind = self.random.u8(..20);
        match kind {
            0 => return format!("{} @ neg(_)*", self.bind(LIST)),
            1 if is_ordered => return format!("{} @ (!neg(_))+?", self.bind(LIST)),
            _ => {}
        }
        let element = self.pattern(Sort::Expr, depth);
        match kind {
            2 => format!("({element}) at at{}", self.random.u32(..)),
            3 if is_ordered => format!("({element}) after neg(_)"),
            4 if is_ordered => format!("{{ _?, {element} }} once"),
            _ => element,
        }
    }

    fn slice(&mut self, is_ordered: bool, depth: usize) -> String {
        let mut items = Vec::new();
        if is_ordered && self.random.u8(..4) > 0 {
            items.push(format!("{} @ ..", self.bind(LIST)));
        }
        items.extend((0..self.random.usize(1..3)).map(|_| self.item(is_ordered, depth)));
        match self.random.u8(..8) {
            0 => {}
            1 => items.push("..".into()),
            _ => items.push(format!("{} @ ..", self.bind(LIST))),
        }
        format!("[{}]", items.join(", "))
    }

    fn template(&mut self, sort: Sort, depth: usize) -> String {
        let variable =
            self.bound(|other| other == sort || (sort, other) == (Sort::Expr, Sort::Pointer));
        let (term, below) = (self.bound(|other| other == Sort::Expr), depth.saturating_sub(1));
        match (sort, self.random.u8(..12), variable, term) {
            (Sort::List { may_be_empty, .. }, ..) => self.list(may_be_empty, depth),
            (Sort::Expr, 0, _, Some(term)) => format!("#(negated_part({term}).unwrap_or({term}))"),
            (Sort::Expr, 1, _, Some(term)) => format!("#(negation_if_small({term}))"),
            (Sort::Expr, 2, ..) => {
                "#(Expr::Sum(vec![Expr::Num(1).into(), Expr::Zero.into()]))".into()
            }
            (_, _, Some(variable), _) if depth == 0 || self.random.u8(..4) == 0 => variable,
            (Sort::Number, ..) => self.random.u8(..2).to_string(),
            (Sort::Name, ..) => "#(Name::new(0))".into(),
            (Sort::Optional, 0..3, ..) => "none()".into(),
            (Sort::Optional, 3..6, ..) => format!("Some({})", self.template(Sort::Expr, depth)),
            (Sort::Expr, 4, ..) if depth > 0 => {
                format!("Expr::Neg({})", self.template(sort, below))
            }
            (Sort::Optional, ..) => format!("some({})", self.template(Sort::Expr, depth)),
            (Sort::Rows, ..) => format!("[(1, {})]", self.template(Sort::Expr, depth)),
            (Sort::Expr, 3, ..) if depth > 0 => {
                format!("tagged!({}, {})", self.template(sort, below), self.random.u8(..2))
            }
            _ => {
                let (name, _, fields) = self.constructor(sort, depth == 0);
                let fields =
                    Vec::from_iter(fields.iter().map(|&field| self.template(field, below)));
                format!("{name}({})", fields.join(", "))
            }
        }
    }

    fn list(&mut self, may_be_empty: bool, depth: usize) -> String {
        let segments = self.variables.iter().filter(|variable| variable.1 == LIST);
        let spelled = |(name, _): &(String, Sort)| match self.random.u8(..8) {
            0 => format!("neg({name})*"),
            1 => format!("pair({name}, #(negation_if_small({name})))*"),
            _ => format!("{name} @ .."),
        };
        let mut items = Vec::from_iter(segments.map(spelled));
        items.retain(|_| self.random.u8(..8) > 0);
        for _ in 0..self.random.usize(usize::from(!may_be_empty)..3) {
            let element = self.template(Sort::Expr, depth);
            items.insert(self.random.usize(..=items.len()), element);
        }
        format!("[{}]", items.join(", "))
    }
}

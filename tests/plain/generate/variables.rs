//! Writes slices of letters whose items bind and read variables, at every depth of runs and groups.

use fastrand::Rng;

const LETTERS: [&str; 5] = ["'a'", "'a'", "'b'", "_", "('a' | 'é')"];
const QUANTIFIERS: [&str; 10] =
    ["*", "+", "+", "?", "*?", "+?", "*(2)", "*(2)", "*(1..=2)", "*(2..)?"];

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Letter,
    Segment,
    Position,
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// One group anywhere among letters, which is also an arm of a scan.
    Group,
    Letters,
    /// Two rows of letters.
    Rows,
}

pub struct Generator {
    random: Rng,
    names: usize,
    visible: Vec<(Sort, String)>,
    collected: Vec<String>,
    /// Not in an alternative, since the others would have to bind the same.
    may_bind: bool,
    may_collect: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let (random, visible, collected) = (Rng::with_seed(seed), Vec::new(), Vec::new());
        Self { random, names: 0, visible, collected, may_bind: true, may_collect: true }
    }

    /// A pattern that binds `span`, and an expression that shows all else that it binds.
    pub fn arm(&mut self, shape: Shape) -> (String, String) {
        let pattern = match shape {
            Shape::Group => format!("[.., {{ {}, {} }} at span, ..]", self.items(2), self.items(1)),
            Shape::Letters => self.letters(),
            Shape::Rows => {
                let first = format!("[.., {{ {} }} at span, ..]", self.items(1));
                let (gap, second) = (self.pick(&["", "..,", "..,", "_*,"]), self.later_slice());
                let matcher =
                    if gap == "..," && self.random.bool() { "as Multiset(Auto)" } else { "" };
                format!("[.., {first}, {gap} {second}, ..] {matcher}")
            }
        };
        let names = self.visible.drain(..).map(|(_, name)| name).chain(self.collected.drain(..));
        (pattern, format!("({})", String::from_iter(names.map(|name| format!("&{name}, ")))))
    }

    fn letters(&mut self) -> String {
        let start = format!("{} {{ {} }} at span", self.pick(&["", "..,", "..,"]), self.items(1));
        match self.random.u8(..5) {
            0 => format!("[{start}, {} @ ..]", self.later_slice()),
            1 => format!("[{start}, ..] & {}", self.later_slice()),
            2 => format!("[{start}, {} @ .., {}, ..]", self.later_slice(), self.items(0)),
            3 => {
                let head = self.pick(&["loop", "for _ in 0..2"]);
                let body = self.repeated(|this| this.items(1) + &this.collection());
                let repeated = format!("{head} {{ [{body}, _, continue @ ..] }}");
                format!("[{start}, continue @ ..] then {repeated} then {}", self.later_slice())
            }
            _ => {
                let pattern = format!("[{start}, {}, ..]", self.items(2));
                match (self.read(Sort::Letter), self.read(Sort::Letter)) {
                    (Some(a), Some(b)) => {
                        format!("{pattern} if {a} {} {b}", self.pick(&["==", "<"]))
                    }
                    _ => pattern,
                }
            }
        }
    }

    /// A slice pattern that may read what is bound so far.
    fn later_slice(&mut self) -> String {
        let slice = |this: &mut Self| {
            let (start, items) = (this.pick(&["", "..,", "..,"]), this.items(1));
            format!("[{start} {items}, {}]", this.pick(&["", "..", ".."]))
        };
        match self.random.u8(..5) {
            0 | 1 => {
                self.may_collect = false;
                let slice = self.repeated(slice);
                self.may_collect = true;
                format!("(!{slice})")
            }
            2 => self.alternatives(slice),
            _ => slice(self),
        }
    }

    fn alternatives(&mut self, write: impl Fn(&mut Self) -> String) -> String {
        let outer = (self.may_bind, self.may_collect);
        (self.may_bind, self.may_collect) = (false, false);
        let written = format!("({} | {})", write(self), write(self));
        (self.may_bind, self.may_collect) = outer;
        written
    }

    fn items(&mut self, depth: usize) -> String {
        let mut items = Vec::from_iter((0..self.random.usize(..3)).map(|_| self.item(depth)));
        // So that a repetition takes something, and `{ .. }` is no map pattern.
        if items.len() < 2 || self.random.bool() {
            items.push(self.element());
        }
        items.join(", ")
    }

    fn item(&mut self, depth: usize) -> String {
        let once = if self.random.u8(..8) == 0 { " once" } else { "" };
        match self.random.u8(..if depth == 0 { 9 } else { 16 }) {
            0..3 => self.element(),
            3..7 => self.gap(),
            7..9 => {
                let run = format!("({}){}", self.repeated(Self::test), self.quantifier());
                format!("{}{run}{once}", self.segment_name())
            }
            9..13 => {
                let items = self.repeated(|this| this.items(depth - 1) + &this.collection());
                let run = format!("{{ {items} }}{}", self.quantifier());
                format!("{}{run}{once}", self.segment_name())
            }
            13 => format!("{{ {} }}{once}", self.items(depth - 1)),
            _ => {
                let any = self.alternatives(|this| format!("{{ {} }}", this.items(depth - 1)));
                let quantifier = if self.random.bool() { self.quantifier() } else { String::new() };
                format!("{any}{quantifier}{once}")
            }
        }
    }

    /// The variables of a repetition end with it.
    fn repeated(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let (visible, could_bind) = (self.visible.len(), self.may_bind);
        self.may_bind = true;
        let written = write(self);
        self.visible.truncate(visible);
        self.may_bind = could_bind;
        written
    }

    fn collection(&mut self) -> String {
        if !self.may_collect || self.random.u8(..4) > 0 {
            return String::new();
        }
        let name = self.name();
        self.collected.push(name.clone());
        format!(", {name}[]")
    }

    fn quantifier(&mut self) -> String {
        match self.read(Sort::Position).filter(|_| self.random.u8(..3) == 0) {
            Some(position) => format!("*(..={position} % 3)"),
            None => self.pick(&QUANTIFIERS),
        }
    }

    fn element(&mut self) -> String {
        match self.random.u8(..8) {
            0..3 if self.may_bind => self.bind(Sort::Letter),
            3 if self.may_bind => {
                format!("{} at {}", self.pick(&LETTERS), self.bind(Sort::Position))
            }
            _ => format!("({})", self.test()),
        }
    }

    /// The pattern of an element, which is no bare variable.
    fn test(&mut self) -> String {
        let Some(known) = self.read(Sort::Letter) else { return self.pick(&LETTERS) };
        match self.random.u8(..12) {
            0..5 => format!("#{known}"),
            5 => format!("!#{known}"),
            6 => format!("'b' | #{known}"),
            7 => format!("_ after #{known}"),
            8 if self.may_bind => format!("{0} if {0} == {known}", self.bind(Sort::Letter)),
            9 if self.may_bind => format!("{0} if {0} > {known}", self.bind(Sort::Letter)),
            _ => self.pick(&LETTERS),
        }
    }

    fn gap(&mut self) -> String {
        match (self.random.u8(..12), self.read(Sort::Segment)) {
            (0..2, Some(segment)) => format!("#{segment} @ .."),
            (2, Some(segment)) if self.may_bind => {
                format!("{0} @ .. if {0}.len() == {segment}.len()", self.bind(Sort::Segment))
            }
            (3, _) if self.may_bind => format!("{} @ ..(1..3)", self.bind(Sort::Segment)),
            (4, _) => format!("{}..", self.segment_name()),
            (5, _) => "_ @ ..(..3)".into(),
            (6, _) => {
                let unwanted = self.read(Sort::Letter).map_or("'b'".into(), |it| format!("#{it}"));
                format!("![.., {unwanted}, ..] @ ..")
            }
            _ => "..".into(),
        }
    }

    fn segment_name(&mut self) -> String {
        match self.may_bind && self.random.u8(..3) == 0 {
            true => format!("{} @ ", self.bind(Sort::Segment)),
            false => String::new(),
        }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn bind(&mut self, sort: Sort) -> String {
        let name = self.name();
        self.visible.push((sort, name.clone()));
        name
    }

    fn read(&mut self, sort: Sort) -> Option<String> {
        let names = Vec::from_iter(self.visible.iter().filter(|(other, _)| *other == sort));
        self.random.choice(names).map(|(_, name)| name.clone())
    }

    fn pick(&mut self, all: &[&str]) -> String {
        all[self.random.usize(..all.len())].into()
    }
}

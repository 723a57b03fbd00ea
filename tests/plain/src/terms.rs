//! One family of terms behind each kind of pointer, and random terms of it.

use std::cell::Cell;
use std::fmt;

use matcher_runtime::pattern;

thread_local! {
    /// How many names have been made and not dropped.
    pub static LIVING: Cell<isize> = const { Cell::new(0) };
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Name(u8);

impl Name {
    pub fn new(number: u8) -> Self {
        LIVING.set(LIVING.get() + 1);
        Self(number)
    }
}

impl Clone for Name {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Name {
    fn drop(&mut self) {
        LIVING.set(LIVING.get() - 1);
    }
}

pattern! { pub fn negated(inner) = neg(inner) }
pattern! { pub fn tagged(inner, tag) = pair(inner, num(tag)) }

const MOST_LEAVES: usize = 16;

/// A character for each of the first leaves. Printing all of a shared term could take for ever.
fn first_leaves(term: &dyn fmt::Debug) -> String {
    struct Leaves(String);
    impl fmt::Write for Leaves {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            if matches!(text, "0" | "1" | "Zero" | "Nil" | "None" | "Call" | "Block" | "Record") {
                self.0.push_str(&text[..1]);
            }
            if self.0.len() < MOST_LEAVES { Ok(()) } else { Err(fmt::Error) }
        }
    }
    let mut leaves = Leaves(String::new());
    _ = fmt::write(&mut leaves, format_args!("{term:?}"));
    leaves.0
}

/// Prints a subterm that someone else holds, unless it was held weakly and is gone.
pub type Watcher = Box<dyn Fn() -> Option<String>>;

macro_rules! terms {
    ($module:ident, $($pointer:ident)::+, |$held:ident| $watch_weakly:expr) => {
        pub mod $module {
            use std::$($pointer)::+;

            use fastrand::Rng;
            use matcher_runtime::Matcher;

            use super::{Name, Watcher};

            terms!(@types $($pointer)::+);

            pub fn negated_part(term: &Expr) -> Option<&Expr> {
                if let Expr::Neg(inner) = term { Some(inner) } else { None }
            }

            /// It depends on the first leaves, and not on how operands are grouped.
            pub fn has_even_text(term: &Expr) -> bool {
                let leaves = super::first_leaves(term);
                leaves.matches(['1', 'Z']).count().is_multiple_of(2)
            }

            /// No limit sees what a user's code copies, so it must not double a term without end.
            pub fn negation_if_small(term: &Expr) -> Expr {
                let is_small = super::first_leaves(term).len() < super::MOST_LEAVES;
                if is_small { Expr::Neg(term.clone().into()) } else { Expr::Nil }
            }

            /// The same seed gives the same term, with the same sharing.
            pub fn random(seed: u64, branches: &[&'static str]) -> (Expr, Vec<Watcher>) {
                let (random, branches) = (Rng::with_seed(seed), branches.to_vec());
                let is_wide = seed.is_multiple_of(2);
                let mut maker = Maker { random, branches, made: Vec::new(), watchers: Vec::new(), is_wide };
                (maker.expr(if is_wide { 1 + seed as usize / 2 % 2 } else { 2 + seed as usize % 3 }), maker.watchers)
            }

            terms!(@maker $($pointer)::+, |$held| $watch_weakly);
        }
    };
    (@types $module:ident::$pointer:ident) => {
        #[derive(Clone, Debug, Matcher)]
        #[matcher(family(Expr, Stmt))]
        pub enum Expr {
            Zero,
            Nil,
            Num(u8),
            Var(Name),
            Neg($pointer<Expr>),
            Pair($pointer<Expr>, $pointer<Expr>),
            #[matcher(commutative)]
            Both($pointer<Expr>, $pointer<Expr>),
            Cons($pointer<Expr>, $pointer<Expr>),
            #[matcher(associative, commutative, identity = Expr::Zero)]
            Sum(Vec<$pointer<Expr>>),
            #[matcher(associative, commutative)]
            Any($pointer<Expr>, $pointer<Expr>),
            #[matcher(associative)]
            Chain($pointer<Expr>, $pointer<Expr>),
            #[matcher(associative)]
            Seq(Vec<Expr>),
            Row(Vec<$pointer<Expr>>),
            #[matcher(commutative)]
            Bag(Vec<Expr>),
            Call(u8, Vec<Expr>),
            Block(#[matcher(subterms)] $pointer<[Expr]>),
            Maybe(Option<$pointer<Expr>>),
            Record(#[matcher(subterms)] Vec<(u8, $pointer<Expr>)>),
            Run($pointer<Stmt>),
            Binary(#[matcher(flatten)] Box<Binary>),
        }

        #[derive(Clone, Debug, Matcher)]
        #[matcher(part_of = Expr)]
        pub struct Binary {
            pub left: Expr,
            pub right: $pointer<Expr>,
            #[matcher(inherit)]
            pub line: u16,
        }

        #[derive(Clone, Debug, Matcher)]
        #[matcher(family(Expr, Stmt))]
        pub enum Stmt {
            Skip(u8),
            Print($pointer<Expr>),
            Twice($pointer<Stmt>, $pointer<Stmt>),
        }
    };
    (@maker $module:ident::$pointer:ident, |$held:ident| $watch_weakly:expr) => {
        struct Maker {
            random: Rng,
            branches: Vec<&'static str>,
            made: Vec<$pointer<Expr>>,
            watchers: Vec<Watcher>,
            /// Whether the next list is long.
            is_wide: bool,
        }

        impl Maker {
            fn watch<T: std::fmt::Debug + ?Sized + 'static>(&mut self, $held: &$pointer<T>)
            where
                $pointer<T>: Clone,
            {
                let owner = $held.clone();
                match self.random.u8(..12) {
                    0 => self.watchers.push(Box::new(move || Some(format!("{owner:?}")))),
                    1 => self.watchers.extend($watch_weakly),
                    _ => {}
                }
            }

            fn pointer(&mut self, depth: usize) -> $pointer<Expr> {
                if self.random.u8(..6) == 0 && let Some(earlier) = self.random.choice(&self.made) {
                    return earlier.clone();
                }
                let new = $pointer::new(self.expr(depth));
                self.watch(&new);
                self.made.push(new.clone());
                new
            }

            fn list<E>(&mut self, mut element: impl FnMut(&mut Self) -> E) -> Vec<E> {
                let is_root = std::mem::take(&mut self.is_wide);
                let most = if is_root { 40 } else if self.random.u8(..6) == 0 { 12 } else { 3 };
                (0..self.random.usize(..=most)).map(|_| element(self)).collect()
            }

            fn expr(&mut self, depth: usize) -> Expr {
                let is_leaf = depth == 0 || self.random.u8(..8) == 0;
                let name = self.random.choice(&self.branches).filter(|_| !is_leaf);
                let below = depth.saturating_sub(1);
                match name.copied() {
                    Some("neg") => Expr::Neg(self.pointer(below)),
                    Some("pair") => Expr::Pair(self.pointer(below), self.pointer(below)),
                    Some("both") => Expr::Both(self.pointer(below), self.pointer(below)),
                    Some("binary") => {
                        let (left, right) = (self.expr(below), self.pointer(below));
                        Expr::Binary(Binary { left, right, line: self.random.u16(2..9) }.into())
                    }
                    Some("cons") => Expr::Cons(self.pointer(below), self.pointer(below)),
                    Some("sum") => Expr::Sum(self.list(|maker| maker.pointer(below))),
                    Some("any") => self.operands(Expr::Any, below),
                    Some("chain") => self.operands(Expr::Chain, below),
                    Some("seq") => Expr::Seq(self.list(|maker| maker.expr(below))),
                    Some("row") => Expr::Row(self.list(|maker| maker.pointer(below))),
                    Some("bag") => Expr::Bag(self.list(|maker| maker.expr(below))),
                    Some("call") => Expr::Call(self.random.u8(..2), self.list(|maker| maker.expr(below))),
                    Some("block") => {
                        let list = self.list(|maker| maker.expr(below)).into();
                        self.watch(&list);
                        Expr::Block(list)
                    }
                    Some("maybe") => Expr::Maybe(self.random.bool().then(|| self.pointer(below))),
                    Some("record") => Expr::Record(self.list(|maker| (1, maker.pointer(below)))),
                    Some(_) => Expr::Run(self.stmt(depth)),
                    None => match self.random.u8(..6) {
                        0 => Expr::Zero,
                        1 => Expr::Nil,
                        2..4 => Expr::Num(self.random.u8(..2)),
                        _ => Expr::Var(Name::new(self.random.u8(..2))),
                    },
                }
            }

            fn operands(&mut self, node: fn($pointer<Expr>, $pointer<Expr>) -> Expr, depth: usize) -> Expr {
                let more = self.list(|maker| maker.pointer(depth / 2));
                let first = node(self.pointer(depth), self.pointer(depth));
                more.into_iter().fold(first, |chain, operand| match self.random.bool() {
                    true => node(chain.into(), operand),
                    false => node(operand, chain.into()),
                })
            }

            fn stmt(&mut self, depth: usize) -> $pointer<Stmt> {
                let new = $pointer::new(match self.random.u8(..if depth == 0 { 1 } else { 5 }) {
                    0 => Stmt::Skip(self.random.u8(..2)),
                    1..3 => Stmt::Print(self.pointer(depth - 1)),
                    _ => Stmt::Twice(self.stmt(depth - 1), self.stmt(depth - 1)),
                });
                self.watch(&new);
                new
            }
        }
    };
}

fn weakly<P: std::fmt::Debug>(upgrade: impl Fn() -> Option<P> + 'static) -> Option<Watcher> {
    Some(Box::new(move || upgrade().map(|owner| format!("{owner:?}"))))
}

terms!(boxed, boxed::Box, |held| None::<Watcher>);
terms!(counted, rc::Rc, |held| {
    let weak = Rc::downgrade(held);
    super::weakly(move || weak.upgrade())
});
terms!(atomic, sync::Arc, |held| {
    let weak = Arc::downgrade(held);
    super::weakly(move || weak.upgrade())
});

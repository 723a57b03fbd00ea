//! Decision tree: shares the tests that many arms make on fixed parts of the target.
//!
//! ```text
//! neg(num(0)) => …    neg ─┬─ num ─┬─ 0 → arm 0
//! neg(num(1)) => …         │       └─ 1 → arm 1
//! neg(x) if … => …         └───────────→ arm 2
//! ```
//!
//! One walk of the tree finds the arms that can match, and only those run, in their order.
//! `match_first!` runs an arm within the walk, if that meets it in order.
//!
//! The tree holds no expression. It leaves out an arm's guards, and may get ahead of an arm that
//! matches. So it knows of each test whether it is **due**: the plain search would make it now.
//! One that is not is made only where the types show that it runs no code of the user's.

mod walk;

use std::collections::BTreeMap;

use proc_macro2::Ident;

use super::Planning;
use crate::steps::{Action, Choice, Effect, Search, Slot, Step, Test, Value};
use crate::tree::{Layout, Method, Mode};
use crate::wide;

/// An arm makes its further tests itself, and those of a longer `|`. More would make the tree, and so the build, grow.
const MOST_CHECKS_OF_AN_ARM: usize = 16;
const MOST_ALTERNATIVES: usize = 4;

struct DecisionTree {
    root: Node,
    arms: usize,
    /// So many of the first arms are run as the walk meets them.
    in_order: usize,
}

#[derive(Default)]
struct Node {
    /// The arms whose tests end here.
    ending: Vec<usize>,
    /// The arms that come through here.
    passing: Vec<usize>,
    /// Whether the plain search would make the test that leads here when the walk does.
    is_due: bool,
    children: Vec<(String, Check, Node)>,
}

/// A step of some arms. Its slots number the parts of the target by how they are reached.
enum Check {
    Act(Action),
    /// It belongs in the tree only if its type says that it has two ways at most.
    Constructor(Ident, Box<Choice>),
}

/// What the walk does at a node.
enum Stop<'a> {
    Arm(usize),
    Check(&'a Check, &'a Node),
}

type Positions = BTreeMap<(String, usize), Slot>;

pub fn run(planning: &mut Planning<'_>) {
    let runs_arms = planning.mode == Mode::First && planning.wants_first();
    let Planning { call, arms, mode, has_many_arms, selection, .. } = planning;
    if !*has_many_arms || *mode == Mode::Trace {
        return;
    }
    let (mut root, mut positions) = (Node::default(), Positions::new());
    for (arm, Search { steps, .. }) in arms.iter().enumerate() {
        // An arm that is run within the walk must stand there only once.
        let paths = if runs_arms { vec![steps.clone()] } else { alternatives(steps) };
        for (number, path) in paths.iter().enumerate() {
            root.add(arm, checks(path, number == 0, &mut positions));
        }
    }
    if !root.tells_arms_apart() {
        return;
    }
    let in_order = if runs_arms { root.count_in_order(0) } else { 0 };
    let unprotected = match mode {
        // Nothing protects the first arm, unless the rewriter may try a later one alone.
        Mode::First if call.arms.iter().all(|arm| wide::row(arm).is_none()) => in_order.max(1),
        Mode::First => in_order,
        _ => arms.len(),
    };
    root.doubt_below(unprotected, true);
    *selection = Some(Box::new(DecisionTree { root, arms: arms.len(), in_order }));
}

/// The steps of an arm, once for each alternative of the `|` that they begin with.
fn alternatives(steps: &[Step]) -> Vec<Vec<Step>> {
    match steps.iter().position(|step| step.can_fail() || step.branches()) {
        Some(at) if matches!(&steps[at], Step::Or(all) if all.len() <= MOST_ALTERNATIVES) => {
            let path = |branch: &Vec<_>| [&steps[..at], branch, &steps[at + 1..]].concat();
            steps[at].blocks().iter().map(path).collect()
        }
        _ => vec![steps.to_vec()],
    }
}

/// The tests of some steps on fixed parts of the target. Each has a key for its meaning, and says whether
/// all that can fail before it is among them.
fn checks(
    steps: &[Step],
    mut is_exact: bool,
    positions: &mut Positions,
) -> Vec<(String, Check, bool)> {
    let (mut renamed, mut checks) = (BTreeMap::from([(Slot::ROOT, Slot::ROOT)]), Vec::new());
    for step in steps {
        let mut step = step.clone();
        // `$crate` reads the same for every crate.
        let shared = meaning(&mut step)
            .filter(|(meaning, atom, _)| renamed.contains_key(atom) && !meaning.contains("$crate"));
        let Some((meaning, atom, parts)) = shared else {
            is_exact &= !step.can_fail();
            continue;
        };
        *atom = renamed[atom];
        let key = format!("{} {meaning} {}", atom.0, parts.len());
        for (field, part) in parts.iter_mut().enumerate() {
            let next = Slot(positions.len() + 1);
            let position = *positions.entry((key.clone(), field)).or_insert(next);
            renamed.insert(std::mem::replace(part, position), position);
        }
        match step {
            Step::Act(action) => checks.push((key, Check::Act(action), is_exact)),
            Step::Choose(ref choice @ Choice { method: Method::Named(ref name), .. }) => {
                checks.push((
                    key,
                    Check::Constructor(name.clone(), Box::new(choice.plain())),
                    is_exact,
                ));
            }
            _ => {}
        }
    }
    checks
}

/// What a step that needs no expression tests, on which atom, and the atoms that it makes.
fn meaning(step: &mut Step) -> Option<(String, &mut Slot, &mut [Slot])> {
    Some(match step {
        Step::Choose(Choice { method: Method::Named(name), atom, parts, .. }) => {
            (format!("call {name}"), atom, parts)
        }
        Step::Act(Action { effect: Effect::Test(test), .. }) => match test {
            Test::Equals { atom, value: Value::Literal(literal), is_sought, .. } => {
                *is_sought = false;
                (format!("= {literal}"), atom, &mut [])
            }
            Test::InRange { atom, range: pattern } | Test::IsConstant { atom, path: pattern } => {
                (format!("is {pattern}"), atom, &mut [])
            }
            _ => return None,
        },
        Step::Act(Action {
            effect: Effect::Destructure { atom, path, layout, fields }, ..
        }) => {
            let layout = match layout {
                Layout::Positional(rest) => format!("{rest:?}"),
                Layout::Named { members, .. } => quote::quote!(#(#members)*).to_string(),
            };
            (format!("{} {layout}", quote::quote!(#path)), atom, fields)
        }
        _ => return None,
    })
}

impl Node {
    fn add(&mut self, arm: usize, checks: Vec<(String, Check, bool)>) {
        let mut node = self;
        node.add_passing(arm);
        for (key, check, is_exact) in checks.into_iter().take(MOST_CHECKS_OF_AN_ARM) {
            let known = node.children.iter().position(|(known, ..)| *known == key);
            let at = known.unwrap_or_else(|| {
                node.children.push((key, check, Node { is_due: is_exact, ..Node::default() }));
                node.children.len() - 1
            });
            node = &mut node.children[at].2;
            node.add_passing(arm);
        }
        node.ending.push(arm);
    }

    /// The alternatives of one arm may begin with the same tests.
    fn add_passing(&mut self, arm: usize) {
        if self.passing.last() != Some(&arm) {
            self.passing.push(arm);
        }
    }

    /// What the walk does here, by the first arm that it concerns.
    fn stops(&self) -> Vec<Stop<'_>> {
        // A lone arm runs its remaining tests itself.
        if let [arm] = self.passing[..] {
            return vec![Stop::Arm(arm)];
        }
        let checks = self.children.iter().map(|(_, check, child)| Stop::Check(check, child));
        let mut stops: Vec<_> = self.ending.iter().copied().map(Stop::Arm).chain(checks).collect();
        stops.sort_by_key(|stop| match stop {
            Stop::Arm(arm) => Some(*arm),
            Stop::Check(_, child) => child.passing.first().copied(),
        });
        stops
    }

    fn tells_arms_apart(&self) -> bool {
        self.children
            .iter()
            .any(|(.., child)| child.passing.len() < self.passing.len() || child.tells_arms_apart())
    }

    /// Goes on counting the first arms for as long as the walk meets them in their order.
    fn count_in_order(&self, counted: usize) -> usize {
        self.stops().into_iter().fold(counted, |counted, stop| match stop {
            Stop::Arm(arm) => counted + usize::from(arm == counted),
            Stop::Check(_, child) => child.count_in_order(counted),
        })
    }

    /// A test is due only below due ones, and only for an arm that no waiting arm protects.
    fn doubt_below(&mut self, unprotected: usize, is_due: bool) {
        for (.., child) in &mut self.children {
            child.is_due &= is_due && child.passing.first().is_some_and(|&arm| arm < unprotected);
            child.doubt_below(unprotected, child.is_due);
        }
    }
}

//! A decision tree over the tests that many arms share.
//!
//! One walk of the tree finds the arms that can match, and only those run, in
//! their order. `match_first!` runs an arm within the walk, if that meets it in order.
//! The tree holds no user expression, so it changes no result.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::format_ident;

use super::frame::{Frame, root_pattern, unpack_way, variable};
use super::{MANY_ARMS, action};
use crate::steps::{Action, Effect, Plan, Slot, Slots, Step, Value};
use crate::tree::{Layout, Method};

const MAX_DEPTH: usize = 16;

pub struct Dispatch {
    root: Node,
    arms: usize,
}

#[derive(Default)]
struct Node {
    /// The arms whose tests end here.
    ending: Vec<usize>,
    /// The arms that come through here.
    passing: Vec<usize>,
    children: Vec<(String, Action, Node)>,
}

/// Numbers each part of the target by how it is reached, whichever arm reaches it.
type Positions = BTreeMap<(String, usize), Slot>;

impl Dispatch {
    pub fn of(plans: &[Plan]) -> Option<Self> {
        if plans.len() < MANY_ARMS {
            return None;
        }
        let (mut root, mut positions) = (Node::default(), Positions::new());
        for (arm, plan) in plans.iter().enumerate() {
            let mut node = &mut root;
            node.passing.push(arm);
            for (key, test) in tests(plan, &mut positions).into_iter().take(MAX_DEPTH) {
                let at = node.children.iter().position(|(known, ..)| *known == key).unwrap_or_else(
                    || {
                        node.children.push((key, test, Node::default()));
                        node.children.len() - 1
                    },
                );
                node = &mut node.children[at].2;
                node.passing.push(arm);
            }
            node.ending.push(arm);
        }
        if !root.tells_arms_apart() {
            root = Node { ending: root.passing.clone(), children: Vec::new(), ..root };
        }
        Some(Self { root, arms: plans.len() })
    }

    pub fn has_tests(&self) -> bool {
        !self.root.children.is_empty()
    }

    /// Statements that take the target from `__root` and leave the arms to try in `__candidates`.
    /// `searches` has the code that runs each arm at once, or is empty.
    pub fn select(&self, searches: &[TokenStream]) -> TokenStream {
        let mut met = Vec::new();
        self.root.list_arms(&mut met);
        let mut in_order = 0;
        met.iter().for_each(|&arm| in_order += usize::from(arm == in_order));
        let walk = Walk { arms: self.arms, searches: &searches[..in_order.min(searches.len())] };
        let (words, walk) = (self.arms.div_ceil(64), walk.node(&self.root, 0));
        let atom = root_pattern();
        code! {
            let mut __candidates = __m::Candidates([0; #words]);
            '__walk: { let #atom = __m::Clone::clone(&__root); #walk }
        }
    }
}

/// The arm's tests on fixed parts of the target, each with a key for its meaning.
fn tests(plan: &Plan, positions: &mut Positions) -> Vec<(String, Action)> {
    let mut renamed = BTreeMap::from([(Slot::ROOT, Slot::ROOT)]);
    let mut tests = Vec::new();
    for (at, step) in plan.steps.iter().enumerate() {
        let Step::Act(action) = step else { continue };
        let Some(&input) = action.inputs.first().and_then(|input| renamed.get(input)) else {
            continue;
        };
        let mut test = action.clone();
        let meaning = match (&mut test.effect, plan.steps.get(at + 1)) {
            (Effect::Equals { value: Value::Literal(literal), is_sought }, _) => {
                *is_sought = false;
                format!("= {literal}")
            }
            (Effect::InRange(pattern) | Effect::IsConstant(pattern), _) => format!("is {pattern}"),
            (Effect::Destructure { path, layout }, _) => {
                let fields = match layout {
                    Layout::Positional(rest) => format!("{rest:?}"),
                    Layout::Named { members, .. } => quote::quote!(#(#members)*).to_string(),
                };
                format!("{} {fields}", quote::quote!(#path))
            }
            (Effect::Open(Method::Named(name)), Some(Step::Choose(choice))) => {
                test.outputs.clone_from(&choice.atoms);
                format!("call {name}")
            }
            _ => continue,
        };
        // `$crate` reads the same for every crate.
        if meaning.contains("$crate") {
            continue;
        }
        let key = format!("{} {meaning} {}", input.0, test.outputs.len());
        test.inputs = vec![input];
        for (field, output) in test.outputs.iter_mut().enumerate() {
            let next = Slot(positions.len() + 1);
            let position = *positions.entry((key.clone(), field)).or_insert(next);
            renamed.insert(std::mem::replace(output, position), position);
        }
        tests.push((key, test));
    }
    tests
}

fn admit(arms: impl IntoIterator<Item = usize>) -> TokenStream {
    let mut words = BTreeMap::<usize, u64>::new();
    for arm in arms {
        *words.entry(arm / 64).or_default() |= 1 << (arm % 64);
    }
    words.into_iter().flat_map(|(word, bits)| code!(__candidates.0[#word] |= #bits;)).collect()
}

impl Node {
    fn tells_arms_apart(&self) -> bool {
        self.children
            .iter()
            .any(|(.., child)| child.passing.len() < self.passing.len() || child.tells_arms_apart())
    }

    /// What the walk does here, by the first arm that it concerns.
    fn stops(&self) -> Vec<Stop<'_>> {
        // A lone arm runs its remaining tests itself.
        if let [arm] = self.passing[..] {
            return vec![Stop::Arm(arm)];
        }
        let tests = self.children.iter().map(|(_, test, child)| Stop::Test(test, child));
        let mut stops: Vec<_> = self.ending.iter().copied().map(Stop::Arm).chain(tests).collect();
        stops.sort_by_key(|stop| match stop {
            Stop::Arm(arm) => Some(*arm),
            Stop::Test(_, child) => child.passing.first().copied(),
        });
        stops
    }

    fn list_arms(&self, met: &mut Vec<usize>) {
        for stop in self.stops() {
            match stop {
                Stop::Arm(arm) => met.push(arm),
                Stop::Test(_, child) => child.list_arms(met),
            }
        }
    }
}

enum Stop<'a> {
    Arm(usize),
    Test(&'a Action, &'a Node),
}

struct Walk<'a> {
    arms: usize,
    /// For the first arms, which are run as they are met.
    searches: &'a [TokenStream],
}

impl Walk<'_> {
    fn node(&self, node: &Node, depth: usize) -> TokenStream {
        let code = |stop| match stop {
            Stop::Arm(arm) => self.searches.get(arm).cloned().unwrap_or_else(|| admit([arm])),
            Stop::Test(test, child) => self.test(test, child, depth),
        };
        node.stops().into_iter().flat_map(code).collect()
    }

    /// Admits a node's arms without their tests. No later arm may then run before them.
    fn give_up(&self, node: &Node) -> TokenStream {
        match node.passing.first() {
            Some(&first) if first < self.searches.len() => {
                let rest = admit(first..self.arms);
                code!(#rest break '__walk;)
            }
            _ => admit(node.passing.iter().copied()),
        }
    }

    fn test(&self, test: &Action, node: &Node, depth: usize) -> TokenStream {
        let label = syn::Lifetime::new(&format!("'__test{depth}"), Span::mixed_site());
        let mut frame = Frame::new(&Slots::new(), code!(break #label));
        frame.needed.extend(&test.inputs);
        let (span, walk) = (test.span, self.node(node, depth + 1));
        if !matches!(test.effect, Effect::Open(_)) {
            let statement = action::statement(test, &mut frame);
            return code!(#label: { #statement #walk });
        }
        // Only the type of its ways tells whether a constructor is deterministic.
        let open =
            action::statement(&Action { outputs: vec![Slot::ROOT], ..test.clone() }, &mut frame);
        let (atom, ways) = (frame.place(test.inputs[0], span), variable(Slot::ROOT, span));
        let unpack = unpack_way(&test.outputs, true, span);
        let (all, kind) =
            (self.give_up(node), format_ident!("__ways_type", span = Span::mixed_site()));
        code_at! {span=>
            let #kind = __m::Type::NEW;
            if #kind.is_deterministic() && !__m::probe(&#atom).is_lazy() {
                if let __m::Some(__way) = __m::Iterator::next(&mut { #open #kind.coerce(#ways) }) {
                    #unpack
                    #walk
                }
            } else {
                #all
            }
        }
    }
}

//! The walk of a decision tree: nested blocks that set a bit for each arm that may match.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};

use super::{Check, DecisionTree, Node, Stop};
use crate::emit::frame::{Frame, root_pattern, unpack_way};
use crate::emit::{action, choice};
use crate::steps::{Action, Choice, Effect, Selection, Slots};
use crate::tokens::hashed;

impl Selection for DecisionTree {
    fn select(&self, searches: &[TokenStream]) -> TokenStream {
        let walk =
            Walk { arms: self.arms, searches: &searches[..self.in_order] }.node(&self.root, 0);
        let atom = root_pattern();
        code!('__walk: { let (#atom, __is_first_way) = (__m::Clone::clone(&__root), true); #walk })
    }
}

fn admit(arms: impl IntoIterator<Item = usize>) -> TokenStream {
    let mut words = BTreeMap::<usize, u64>::new();
    for arm in arms {
        *words.entry(arm / 64).or_default() |= 1 << (arm % 64);
    }
    words.into_iter().flat_map(|(word, bits)| code!(__candidates.0[#word] |= #bits;)).collect()
}

/// The start of a condition that holds if the plain search would make the test of a node now.
fn is_due(node: &Node) -> Option<TokenStream> {
    node.is_due.then(|| code!(__is_first_way ||))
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
            Stop::Check(Check::Act(action), child) => self.act(action, child, depth),
            Stop::Check(Check::Constructor(name, choice), child) => {
                self.constructor(name, choice, child, depth)
            }
        };
        node.stops().into_iter().flat_map(code).collect()
    }

    /// Admits a node's arms without their tests. No later arm may then run before them.
    fn give_up(&self, node: &Node) -> TokenStream {
        match node.passing.first().filter(|_| self.runs_arm(node)) {
            Some(&first) => {
                let rest = admit(first..self.arms);
                code!(#rest break '__walk;)
            }
            None => admit(node.passing.iter().copied()),
        }
    }

    fn runs_arm(&self, node: &Node) -> bool {
        node.passing.first().is_some_and(|&first| first < self.searches.len())
    }

    fn act(&self, act: &Action, node: &Node, depth: usize) -> TokenStream {
        let label = syn::Lifetime::new(&format!("'__test{depth}"), Span::mixed_site());
        let mut frame = Frame::new(&Slots::new(), code!(break #label));
        frame.needed.extend(act.effect.reads());
        let mut statement = action::statement(act, &mut frame);
        if let Effect::Test(test) = &act.effect
            && act.effect.runs_user_code()
        {
            let atoms = test.operands().into_iter().map(|atom| frame.place(atom, act.span));
            let is_due = is_due(node);
            statement =
                code!(if #is_due #(__m::probe::literal(&#atoms).is_plain())&&* { #statement });
        }
        let walk = self.node(node, depth + 1);
        code!(#label: { #statement #walk })
    }

    /// Calls a constructor if its type has few ways and, unless the plain search would call it now, no user
    /// wrote it. An arm that is run within the walk needs it to have one way at most.
    fn constructor(&self, name: &Ident, call: &Choice, node: &Node, depth: usize) -> TokenStream {
        let (span, mut frame) = (call.span, Frame::new(&Slots::new(), TokenStream::new()));
        frame.needed.insert(call.atom);
        let (place, atom) = (frame.place(call.atom, span), choice::atom(call, &frame));
        let (ways, unpack, name) = (choice::call(call, false), unpack_way(call), hashed(name));
        let (is_due, with_way, uncalled) =
            (is_due(node), self.node(node, depth + 1), self.give_up(node));
        let (most, each): (usize, _) = match self.runs_arm(node) {
            true => (1, code!(if)),
            false => (2, code!(while)),
        };
        code_at! {span=>
            let __ways_type = __m::Type::NEW;
            if __ways_type.has_at_most(#most) && !__m::probe::constructor(&#place).is_lazy()
                && (#is_due __m::probe::constructor(&#place).is_own::<#name>())
            {
                let (__atom, __is_first_way) = (#atom, __is_first_way && __ways_type.has_at_most(1));
                let mut __ways = __ways_type.coerce(#ways);
                #each let __m::Some(__way) = __m::Iterator::next(&mut __ways) {
                    #unpack
                    #with_way
                }
            } else {
                #uncalled
            }
        }
    }
}

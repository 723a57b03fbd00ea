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
        code!('__walk: { let #atom = __m::Clone::clone(&__root); #walk })
    }
}

fn admit(arms: impl IntoIterator<Item = usize>) -> TokenStream {
    let mut words = BTreeMap::<usize, u64>::new();
    for arm in arms {
        *words.entry(arm / 64).or_default() |= 1 << (arm % 64);
    }
    words.into_iter().flat_map(|(word, bits)| code!(__candidates.0[#word] |= #bits;)).collect()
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
        match node.passing.first() {
            Some(&first) if first < self.searches.len() => {
                let rest = admit(first..self.arms);
                code!(#rest break '__walk;)
            }
            _ => admit(node.passing.iter().copied()),
        }
    }

    fn act(&self, act: &Action, node: &Node, depth: usize) -> TokenStream {
        let label = syn::Lifetime::new(&format!("'__test{depth}"), Span::mixed_site());
        let mut frame = Frame::new(&Slots::new(), code!(break #label));
        frame.needed.extend(act.effect.reads());
        let mut statement = action::statement(act, &mut frame);
        if let (Effect::Test(test), false) = (&act.effect, node.is_due)
            && act.effect.runs_user_code()
        {
            let atoms = test.operands().into_iter().map(|atom| frame.place(atom, act.span));
            statement = code!(if #(__m::probe::literal(&#atoms).is_plain())&&* { #statement });
        }
        let walk = self.node(node, depth + 1);
        code!(#label: { #statement #walk })
    }

    /// Calls a constructor if its type has one way at most and, unless the plain search would call it
    /// now, no user wrote it.
    fn constructor(&self, name: &Ident, call: &Choice, node: &Node, depth: usize) -> TokenStream {
        let (span, mut frame) = (call.span, Frame::new(&Slots::new(), TokenStream::new()));
        frame.needed.insert(call.atom);
        let (place, atom) = (frame.place(call.atom, span), choice::atom(call, &frame));
        let (ways, unpack, name) = (choice::call(call, false), unpack_way(call), hashed(name));
        let is_own =
            (!node.is_due).then(|| code!(&& __m::probe::constructor(&#place).is_own::<#name>()));
        let (with_way, uncalled) = (self.node(node, depth + 1), self.give_up(node));
        code_at! {span=>
            let __ways_type = __m::Type::NEW;
            if __ways_type.is_deterministic() && !__m::probe::constructor(&#place).is_lazy() #is_own {
                let __atom = #atom;
                if let __m::Some(__way) = __m::Iterator::next(&mut __ways_type.coerce(#ways)) {
                    #unpack
                    #with_way
                }
            } else {
                #uncalled
            }
        }
    }
}

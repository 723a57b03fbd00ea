//! What the macros' expansions call, as `__private`. It is not public API.
//!
//! Where an expansion depends on types, it asks through a [`probe`]. `ladder.rs` explains how.

pub use core::clone::Clone;
pub use core::default::Default;
pub use core::iter::{IntoIterator, Iterator};
pub use core::ops::ControlFlow::Continue;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, usize};
pub use core::result::Result::{Err, Ok};
pub use core::{format_args, line, unreachable};
pub use matcher_macros::{define_pattern, expand};

pub use crate::collections::Ordered;
pub use crate::deferred_ladder::Undecided;
pub use crate::engine::{
    Candidates, Chain, chain, cursor_only, each, gate, gate8, greedy, hooked, keeping, not, once,
    or, remembering, repeat, seeking, sharing, signalling, straight,
};
pub use crate::explain::exports as explain;
pub use crate::held::{Empty, Full};
pub use crate::matchers::arity::arguments;
pub use crate::matchers::constructors::OwnConstructors;
pub use crate::matchers::few_ways::{Pair, plain};
pub use crate::matchers::maps;
pub use crate::matchers::shortcut::Ways;
pub use crate::matchers::{
    AllLeaves, Auto, Comparison, ConcreteLeaves, Cons, Digester, Eql, HashOf, Join, LeafHasher,
    MakeMatcher, ModuloLaws, Nil, Pairing, Pulled,
};
pub use crate::passes::*;
pub use crate::rewriting::pieces::{Computed, Variable};
pub use crate::rewriting::templates::{
    TypeOfATerm, WithTemplates, constructors, element_of, empty_list, fields, list_of,
    may_be_empty, right_side, term_of, tuple_fields, tuple_of,
};
pub use crate::rewriting::{
    Argument, Edit, Impossible, LeftSides, Maker, Operands, Possible, Relation, RowShape, Rule,
    RuleShape, Variant, replace_operands, rule_set, second_operand, try_rule,
};
#[cfg(feature = "rayon")]
pub use crate::search::par_matches;
pub use crate::search::taking::{Elements, addresses, note_element, note_matcher, note_slice};
pub use crate::search::{Log, first_match, later_match, matches, scan, survey, trace};
pub use crate::slices::gap::ordered;
pub use crate::slices::items::{left_out, position, range, ranged};
pub use crate::slices::lengths::{
    bounds, either_length, has_length, hints, if_in_a_list, shape, total_length,
};
pub use crate::slices::runs;
pub use crate::terms::{
    Absent, Among, Applied, Compared, Headed, Holds, Inject, Linked, MemberAt, Node, Second,
};
pub use crate::terms::{
    AsTerm, Digest, Head, Leaves, Operand, SubtermOrder, Subterms, Zip, digest,
};
pub use crate::terms::{
    Column, Editor, Flow, Hint, Member, Members, One, Reached, Reader, Variants,
};
pub use crate::terms::{Concrete, Generic, Inherits, inherit, inherit_any, or_default};
pub use crate::terms::{
    Expand, First, Ids, Only, Placed, Splice, Stored, ZipStored, as_operands, direct_operands,
    placed,
};
pub use crate::terms::{Handle, Holder, Link, MatcherOf, Place, Pointer};
pub use crate::terms::{Part, PartMaker, PartSubterms, PartWays, PartZip};
pub use crate::terms::{
    build_pairs, build_vec, compare_terms, equal_terms, operands, wrap, zip_all,
};
pub use crate::types::{Either, Either::*, Type};
pub use crate::variables::binding::{absurd, holds};
pub use crate::variables::copies::{
    Always, IfCopy, InPlace, OnlyReferences, UnlessCollection, borrowed,
};
pub use crate::variables::loops::{append, collected, repetitions};
pub use crate::variables::native::{tuple, witness};
pub use crate::{__undecided as undecided, __with_fragments as with_fragments};
pub use alloc::vec::Vec;

/// The decisions that depend on types. Each gives the top rung of its ladder.
pub mod probe {
    pub use crate::engine::ways::ways;
    pub use crate::matchers::constructors::constructor;
    pub use crate::matchers::dynamic::{listing, widening};
    pub use crate::rewriting::pieces::piece;
    pub use crate::rewriting::templates::{addressing, deriving, holding, own_variant, repeating};
    pub use crate::rewriting::unsharing::{cloning, unsharing};
    pub use crate::search::restart::restarting;
    pub use crate::search::show::showing;
    pub use crate::search::taking::unboxing;
    pub use crate::search::target::{matcher, target, target_at};
    pub use crate::slices::ending::ending;
    pub use crate::slices::gap::{picking, skipping};
    pub use crate::slices::items::{numbering, starting};
    pub use crate::slices::lengths::counting;
    pub use crate::slices::opening::opening;
    pub use crate::terms::leaves::{defaulting, hashing};
    pub use crate::values::equality::equality;
    pub use crate::values::literals::literal;
    pub use crate::values::pointers::{hole, value};
    pub use crate::values::seek::{reopening, seeking};
    pub use crate::variables::binding::{binding, publishing};
    pub use crate::variables::copies::copying;
    pub use crate::variables::loops::resting;
    pub use crate::variables::native::{constant, native};
}

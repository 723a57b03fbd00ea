//! What the macros' expansions call, as `__private`. It is not public API.
//!
//! Each file serves one part of the pattern language. What an expansion must ask of the
//! types, it asks through a [`probe`]; `ladder.rs` explains how that works.

mod arity;
pub(crate) mod constructors;
mod copies;
pub(crate) mod ending;
pub(crate) mod equality;
pub(crate) mod gap;
mod items;
pub(crate) mod ladder;
mod leaves;
mod lengths;
mod loops;
mod native;
pub(crate) mod opening;
mod origin;
mod pieces;
mod pointers;
pub mod runs;
pub(crate) mod seek;
pub(crate) mod show;
mod taking;
mod target;
mod templates;
mod unsharing;
mod variable;
pub(crate) mod ways;

pub use core::clone::Clone;
pub use core::default::Default;
pub use core::iter::{IntoIterator, Iterator};
pub use core::ops::ControlFlow::Continue;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, usize};
pub use core::result::Result::{Err, Ok};
pub use core::{format_args, line, unreachable};
pub use matcher_macros::{define_pattern, expand};

pub use self::arity::arguments;
pub use self::constructors::{OwnConstructors, name};
pub use self::copies::{Always, IfCopy, InPlace, OnlyReferences, UnlessCollection, borrowed};
pub use self::gap::{gap, ordered};
pub use self::items::{left_out, position, range, ranged};
pub use self::lengths::{bounds, has_length, hints, shape};
pub use self::loops::{append, collected, repetitions};
pub use self::native::{tuple, witness};
pub use self::pieces::{Computed, Variable, argument};
pub use self::taking::{Elements, addresses, note_element, note_matcher, note_slice};
pub use self::templates::{
    TypeOfATerm, WithTemplates, constructors, element_of, elements, empty_list, fields, list_of,
    may_be_empty, right_side, term_of, tuple_fields, tuple_of,
};
pub use self::variable::{absurd, holds};
pub use self::ways::{Pair, plain};
pub use crate::__with_fragments as with_fragments;
pub use crate::collections::Ordered;
pub use crate::engine::{
    Candidates, Chain, Either, Either::*, Empty, Full, Type, each, gate, greedy, keeping, not,
    once, or, or8, remembering, repeat, resumed, seeking, sharing, signal, straight,
};
pub use crate::explain::exports as explain;
pub use crate::matchers::maps;
pub use crate::matchers::shortcut::Ways;
pub use crate::matchers::{
    AllLeaves, Auto, ConcreteLeaves, Cons, Digester, Eql, HashOf, Join, Judge, Lawful, LeafHasher,
    Make, Nil, Pairing, Pulled,
};
pub use crate::passes::*;
pub use crate::rewriting::{
    Edit, Impossible, LeftSides, Maker, Operands, Possible, Row, Rule, RuleShape, Variant,
    replace_operands, rule_set,
};
#[cfg(feature = "rayon")]
pub use crate::search::par_matches;
pub use crate::search::{Log, first_match, later_match, matches, scan, survey, trace};
pub use crate::terms::{
    Absent, Among, Applied, Compared, Entry, Headed, Holds, Inject, Linked, Node, Second,
};
pub use crate::terms::{
    AsTerm, Digest, Head, Leaves, Operand, SubtermOrder, Subterms, Zip, digest,
};
pub use crate::terms::{Column, Editor, Flow, Member, Members, One, Reader, Variants};
pub use crate::terms::{Concrete, Generic, Inherits, inherit, inherit_any, or_default};
pub use crate::terms::{
    Expand, First, Ids, Only, Placed, Splice, Stored, ZipStored, as_operands, direct_operands,
    placed,
};
pub use crate::terms::{Handle, Holder, Link, MatcherOf, Place, Pointer};
pub use crate::terms::{Part, PartMaker, PartSubterms, PartWays, PartZip};
pub use crate::terms::{build_pairs, build_vec, equal_terms, judge_terms, operands, wrap, zip_all};
pub use alloc::vec::Vec;

/// The decisions that depend on types. Each gives the top rung of its ladder.
pub mod probe {
    pub use super::constructors::{constructor, literal};
    pub use super::copies::copying;
    pub use super::ending::ending;
    pub use super::equality::equality;
    pub use super::gap::picking;
    pub use super::items::{numbering, starting};
    pub use super::leaves::{defaulting, hashing};
    pub use super::loops::resting;
    pub use super::native::{constant, native};
    pub use super::opening::opening;
    pub use super::origin::restarting;
    pub use super::pieces::piece;
    pub use super::pointers::{hole, value};
    pub use super::seek::{reopening, seeking};
    pub use super::show::showing;
    pub use super::taking::unboxing;
    pub use super::target::{matcher, target, target_at};
    pub use super::templates::{addressing, deriving, holding, own_variant};
    pub use super::unsharing::{cloning, unsharing};
    pub use super::variable::{binding, publishing};
    pub use super::ways::ways;
    pub use crate::matchers::dynamic::{listing, widening};
}

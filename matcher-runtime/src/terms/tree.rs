//! The matcher of a tree that has no derive.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::Only;
use super::subterms::{Branching, Subterms};
use crate::collections::View;
use crate::collections::open::{Listed, Values};
use crate::matchers::shortcut::PlainEquality;
use crate::matchers::{Digester, Eql, Equals, HashOf, List, NodeId, Scalar};

/// Matches any tree, given a function from a node to its children.
///
/// A node is `Copy`: a reference, an id or a handle. It binds as it is, Rust's own patterns work on it, and `#v`
/// compares by `==`. The function should be pure, and the tree has no cycles.
///
/// ```
/// use matcher_runtime::{Tree, prelude::*};
///
/// struct Entry { name: &'static str, entries: Vec<Entry> }
///
/// // To keep out of a node, give it no children.
/// fn visible(entry: &Entry) -> &[Entry] {
///     if entry.name.starts_with('.') { &[] } else { &entry.entries }
/// }
///
/// let entry = |name, entries| Entry { name, entries };
/// let root = entry("src", vec![entry(".git", vec![entry("HEAD", vec![])]), entry("lib.rs", vec![])]);
/// let names = match_all!(&root as Tree(visible) { anywhere(Entry { &name, .. }) => name });
/// assert!(names.eq(["src", ".git", "lib.rs"]));
/// ```
///
/// The fields of Rust's own patterns match under `Auto`, so a deep search in one says `anywhere(p) as tree`.
#[derive(Clone, Copy)]
pub struct Tree<F>(pub F);

impl<F> fmt::Debug for Tree<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Tree(..)")
    }
}

/// The ways of `anywhere`, with `I` as what tells its nodes apart.
pub type Nodes<F, N, I> = Subterms<Tree<F>, Foreign<N, I>, Only, N>;

type Children<F, N> = Option<((List<Tree<F>>, View<Listed<N, Values>>),)>;

impl<F: Clone> Tree<F> {
    /// The constructor `anywhere(p)`: the target and each node below it, in pre-order.
    #[inline]
    pub fn anywhere<N: Copy, C: IntoIterator<Item = N>>(self, node: N) -> Nodes<F, N, Anonymous>
    where
        F: Fn(N) -> C,
    {
        Subterms::new(self, Foreign(node, PhantomData))
    }

    /// The constructor `children(p)`: the children of the target, as a `List`.
    pub fn children<N: Copy, C: IntoIterator<Item = N>>(self, node: N) -> Children<F, N>
    where
        F: Fn(N) -> C,
    {
        let children = self.0(node).into_iter().enumerate().collect();
        Some(((List(self), View::whole(Listed::NOTHING).listing(children)),))
    }
}

impl<F, T: PartialEq<V> + ?Sized, V: ?Sized> Equals<T, V> for Tree<F> {
    const FOLLOWS_EQ: bool = true;

    #[inline]
    fn equals(&self, target: &T, value: &V) -> bool {
        target == value
    }
}

impl<F> PlainEquality for Tree<F> {}

impl<F, T: Hash + Eq + ?Sized, L> HashOf<T, L> for Tree<F> {
    type Kind = T;

    const ONLY: Option<Self> = None;

    #[inline]
    fn hash_of(&self, value: &T, digester: &mut Digester) -> Option<u64> {
        HashOf::<T, L>::hash_of(&Eql, value, digester)
    }
}

/// How the passes know that they have met a node before. Only an expansion sees which will do.
pub trait Identity<N> {
    const IS_KNOWN: bool;

    fn id(node: N) -> NodeId;
}

pub struct Anonymous;
pub struct ByAddress;
pub struct ByNumber;

impl<N> Identity<N> for Anonymous {
    const IS_KNOWN: bool = false;

    #[inline]
    fn id(_: N) -> NodeId {
        [0; 2]
    }
}

impl<T> Identity<&T> for ByAddress {
    const IS_KNOWN: bool = true;

    #[inline]
    fn id(node: &T) -> NodeId {
        [core::ptr::from_ref(node).addr(), 0]
    }
}

impl<N: Scalar> Identity<N> for ByNumber {
    const IS_KNOWN: bool = N::IS_HASHABLE && size_of::<N>() <= size_of::<usize>();

    #[inline]
    fn id(node: N) -> NodeId {
        /// An integer writes its bytes, once.
        struct IntegerBytes(u64);

        impl Hasher for IntegerBytes {
            fn write(&mut self, bytes: &[u8]) {
                self.0 = bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte));
            }

            fn finish(&self) -> u64 {
                self.0
            }
        }

        let mut bytes = IntegerBytes(0);
        node.hash_into(&mut bytes);
        [bytes.finish() as usize, 0]
    }
}

pub struct Foreign<N, I>(N, PhantomData<fn() -> I>);

impl<N: Copy, I> Clone for Foreign<N, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: Copy, I> Copy for Foreign<N, I> {}

/// The same ways, before the first, with another way to tell their nodes apart.
#[inline]
pub fn identified<F, N: Copy, I>(ways: Nodes<F, N, Anonymous>) -> Nodes<F, N, I> {
    let (tree, Foreign(root, _)) = ways.into_start();
    Subterms::new(tree, Foreign(root, PhantomData))
}

impl<F, N: Copy, C: IntoIterator<Item = N>, I: Identity<N>> Branching<Tree<F>> for Foreign<N, I>
where
    F: Fn(N) -> C,
{
    type Item = N;

    const HAS_ID: bool = I::IS_KNOWN;
    const RUNS_USER_CODE: bool = true;

    #[inline]
    fn item(self) -> N {
        self.0
    }

    #[inline]
    fn id(self) -> NodeId {
        I::id(self.0)
    }

    #[inline]
    fn children(self, tree: &Tree<F>, visit: &mut impl FnMut(Self, bool)) {
        tree.0(self.0).into_iter().for_each(|child| visit(Self(child, PhantomData), true));
    }
}

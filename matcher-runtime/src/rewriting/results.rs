//! What each shared subterm has become, for its other owners.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::strategy::NodeSite;
use crate::terms::{Counted, Link};

/// An address, and the associative variant of the parent if the result depends on that.
type ResultKey = (usize, u16);

pub(super) struct Rewritten<M> {
    /// It keeps the address in use.
    pub old: Counted<M>,
    /// With how many levels below its top the highest change was.
    pub new: Option<(Counted<M>, u32)>,
    /// If it is a part: whether one of its operands has become a part too.
    pub is_nested: bool,
}

pub(super) struct SharedResults<M> {
    pub known: HashMap<ResultKey, Rewritten<M>>,
    /// How many were left after the last clearing.
    pub survivors: usize,
    /// The subterms of the visits.
    pub visited: Vec<Counted<M>>,
}

impl<M> Default for SharedResults<M> {
    fn default() -> Self {
        Self { known: HashMap::new(), survivors: 0, visited: Vec::new() }
    }
}

impl<M> SharedResults<M> {
    pub fn recall(&self, link: Link<'_, M>, site: NodeSite) -> Option<&Rewritten<M>> {
        let get = |parent| self.known.get(&(link.address(), parent));
        get(ANY_PARENT).or_else(|| get(site.operand_of))
    }
}

/// For a subterm that was never an associative node, and so never a part.
pub(super) const ANY_PARENT: u16 = u16::MAX - 1;

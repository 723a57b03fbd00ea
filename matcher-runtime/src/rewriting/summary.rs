//! What a strategy knows of its rules before it begins: where they can fit, and how deep they look.

use matcher_macros::name;

use super::shapes::RuleShape;
use super::strategy::OUTERMOST;
use crate::terms::{Head, Term};

/// What `rules!` reads off its patterns, with each constructor as the hash of its name.
pub struct LeftSides {
    /// The constructors at their roots, unless some root is none.
    pub roots: Option<&'static [u64]>,
    /// Their constructors, except for those of slices and of an `Option`. A rule asks the types about those.
    pub names: &'static [u64],
    /// How many levels below its root a pattern sees, short of the tests that may see any.
    pub reach: usize,
    /// Each constructor with one directly in it, and whether the first is below a root. None if a pattern tests
    /// a variant in another way.
    pub pairs: Option<&'static [([u64; 2], bool)]>,
    /// Whether one has a `..` with more after it.
    pub has_split: bool,
    pub shapes: &'static [RuleShape],
    /// The hidden switches.
    pub is_plain: bool,
    pub is_eager: bool,
}

/// One bit for each variant that a rule may fit. It may have more.
#[derive(Clone, Copy)]
pub(super) struct Roots([u64; 4]);

impl Roots {
    pub const ALL: Self = Self([u64::MAX; 4]);

    #[inline]
    pub fn has(&self, Head { variant, .. }: Head) -> bool {
        self.0[variant / 64 % 4] >> (variant % 64) & 1 == 1
    }
}

/// Which variants the patterns nest directly in which: a row for each parent, with a bit for each child.
/// Variants beyond the 32nd share rows and bits, which only makes the walk try more rules.
#[derive(Clone, Copy)]
pub(super) struct Pairs([u32; Self::ROWS]);

impl Pairs {
    const ROWS: usize = u32::BITS as usize;
    const ALL: Self = Self([u32::MAX; Self::ROWS]);

    /// The row of a parent that any change of a subterm may matter to.
    pub const ANY: u8 = u8::MAX;

    #[inline]
    pub fn row(parent: usize) -> u8 {
        (parent % Self::ROWS) as u8
    }

    #[inline]
    pub fn has(&self, row: u8, child: Head) -> bool {
        self.0.get(usize::from(row)).is_none_or(|bits| bits >> Self::row(child.variant) & 1 == 1)
    }
}

/// What a strategy must know of all its rules.
pub struct Summary {
    pub(super) roots: Roots,
    pub(super) reach: u8,
    /// Those of all levels, and those below the roots.
    pub(super) pairs: [Pairs; 2],
    /// Whether a rule may see any depth without saying so.
    pub(super) sees_all: bool,
    needs_reach: bool,
    pub(super) is_plain: bool,
    pub(super) is_eager: bool,
    /// `rewrite` neither splices operands, nor remembers shared subterms.
    pub(super) is_splicing: bool,
    pub(super) remembers: bool,
}

impl Summary {
    pub(super) fn new(strategy: u8) -> Self {
        Self {
            roots: Roots([0; 4]),
            reach: 0,
            pairs: [Pairs([0; Pairs::ROWS]); 2],
            sees_all: false,
            needs_reach: strategy == OUTERMOST,
            is_plain: false,
            is_eager: false,
            is_splicing: true,
            remembers: true,
        }
    }

    /// Whether an operand that is rewritten into this variant is spliced into its parent. Released programs rely
    /// on the grouping of operands that do not commute.
    #[inline]
    pub(super) fn splices(&self, head: Head) -> bool {
        head.is_commutative && !head.is_binary && self.is_splicing
    }

    pub(super) fn add_unknown(&mut self) {
        (self.roots, self.sees_all) = (Roots::ALL, true);
    }

    pub(super) fn add<T: Term>(&mut self, sides: &LeftSides) {
        let add_root =
            |&root| T::variant_named(root).map(|at| self.roots.0[at / 64 % 4] |= 1 << (at % 64));
        if sides.roots.and_then(|roots| roots.iter().try_for_each(add_root)).is_none() {
            self.roots = Roots::ALL;
        }
        if self.needs_reach {
            self.add_reach::<T>(sides);
        }
    }

    /// Notes which changes below a node may make a rule fit it.
    fn add_reach<T: Term>(&mut self, sides: &LeftSides) {
        // Without pairs, a pattern may have a constant. That may hold each other member by value.
        let in_a_constant = if sides.pairs.is_none() { T::FAMILY_SIZE - 1 } else { 0 };
        let reach = u8::try_from(sides.reach + in_a_constant);
        self.reach = self.reach.max(reach.unwrap_or(0));
        // A constructor of the user's may go to any depth, and so may a `..` on a list of cells.
        self.sees_all |= T::FAMILY_HAS_WITH
            || reach.is_err()
            || !sides.names.iter().all(|&name| T::family_has_variant(name))
            || (sides.has_split && T::family_has_variant(name!("cons")));
        let Some(pairs) = sides.pairs else {
            self.pairs = [Pairs::ALL; 2];
            return;
        };
        for &(names, is_deep) in pairs {
            let [Some(parent), Some(child)] = names.map(T::variant_named) else { continue };
            for Pairs(rows) in &mut self.pairs[..=usize::from(is_deep)] {
                rows[usize::from(Pairs::row(parent))] |= 1 << Pairs::row(child);
            }
        }
    }
}

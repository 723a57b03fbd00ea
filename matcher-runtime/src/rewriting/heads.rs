//! Where a rule set can apply, and how far down it looks.
//!
//! Most variants head no rule, so a new node of one is normal once its subterms are. And after a
//! change, only the nodes whose rules can see that place need another look:
//!
//! ```text
//! plus(s(n), m)     heads `plus`, and sees one level down
//! minus(x, #x)      heads `minus`, and sees far
//! ```

use crate::terms::Term;

/// The left sides of one `rules!`, with each constructor as the hash of its name.
#[derive(Clone, Copy)]
pub struct LeftSides {
    /// The roots of the patterns that have only constructors, literals and variables.
    pub near: &'static [u64],
    /// The other constructors in those, and the depth of the deepest.
    pub inner: &'static [u64],
    pub reach: usize,
    /// The roots of the other patterns.
    pub far: &'static [u64],
}

/// Some variants. It may hold more than were put in.
#[derive(Clone, Copy)]
struct Variants([u64; 4]);

impl Variants {
    #[inline]
    fn has(&self, variant: usize) -> bool {
        self.0[variant / 64 % 4] >> (variant % 64) & 1 == 1
    }

    fn add(&mut self, variant: usize) {
        self.0[variant / 64 % 4] |= 1 << (variant % 64);
    }
}

#[derive(Clone, Copy)]
pub struct Heads {
    with_rules: Variants,
    far: Variants,
    /// How many levels the others see.
    pub(super) reach: usize,
}

impl Heads {
    pub(super) const NONE: Self = Self::all(0);
    pub(super) const UNKNOWN: Self = Self::all(u64::MAX);

    const fn all(bits: u64) -> Self {
        Self { with_rules: Variants([bits; 4]), far: Variants([bits; 4]), reach: 0 }
    }

    pub(super) fn add<T: Term>(&mut self, sides: Option<&LeftSides>) {
        let Some(sides) = sides else { return *self = Self::UNKNOWN };
        let are_near =
            !T::HAS_WITH && sides.inner.iter().all(|&name| T::variant_named(name).is_some());
        // What an operand becomes decides how many there are.
        self.reach = self.reach.max(sides.reach + usize::from(T::HAS_ASSOCIATIVE));
        for (names, is_far) in [(sides.near, !are_near), (sides.far, true)] {
            for &name in names {
                let Some(variant) = T::variant_named(name) else { return *self = Self::UNKNOWN };
                self.with_rules.add(variant);
                if is_far {
                    self.far.add(variant);
                }
            }
        }
    }

    #[inline]
    pub(super) fn is_inert(&self, variant: usize) -> bool {
        !self.with_rules.has(variant)
    }

    #[inline]
    pub(super) fn sees_far(&self, variant: usize) -> bool {
        self.far.has(variant)
    }
}

//! Giving up choices that cannot lead anywhere: the passes Cut and Backjump.
//!
//! A choice may have a **region**: the steps after it that do not depend on some earlier choices. If
//! it runs out of ways, and no state got through that region, it is a **dead end**. Those earlier
//! choices then hear of it, the latest first, and give up if their other ways would fare no better:
//!
//! ```text
//! [.., 'a', .., 'b', ..]   no 'b' after this 'a', so none after a later one
//! [x, y, #7, ..]           no free 7; y gives up once no element that may be a 7 is held by y alone
//! ```
//!
//! The macros work out who hears what, and give each choice its [`Role`]. A region is one bit.

use super::Meter;
use crate::matchers::shortcut::Ways;
use crate::matchers::{Course, Suspects};

/// A choice's part in the dead ends of its block. Each constant is a set of regions.
pub trait Role {
    /// Those that a state has got through when it leaves this choice's closure.
    const ENDS: u64;
    /// Its own, if it is a gap in a list, and its own otherwise.
    const GAP: u64;
    const ELEMENT: u64;
    /// Those that do not depend on it.
    const IGNORED_BY: u64;
    /// Those of gaps in its rest.
    const CUTS: u64;
    /// Those of elements drawn from its rest.
    const DRAWS: u64;
    /// Those that no earlier choice hears of.
    const LAST: u64;

    const HEARS: u64 = Self::IGNORED_BY | Self::CUTS | Self::DRAWS;
    const IS_IDLE: bool = Self::HEARS | Self::GAP | Self::ELEMENT | Self::ENDS == 0;
}

#[derive(Clone, Copy)]
pub struct Cast<
    const E: u64,
    const G: u64,
    const O: u64,
    const I: u64,
    const C: u64,
    const D: u64,
    const L: u64,
>;

pub type Idle = Cast<0, 0, 0, 0, 0, 0, 0>;

impl<
    const E: u64,
    const G: u64,
    const O: u64,
    const I: u64,
    const C: u64,
    const D: u64,
    const L: u64,
> Role for Cast<E, G, O, I, C, D, L>
{
    const ENDS: u64 = E;
    const GAP: u64 = G;
    const ELEMENT: u64 = O;
    const IGNORED_BY: u64 = I;
    const CUTS: u64 = C;
    const DRAWS: u64 = D;
    const LAST: u64 = L;
}

/// What one run of a block knows.
#[derive(Clone, Default)]
pub struct DeadEnds {
    /// The regions that a state has got through since their choices began.
    passed: u64,
    /// The dead ends that an earlier choice is yet to hear of.
    reported: u64,
    /// The region of a draw that only these elements may get through.
    suspected: u64,
    suspects: Option<Suspects>,
}

impl DeadEnds {
    /// For a search that begins in the middle of its choices.
    #[cfg(feature = "rayon")]
    pub(crate) fn midway() -> Self {
        Self { passed: u64::MAX, ..Self::default() }
    }
}

/// A state leaves the closure.
#[inline]
pub(super) fn pass(regions: u64, meter: &mut impl Meter) {
    if regions != 0
        && let Some(known) = meter.dead_ends()
    {
        known.passed |= regions;
    }
}

/// Asked when a choice begins, and whenever the search comes back to it.
#[inline]
pub(super) fn gives_up<N: Role, W: Ways>(ways: &W, meter: &mut impl Meter) -> bool {
    let Some(known) = meter.dead_ends().filter(|_| N::HEARS != 0) else { return false };
    if let Course::Unknown = W::COURSE {
        known.suspected &= !N::DRAWS;
    }
    // The search does not come back to such a choice, so it forgets now.
    if W::AT_MOST_ONE {
        known.reported &= !N::LAST;
        known.suspected &= !N::LAST;
        return false;
    }
    let heard = known.reported & N::HEARS;
    if heard == 0 {
        return false;
    }
    let (mut relayed, mut is_cut) = (heard & N::IGNORED_BY, false);
    match W::COURSE {
        Course::Forward if heard & N::CUTS != 0 => {
            is_cut = true;
            relayed |= if ways.has_fixed_prefix() { heard & N::CUTS } else { 0 };
        }
        Course::Drawing
            if heard & N::DRAWS & known.suspected != 0
                && known.suspects.is_some_and(|suspects| ways.lacks(suspects)) =>
        {
            relayed |= known.suspected;
            // The ways that are skipped might have got through the regions of earlier choices.
            known.passed |= known.suspected - 1;
        }
        _ => {}
    }
    known.reported = known.reported & !N::HEARS | relayed & !N::LAST;
    if is_cut {
        run_out::<N, W>(ways, meter);
    } else if relayed != 0 {
        known.passed &= !(N::GAP | N::ELEMENT);
        known.suspected &= !N::LAST;
    }
    is_cut || relayed != 0
}

/// A choice has no more ways.
#[inline]
pub(super) fn run_out<N: Role, W: Ways>(ways: &W, meter: &mut impl Meter) {
    let Some(known) = meter.dead_ends().filter(|_| !N::IS_IDLE && !W::AT_MOST_ONE) else { return };
    let own = if let Course::Forward = W::COURSE { N::GAP } else { N::ELEMENT };
    let is_dead = own & !known.passed != 0;
    known.passed &= !own;
    known.suspected &= !N::LAST;
    if !is_dead {
        return;
    }
    if let Course::Drawing = W::COURSE {
        let Some(withheld) = ways.withheld() else { return };
        let earlier = known.suspects.filter(|_| known.suspected == own);
        known.suspects = Some(earlier.map_or(withheld, |earlier| earlier.among(withheld)));
        known.suspected = own;
    }
    known.reported |= own;
}

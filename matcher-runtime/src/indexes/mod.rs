//! The hash indexes that a search builds for itself.
//!
//! A choice below another one goes through the same collection again and again. It scans, until the
//! scans have cost as much as an index would. Then it builds one, and jumps from hit to hit:
//!
//! ```text
//! [.., Open(id), .., Close { id: #id }, ..]    id 7:  scan    id 3:  scan  …  id 9:  → 512 → 880
//! ```
//!
//! An index only proposes candidates, and the pattern tries each as it would in a scan. The pattern
//! reports its values in a [`Key`]: most at once, but one that a test may protect only when it compares
//! that. A lookup uses the best index for the values that it knows by then.
//!
//! Work is counted in elements scanned. No collision or run of equal keys makes a search slow: where
//! jumps are too short to pay, it goes back to scanning.

mod direct;
mod index;
mod key;
mod table;
mod trail;

use alloc::boxed::Box;

pub use index::Entry;
pub use key::{Fields, Key, KeyOf};
pub use table::Table;
pub use trail::{Steered, Ticket, Turn, entries};

use crate::collections::Places;

/// A search allocates nothing until its long scans have done so much work.
const WARM_UP: usize = 1 << 12;

/// What one arm has built. It goes to cold functions by value, so that it can stay in registers.
#[derive(Clone, Default)]
pub struct Indexes {
    /// One bit for each **site**, a choice with a key, that looks its values up.
    looking_up: u64,
    scanned: usize,
    table: Option<Box<Table>>,
}

impl Indexes {
    /// The table, if this site is to look its values up.
    #[inline]
    pub(crate) fn lend(&mut self, site: u32) -> Option<Box<Table>> {
        if self.looking_up >> site & 1 == 1 { self.table.take() } else { None }
    }

    #[inline]
    pub(crate) fn take_back(&mut self, table: Box<Table>, site: u32, is_scanning: bool) {
        // What it replaces is `None`, and needs no code to drop it.
        core::mem::forget(self.table.replace(table));
        self.looking_up &= !(u64::from(is_scanning) << site);
    }

    /// Notes a long scan.
    #[cold]
    #[inline(never)]
    pub(crate) fn charged(
        mut self,
        site: u32,
        places: Option<Places>,
        work: usize,
        speed: u32,
    ) -> Self {
        let Some(places) = places else { return self };
        self.scanned = self.scanned.saturating_add(work);
        if self.table.is_some() || self.scanned > WARM_UP {
            let table = self.table.get_or_insert_default();
            table.speeds.0[site as usize] = speed as u8;
            self.looking_up |= u64::from(table.note_scan(site, &places, work)) << site;
        }
        self
    }

    /// The same indexes, now and later, for another thread.
    #[cfg(feature = "rayon")]
    pub(crate) fn shared(&mut self) -> Self {
        let table = self.table.get_or_insert_default().shared();
        Self { looking_up: u64::MAX, scanned: 0, table: Some(Box::new(table)) }
    }
}

//! What `{:#}` adds to a trace: the passes that would apply, by the pattern and by the types.

use alloc::{format, string::String};

use super::Log;
use crate::engine::Type;
use crate::matchers::Course;
use crate::matchers::shortcut::Ways;

/// Why these ways get no index, if they do not.
pub fn obstacle<W: Ways>(_: Type<W>, is_part: bool) -> Option<&'static str> {
    if !W::HAS_PLACES {
        Some("only a slice, a deque, text or a long array is indexed, under a built-in matcher")
    } else if W::SKIPS_DUPLICATES && !is_part {
        Some("under `Distinct`, a key is a whole element or a field of a tuple")
    } else {
        None
    }
}

impl Log {
    fn remark(&self, remark: String) {
        let mut remarks = self.remarks.borrow_mut();
        if !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }

    /// Notes the dead ends that a choice can report.
    pub fn choice<W: Ways>(&self, _: Type<W>, pattern: &str, is_cut: bool, jumps_back: bool) {
        match W::COURSE {
            Course::Forward if is_cut => self.remark(format!(
                "Cut: if `{pattern}` fits nowhere in a rest, the choices before it give up"
            )),
            Course::Drawing | Course::Unknown if jumps_back && !W::AT_MOST_ONE => {
                self.remark(format!("Backjump: if nothing fits the head of `{pattern}`, only a choice that can help goes on"));
            }
            _ => {}
        }
    }

    /// Notes how a choice gets to a value.
    pub fn value<W: Ways>(
        &self,
        _: Type<W>,
        value: &str,
        is_sought: bool,
        is_found: bool,
        obstacle: Option<&str>,
    ) {
        if is_found {
            self.remark(format!("Find: `{value}` is found by a byte search"));
        }
        match obstacle {
            _ if W::AT_MOST_ONE => {}
            _ if is_sought => {
                self.remark(format!("Lookup: the collection itself looks `{value}` up"))
            }
            None => self
                .remark(format!("Join: `{value}` is looked up, once scans have paid for an index")),
            Some(_) if is_found => {}
            Some(obstacle) => {
                self.remark(format!("Scan: `{value}` is not looked up, since {obstacle}"))
            }
        }
    }
}

//! Printing values that may be long, deep or endless.

use alloc::{format, string::String};
use core::fmt::{self, Write};

/// How many bytes of a value are printed in search of the part to show. A term that shares its
/// subterms may be far longer in print than in memory.
const LONGEST_PRINT: usize = 64 << 20;

/// How many bytes of stack a `Debug` impl may use. A derived one recurses as deep as its value is.
const STACK_FOR_PRINTING: usize = 64 << 10;

/// Stops an impl that has written enough, or has recursed too far.
struct Limited {
    text: String,
    room: usize,
    stack_start: usize,
}

#[inline(never)]
fn stack_position() -> usize {
    let local = 0_u8;
    core::ptr::from_ref(core::hint::black_box(&local)).addr()
}

fn boundary_before(text: &str, at: usize) -> usize {
    if at >= text.len() {
        return text.len();
    }
    (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

impl Write for Limited {
    fn write_str(&mut self, part: &str) -> fmt::Result {
        let end = boundary_before(part, self.room);
        let fits =
            end == part.len() && stack_position().abs_diff(self.stack_start) < STACK_FOR_PRINTING;
        // Half of a number would mislead, so a part is left out whole, unless it is a long text.
        self.text.push_str(if fits || end > 32 { &part[..end] } else { "" });
        self.room -= end;
        if fits { Ok(()) } else { Err(fmt::Error) }
    }
}

/// The start of a value, of up to `room` bytes and an ellipsis.
pub fn excerpt(value: &dyn fmt::Debug, room: usize) -> String {
    let mut limited = Limited { text: String::new(), room, stack_start: stack_position() };
    if write!(limited, "{value:?}").is_err() {
        limited.text.push('…');
    }
    limited.text
}

/// All of a value, if that can be had.
pub fn printed(value: &dyn fmt::Debug) -> String {
    excerpt(value, LONGEST_PRINT)
}

/// Up to `room` bytes of a text from an offset on, with an ellipsis for each part that is left out.
pub fn window(text: &str, from: usize, room: usize) -> String {
    let (start, end) = (boundary_before(text, from), boundary_before(text, from + room));
    let [before, after] = [start > 0, end < text.len()].map(|is_cut| if is_cut { "…" } else { "" });
    format!("{before}{}{after}", &text[start..end])
}

/// The start and the end of a text.
pub fn both_ends(text: &str, room: usize) -> String {
    match text.len() <= room {
        true => text.into(),
        false => window(text, 0, room / 2) + &text[boundary_before(text, text.len() - room / 2)..],
    }
}

/// How many bytes two texts begin with alike.
pub fn common_prefix(left: &str, right: &str) -> usize {
    left.bytes().zip(right.bytes()).take_while(|(left, right)| left == right).count()
}

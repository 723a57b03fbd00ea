//! Exports pattern functions, and runs the hygiene cases in its own edition.

#[cfg(test)]
mod hygiene;

/// The gap that [`leap!`] looks for.
pub const GAP: i32 = 10;

patterns::pattern! {
    /// Two elements that are [`GAP`] apart.
    pub fn leap(low, rest) = [low & x, #(x + crate::GAP), rest @ ..];
    /// Two leaps.
    pub fn leaps(first, second) = crate::leap!(first, crate::leap!(second, _));
}

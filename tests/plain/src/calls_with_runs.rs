//! Generated calls whose patterns have runs.

mod calls;

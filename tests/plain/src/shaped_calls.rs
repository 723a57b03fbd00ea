//! Generated calls whose patterns have the shapes that the passes look for.

mod calls;

//! Generated calls with patterns of any shape.

mod calls;

//! Runs the code in the README and the manual as doctests.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Checks a failure message that the manual shows.
pub fn fails_with(assertion: impl FnOnce(), ending: &str) {
    let panic = catch_unwind(AssertUnwindSafe(assertion)).expect_err("the assertion passed");
    let message: Box<String> = panic.downcast().expect("the panic has no message");
    assert!(message.ends_with(ending.trim_start_matches('\n')), "{message}");
}

/// The published crate cannot include a page of the manual, so the table stands in both.
#[test]
fn the_reference_has_the_table_of_the_macros() {
    let reference = include_str!("../docs/patterns.md");
    for line in include_str!("../matcher-runtime/src/syntax.md").lines().skip(4) {
        assert!(reference.contains(line), "{line}");
    }
}

macro_rules! pages {
    ($($page:ident $path:literal)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $page {}
    )*};
}

pages! {
    readme "../README.md"
    guide "../docs/guide.md"
    patterns "../docs/patterns.md"
    testing "../docs/testing.md"
    matchers "../docs/matchers.md"
    terms "../docs/terms.md"
    search "../docs/search.md"
    internals "../docs/internals.md"
}

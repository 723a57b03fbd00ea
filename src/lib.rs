//! Runs the code in the README and the manual as doctests.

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
    matchers "../docs/matchers.md"
    terms "../docs/terms.md"
    search "../docs/search.md"
    internals "../docs/internals.md"
}

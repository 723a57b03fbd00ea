//! Each mistake's error, pinned. `TRYBUILD=overwrite cargo test --test ui` records them.

use std::process::Command;

/// The compiler that recorded the errors under `ui/rustc`, which are in its words.
const RECORDED_WITH: &str = "rustc 1.95.0 ";

#[test]
fn mistakes_get_their_errors() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/macros/*.rs");

    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let version = Command::new(rustc).arg("--version").output().unwrap().stdout;
    if version.starts_with(RECORDED_WITH.as_bytes()) {
        cases.compile_fail("tests/ui/rustc/*.rs");
    }
}

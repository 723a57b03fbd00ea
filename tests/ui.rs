//! Each mistake's error, pinned. `TRYBUILD=overwrite cargo test --test ui` records them.

#[test]
fn the_macros_say_what_to_write() {
    trybuild::TestCases::new().compile_fail("tests/ui/macros/*.rs");
}

#[test]
#[rustversion::attr(not(stable(1.95)), ignore = "these errors are in the words of Rust 1.95")]
fn type_errors_land_on_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/rustc/*.rs");
}

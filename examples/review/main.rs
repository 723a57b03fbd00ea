//! Finds mistakes in the source of a small language: `review FILE`. `syntax.rs` has the language.

#[path = "../common/cli.rs"]
mod cli;
mod parse;
mod syntax;

use std::collections::HashSet;
use std::io::Write;

use matcher_runtime::prelude::*;
use syntax::{Condition, Span, Stmt, StmtMatcher};

fn findings(program: &Stmt<'_>) -> Vec<(usize, String)> {
    let read: HashSet<&str> =
        match_all!(program as StmtMatcher { anywhere_expr(name(&name)) => name }).collect();
    // `#first` and `#value` ignore spans, and know that `a == b` is `b == a`.
    let mut found: Vec<_> = match_all!(program as StmtMatcher {
        anywhere(r#if([.., (first, _), .., (#first & Condition { span, .. }, _), ..], _))
            => (span.line, format!("this condition repeats that of line {}", first.span.line)),
        anywhere(Stmt::Assign { &name, span, .. }) if !read.contains(name)
            => (span.line, format!("`{name}` is assigned, but never read")),
        anywhere(assign(name, name(#name)) & Stmt::Assign { span, .. })
            => (span.line, format!("`{name}` is assigned to itself")),
    })
    .collect();
    found.sort();
    found
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let [path] = arguments else { return Err("usage: review FILE".into()) };
    let bytes = std::fs::read(path).map_err(|cause| format!("{path}: {cause}"))?;
    let program = parse::program(&bytes)
        .map_err(|(Span { line, column }, cause)| format!("{path}:{line}:{column}: {cause}"))?;
    for (line, finding) in findings(&program) {
        writeln!(out, "{path}:{line}: {finding}")?;
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn each_finding_has_its_line() {
    let review = |text: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        let path = file.path().to_str().unwrap();
        std::fs::write(path, text).unwrap();
        cli::output(run, &[path]).replace(path, "")
    };
    assert_eq!(
        review(
            "a = 1; b = 2;\nwhile a < 9 {\n if a + 1 == 2 { a = a; }\n else if a - 1 == 2 {}\n else if 2 == 1 + a {} else if 1 - a == 2 {}\n}"
        ),
        ":1: `b` is assigned, but never read\n:3: `a` is assigned to itself\n:5: this condition repeats that of line 3\n"
    );
    assert_eq!(review("a = 1;\r\n  print (a;"), "error: :2:11: expected `)`, found `;`");
    assert!(review(&format!("a = {};", "(".repeat(9999))).ends_with("more than 1000 deep"));
    let sum = |terms| review(&format!("print 1{};", " + 1".repeat(terms)));
    assert_eq!(sum(100_000), "");
    assert!(sum(100_001).ends_with("more than 100000 operators"));
}

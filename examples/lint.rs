//! Finds likely mistakes in Rust code, with patterns on syn's own types: `lint PATH…`.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/nesting.rs"]
mod nesting;

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use matcher_runtime::{Tree, prelude::*};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Arm, BinOp, Block, Expr, ExprAssign, ExprBinary, ExprBlock, ExprIf, ExprMatch, Stmt};

/// The parts of a file that the checks look at.
#[derive(Clone, Copy)]
enum Node<'a> {
    File(&'a syn::File),
    Block(&'a Block),
    Expr(&'a Expr),
}

/// The nearest blocks and expressions inside a node. Syn's visitor knows where they are.
fn children(node: Node<'_>) -> Vec<Node<'_>> {
    struct Nearest<'a>(Vec<Node<'a>>);

    impl<'a> Visit<'a> for Nearest<'a> {
        fn visit_block(&mut self, block: &'a Block) {
            self.0.push(Node::Block(block));
        }

        fn visit_expr(&mut self, expr: &'a Expr) {
            self.0.push(Node::Expr(expr));
        }
    }

    let mut nearest = Nearest(Vec::new());
    match node {
        Node::File(file) => visit::visit_file(&mut nearest, file),
        Node::Block(block) => visit::visit_block(&mut nearest, block),
        Node::Expr(expr) => visit::visit_expr(&mut nearest, expr),
    }
    nearest.0
}

/// Line numbers and messages.
type Findings = BTreeSet<(usize, &'static str)>;

fn line(node: &impl Spanned) -> usize {
    node.span().start().line
}

pattern! {
    fn assignment(to, from) = Stmt::Expr(Expr::Assign(ExprAssign { left: to, right: from, .. }), _);
    fn expression(p) = anywhere(Node::Expr(p));
}

fn findings(file: &syn::File) -> Findings {
    match_all!(Node::File(file) as Tree(children) {
        anywhere(Node::Block(Block { stmts: [.., assignment!(a, b), assignment!(#b, #a), ..], .. }))
            => (line(a), "`a = b; b = a;` does not swap"),

        expression!(Expr::Binary(ExprBinary { left, op: BinOp::Eq(_), right: #left, .. }))
            => (line(left), "both sides of `==` are the same"),

        expression!(Expr::If(ExprIf {
            if_token,
            then_branch,
            else_branch: Some((_, Expr::Block(ExprBlock { block: #then_branch, .. }))),
            ..
        })) => (line(if_token), "both branches of this `if` are the same"),

        // Another guard or `cfg` is a reason to repeat a pattern.
        expression!(Expr::Match(ExprMatch {
            arms: [
                .., Arm { pat, attrs, guard, .. },
                .., again @ Arm { pat: #pat, attrs: #attrs, .. }, ..
            ],
            ..
        })) if guard.is_none() || *guard == again.guard
            => (line(&again.pat), "an earlier arm has the same pattern"),
    })
    .collect()
}

fn check(path: &Path) -> Result<Findings, String> {
    let source =
        std::fs::read_to_string(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    // To syn a lone CR ends no line, so a comment would hide all that follows it.
    let source = cli::with_line_feeds(&source);
    // A first line such as `#!/bin/sh '` need not be made of tokens.
    let tokens = source.parse().or_else(|_| source.trim_start_matches(|c| c != '\n').parse());
    if let Some(span) = tokens.ok().and_then(nesting::too_deep) {
        let (line, limit) = (span.start().line, nesting::MAX_DEPTH);
        return Err(format!(
            "{}:{line}: this is nested or chained more than {limit} tokens deep",
            path.display()
        ));
    }
    let file = syn::parse_file(&source).map_err(|cause| {
        format!("{}:{}: cannot parse: {cause}", path.display(), cause.span().start().line)
    })?;
    Ok(findings(&file))
}

/// The path itself, or the `.rs` files under it.
fn sources(root: &str) -> impl Iterator<Item = Result<PathBuf, String>> {
    let is_source = |entry: &walkdir::DirEntry| {
        !entry.file_type().is_dir()
            && (entry.depth() == 0 || entry.path().extension() == Some("rs".as_ref()))
    };
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter();
    entries
        .filter(move |entry| entry.as_ref().map_or(true, is_source))
        .map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|cause| cause.to_string()))
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    if arguments.is_empty() {
        return Err("usage: lint PATH…".into());
    }
    let mut failures = Vec::new();
    for source in arguments.iter().flat_map(|root| sources(root)) {
        match source.and_then(|path| Ok((check(&path)?, path))) {
            Ok((findings, path)) => {
                for (line, message) in findings {
                    writeln!(out, "{}:{line}: {message}", path.display())?;
                }
            }
            Err(failure) => failures.push(failure),
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\nerror: ").into()) }
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn each_mistake_is_found_and_a_bad_file_stops_nothing() {
    let source = "fn f() {
        a = b; b = a;
        if x == x { g() } else { g() }
        match x { 1 if y => 0, 1 => 0, 2 => 0,
                  2 => 0 }
        a = b; b = c; if x == y { g() } else { h() }
    }";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rs"), "\nstruct 1;").unwrap();
    std::fs::write(folder.path().join("b.rs"), source).unwrap();
    let root = folder.path().to_str().unwrap();
    let expected = "\
        b.rs:2: `a = b; b = a;` does not swap\n\
        b.rs:3: both branches of this `if` are the same\n\
        b.rs:3: both sides of `==` are the same\n\
        b.rs:5: an earlier arm has the same pattern\n\
        error: a.rs:2: cannot parse: expected identifier";
    let prefix = format!("{root}{}", std::path::MAIN_SEPARATOR);
    assert_eq!(cli::output(run, &[root]).replace(&prefix, ""), expected);
}

#[test]
fn any_line_end_is_read_and_deep_code_is_refused() {
    let answer = |source: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, source).unwrap();
        cli::output(run, &[file.path().to_str().unwrap()])
    };
    assert!(
        answer("// note\rfn f() { x == x }").ends_with(":2: both sides of `==` are the same\n")
    );
    for (open, close) in [("(", ")"), ("-", ""), ("x + ", ""), ("|a, b| ", ""), ("x as A<B, ", ">")]
    {
        let source = format!("fn f() {{ {}x{} }}", open.repeat(20_000), close.repeat(20_000));
        assert!(answer(&source).ends_with("more than 5000 tokens deep"), "{open}");
    }
    assert_eq!(answer(&format!("fn f() {{ {}x{} }}", "(".repeat(4_900), ")".repeat(4_900))), "");
    assert_eq!(answer(&"fn f() {} const A: [u8; 2] = [1, 2];".repeat(2_000)), "");
}

//! Finds where the BLAS kernel TRMM applies in a product of matrices.
//!
//! `kernels 'M3^T M1 M3 M2' M3` takes the product, and then the triangular matrices.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;

use matcher_runtime::prelude::*;

#[derive(Matcher)]
enum Expr {
    Matrix {
        name: String,
        is_triangular: bool,
    },
    Transpose(Box<Expr>),
    #[matcher(associative)]
    Times(Box<Expr>, Box<Expr>),
}

pattern! {
    fn triangular(name) = matrix(name, true);
    /// Any matrix that is not transposed.
    fn plain(name) = matrix(name, _);
}

/// Each use of TRMM, with the number of factors before it.
fn uses_of_trmm(product: &Expr) -> impl Iterator<Item = (usize, String)> {
    match_all!(product as ExprMatcher {
        times([left @ .., triangular!(a), plain!(b), ..]) => (left.len(), format!("{a}·{b} as A·B")),
        times([left @ .., transpose(triangular!(a)), plain!(b), ..]) => (left.len(), format!("{a}ᵀ·{b} as Aᵀ·B")),
        times([left @ .., plain!(b), triangular!(a), ..]) => (left.len(), format!("{b}·{a} as B·A")),
        times([left @ .., plain!(b), transpose(triangular!(a)), ..]) => (left.len(), format!("{b}·{a}ᵀ as B·Aᵀ")),
    })
}

fn factor(word: &str, triangular: &[&str]) -> Result<Expr, String> {
    match_first!(word {
        [inner @ ..(1..), '^', 'T'] | [inner @ ..(1..), 'ᵀ' | '\''] => {
            Ok(Expr::Transpose(Box::new(factor(inner, triangular)?)))
        }
        ![.., !(?char::is_alphanumeric | '_'), ..] => {
            Ok(Expr::Matrix { name: word.into(), is_triangular: triangular.contains(&word) })
        }
        else => Err(format!("`{word}` is not a factor; write a name such as `M1`, or `M1^T`")),
    })
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let (written, triangular) = arguments.split_first().unwrap_or((&"M3ᵀ·M1·M3·M2", &["M3"]));
    let words = written.split([' ', '*', '·']).filter(|word| !word.is_empty());
    let factors: Vec<Expr> =
        words.map(|word| factor(word, triangular)).collect::<Result<_, _>>()?;
    let product = ExprMatcher::build_times(factors).ok_or("usage: kernels PRODUCT TRIANGULAR…")?;
    if let Some(unknown) = match_first!((triangular, &product) as (List(Eql), ExprMatcher) {
        ([.., name, ..], !anywhere(matrix(#name, _))) => name,
    }) {
        return Err(format!("`{unknown}` is not in the product").into());
    }
    let uses: Vec<_> = uses_of_trmm(&product).collect();
    writeln!(out, "matches of TRMM in {written}: {}", uses.len())?;
    for (before, kernel) in uses {
        writeln!(out, "{kernel}, at factor {}", before + 1)?;
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn each_form_of_the_kernel_is_found() {
    let expected = "\
matches of TRMM in M3ᵀ·M1·M3·M2: 3
M3·M2 as A·B, at factor 3
M3ᵀ·M1 as Aᵀ·B, at factor 1
M1·M3 as B·A, at factor 2
";
    assert_eq!(cli::output(run, &[]), expected);
    assert!(cli::output(run, &["X * L^T * Y'", "L"]).ends_with(": 1\nX·Lᵀ as B·Aᵀ, at factor 1\n"));
    assert_eq!(cli::output(run, &["X Y", "L"]), "error: `L` is not in the product");
    assert!(cli::output(run, &["X+Y"]).starts_with("error: `X+Y` is not a factor"));
}

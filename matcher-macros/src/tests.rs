//! On any input the macros give code or an error: they never panic or hang.

use fastrand::Rng;
use proc_macro2::TokenStream;

use crate::samples::{SAMPLES, expand, expand_mutated, tokens};

#[test]
fn mutated_input_gives_code_or_an_error() {
    let mut rng = Rng::with_seed(1);
    let inputs = SAMPLES.iter().cycle().take(6000);
    let expanded = inputs
        .filter(|(name, input)| expand_mutated((name, tokens(input)), &mut rng).is_ok())
        .count();
    assert!((500..5500).contains(&expanded), "{expanded} inputs expanded");
}

#[test]
fn the_samples_expand_to_rust() {
    for &(name, input) in SAMPLES {
        let expansion = expand(name, &tokens(input)).unwrap();
        syn::parse2::<syn::Block>(quote::quote!({ #expansion })).unwrap();
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let error = |pattern: String| {
        expand("all", &tokens(&format!("t {{ {pattern} => 0 }}"))).unwrap_err().to_string()
    };
    let nested =
        |open: &str, close: &str, depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    assert!(error(nested("[", "]", 65)).contains("at most 64 deep"));
    assert!(error(nested("!", "", 65)).contains("at most 64 deep"));
    assert!(error(nested("(", ")", 1000)).contains("128 brackets"));
    assert!(error(format!("#({})", nested("-", "", 5000))).contains("512 operators"));
    assert!(error(format!("[{}]", "_, ".repeat(5000))).contains("1024 parts"));
}

/// The runtime's functions and probes that an expansion calls, and a new line for each reduction.
fn outline(expansion: &TokenStream) -> String {
    let (text, mut outline) = (expansion.to_string().replace(' ', ""), String::new());
    for after in text.split("__m::").skip(1) {
        let is_in_path = |c: &char| c.is_alphanumeric() || "_:".contains(*c);
        let path: String = after.chars().take_while(is_in_path).collect();
        let path = path.trim_end_matches(':');
        if path.starts_with("probe::") {
            outline += &format!(" {path}");
        } else if path.starts_with(char::is_lowercase) && path != "bool" || path == "Chain" {
            outline += &format!("\n{path}");
        }
    }
    outline.trim().into()
}

#[test]
fn the_manual_shows_the_true_expansion() {
    let page = std::fs::read_to_string("../docs/internals.md").unwrap();
    let (_, example) = page.split_once("let found = match_all!(").unwrap();
    let input = tokens(example.split_once(");\n").unwrap().0);
    let outline = outline(&expand("all", &input).unwrap());
    assert!(page.contains(&format!("```text\n{outline}\n```")), "the expansion is now:\n{outline}");
}

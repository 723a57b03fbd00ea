//! On any input the macros give code or an error: they never panic or hang.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::{derive, expand_call, function};

const CALLS: &[&str] = &[
    "&xs as Multiset(Eql) { [&x, #(x + 1), rest @ ..(1..) if ok(rest), ..] => x, else => 0 }",
    "move (a, b) { ([x, continue @ ..], [#x, continue @ ..]) then !([y, ..], [#y, ..]) => { x } }",
    "t { loop { Tree::Node { value: x[], next: Some(continue), .. } | (x[], continue) } then _ => x }",
    "t { for (i, _) in 0..n { [.., later(#i) | -1..=5, twin!(q[], continue) @ ..] } then [] => q }",
    "t { add([?f, ?(|n| g(n)), \"s\" as M::<T>::new(1), #[1, 2] @ ..]) if let Some(z) = y && z => z }",
    "t { a(0) => 0, a(1) => 1, a(b(x), #x) => 2, A(B) => 3, (1, _) => 4, (2, 1..) => 5, [1] => 6,
         [1, 2] => 7, a(2) => 8, A(C { d }) => 9, b() => 10, _ => 11 }",
];
const FUNCTIONS: &str =
    "#[doc = \"x\"] pub fn f(p, q) = [p & x, #x, crate::g!(q) @ ..]; fn g() = _";
const TYPES: &str = "#[matcher(crate = a::b)] pub enum E<'a, T: X = u8> where Self: Y { A, If { x: Option<Rc<Self>> },
    #[matcher(associative, commutative)] Add(Box<E<'a, T>>, Box<Self>), W(#[matcher(with = List(M::new(1)))] Vec<T>) }";
const WORDS: &str =
    "_ x y X r#if self crate later continue then loop for in if let as else move mut 1 1.5 'c' 'a
    .. ..= ... # ? ! & && | @ , ; : :: = => -> - + $ < > . () [] {} (x) [..] twin";

fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap()
}

fn call(mode: &str, input: &TokenStream) -> syn::Result<TokenStream> {
    let known = tokens("\"twin\" id (p, rest) { [p & x, #x, rest @ ..] }");
    let mode = tokens(mode);
    expand_call(quote!(runtime #mode [#known] #input))
}

fn mutate(stream: TokenStream, rarity: usize, words: &[TokenStream], rng: &mut Rng) -> TokenStream {
    let mut mutated = TokenStream::new();
    for mut tree in stream {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), mutate(group.stream(), rarity, words, rng)).into();
        }
        let word = &words[rng.usize(..words.len())];
        let delimiters = [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::None];
        mutated.extend(match rng.usize(..5 * rarity) {
            0 => quote!(),
            1 => quote!(#word),
            2 => quote!(#word #tree),
            3 => quote!(#tree #tree),
            4 => TokenTree::from(Group::new(delimiters[rng.usize(..3)], tree.into())).into(),
            _ => tree.into(),
        });
    }
    mutated
}

#[test]
fn mutated_input_gives_code_or_an_error() {
    let words: Vec<_> = WORDS.split_whitespace().map(tokens).collect();
    let (mut rng, mut expanded) = (Rng::with_seed(1), 0);
    for round in 0..6000 {
        // The commonest mutations leave a random stream.
        let rarity = [1, 10, 40][rng.usize(..3)];
        let mode = ["first", "all", "trace", "parallel"][rng.usize(..4)];
        let mut input = |seed| mutate(tokens(seed), rarity, &words, &mut rng);
        let outcome = match round % 8 {
            6 => function::define(input(FUNCTIONS)),
            7 => derive::expand(input(TYPES)),
            seed => call(mode, &input(CALLS[seed])),
        };
        expanded += usize::from(outcome.is_ok());
    }
    assert!((500..5500).contains(&expanded), "{expanded} inputs expanded");
}

#[test]
fn the_seeds_expand_to_rust() {
    for seed in CALLS {
        syn::parse2::<syn::Expr>(call("first", &tokens(seed)).unwrap()).unwrap();
    }
    syn::parse2::<syn::File>(function::define(tokens(FUNCTIONS)).unwrap()).unwrap();
    syn::parse2::<syn::File>(derive::expand(tokens(TYPES)).unwrap()).unwrap();
}

#[test]
fn input_past_a_limit_is_refused() {
    let error = |pattern: String| {
        call("all", &tokens(&format!("t {{ {pattern} => 0 }}"))).unwrap_err().to_string()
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
    let outline = outline(&call("all", &input).unwrap());
    assert!(page.contains(&format!("```text\n{outline}\n```")), "the expansion is now:\n{outline}");
}

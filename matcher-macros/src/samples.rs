//! Inputs that show all the syntax, and random changes to them. The tests and the fuzzer share them.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::{derive, expand_call, function};

/// Each with the macro that takes it.
pub const SAMPLES: &[(&str, &str)] = &[
    ("first", "&xs as Multiset(Eql) { [&x, #(x + 1), rest @ ..(1..) if ok(rest), ..] => x, else => 0 }"),
    ("all", "move (a, b) { ([x, continue @ ..], [#x, continue @ ..]) then !([y, ..], [#y, ..]) => { x } }"),
    ("trace", "t { loop { Tree::Node { value: x[], next: Some(continue), .. } | (x[], continue) } then _ => x }"),
    ("parallel", "t { for (i, _) in 0..n { [.., later(#i) | -1..=5, twin!(q[], continue) @ ..] } then [] => q }"),
    ("all", "t { add([?f, ?(|n| g(n)), \"s\" as M::<T>::new(1), #[1, 2] @ ..]) if let Some(z) = y && z => z }"),
    ("first", "t { a(0) => 0, a(1) => 1, a(b(x), #x) => 2, A(B) => 3, (1, _) => 4, (2, 1..) => 5, [1] => 6,
         [1, 2] => 7, a(2) => 8, A(C { d }) => 9, b() => 10, _ => 11 }"),
    ("all", "t { #[allow(unused)] [.., A(mut x) at i, \"ab\" @ .. at span, &p = &80 if p > 0, ![.., B { k: #x }, ..] @ ..] => i }"),
    ("all", "t { [w @ ('a' | 'b')+ at s, (!#w)*?, ({ x[], .. } | { 1.. once })*(2..=4), { y }?, z after #z if z, ?f?] => w }"),
    ("scan", "move t as List(M) { d @ '0'..='9'+ => d, #[1, 2]+ once => 0, { (a after b if a < b)+, 1 } at s => s, else c at i => c }"),
    ("assert_match", "&t as J, { \"a\": x, #x: [{ -1: _ }+, { .. }], #(f(x)): !{} if g(x), .. } | &{ 1: [.., x, _, ..] }"),
    ("is_match", "&t as List(Eql), [.., 'a', .., ref x, .., #x, ..] if f(x)"),
    ("assert_match", "&t, [x, ?odd, #x, ..] => x, \"of {}\", t"),
    ("take", "t as Multiset(Eql) { [A(B { x, .. }) | C(x), (y, &n), rest @ ..] => (x, y, n, rest), else all => all }"),
    ("rules", "move E<T> as M { add([neg(x), #x @ .., rest @ ..]) => add([f(#(g(x)), x, x), rest @ ..]),
         x @ f(g(y), _) if h(y) => f(some((y, 1)), k(none(), [#x @ ..])), k() => f(k(), \"s\") }"),
    ("pattern", "#[doc = \"x\"] pub fn f(p, q) = [p & x, #x, crate::g!(q) @ ..]; fn g() = _"),
    ("derive", "#[matcher(crate = a::b)] pub enum E<'a, T: X = u8> where Self: Y { A, If { x: Option<Rc<Self>> },
         #[matcher(associative, commutative)] Add(Box<E<'a, T>>, Box<Self>), W(#[matcher(with = List(M::new(1)))] Vec<T>) }"),
    ("derive", "#[matcher(family(E, S))] enum E { #[matcher(identity = E::N(1))] P(Box<E>, Rc<E>), N(u8, #[matcher(ignore)] Span),
         B(#[matcher(commutative_if = p::q)] Op, Box<S>, Box<S>), R(#[matcher(subterms)] BTreeMap<K, (u8, [S; 2])>) }"),
    ("derive", "#[matcher(id = Id)] enum N { #[matcher(associative)] C(Vec<Id>), O(Option<Id>, Id) }"),
];

const MACROS: &str = "first all scan trace parallel is_match assert_match take rules";
const WORDS: &str = "_ x y X r#if self crate later continue then loop for in if let as else move mut ref at once after rest some
    1 1.5 'c' 'a .. ..= ... # ? ! & && | @ , ; : :: = => -> - + * $ < > . () [] {} (x) [..] twin
    subterms ignore identity commutative associative Self";

pub fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap()
}

pub fn expand(name: &str, input: &TokenStream) -> syn::Result<TokenStream> {
    let known = tokens("\"twin\" id (p, rest) { [p & x, #x, rest @ ..] }");
    match (name, tokens(name)) {
        ("pattern", _) => function::define(input.clone()),
        ("derive", _) => derive::expand(input.clone()),
        (_, name) => expand_call(quote!(runtime #name [#known] #input)),
    }
}

/// Expands a changed input, now and then by another macro than its own.
pub fn expand_mutated(
    (name, input): (&str, TokenStream),
    rng: &mut Rng,
) -> syn::Result<TokenStream> {
    let words: Vec<_> = WORDS.split_whitespace().map(tokens).collect();
    // The commonest mutations leave a random stream.
    let rarity = [1, 10, 40, 1_000][rng.usize(..4)];
    let name = MACROS.split(' ').nth(rng.usize(..24)).unwrap_or(name);
    expand(name, &mutate(input, rarity, &words, rng))
}

/// Eight bytes choose a sample and the changes to it. Any text after them goes into the sample, at a place that they choose too.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    let Some((&[sample, place, ref seed @ ..], text)) = bytes.split_first_chunk::<8>() else {
        return;
    };
    let (name, sample) = SAMPLES[usize::from(sample) % SAMPLES.len()];
    let (before, after) = sample.split_at(usize::from(place).min(sample.len()));
    if let Ok(input) = format!("{before}{}{after}", String::from_utf8_lossy(text)).parse() {
        let seed = seed.iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte));
        drop(expand_mutated((name, input), &mut Rng::with_seed(seed)));
    }
}

fn mutate(stream: TokenStream, rarity: usize, words: &[TokenStream], rng: &mut Rng) -> TokenStream {
    let mut mutated = TokenStream::new();
    for mut tree in stream {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), mutate(group.stream(), rarity, words, rng)).into();
        }
        let word = &words[rng.usize(..words.len())];
        let delimiters =
            [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace, Delimiter::None];
        mutated.extend(match rng.usize(..5 * rarity) {
            0 => quote!(),
            1 => quote!(#word),
            2 => quote!(#word #tree),
            3 => quote!(#tree #tree),
            4 => {
                TokenTree::from(Group::new(delimiters[rng.usize(..delimiters.len())], tree.into()))
                    .into()
            }
            _ => tree.into(),
        });
    }
    mutated
}

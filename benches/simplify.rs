//! Our side of `peers.py`. Reads a term as JSON, and prints the seconds that
//! rewriting takes and the normal form.

use std::rc::Rc;
use std::time::Instant;

use matcher_runtime::{Matcher, Rules, match_first, rules};
use serde_json::{Value, json};

#[derive(Clone, Matcher)]
enum Expr {
    Zero,
    Var(u64),
    Neg(Rc<Expr>),
    Pow(Rc<Expr>, u64),
    #[matcher(associative, commutative, identity = Expr::Zero)]
    Add(Vec<Expr>),
    #[matcher(associative, commutative)]
    Mul(Vec<Expr>),
}

fn simplify() -> impl Rules<Expr> {
    rules!(ExprMatcher {
        add([neg(x), #x, rest @ ..]) => add([rest @ ..]),
        mul([pow(x, m), pow(#x, n), rest @ ..]) => mul([pow(x, #(m + n)), rest @ ..]),
    })
}

fn read(term: &Value) -> Expr {
    match_first!(term {
        Value::Array(["var", n]) => Expr::Var(n.as_u64().expect("a number")),
        Value::Array(["neg", x]) => Expr::Neg(Rc::new(read(x))),
        Value::Array(["pow", x, n]) => Expr::Pow(Rc::new(read(x)), n.as_u64().expect("a number")),
        Value::Array(["add", all @ ..]) => Expr::Add(all.iter().map(read).collect()),
        Value::Array(["mul", all @ ..]) => Expr::Mul(all.iter().map(read).collect()),
        else => panic!("{term} is not a term"),
    })
}

fn write(expr: &Expr) -> Value {
    let node =
        |head, all: &[Expr]| [json!(head)].into_iter().chain(all.iter().map(write)).collect();
    match expr {
        Expr::Zero => json!(["zero"]),
        Expr::Var(n) => json!(["var", n]),
        Expr::Neg(x) => json!(["neg", write(x)]),
        Expr::Pow(x, n) => json!(["pow", write(x), n]),
        Expr::Add(all) => node("add", all),
        Expr::Mul(all) => node("mul", all),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let term = read(&serde_json::from_reader(std::io::stdin().lock())?);
    let start = Instant::now();
    let normal = simplify().normalize(term, usize::MAX)?;
    let seconds = start.elapsed().as_secs_f64();
    println!("{}", json!([seconds, write(&normal)]));
    Ok(())
}

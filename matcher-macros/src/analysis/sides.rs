//! Reads a guard as comparisons: `if a.t < b.t && a.id == b.id` has two parts, and one has two sides.

use quote::ToTokens;
use syn::{BinOp, Expr, UnOp};

use crate::mentions::Mentions;
use crate::steps::{Effect, Expression, Slots, Step, Test};

fn bare(expression: &Expr) -> &Expr {
    match expression {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
            bare(expr)
        }
        other => other,
    }
}

fn operands(whole: &Expression, is_wanted: fn(&BinOp) -> bool) -> Option<[Expression; 2]> {
    let parsed = syn::parse2(whole.tokens.clone()).ok()?;
    let Expr::Binary(syn::ExprBinary { left, op, right, .. }) = bare(&parsed) else { return None };
    is_wanted(op).then(|| [part(whole, left), part(whole, right)])
}

fn part(whole: &Expression, part: &Expr) -> Expression {
    let (tokens, mut variables) = (bare(part).to_token_stream(), whole.variables.clone());
    let mentions = Mentions::of(&tokens);
    variables.retain(|(name, _)| mentions.has(name));
    Expression { tokens, variables }
}

/// The expressions of a tuple.
pub fn components(whole: &Expression) -> Option<Vec<Expression>> {
    let parsed = syn::parse2(whole.tokens.clone()).ok()?;
    let Expr::Tuple(tuple) = bare(&parsed) else { return None };
    Some(tuple.elems.iter().map(|element| part(whole, element)).collect())
}

fn all_operands(whole: &Expression, is_wanted: fn(&BinOp) -> bool) -> Vec<Expression> {
    match operands(whole, is_wanted) {
        Some(both) => both.iter().flat_map(|part| all_operands(part, is_wanted)).collect(),
        None => vec![whole.clone()],
    }
}

/// The conditions that `&&` joins.
pub fn conjuncts(condition: &Expression) -> Vec<Expression> {
    all_operands(condition, |op| matches!(op, BinOp::And(_)))
}

/// The same, but those that read one of these slots stay together.
pub fn conjuncts_apart(condition: &Expression, slots: &Slots) -> Vec<Expression> {
    let mut parts = Vec::<Expression>::new();
    for Expression { mut tokens, mut variables } in conjuncts(condition) {
        let shares = |part: &Expression| {
            part.variables.iter().any(|it| slots.contains(&it.1) && variables.contains(it))
        };
        let first = parts.iter().position(shares).unwrap_or(parts.len());
        for Expression { tokens: earlier, variables: more } in parts.drain(first..).rev() {
            tokens = code!((#earlier) && (#tokens));
            variables.retain(|variable| !more.contains(variable));
            variables.extend(more);
        }
        parts.push(Expression { tokens, variables });
    }
    parts
}

/// The conditions that `||` joins.
pub fn disjuncts(condition: &Expression) -> Vec<Expression> {
    all_operands(condition, |op| matches!(op, BinOp::Or(_)))
}

/// A guard as one step for each condition that `split` finds in it. None for any other step.
pub fn split_guard(
    step: &Step,
    split: impl Fn(&Expression) -> Vec<Expression>,
) -> Option<Vec<Step>> {
    let &Test::Guard { ref condition, is_on_arm, is_written } = step.test()? else { return None };
    let span = step.action()?.span;
    let guard =
        |condition| Step::act(Effect::Test(Test::Guard { condition, is_on_arm, is_written }), span);
    Some(split(condition).into_iter().map(guard).collect())
}

/// The two sides of an `==`.
pub fn compared(condition: &Expression) -> Option<[Expression; 2]> {
    operands(condition, |op| matches!(op, BinOp::Eq(_)))
}

/// Whether it only names values and their fields, perhaps in a tuple or a `Some`. It then runs no code but a `Deref`, as a pattern does.
pub fn is_path(expression: &Expression) -> bool {
    fn is_path(expression: &Expr) -> bool {
        match bare(expression) {
            Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Reference(syn::ExprReference { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: inner, .. }) => is_path(inner),
            Expr::Tuple(tuple) => tuple.elems.iter().all(is_path),
            Expr::Call(syn::ExprCall { func, args, .. }) => {
                matches!(&**func, Expr::Path(name) if name.path.is_ident("Some"))
                    && args.iter().all(is_path)
            }
            other => matches!(other, Expr::Path(_) | Expr::Lit(_)),
        }
    }
    expression.is_inert()
        || syn::parse2(expression.tokens.clone()).is_ok_and(|parsed| is_path(&parsed))
}

/// Whether it may be a field of a packed struct, which `==` can compare, and `&` cannot borrow.
pub fn may_be_packed(expression: &Expression) -> bool {
    fn may_be_packed(expression: &Expr) -> bool {
        match bare(expression) {
            Expr::Index(index) => may_be_packed(&index.expr),
            other => matches!(other, Expr::Field(_)),
        }
    }
    syn::parse2(expression.tokens.clone()).is_ok_and(|parsed| may_be_packed(&parsed))
}

/// The `a` and the `0` of `a.0`.
pub fn numbered_field(expression: &Expression) -> Option<(syn::ExprPath, syn::Index)> {
    let parsed = syn::parse2(expression.tokens.clone()).ok()?;
    let Expr::Field(field) = bare(&parsed) else { return None };
    match (bare(&field.base), &field.member) {
        (Expr::Path(name), syn::Member::Unnamed(number)) => Some((name.clone(), number.clone())),
        _ => None,
    }
}

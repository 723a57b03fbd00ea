//! A run that gives an element back is followed by that element. If the next item of the pattern fits
//! none that the run takes, only the longest run can match:
//!
//! ```text
//! ['0'..='9'+, ';', …]    no digit is a `;`, so no digit is given back
//! ```

use proc_macro2::TokenStream;
use syn::{Expr, Lit, RangeLimits, UnOp};

use crate::steps::{Slot, Step, Test, Value};

/// Whether the element `next` must be, by the steps `later`, one that a run's `body` rejects.
pub fn is_next_rejected(body: &[Step], next: Slot, later: &[Step]) -> Option<bool> {
    let [_, Step::Choose(take), fits, _] = body else { return None };
    let taken = Class::of_step(fits, take.parts[0])?;
    let next = Class::of_step(later.iter().find(|step| step.can_fail())?, next)?;

    // Neither class changes between two of these numbers.
    let mut starts = [i128::MIN].into_iter().chain(taken.edges()).chain(next.edges());
    Some(!starts.any(|number| taken.contains(number) && next.contains(number)))
}

/// The integers, bytes or characters that a test of literals accepts.
enum Class {
    Between(i128, i128),
    Any { classes: Vec<Class>, is_negated: bool },
}

impl Class {
    fn of_step(step: &Step, element: Slot) -> Option<Self> {
        let only = |block: &Vec<Step>| match block.as_slice() {
            [step] => Self::of_step(step, element),
            _ => None,
        };
        match step {
            Step::Or(_) | Step::Not(_) => Some(Self::Any {
                classes: step.blocks().iter().map(only).collect::<Option<_>>()?,
                is_negated: matches!(step, Step::Not(_)),
            }),
            _ => Self::of_test(step.test()?, element),
        }
    }

    fn of_test(test: &Test, element: Slot) -> Option<Self> {
        let parse = |tokens: &TokenStream| syn::parse2::<Expr>(tokens.clone()).ok();
        match test {
            Test::Equals { atom, value: Value::Literal(literal), .. } if *atom == element => {
                let number = number(&parse(literal)?)?;
                Some(Self::Between(number, number))
            }
            Test::InRange { atom, range } if *atom == element => {
                let Expr::Range(range) = parse(range)? else { return None };
                let first = range.start.map_or(Some(i128::MIN), |start| number(&start))?;
                let last = match (range.end, range.limits) {
                    (None, _) => i128::MAX,
                    (Some(end), RangeLimits::Closed(_)) => number(&end)?,
                    (Some(end), RangeLimits::HalfOpen(_)) => number(&end)? - 1,
                };
                Some(Self::Between(first, last))
            }
            Test::Any { tests, is_negated } => {
                let classes = tests.iter().map(|(test, _)| Self::of_test(test, element));
                Some(Self::Any {
                    classes: classes.collect::<Option<_>>()?,
                    is_negated: *is_negated,
                })
            }
            _ => None,
        }
    }

    fn contains(&self, number: i128) -> bool {
        match self {
            Self::Between(first, last) => (*first..=*last).contains(&number),
            Self::Any { classes, is_negated } => {
                classes.iter().any(|class| class.contains(number)) != *is_negated
            }
        }
    }

    /// The numbers at which `contains` may change.
    fn edges(&self) -> Vec<i128> {
        match self {
            Self::Between(first, last) => vec![*first, last.saturating_add(1)],
            Self::Any { classes, .. } => classes.iter().flat_map(Self::edges).collect(),
        }
    }
}

fn number(literal: &Expr) -> Option<i128> {
    match literal {
        Expr::Lit(syn::ExprLit { lit, .. }) => match lit {
            Lit::Char(character) => Some(u32::from(character.value()).into()),
            Lit::Byte(byte) => Some(byte.value().into()),
            // `1f32` is such a token too, but between two floats there are others.
            Lit::Int(int) if !int.suffix().starts_with('f') => {
                int.base10_parse::<u64>().ok().map(i128::from)
            }
            _ => None,
        },
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => Some(-number(expr)?),
        Expr::Group(group) => number(&group.expr),
        _ => None,
    }
}

//! The exact value of a number, so that `1`, `1.0` and `10e-1` are equal and have one hash.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;

use serde_json::Number;

use crate::matchers::Digester;

/// A number, in a form that is the same for all its spellings.
pub(super) enum Exact {
    /// Each integer of up to 64 bits and a sign.
    Integer(i128),
    Float(f64),
    /// Any other number that is given by its digits, with the nearest `f64`.
    Digits(Decimal, f64),
}

/// Digits with no zero at either end, times a power of ten.
#[derive(PartialEq)]
pub(super) struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i128,
}

impl Decimal {
    fn parse(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole.trim_start_matches('-'), fraction].concat();
        let significant = digits.trim_end_matches('0');
        let shift = (digits.len() - significant.len()) as i128 - fraction.len() as i128;
        Self {
            is_negative: text.starts_with('-'),
            digits: significant.trim_start_matches('0').into(),
            exponent: exponent.parse().unwrap_or(i128::MAX).saturating_add(shift),
        }
    }

    fn as_integer(&self) -> Option<i128> {
        if self.digits.is_empty() {
            return Some(0);
        }
        let power = 10_u64.checked_pow(self.exponent.try_into().ok()?)?;
        let size = i128::from(self.digits.parse::<u64>().ok()?.checked_mul(power)?);
        Some(if self.is_negative { -size } else { size })
    }
}

impl Exact {
    /// With the feature `arbitrary_precision` of serde_json, a `Number` is the text that was parsed.
    const NUMBERS_ARE_TEXT: bool = core::mem::needs_drop::<Number>();

    #[inline]
    pub(super) fn of(number: &Number) -> Self {
        let integer = number.as_i64().map(i128::from).or_else(|| number.as_u64().map(i128::from));
        match (integer, Self::NUMBERS_ARE_TEXT) {
            (Some(integer), _) => Self::Integer(integer),
            (None, false) => Self::of_float(number.as_f64().unwrap_or(f64::NAN)),
            (None, true) => Self::of_digits(number),
        }
    }

    #[inline]
    pub(super) fn of_integer<N: Copy + fmt::Display + TryInto<i128>>(integer: N) -> Self {
        let short = integer.try_into().ok().filter(|short| short.unsigned_abs() <= u64::MAX.into());
        short.map_or_else(|| Self::of_digits(&integer), Self::Integer)
    }

    #[inline]
    pub(super) fn of_float(float: f64) -> Self {
        let integer = float as i128;
        let is_short = integer as f64 == float && integer.unsigned_abs() <= u64::MAX.into();
        if is_short { Self::Integer(integer) } else { Self::Float(float) }
    }

    #[cold]
    fn of_digits(number: &dyn fmt::Display) -> Self {
        let text = number.to_string();
        let decimal = Decimal::parse(&text);
        decimal
            .as_integer()
            .map_or_else(|| Self::Digits(decimal, text.parse().unwrap_or(f64::NAN)), Self::Integer)
    }

    #[inline]
    pub(super) fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(ours), Self::Integer(theirs)) => ours == theirs,
            (Self::Float(ours), Self::Float(theirs)) => ours == theirs,
            (Self::Digits(ours, _), Self::Digits(theirs, _)) => ours == theirs,
            // The literal `0.1` must equal the text "0.1", so a float also stands for its shortest
            // spelling. The exact value of a float has at most 767 digits.
            (Self::Float(float), Self::Digits(decimal, nearest))
            | (Self::Digits(decimal, nearest), Self::Float(float)) => {
                float == nearest
                    && [format!("{float:e}"), format!("{float:.767e}")]
                        .iter()
                        .any(|text| Decimal::parse(text) == *decimal)
            }
            _ => false,
        }
    }

    #[inline]
    pub(super) fn hash(&self, path: u64, digester: &Digester) -> u64 {
        match self {
            Self::Integer(integer) => digester.of((path, *integer as u64)),
            Self::Float(float) | Self::Digits(_, float) => digester.of((path, float.to_bits())),
        }
    }
}

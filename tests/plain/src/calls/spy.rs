//! The user's code in the generated patterns: expressions and a constructor.
//! Each records its place and its inputs.

use std::cell::RefCell;
use std::collections::BTreeSet;

use matcher_runtime::prelude::*;

use super::input::Key;

pub type Calls = BTreeSet<(usize, [usize; 2])>;

thread_local! {
    static CALLS: RefCell<Calls> = const { RefCell::new(Calls::new()) };
}

/// The result of some work, and the calls that it made.
pub fn watch<T>(work: impl FnOnce() -> T) -> (T, Calls) {
    CALLS.take();
    (work(), CALLS.take())
}

fn record(site: usize, inputs: [usize; 2]) {
    CALLS.with_borrow_mut(|calls| calls.insert((site, inputs)));
}

pub trait Scalar: Copy {
    type Value;

    fn number(self) -> u8;
    fn from_number(number: u8) -> Self::Value;

    /// Tells equal elements apart, where a variable can.
    fn identity(self) -> usize {
        self.number().into()
    }
}

impl Scalar for u8 {
    type Value = u8;

    fn number(self) -> u8 {
        self
    }

    fn from_number(number: u8) -> u8 {
        number
    }
}

impl<S: Scalar> Scalar for &S {
    type Value = S::Value;

    fn number(self) -> u8 {
        S::number(*self)
    }

    fn from_number(number: u8) -> S::Value {
        S::from_number(number)
    }

    fn identity(self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

impl Scalar for Key {
    type Value = Key;

    fn number(self) -> u8 {
        self.0
    }

    fn from_number(number: u8) -> Key {
        Key(number)
    }
}

impl Scalar for char {
    type Value = char;

    fn number(self) -> u8 {
        self as u8
    }

    fn from_number(number: u8) -> char {
        number.into()
    }
}

fn read(site: usize, input: impl Scalar) -> u8 {
    record(site, [input.identity(), 0]);
    input.number()
}

pub fn successor<S: Scalar>(site: usize, input: S) -> S::Value {
    S::from_number(read(site, input).wrapping_add(1))
}

pub fn is_even(site: usize, input: impl Scalar) -> bool {
    read(site, input).is_multiple_of(2)
}

pub fn halved(site: usize, input: impl Scalar) -> Option<u8> {
    is_even(site, input).then(|| input.number() / 2)
}

pub fn length(site: usize, input: impl Scalar) -> usize {
    usize::from(read(site, input) % 3)
}

pub fn related(site: usize, left: impl Scalar, right: impl Scalar) -> bool {
    record(site, [left.identity(), right.identity()]);
    !(usize::from(left.number()) * 2 + usize::from(right.number()) * 3 + site).is_multiple_of(3)
}

/// Numbers are equal if both are odd, or both even.
#[derive(Clone, Copy, Debug)]
pub struct Parity;

impl Parity {
    pub fn half(self, target: impl Scalar) -> Option<((Eql, u8),)> {
        Some(((Eql, halved(0, target)?),))
    }
}

impl Equals<u8> for Parity {
    fn equals(&self, target: &u8, value: &u8) -> bool {
        target % 2 == value % 2
    }
}

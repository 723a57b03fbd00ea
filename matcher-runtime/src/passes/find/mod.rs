//! Find: a gap in text or bytes jumps to the value after it, by a byte search.

mod haystack;

use core::marker::PhantomData;

use self::haystack::{Haystack, Units, pass_to};
use super::Mode;
use crate::collections::ELEMENTS_A_LOOKUP;
use crate::engine::{PullLimit, PullState};
use crate::ladder::ladder;
use crate::matchers::Scalar;

/// A byte search counts as 2⁴ times as quick as a scan, when an index is weighed against it.
const BYTE_SEARCH_SPEEDUP_LOG2: u32 = 4;

ladder! {
    @rungs
    InBytes,
    OneByOne
}

/// Can these ways search for this value?
#[inline]
pub fn finding<W, V: ?Sized>(_: &W, _: &V) -> InBytes<(W, PhantomData<V>)> {
    InBytes(PhantomData)
}

/// A budget and a fair search count each way, so only an unlimited scan jumps.
#[cfg_attr(not(debug_assertions), inline)]
fn jump<U: Scalar, W: Haystack<U>>(
    ways: &mut W,
    needle: Option<&[u8]>,
    (pull_state, mode): (&mut PullState, impl Mode),
) {
    if ways.bytes().is_some() && needle.is_some() {
        pull_state.speed = BYTE_SEARCH_SPEEDUP_LOG2;
        mode.remark("Find", &["is found by a byte search"]);
    }
    if let PullLimit::All = pull_state.pull_limit {
        pass_to(ways, needle);
    }
}

impl<W: Haystack<V>, V: Scalar> InBytes<(W, PhantomData<V>)> {
    /// For ways that sweep to the element in any case, which is as quick in a short list.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn sought_element<D: Mode>(
        &self,
        ways: &mut W,
        value: &V,
        pull_state: (&mut PullState, D),
    ) {
        if ways.bytes().is_some_and(|all| D::IS_EAGER || all.len() > ELEMENTS_A_LOOKUP) {
            self.element(ways, value, pull_state);
        }
    }

    #[cfg_attr(not(debug_assertions), inline)]
    pub fn element(&self, ways: &mut W, value: &V, pull_state: (&mut PullState, impl Mode)) {
        jump(ways, value.encode(&mut [0; 4]), pull_state);
    }
}

impl<W: Haystack<V::Unit>, V: Units<Unit: Scalar> + ?Sized> InBytes<(W, PhantomData<V>)> {
    #[inline]
    pub fn segment(&self, ways: &mut W, value: &V, pull_state: (&mut PullState, impl Mode)) {
        jump(ways, value.bytes(), pull_state);
    }
}

macro_rules! does_nothing {
    ($($method:ident),*) => {$(
        #[inline]
        pub fn $method<F>(&self, _: &mut W, _: &V, _: F) {}
    )*};
}

impl<W, V: ?Sized> OneByOne<(W, PhantomData<V>)> {
    does_nothing!(sought_element, element, segment);
}

/// Stands in for a captured value that cannot be copied.
#[derive(Clone, Copy)]
pub struct Unavailable;

ladder! {
    /// Can a second `move` closure have this captured variable?
    sparing: AsACopy, NotAtAll
}

impl<T: Copy> AsACopy<T> {
    #[inline]
    pub fn spare(&self, value: &T) -> T {
        *value
    }
}

impl<T: ?Sized> NotAtAll<T> {
    #[inline]
    pub fn spare(&self, _: &T) -> Unavailable {
        Unavailable
    }
}

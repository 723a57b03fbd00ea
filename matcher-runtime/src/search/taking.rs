//! `match_take!`: a search on a reference notes where it matched, and the value is then taken apart there.
//!
//! An element is noted by its address, which the address of its slice turns into an index.

use alloc::{boxed::Box, rc::Rc, sync::Arc, vec::Vec};

use crate::collections::Collection;
use crate::ladder::ladder;
use crate::matchers::{Auto, Distinct, List, Multiset};

#[diagnostic::on_unimplemented(
    message = "this variable cannot be moved out of a `{Self}`",
    label = "only a `Vec`, an array or a boxed slice gives its elements up",
    note = "use `match_first!` and clone, or bind a copy with `&`"
)]
pub trait CanBeTaken {
    type Element;

    fn elements(&self) -> &[Self::Element];
    fn into_elements(self) -> Vec<Self::Element>;
}

macro_rules! movable {
    ($([$($generics:tt)*] $owner:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($generics)*> CanBeTaken for $owner {
            type Element = T;

            #[inline]
            fn elements(&self) -> &[T] {
                self
            }

            #[inline]
            fn into_elements(self) -> Vec<T> {
                self.into()
            }
        }
    )*};
}

movable! {
    [] Vec<T>;
    [] Box<[T]>;
    [const N: usize] [T; N];
}

#[diagnostic::do_not_recommend]
impl<C: CanBeTaken> CanBeTaken for Box<C> {
    type Element = C::Element;

    #[inline]
    fn elements(&self) -> &[C::Element] {
        C::elements(self)
    }

    #[inline]
    fn into_elements(self) -> Vec<C::Element> {
        C::into_elements(*self)
    }
}

#[diagnostic::on_unimplemented(
    message = "under `{Self}`, this variable may overlap another, and cannot be moved",
    label = "match under `List`, `Multiset` or `Distinct`, or bind a copy with `&`"
)]
pub trait Partitions {}

#[diagnostic::do_not_recommend]
impl Partitions for Auto {}
#[diagnostic::do_not_recommend]
impl<M> Partitions for List<M> {}
#[diagnostic::do_not_recommend]
impl<M> Partitions for Multiset<M> {}
#[diagnostic::do_not_recommend]
impl<M> Partitions for Distinct<M> {}

#[inline]
pub fn note_matcher<T>(_: &(impl Partitions, T)) -> Option<()> {
    Some(())
}

#[inline]
pub fn note_slice<M: Partitions, C: CanBeTaken>((_, slice): &(M, &C)) -> Option<usize> {
    Some(slice.elements().as_ptr().addr())
}

#[inline]
pub fn note_element<M, T>((_, element): &(M, &T)) -> Option<usize> {
    Some(core::ptr::from_ref(*element).addr())
}

/// It runs once the arm has matched.
#[inline]
pub fn addresses<'a, M, T: 'a>(segment: Option<(M, impl Collection<Item = &'a T>)>) -> Vec<usize> {
    let elements = segment.into_iter().flat_map(|(_, segment)| segment.items());
    elements.map(|element| core::ptr::from_ref(element).addr()).collect()
}

/// The elements of a slice, each until it is taken.
pub struct Elements<T> {
    start: usize,
    slots: Vec<Option<T>>,
}

impl<T> Elements<T> {
    #[inline]
    pub fn new(slice: impl CanBeTaken<Element = T>, start: Option<usize>) -> Self {
        Self {
            start: start.unwrap_or(0),
            slots: slice.into_elements().into_iter().map(Some).collect(),
        }
    }

    #[inline]
    pub fn element(&mut self, address: Option<usize>) -> T {
        // Elements of no size have one address, and any of them will do.
        let found =
            match address.and_then(|address| (address - self.start).checked_div(size_of::<T>())) {
                Some(index) => self.slots[index].take(),
                None => self.slots.pop().flatten(),
            };
        found.expect("the parts of a match do not overlap")
    }

    #[inline]
    pub fn segment(&mut self, addresses: Vec<usize>) -> Vec<T> {
        addresses.into_iter().map(|address| self.element(Some(address))).collect()
    }
}

ladder! {
    /// What is the value behind the boxes?
    unboxing: TwoBoxes, OneBox, Shared, NoBox
}

impl<T> TwoBoxes<Box<Box<T>>> {
    #[inline]
    #[allow(clippy::boxed_local, clippy::redundant_allocation)]
    pub fn unbox(&self, boxed: Box<Box<T>>) -> T {
        **boxed
    }
}

impl<T: Sized> OneBox<Box<T>> {
    #[inline]
    #[allow(clippy::boxed_local)]
    pub fn unbox(&self, boxed: Box<T>) -> T {
        *boxed
    }
}

#[diagnostic::on_unimplemented(
    message = "this variable lies behind a `{Self}`, and cannot be moved",
    label = "bind the pointer itself, or a copy with `&`"
)]
pub trait Unique<T> {
    fn into_content(self) -> T;
}

pub trait SharedPointer: core::ops::Deref<Target: Sized> {}
impl<T> SharedPointer for Rc<T> {}
impl<T> SharedPointer for Arc<T> {}

impl<P: SharedPointer> Shared<P> {
    pub fn unbox(&self, pointer: P) -> P::Target
    where
        P: Unique<P::Target>,
    {
        pointer.into_content()
    }
}

impl<T> NoBox<T> {
    #[inline]
    pub fn unbox(&self, value: T) -> T {
        value
    }
}

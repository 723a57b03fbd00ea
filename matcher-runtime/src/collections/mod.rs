//! The targets that collection matchers take apart, and the views they bind.
//!
//! Every target is read through one trait, so a matcher is written once for all of them:
//!
//! ```text
//! Vec<T>          a Container: it holds elements
//! &Vec<T>         a Collection: a pattern can take it apart
//! &[T]            its Source: a cheap handle that gives (id, element) for a cursor
//! Rest<&[T], K>   that source less a few ids, while a pattern is at work
//! View<&[T]>      the same, as a variable binds it
//! ```
//!
//! Nothing here knows a matcher.

mod collected;
mod form;
pub mod index;
#[cfg(feature = "std")]
mod indexed;
mod iter;
mod keyed;
mod listing;
pub mod open;
mod places;
mod positional;
mod referents;
mod removed;
mod rest;
mod source;
mod stream;
mod taken;
#[cfg(test)]
mod tests;
mod text;
mod view;

use alloc::borrow::{Cow, ToOwned};
use alloc::{boxed::Box, rc::Rc, sync::Arc};

pub use collected::Collected;
pub use form::{Entry, Form, Parts, Whole};
#[cfg(feature = "std")]
pub use indexed::Indexed;
pub use iter::Iter;
pub use places::{ELEMENTS_A_LOOKUP, Offsets, Places};
pub use referents::Referents;
pub use rest::Rest;
pub use source::{ByElement, ByKey, Lookup, Order, Ordered, Sequence, Source, Unordered, View};
pub use stream::Stream;
pub use taken::Taken;
pub use view::ViewCursor;

/// A target that [`List`](crate::List), [`Multiset`](crate::Multiset),
/// [`Distinct`](crate::Distinct) and [`Set`](crate::Set) can take apart.
///
/// It is a reference to a standard collection or to text, a [`View`], a
/// [`Stream`], or what a pattern has left of one of these. Take a
/// `C: Collection` to accept them all. The trait is sealed.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// fn total<'a>(numbers: impl Collection<Item = &'a i32>) -> i32 {
///     numbers.items().sum()
/// }
///
/// let others = match_all!(&[1, 2, 4] as Multiset(Eql) { [_, rest @ ..] => total(rest) });
/// assert_eq!(others.collect::<Vec<_>>(), [6, 5, 3]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection that a pattern can take apart",
    label = "this pattern needs a collection",
    note = "pass a shared reference to a collection or to text (`&items`), a view, or a `Stream`"
)]
pub trait Collection: Clone {
    /// What an element binds as.
    type Item: Clone;
    #[doc(hidden)]
    type Source: Source<Item = Self::Item>;
    #[doc(hidden)]
    type Taken: Taken;
    #[doc(hidden)]
    type Sequence: Sequence<Item = Self::Item>;

    #[doc(hidden)]
    fn into_rest(self) -> Rest<Self::Source, Self::Taken>;
    #[doc(hidden)]
    fn into_sequence(self) -> Self::Sequence;

    /// The elements, in order.
    ///
    /// ```
    /// use matcher_runtime::prelude::*;
    ///
    /// assert!("hé".items().eq(['h', 'é']));
    /// ```
    fn items(self) -> Iter<Self::Sequence> {
        Iter::new(self.into_sequence())
    }
}

/// The view that the unordered matchers bind for a collection.
pub type ViewOf<C> = View<<<C as Collection>::Source as Source>::Base>;

/// A type that holds elements. A reference to it is a [`Collection`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection",
    label = "this pattern needs a collection",
    note = "slice patterns work on sequences, sets, maps, text, views and streams"
)]
pub trait Container {
    type Form: Form;
    type Source<'a>: Source<Form = Self::Form>
    where
        Self: 'a;

    fn source(&self) -> Self::Source<'_>;

    /// The elements, if they last as long as it does.
    #[inline]
    fn lent(&self) -> Option<impl ExactSizeIterator<Item = Parts<'_, Self::Form>>> {
        None::<core::iter::Empty<_>>
    }
}

#[diagnostic::do_not_recommend]
impl<'a, C: Container + ?Sized> Collection for &'a C {
    type Item = <C::Source<'a> as Source>::Item;
    type Source = C::Source<'a>;
    type Taken = [usize; 0];
    type Sequence = <C::Source<'a> as Source>::Sequence;

    #[inline]
    fn into_rest(self) -> Rest<Self::Source, Self::Taken> {
        Rest::new(C::source(self))
    }

    #[inline]
    fn into_sequence(self) -> Self::Sequence {
        C::source(self).into_sequence()
    }
}

macro_rules! look_through {
    ($($pointer:ty $(: $bound:ident)?),*) => {$(
        impl<C: Container + ?Sized $(+ $bound)?> Container for $pointer {
            type Form = C::Form;
            type Source<'a> = C::Source<'a> where Self: 'a;

            #[inline]
            fn source(&self) -> Self::Source<'_> {
                C::source(self)
            }

            #[inline]
            fn lent(&self) -> Option<impl ExactSizeIterator<Item = Parts<'_, C::Form>>> {
                C::lent(self)
            }
        }
    )*};
}

look_through!(&C, &mut C, Box<C>, Rc<C>, Arc<C>, Cow<'_, C>: ToOwned);

/// Makes a source that is passed by value a target and a value.
macro_rules! owned_collection {
    ($name:ident<$parameter:ident: $bound:path> $(where $($clause:tt)*)?) => {
        #[diagnostic::do_not_recommend]
        impl<$parameter: $bound> Collection for $name<$parameter> $(where $($clause)*)? {
            type Item = <Self as Source>::Item;
            type Source = Self;
            type Taken = [usize; 0];
            type Sequence = Self;

            #[inline]
            fn into_rest(self) -> Rest<Self, Self::Taken> {
                Rest::new(self)
            }

            #[inline]
            fn into_sequence(self) -> Self {
                self
            }
        }

        impl<$parameter: $bound> Container for $name<$parameter> $(where $($clause)*)? {
            type Form = <Self as Source>::Form;
            type Source<'a> = Self where Self: 'a;

            #[inline]
            fn source(&self) -> Self {
                self.clone()
            }
        }
    };
}

owned_collection!(View<S: Source>);
owned_collection!(Stream<I: Iterator> where I::Item: Clone);

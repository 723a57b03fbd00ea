//! The parts of a path that only the search knows: which element, and which node of a tree.
//!
//! Each is a small value that the search carries along. It works its text out only if it is printed.

use alloc::string::String;
use core::fmt;

use crate::collections::{Collection, Sequence, Source};
use crate::ladder::ladder;
use crate::matchers::BuiltIn;
use crate::matchers::dynamic::AsList;
use crate::matchers::runs::HasPlace;
use crate::slices::ending::MayBeEndless;

/// The collection of a slice pattern, unless it is a stream, and the place of its first element.
#[derive(Clone)]
pub struct SliceStart<C>(C, Option<usize>);

fn first_place(collection: &impl Collection) -> Option<usize> {
    let all = collection.clone().into_sequence();
    all.places_to_cut(&all.start()).map(|places| places.next)
}

ladder! {
    /// What do the indexes in this matching atom count from?
    locating: InAStream, InACollection, InAnArray, Nowhere
}

impl<M, C: Collection + MayBeEndless> InAStream<(M, C)> {
    #[inline]
    pub fn origin(&self, (_, stream): &(M, C)) -> SliceStart<()> {
        SliceStart((), first_place(stream))
    }
}

impl<M, C: Collection> InACollection<(M, C)> {
    #[inline]
    pub fn origin(&self, (_, collection): &(M, C)) -> SliceStart<C> {
        SliceStart(collection.clone(), first_place(collection))
    }
}

impl<M: AsList<T>, T> InAnArray<(M, T)> {
    #[inline]
    pub fn origin(&self, (_, target): &(M, T)) -> SliceStart<M::Items> {
        SliceStart(M::items(target).unwrap_or_default(), None)
    }
}

impl<A> Nowhere<A> {
    #[inline]
    pub fn origin(&self, _: &A) -> SliceStart<()> {
        SliceStart((), None)
    }
}

ladder! {
    /// How is an element told from the others, given its origin, its atom and that of its rest?
    indexing: ByAddress, ByKey, ByByte, ByPlace, Unknown
}

#[derive(Clone)]
pub struct ElementIndex(Option<usize>);

impl fmt::Display for ElementIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(index) => write!(f, "[{index}]"),
            None => f.write_str("[_]"),
        }
    }
}

/// A collection, and the address of an element.
#[derive(Clone)]
pub struct Element<C>(C, usize);

impl<'a, T: 'a, C: Collection<Item = &'a T>> fmt::Display for Element<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ElementIndex(
            self.0.clone().items().position(|item| core::ptr::from_ref(item).addr() == self.1),
        )
        .fmt(f)
    }
}

#[derive(Clone)]
pub struct Key<K>(K);

impl<K: fmt::Debug> fmt::Display for Key<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{:?}]", self.0)
    }
}

impl<'a, T, C: Collection<Item = &'a T>, M, R> ByAddress<(&SliceStart<C>, &(M, &'a T), &R)> {
    #[inline]
    pub fn index(&self, (origin, element, _): (&SliceStart<C>, &(M, &'a T), &R)) -> Element<C> {
        Element(origin.0.clone(), core::ptr::from_ref(element.1).addr())
    }
}

impl<'a, K: fmt::Debug, V, O, M, R> ByKey<(&O, &(M, (&'a K, &'a V)), &R)> {
    #[inline]
    pub fn index(&self, (_, (_, entry), _): (&O, &(M, (&'a K, &'a V)), &R)) -> Key<&'a K> {
        Key(entry.0)
    }
}

fn before(origin: Option<usize>, rest: &impl HasPlace, width: usize) -> ElementIndex {
    ElementIndex(rest.place().zip(origin).and_then(|(end, start)| end.checked_sub(start + width)))
}

impl<C: Collection<Sequence: Sequence<Item = char>>, M, R: HasPlace>
    ByByte<(&SliceStart<C>, &(M, char), &R)>
{
    #[inline]
    pub fn index(&self, (origin, element, rest): (&SliceStart<C>, &(M, char), &R)) -> ElementIndex {
        before(origin.1, rest, C::Sequence::width(&element.1))
    }
}

impl<C, E, R: HasPlace> ByPlace<(&SliceStart<C>, &E, &R)> {
    #[inline]
    pub fn index(&self, (origin, _, rest): (&SliceStart<C>, &E, &R)) -> ElementIndex {
        before(origin.1, rest, 1)
    }
}

impl<X> Unknown<X> {
    #[inline]
    pub fn index(&self, _: X) -> ElementIndex {
        ElementIndex(None)
    }
}

/// A matcher that can write the path from a tree's root to a node.
pub trait Locates<T> {
    fn path(root: &T, node: &T) -> Option<String>;
}

ladder! {
    /// What is kept of the target of an `anywhere`?
    descending: TheRoot, NoRoot
}

/// A root, and a node below it.
#[derive(Clone)]
pub struct Descent<M, T>(M, T, T);

impl<M: Locates<T> + Clone, T: Clone> TheRoot<(M, T)> {
    #[inline]
    pub fn root(&self, (matcher, root): &(M, T)) -> Descent<M, T> {
        Descent(matcher.clone(), root.clone(), root.clone())
    }
}

impl<M: Clone, T: Clone> Descent<M, T> {
    #[inline]
    pub fn to(&self, (_, node): &(M, T)) -> Self {
        Self(self.0.clone(), self.1.clone(), node.clone())
    }
}

impl<M: Locates<T>, T> fmt::Display for Descent<M, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(M::path(&self.1, &self.2).as_deref().unwrap_or(Somewhere::TEXT))
    }
}

#[derive(Clone)]
pub struct Somewhere;

impl<A> NoRoot<A> {
    #[inline]
    pub fn root(&self, _: &A) -> Somewhere {
        Somewhere
    }
}

impl Somewhere {
    const TEXT: &str = ".…";

    #[inline]
    pub fn to<A>(&self, _: &A) -> &'static str {
        Self::TEXT
    }
}

ladder! {
    /// Is this matching atom known to have an element?
    filling: ByItsLength, NotKnown
}

impl<M: BuiltIn, C: Collection> ByItsLength<(M, C)> {
    pub fn has_element(&self, (_, collection): &(M, C)) -> bool {
        !C::Source::IS_LAZY && collection.clone().items().next().is_some()
    }
}

impl<A> NotKnown<A> {
    pub fn has_element(&self, _: &A) -> bool {
        false
    }
}

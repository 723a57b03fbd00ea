//! What a matcher implements to get slice patterns and `#v`.

use super::comparison::{Comparison, MakeMatcher};
use crate::collections::{Collection, Order};

/// Gives a matcher the pattern `[]`, which is `nil()`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// #[derive(Clone, Copy)]
/// struct Bits;
///
/// impl Nil<u8> for Bits {
///     fn nil(self, bits: u8) -> Option<()> {
///         (bits == 0).then_some(())
///     }
/// }
///
/// assert_eq!(match_first!(0_u8 as Bits { [] => "none" }), Some("none"));
/// ```
pub trait Nil<T> {
    /// `Some(())` if the target is empty.
    fn nil(self, target: T) -> Option<()>;
}

/// Gives a matcher the pattern `[head, rest @ ..]`, which is `cons(head, rest)`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// /// A byte as the positions of its set bits, lowest first.
/// #[derive(Clone, Copy)]
/// struct Bits;
///
/// impl Cons<u8> for Bits {
///     type Ways = Option<((Eql, u32), (Bits, u8))>;
///
///     fn cons(self, bits: u8) -> Self::Ways {
///         (bits != 0).then(|| ((Eql, bits.trailing_zeros()), (Bits, bits & (bits - 1))))
///     }
/// }
///
/// assert_eq!(match_first!(0b1100_u8 as Bits { [at, #(at + 1), ..] => at }), Some(2));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take an element out of `{T}`",
    label = "this pattern needs the constructor `cons`"
)]
pub trait Cons<T> {
    /// Each way is `((matcher, head), (matcher, rest))`.
    type Ways: IntoIterator;

    /// The ways to take one element out of the target.
    fn cons(self, target: T) -> Self::Ways;
}

/// Gives a matcher segments: `[prefix @ .., rest @ ..]` is `join(prefix, rest)`.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// /// A number as so many units in a row.
/// #[derive(Clone, Copy)]
/// struct Units;
///
/// impl Join<u8> for Units {
///     type Order = Ordered;
///     type Ways = Vec<((Eql, u8), (Eql, u8))>;
///
///     fn join(self, n: u8) -> Self::Ways {
///         (0..=n).map(|part| ((Eql, part), (Eql, n - part))).collect()
///     }
/// }
///
/// assert_eq!(match_first!(6_u8 as Units { [half @ .., #half @ ..] => half }), Some(3));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take a segment out of `{T}`",
    label = "this pattern needs the constructor `join`",
    note = "match collections under `List(Eql)`, `Multiset(Eql)` or `Set(Eql)`, or implement `Join`"
)]
pub trait Join<T> {
    /// [`Ordered`](crate::Ordered) or [`Unordered`](crate::Unordered): what a bare `..` means.
    type Order: Order;
    /// Each way is `((matcher, prefix), (matcher, rest))`. The empty prefix comes first.
    type Ways: IntoIterator;

    /// The ways to cut the target in two.
    fn join(self, target: T) -> Self::Ways;
}

/// Gives a matcher value patterns: `#x`, `#(expr)` and literals.
///
/// `T` and `V` are the types of the target and the value behind any `&`, `Box`,
/// `Rc` or `Arc`. The relation need not be transitive: two multisets are
/// equal if their elements can be paired off in some way.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// #[derive(Clone, Copy)]
/// struct Caseless;
///
/// impl Equals<char> for Caseless {
///     fn equals(&self, target: &char, value: &char) -> bool {
///         target.eq_ignore_ascii_case(value)
///     }
/// }
///
/// assert_eq!(match_first!("baAl" as List(Caseless) { [.., c, #c, ..] => c }), Some('a'));
/// ```
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` cannot compare `{T}` with `{V}`",
    label = "this value pattern needs an equality",
    note = "`Eql` compares with `==`; `Something` compares nothing; your own matcher implements `Equals`"
)]
pub trait Equals<T: ?Sized, V: ?Sized = T> {
    /// Whether the target equals the value.
    fn equals(&self, target: &T, value: &V) -> bool;

    /// True if a comparison is a machine instruction or two. A scan then compares
    /// whole blocks at once, even past the element that it wants.
    #[inline]
    fn is_trivial() -> bool {
        false
    }

    /// Whether two targets that are `==` equal the same values.
    #[doc(hidden)]
    const FOLLOWS_EQ: bool = false;

    /// Whether a comparison may lead to that of a subterm.
    #[doc(hidden)]
    const DESCENDS: bool = false;

    /// `equals`, as a part of a comparison of terms. A step that is put off makes its matcher anew.
    #[doc(hidden)]
    #[inline]
    fn compare_within<'t>(
        make: impl MakeMatcher<Self> + 't,
        target: &'t T,
        value: &'t V,
        _: &mut Comparison<'t>,
    ) -> bool
    where
        Self: Sized + 't,
    {
        make().equals(target, value)
    }
}

/// Lets a matcher decide what a variable binds. Without it, that is the target.
///
/// A loop converts its target and its holes in the same way, so that their types meet.
///
/// ```
/// use matcher_runtime::prelude::*;
///
/// #[derive(Clone, Copy)]
/// struct Trimmed;
///
/// impl<'a> Bind<&'a String> for Trimmed {
///     type Bound = &'a str;
///
///     fn bind(&self, line: &'a String) -> &'a str {
///         line.trim()
///     }
/// }
///
/// let lines = [String::from(" one ")];
/// assert_eq!(match_first!(&lines as List(Trimmed) { [line] => line }), Some("one"));
/// ```
pub trait Bind<T> {
    /// The variable's type.
    type Bound;

    /// Converts the target.
    fn bind(&self, target: T) -> Self::Bound;
}

/// Gives a segment type of your own the length bounds of `xs @ ..(1..)`.
///
/// ```
/// use matcher_runtime::{Length, prelude::*};
///
/// #[derive(Clone, Copy)]
/// struct Run(usize);
///
/// impl Length for Run {
///     fn len_up_to(&self, limit: usize) -> usize {
///         self.0.min(limit)
///     }
/// }
///
/// #[derive(Clone, Copy)]
/// struct Runs;
///
/// impl Join<Run> for Runs {
///     type Order = Ordered;
///     type Ways = Vec<((Runs, Run), (Runs, Run))>;
///
///     fn join(self, Run(n): Run) -> Self::Ways {
///         (0..=n).map(|part| ((Runs, Run(part)), (Runs, Run(n - part)))).collect()
///     }
/// }
///
/// assert_eq!(match_first!(Run(5) as Runs { [_ @ ..(2..), rest @ ..] => rest.0 }), Some(3));
/// ```
#[diagnostic::on_unimplemented(
    message = "a segment of type `{Self}` has no length",
    label = "this bound needs one",
    note = "implement `Length` for the type, or use a guard"
)]
pub trait Length {
    /// The number of elements, or `limit` if that is less.
    fn len_up_to(&self, limit: usize) -> usize;
}

impl<C: Collection> Length for C {
    #[inline]
    fn len_up_to(&self, limit: usize) -> usize {
        self.clone().into_rest().len_up_to(limit)
    }
}

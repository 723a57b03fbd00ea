//! The error for a constructor that is given the wrong number of patterns.

/// The size of a way.
pub struct Arguments<const COUNT: usize>;

#[diagnostic::on_unimplemented(
    message = "a way must be a tuple of `(matcher, target)` atoms",
    label = "this constructor yields `{Self}`",
    note = "a way with one atom is written `((matcher, target),)`"
)]
pub trait Way {
    type Count;
}

macro_rules! ways {
    ($count:expr;) => {
        #[diagnostic::do_not_recommend]
        impl Way for () {
            type Count = Arguments<0>;
        }
    };
    ($count:expr; $m:ident $t:ident $($ms:ident $ts:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$m, $t, $($ms, $ts),*> Way for (($m, $t), $(($ms, $ts),)*) {
            type Count = Arguments<{ $count }>;
        }

        ways!($count - 1; $($ms $ts)*);
    };
}

ways!(24;
    M0 T0 M1 T1 M2 T2 M3 T3 M4 T4 M5 T5 M6 T6 M7 T7 M8 T8 M9 T9 M10 T10 M11 T11
    M12 T12 M13 T13 M14 T14 M15 T15 M16 T16 M17 T17 M18 T18 M19 T19 M20 T20 M21 T21 M22 T22 M23 T23
);

#[diagnostic::on_unimplemented(
    message = "wrong number of patterns: this constructor takes {COUNT}, but is given {GIVEN}",
    label = "write one pattern for each part, `_` to ignore it"
)]
pub trait Takes<const COUNT: usize, const GIVEN: usize> {
    type Checked<W>;

    fn checked<W>(way: W) -> Self::Checked<W>;
}

#[diagnostic::do_not_recommend]
impl<const COUNT: usize> Takes<COUNT, COUNT> for Arguments<COUNT> {
    type Checked<W> = W;

    #[inline]
    fn checked<W>(way: W) -> W {
        way
    }
}

#[inline]
pub fn arguments<const COUNT: usize>(_: &impl Way<Count = Arguments<COUNT>>) -> Arguments<COUNT> {
    Arguments
}

impl<const COUNT: usize> Arguments<COUNT> {
    /// The way itself, if it has as many atoms as the pattern has arguments.
    #[inline]
    pub fn given<const GIVEN: usize, W>(self, way: W) -> <Self as Takes<COUNT, GIVEN>>::Checked<W>
    where
        Self: Takes<COUNT, GIVEN>,
    {
        Self::checked(way)
    }
}

/// a
#[macro_export]
macro_rules! match_all {
    ($($input:tt)*) => { $crate::__private::expand! { $crate all [] $($input)* } };
}
/// a
#[macro_export]
macro_rules! match_first {
    ($($input:tt)*) => { $crate::__private::expand! { $crate first [] $($input)* } };
}
/// a
#[macro_export]
macro_rules! match_trace {
    ($($input:tt)*) => { $crate::__private::expand! { $crate trace [] $($input)* } };
}
/// a
#[cfg(feature = "rayon")]
#[macro_export]
macro_rules! par_match_all {
    ($($input:tt)*) => { $crate::__private::expand! { $crate parallel [] $($input)* } };
}
/// a
#[macro_export]
macro_rules! pattern {
    ($($input:tt)*) => { $crate::__private::define_pattern! { $($input)* } };
}

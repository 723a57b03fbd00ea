//! A rule on a wide sum goes on from where its last search stopped. The runtime's `rewriting::wide` says when.

use crate::left_side;
use crate::steps::{Search, Step};
use crate::tree::Arm;

pub fn mark(number: usize, arm: &Arm, search: &mut Search) {
    let wide = left_side::wide(arm, search).map(|wide| wide.value(number));
    let mut choices = search.steps.iter_mut().filter_map(|step| match step {
        Step::Choose(choice) => Some(choice),
        _ => None,
    });
    if let Some(first_element) = choices.nth(1) {
        first_element.resumes = wide;
    }
}

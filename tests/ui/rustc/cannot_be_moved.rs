use matcher_runtime::match_take;
use matcher_runtime::prelude::*;

use std::{collections::VecDeque, rc::Rc};

fn main() {
    let _ = match_take!(Some(Rc::new((1, 2))) { Some((a, _)) => a });
    let _ = match_take!(vec![1] as Set(Eql) { [a, ..] => a });
    let _ = match_take!(VecDeque::from([1]) { [a, ..] => a });
}

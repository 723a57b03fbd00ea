//! The passes copy and divide a pattern's steps. That asks no more of a value than the steps as they are written do.

mod common;

use common::agrees;
use matcher_runtime::prelude::*;

/// It is not `Clone`.
#[derive(PartialEq, Eq, Hash)]
struct Key(u32);

struct Row(u32);

impl Row {
    fn key(&self) -> Option<Key> {
        (self.0 % 7 != 1).then_some(Key(self.0))
    }
}

#[derive(Clone, Copy)]
struct Rows;

impl Rows {
    fn keyed(self, row: &Row) -> Option<((Eql, Key),)> {
        row.key().map(|key| ((Eql, key),))
    }
}

fn rows() -> Vec<Row> {
    (0..200).map(|n| Row(n * 37 % 50)).collect()
}

#[test]
fn what_if_let_binds_needs_no_clone() {
    let rows = rows();
    agrees!(&rows { [.., a, .., b, ..] if let Some(key) = a.key() && key.0 == b.0 => b.0 });
    agrees!(&rows { [.., a, .., b, ..] if let Some(key) = b.key() && key.0 == a.0 => b.0 });
    agrees!(&rows { [.., a, .., b, ..] if let Some(key) = a.key() && key.0 > 9 && key.0 == b.0 => b.0 });
    agrees!(&rows { [.., a, .., b, ..] if let Some(key) = b.key() && key.0 > 9 && key.0 == a.0 => b.0 });
    agrees!(&rows { [.., a, .., b, ..] if a.0 == b.0 && let Some(key) = b.key() && key.0 > 9 && key.0 < 20 => b.0 });
    agrees!(&rows { [.., a, .., b, ..] if let (Some(p), Some(q)) = (a.key(), b.key()) && p == q => b.0 });
    agrees!(&rows { [.., a, .., b, ..] if let Some(key) = b.key() && a.0 < 2 && b.0 > 40 => key.0 });
}

#[test]
fn what_a_constructor_gives_needs_no_clone() {
    let rows = rows();
    agrees!(&rows as List(Rows) { [.., a, .., keyed(key), ..] if key.0 == a.0 => a.0 });
    agrees!(&rows as List(Rows) { [.., a, .., keyed(key), ..] if key.0 > 9 && key.0 == a.0 => a.0 });
    agrees!(&rows as List(Rows) { [.., a, .., keyed(key), ..] if a.0 < 2 => key.0 });
}

#[test]
fn if_let_may_shadow_what_a_join_compares() {
    let rows = Vec::from_iter((0..200).map(|n| (n % 50, (n % 3 > 0).then_some(n % 11))));
    agrees!(&rows { [.., &(_, link), .., &(id, _), ..] if let Some(link) = link && link == id => id });
    agrees!(&rows { [.., a, .., b, ..] if a.0 == b.0 && let Some(a) = a.1 && let Some(b) = b.1 && a < b => (a, b) });
    agrees!(&rows { [.., a, .., b, ..] | [b, .., a, ..] if a.0 == b.0 => a });
    agrees!(&rows { ([.., a, .., b, ..] if let Some(a) = a.1 && a == b.0) | ([a, b, ..] if let Some(a) = a.1) => (a, b) });
}

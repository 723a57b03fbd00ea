//! Collections that this crate does not know.

mod common;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, BinaryHeap, LinkedList};
use std::rc::Rc;
use std::sync::{Mutex, RwLock};

use common::{Counted, all, counted, planned};
use indexmap::IndexMap;
use matcher_runtime::prelude::*;
use matcher_runtime::{assert_match, is_match};
use smallvec::{SmallVec, smallvec};

/// Its iterator is not `Clone`, and its items are values.
struct Countdown(i32, Cell<usize>);

impl IntoIterator for &Countdown {
    type Item = Counted;
    type IntoIter = Box<dyn Iterator<Item = Counted>>;

    fn into_iter(self) -> Self::IntoIter {
        self.1.set(self.1.get() + 1);
        Box::new((0..self.0).rev().map(Counted))
    }
}

#[test]
fn a_loop_goes_along_any_collection() {
    let (linked, small) = (
        std::collections::LinkedList::from([1, 2, 3]),
        smallvec::SmallVec::<[i32; 4]>::from_slice(&[1, 2, 4]),
    );
    assert_eq!(
        match_first!(&linked { loop { [&x[], continue @ ..] } then [] => x.to_vec() }),
        Some(vec![1, 2, 3])
    );
    let past_prefix = match_first!((&linked, &small) { loop { ([x, continue @ ..], [#x, continue @ ..]) } then ([&a], [&b]) => (a, b) });
    assert_eq!(past_prefix, Some((3, 4)));
}

#[test]
fn what_derefs_to_a_collection_is_that() {
    macro_rules! is_a_slice {
        ($($target:expr),*) => {$(
            let rest: &[u8] = assert_match!(&$target, [1, rest @ ..] => rest.to_vec().leak());
            assert_eq!(rest, [2, 1]);
            assert!(is_match!(&$target as Multiset(Eql), #[2, 1, 1] & [x, #x, _]));
            assert!(is_match!(&$target, [_ @ ..(3)] & snoc(_, 1) & [_ = &0, .., 1 at _]));
        )*};
    }
    let small: SmallVec<[u8; 4]> = smallvec![1, 2, 1];
    let (mutex, lock, cell) =
        (Mutex::new(vec![1, 2, 1]), RwLock::new(small.clone()), RefCell::new([1, 2, 1]));
    is_a_slice!(
        small,
        mutex.lock().unwrap(),
        cell.borrow(),
        Cow::from(&small[..]),
        Rc::<[u8]>::from([1, 2, 1])
    );
    let rest: Option<Vec<u8>> =
        match_first!(&lock.read().unwrap() { [_, rest @ ..] => <[u8]>::to_vec(rest) });
    assert_eq!(rest.unwrap(), [2, 1]);
    assert!(is_match!(&Mutex::new(BTreeSet::from([1, 2])).lock().unwrap(), [2, 1]));
    assert!(match_first!(&small { whole => whole.spilled() }) == Some(false));
}

#[test]
fn what_iterates_is_a_list() {
    let list = LinkedList::from([3, 1, 3]);
    assert_eq!(all!(&list { [&x, between @ .., #x] => (x, between.to_vec()) }), [(3, vec![1])]);
    assert_eq!(all!(&BinaryHeap::from([1, 5]) as Multiset(Eql) { [1, &other] => other }), [5]);
    let ordered = IndexMap::<_, _>::from([("b", 2), ("a", 1)]);
    assert_eq!(
        all!(&ordered { [(&key, _), rest @ ..] => (key, rest.to_vec()) }),
        [("b", vec![("a", 1)])]
    );
    let hashed = hashbrown::HashMap::<_, _>::from([(1, list.clone())]);
    assert!(is_match!(&hashed as Multiset(Auto), [(1, [_, 1, _])]));
    let json = serde_json::json!({ "id": 7, "tags": ["x"] });
    assert!(is_match!(
        &json,
        serde_json::Value::Object([("id", _), ("tags", serde_json::Value::Array([_]))])
    ));
    let call: syn::ExprCall = syn::parse_quote!(f(a, b, a));
    assert!(is_match!(&call, syn::ExprCall { args: [.., x, .., #x, ..], .. }));
    assert!(is_match!(&Countdown(2, Cell::new(0)), [Counted(1), Counted(0)]));
    assert!(is_match!(&Box::new(list), [_, _, _]));
}

#[test]
fn either_side_of_a_value_may_be_open() {
    let (list, small): (_, SmallVec<[i32; 2]>) = (LinkedList::from([1, 2]), smallvec![2, 1]);
    assert!(is_match!(&list as Multiset(Eql), #small) && !is_match!(&list as List(Eql), #small));
    assert!(is_match!(&list, #[1, 2]) && is_match!(&[0, 1, 2], [_, #list @ ..]));
    assert!(is_match!(&small as Multiset(Eql), [x, y] & #[y, x]));
    assert!(is_match!(&IndexMap::<_, _>::from([(1, 2)]) as Set(Auto), #[(1, 2), (1, 2)]));
}

#[test]
fn the_planner_serves_them() {
    let (xs, countdown) = (counted(0..1000), Countdown(1000, Cell::new(0)));
    let (list, small) = (LinkedList::from_iter(xs.clone()), SmallVec::<[_; 2]>::from(xs.clone()));
    assert!(planned!((&xs, &list) { ([.., x, ..], [.., #x at i, ..]) => i }) < 30_000);
    assert!(planned!(&small as Multiset(Eql) { [x, #(Counted(x.0 + 1)), ..] => x.0 }) < 30_000);
    assert!(planned!(&xs { [.., x, ..] if let [.., #x, ..] = &countdown => x.0 }) < 30_000);
    countdown.1.set(0);
    assert_eq!(match_all!((&xs, &countdown) { ([.., x, ..], ![.., #x, ..]) => () }).count(), 0);
    assert_eq!(countdown.1.get(), 1);
}

#[test]
fn a_users_own_reading_comes_first() {
    struct Reversed(Vec<u8>);
    impl std::ops::Deref for Reversed {
        type Target = [u8];
        fn deref(&self) -> &[u8] {
            &self.0
        }
    }
    impl<'a> Cons<&'a Reversed> for List<Eql> {
        type Ways = Option<((Eql, &'a u8), (Something, ()))>;
        fn cons(self, target: &'a Reversed) -> Self::Ways {
            Some(((Eql, target.last()?), (Something, ())))
        }
    }
    assert!(is_match!(&Reversed(vec![1, 2]) as List(Eql), [2, ..]));
}

#[test]
fn a_pointer_is_followed_only_where_the_plain_search_follows_it() {
    struct Unloaded;

    impl std::ops::Deref for Unloaded {
        type Target = [u8];

        fn deref(&self) -> &[u8] {
            panic!("it is not loaded")
        }
    }

    let is_loaded = |_: &Unloaded| false;
    assert_eq!(match_all!(&Unloaded { ?is_loaded & [.., x, .., #x, ..] => x }).count(), 0);
    assert_eq!(match_first!(&Unloaded { ?is_loaded & [.., x, .., #x, ..] => x }), None);
    let _never_asked = match_all!(&Unloaded { [.., x, .., #x, ..] => x });
}

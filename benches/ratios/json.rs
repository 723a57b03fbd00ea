//! Patterns on JSON, beside a chain of `get` calls and the code with a std `HashMap`.

use std::collections::HashMap;

use matcher_runtime::{Json, prelude::*};
use serde_json::{Value, json};

use crate::case::{self, Case, numbers};

fn replies(count: usize) -> Vec<Value> {
    let reply = |n: u32| {
        let address = json!({ "city": "Oslo", "street": "Long", "zip": n });
        json!({ "id": n, "ok": true, "total": n % 9, "user": { "address": address, "age": n % 90, "name": "ann" } })
    };
    numbers(count, 10_000).into_iter().map(reply).collect()
}

fn fields(reply: &Value) -> Option<u64> {
    match_first!(reply as Json {
        { "id": int(id), "total": int(total), "user": { "name": string(name), "address": { "city": string(city), "zip": int(zip), .. }, .. }, .. }
            => (id + total + zip) as u64 + (name.len() + city.len()) as u64,
    })
}

fn fields_by_hand(reply: &Value) -> Option<u64> {
    let (id, total) = (reply.get("id")?.as_i64()?, reply.get("total")?.as_i64()?);
    let user = reply.get("user")?;
    let (name, address) = (user.get("name")?.as_str()?, user.get("address")?);
    let (city, zip) = (address.get("city")?.as_str()?, address.get("zip")?.as_i64()?);
    Some((id + total + zip) as u64 + (name.len() + city.len()) as u64)
}

fn shop(count: usize) -> Value {
    let users = Vec::from_iter((0..count).map(|id| json!({ "id": id, "age": id % 90 })));
    let orders =
        Vec::from_iter(numbers(count, count).into_iter().map(|user| json!({ "user": user })));
    json!({ "orders": orders, "users": users })
}

fn join(shop: &Value) -> u64 {
    let ages = match_all!(shop as Json {
        { "orders": [.., { "user": id, .. }, ..], "users": [.., { "id": #id, "age": int(age), .. }, ..] } => age as u64,
    });
    ages.sum()
}

fn join_by_hand(shop: &Value) -> u64 {
    let [orders, users] = ["orders", "users"].map(|key| shop[key].as_array().unwrap());
    let mut by_id = HashMap::<&Value, Vec<&Value>>::with_capacity(users.len());
    users.iter().for_each(|user| by_id.entry(&user["id"]).or_default().push(user));
    let buyers = orders.iter().filter_map(|order| by_id.get(order.get("user")?)).flatten();
    buyers.filter_map(|user| user.get("age")?.as_u64()).sum()
}

pub fn cases() -> Vec<Case> {
    let mut cases = case::cases(
        ("json", "five fields"),
        &[1_000],
        replies,
        |replies| replies.iter().filter_map(fields).sum(),
        |replies| replies.iter().filter_map(fields_by_hand).sum(),
    );
    cases.extend(case::cases(
        ("json", "a join through a key"),
        &[100_000],
        shop,
        join,
        join_by_hand,
    ));
    cases
}

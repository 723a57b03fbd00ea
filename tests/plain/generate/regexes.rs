//! Writes runs on text three times: as items, as a value of `src/runs.rs`, and as a regular expression.

use fastrand::Rng;

pub struct Written {
    pub items: String,
    pub value: String,
    /// None where the regex crate has no such form, or gives it another meaning.
    pub regex: Option<String>,
    may_be_empty: bool,
}

/// A pattern, each way that it has for a letter, and a class.
const ELEMENTS: [(&str, &[&str], &str); 7] = [
    ("'a'", &["a"], "a"),
    ("'a'", &["a"], "a"),
    ("'b'", &["b"], "b"),
    ("_", &["abé"], "."),
    ("!'a'", &["bé"], "[^a]"),
    ("('b' | 'é')", &["b", "é"], "[bé]"),
    ("('a' | 'a'..='b')", &["a", "ab"], "[ab]"),
];

const COUNTS: [(&str, usize, usize); 9] = [
    ("*", 0, usize::MAX),
    ("*", 0, usize::MAX),
    ("+", 1, usize::MAX),
    ("+", 1, usize::MAX),
    ("?", 0, 1),
    ("*(2)", 2, 2),
    ("*(2..)", 2, usize::MAX),
    ("*(1..=3)", 1, 3),
    ("*(..3)", 0, 2),
];

fn element(random: &mut Rng) -> Written {
    let (items, ways, class) = ELEMENTS[random.usize(..ELEMENTS.len())];
    let (value, may_be_empty) = (format!("Letter(&{ways:?})"), false);
    match random.u8(..12) {
        0 => Written {
            items: format!("({items} after 'a')"),
            value: format!("After('a', &{value})"),
            regex: None,
            may_be_empty,
        },
        _ => Written { items: items.into(), value, regex: Some(class.into()), may_be_empty },
    }
}

fn joined(parts: &[Written], name: &str, [comma, bar]: [&str; 2], may_be_empty: bool) -> Written {
    let list = |part: fn(&Written) -> &str, separator| {
        Vec::from_iter(parts.iter().map(part)).join(separator)
    };
    let regex = parts.iter().map(|part| part.regex.clone()).collect::<Option<Vec<_>>>();
    Written {
        items: list(|part| &part.items, comma),
        value: format!("{name}(&[{}])", list(|part| &part.value, ", ")),
        regex: regex.map(|parts| format!("(?:{})", parts.join(bar))),
        may_be_empty,
    }
}

pub fn group(random: &mut Rng, depth: usize) -> Written {
    let parts = Vec::from_iter((0..random.usize(1..4)).map(|_| item(random, depth)));
    let all = joined(&parts, "All", [", ", ""], parts.iter().all(|part| part.may_be_empty));
    // `{ .. }` would be a map pattern.
    let items = if all.items == ".." { "_*?" } else { &all.items };
    Written { items: format!("{{ {items} }}"), ..all }
}

fn item(random: &mut Rng, depth: usize) -> Written {
    let mut written = match random.u8(..if depth == 0 { 7 } else { 12 }) {
        0 => {
            let value = "Repeat(&Letter(&[\"abé\"]), 0, usize::MAX, true)".into();
            return Written {
                items: "..".into(),
                value,
                regex: Some(".*?".into()),
                may_be_empty: true,
            };
        }
        1..7 => element(random),
        7..10 => group(random, depth - 1),
        _ => {
            let parts = [(); 2].map(|()| group(random, depth - 1));
            let any =
                joined(&parts, "Any", [" | ", "|"], parts.iter().any(|part| part.may_be_empty));
            Written { items: format!("({})", any.items), ..any }
        }
    };
    if random.u8(..3) > 0 {
        let ((quantifier, min, max), is_lazy) =
            (COUNTS[random.usize(..COUNTS.len())], random.u8(..4) == 0);
        let (lazy, most) = (
            if is_lazy { "?" } else { "" },
            if max == usize::MAX { String::new() } else { max.to_string() },
        );
        written = Written {
            items: format!("{}{quantifier}{lazy}", written.items),
            value: format!("Repeat(&{}, {min}, {max}, {is_lazy})", written.value),
            regex: written
                .regex
                .filter(|_| !written.may_be_empty)
                .map(|regex| format!("{regex}{{{min},{most}}}{lazy}")),
            may_be_empty: written.may_be_empty || min == 0,
        };
    }
    match random.u8(..10) {
        0 => Written {
            items: format!("{} once", written.items),
            value: format!("Once(&{})", written.value),
            regex: None,
            ..written
        },
        _ => written,
    }
}

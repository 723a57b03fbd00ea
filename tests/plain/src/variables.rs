//! Holds runs and groups with variables to the plain search.

/// `$as_target` makes the target of a text.
macro_rules! variable_case {
    ($name:ident, $switch:ident, $as_target:ident, $group:tt, $shown:expr) => {
        #[test]
        fn $name() {
            check_variables(stringify!($group), |text| {
                let target = $as_target(text);
                let plain = match_all!(@__plain target { [.., $group at span, ..] => (span, format!("{:?}", $shown)) });
                let plain: Vec<_> = plain.budget(30_000).collect::<Result<_, _>>().ok()?;
                let all = match_all!(@$switch target { [.., $group at span, ..] => (span, format!("{:?}", $shown)) });
                let first = match_first!(@$switch target { [.., $group at span, ..] => (span, format!("{:?}", $shown)) });
                let scan = match_scan!(@$switch target { $group at span => (span, format!("{:?}", $shown)) });
                let resumed = all.clone().budget(usize::MAX).flatten().collect();
                Some(Results { plain, planned: [all.collect(), resumed], first, scan: scan.collect() })
            });
        }
    };
}
pub(crate) use variable_case;

type Found = (std::ops::Range<usize>, String);

pub struct Results {
    pub plain: Vec<Found>,
    pub planned: [Vec<Found>; 2],
    pub first: Option<Found>,
    pub scan: Vec<Found>,
}

pub fn as_text(text: &str) -> &str {
    text
}

pub fn as_slice(text: &str) -> &'static [char] {
    Vec::from_iter(text.chars()).leak()
}

/// `search` gives nothing if the plain search takes too long.
pub fn check_variables(written: &str, search: impl Fn(&str) -> Option<Results>) {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(1), 0);
    for number in 0..300 {
        let letters = &['a', 'b', 'é', 'a', 'c', 'd'][..2 + number % 5];
        let text =
            String::from_iter((0..number % 23).map(|_| letters[random.usize(..letters.len())]));
        let Some(Results { plain, planned, first, scan }) = search(&text) else { continue };
        assert_eq!(planned, [&plain[..]; 2], "{written} on {text:?}");
        assert_eq!(first.as_ref(), plain.first(), "{written} on {text:?}");
        let mut scanned = Vec::<Found>::new();
        for found in plain.into_iter().filter(|(span, _)| !span.is_empty()) {
            if scanned.last().is_none_or(|(last, _)| last.end <= found.0.start) {
                scanned.push(found);
            }
        }
        assert_eq!(scan, scanned, "{written} on {text:?}");
        checked += 1;
    }
    assert!(checked >= 30, "{written} is hardly checked");
}

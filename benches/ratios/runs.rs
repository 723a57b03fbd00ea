//! Runs and groups, beside the regex crate and loops.

use matcher_runtime::prelude::*;
use matcher_runtime::{is_match, match_scan};
use regex::Regex;

use crate::case::{self, Case};

/// Lines, and a regular expression with a group for each field.
type Lines = (Vec<String>, Regex);

fn lines(count: usize, line: fn(u32) -> String, regex: &str) -> Lines {
    (case::numbers(count, 1 << 30).into_iter().map(line).collect(), Regex::new(regex).unwrap())
}

fn weigh<'a>(fields: impl IntoIterator<Item = &'a str>) -> u64 {
    fields.into_iter().map(|field| field.len() as u64 + u64::from(field.as_bytes()[0])).sum()
}

/// With one buffer for all lines, which is quicker than `captures`.
fn by_regex((lines, regex): &Lines) -> u64 {
    let mut groups = regex.capture_locations();
    let fields = |line: &String| {
        regex.captures_read(&mut groups, line)?;
        let spans = (1..groups.len()).filter_map(|group| groups.get(group));
        Some(weigh(spans.map(|(start, end)| &line[start..end])))
    };
    lines.iter().filter_map(fields).sum()
}

fn dates() -> Vec<Case> {
    let input = |count| {
        let line = |n| format!("{}-{:02}-{:02}", 1900 + n % 200, 1 + n % 12, 1 + n % 28);
        lines(count, line, "^([0-9]{4})-([0-9]{2})-([0-9]{2})$")
    };
    let fields = |(lines, _): &Lines| {
        let date = |line: &String| {
            match_first!(line {
                [year @ '0'..='9'*(4), '-', month @ '0'..='9'*(2), '-', day @ '0'..='9'*(2)] => weigh([year, month, day]),
            })
        };
        lines.iter().filter_map(date).sum()
    };
    case::cases(("runs", "a date, beside regex"), &[10_000], input, fields, by_regex)
}

fn log_lines() -> Vec<Case> {
    let input = |count| {
        let line = |n| {
            format!(
                "10.0.{}.{} [25/Dec:{:02}] GET /docs/{n} {}",
                n % 256,
                n % 97,
                n % 24,
                200 + n % 5
            )
        };
        lines(count, line, r"^([^ ]+) \[([^\]]+)\] ([A-Z]+) ([^ ]+) ([0-9]+)$")
    };
    let fields = |(lines, _): &Lines| {
        let request = |line: &String| {
            match_first!(line {
                [host @ (!' ')+, " [" @ .., time @ (!']')+, "] " @ .., method @ 'A'..='Z'+, ' ', path @ (!' ')+, ' ', status @ '0'..='9'+]
                    => weigh([host, time, method, path, status]),
            })
        };
        lines.iter().filter_map(request).sum()
    };
    case::cases(("runs", "a log line, beside regex"), &[10_000], input, fields, by_regex)
}

fn addresses() -> Vec<Case> {
    let input = |count| {
        let line = |n| format!("worker {} of v1.2 heard from 10.{}.0.{}", n % 50, n % 256, n % 97);
        lines(count, line, r"((?:[0-9]+\.){3})([0-9]+)")
    };
    let fields = |(lines, _): &Lines| {
        let address = |line: &String| {
            match_first!(line {
                [.., network @ { '0'..='9'+, '.' }*(3), host @ '0'..='9'+, ..] => weigh([network, host]),
            })
        };
        lines.iter().filter_map(address).sum()
    };
    case::cases(("runs", "an address in a line, beside regex"), &[10_000], input, fields, by_regex)
}

fn dips() -> Vec<Case> {
    let by_pattern = |prices: &Vec<u32>| {
        let dips = match_scan!(prices {
            { down @ (a after b if a < b)+, up @ (a after b if a > b)+ } => (down.len() * up.len()) as u64,
        });
        dips.sum()
    };
    let by_hand = |prices: &Vec<u32>| {
        let (mut at, mut sum) = (1, 0);
        while at < prices.len() {
            let start = at;
            while at < prices.len() && prices[at] < prices[at - 1] {
                at += 1;
            }
            let bottom = at;
            while bottom > start && at < prices.len() && prices[at] > prices[at - 1] {
                at += 1;
            }
            sum += ((bottom - start) * (at - bottom)) as u64;
            at = at.max(start + 1);
        }
        sum
    };
    let input = |count| case::numbers(count, 1000);
    case::cases(("runs", "a fall and a rise"), &[1_000_000], input, by_pattern, by_hand)
}

/// `$`, a length, a line end, so many bytes, and a line end. Every other frame is cut short.
fn frames() -> Vec<Case> {
    let input = |count| {
        let frame = |(number, len): (usize, u32)| {
            let mut frame = format!("${len}\r\n{}\r\n", "x".repeat(len as usize)).into_bytes();
            frame.truncate(frame.len() >> (number % 2));
            frame
        };
        Vec::from_iter(case::numbers(count, 500).into_iter().enumerate().map(frame))
    };
    fn length(digits: &[u8]) -> Option<usize> {
        digits.iter().try_fold(0_usize, |len, digit| {
            len.checked_mul(10)?.checked_add(usize::from(digit - b'0'))
        })
    }
    fn by_pattern(frame: &[u8]) -> Option<u64> {
        match_first!(frame {
            [b'$', digits @ b'0'..=b'9'+ if let Some(len) = length(digits), b'\r', b'\n', body @ ..(len), b'\r', b'\n', ..]
                => body.len() as u64,
        })
    }
    fn by_hand(frame: &[u8]) -> Option<u64> {
        let rest = frame.strip_prefix(b"$")?;
        let count =
            rest.iter().position(|byte| !byte.is_ascii_digit()).filter(|&count| count > 0)?;
        let (digits, rest) = rest.split_at(count);
        let (body, rest) = rest.strip_prefix(b"\r\n")?.split_at_checked(length(digits)?)?;
        rest.starts_with(b"\r\n").then_some(body.len() as u64)
    }
    case::cases(
        ("runs", "a frame with its length"),
        &[10_000],
        input,
        |frames| frames.iter().filter_map(|frame| by_pattern(frame)).sum(),
        |frames| frames.iter().filter_map(|frame| by_hand(frame)).sum(),
    )
}

fn failures() -> Vec<Case> {
    fn fails(text: &str) -> u64 {
        u64::from(is_match!(text, [{ 'a'+ }+, 'b']))
    }
    case::cases(
        ("runs", "a failure, beside ten of a tenth of the size"),
        &[100_000],
        |len| "a".repeat(len),
        |text| fails(text),
        |text| (0..10).map(|_| fails(std::hint::black_box(&text[..text.len() / 10]))).sum(),
    )
}

pub fn cases() -> Vec<Case> {
    [dates, log_lines, addresses, dips, frames, failures]
        .into_iter()
        .flat_map(|cases| cases())
        .collect()
}

//! Pairs the requests of a log with their replies, and lists those that have none: `requests [FILE]`.
//!
//! Without a file it reads standard input. A line is `TIME > ID TEXT` for a request, and
//! `TIME < ID TEXT` for a reply. A time is in milliseconds. A request belongs to the next reply with its id.

#[path = "common/cli.rs"]
mod cli;

use std::io::{self, BufWriter, Read, Write};

use matcher_runtime::{match_scan, prelude::*};

enum Event<'a> {
    Request { time: u64, id: &'a str, text: &'a str },
    Reply { time: u64, id: &'a str, text: &'a str, line: usize },
}
use Event::{Reply, Request};

fn word(text: &str) -> (&str, &str) {
    match_first!(text { [word @ .., ' ' | '\t', rest @ ..] => (word, rest.trim_start()), else => (text, "") })
}

fn event(source: &str, line: usize) -> Result<Event<'_>, String> {
    let (time, rest) = word(source);
    let (arrow, rest) = word(rest);
    let (id, text) = word(rest);
    let time =
        time.parse().map_err(|_| format!("{} is not a time in milliseconds", cli::quoted(time)))?;
    match (arrow, id) {
        (">" | "<", "") => Err("expected an id after the arrow".into()),
        (">", _) => Ok(Request { time, id, text }),
        ("<", _) => Ok(Reply { time, id, text, line }),
        _ => Err("expected `>` or `<` after the time".into()),
    }
}

/// A line ends in LF, CR or both.
fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    match_scan!(move bytes { { line @ (!(b'\r' | b'\n'))*, b'\r'?, b'\n'? } => line })
}

fn read(bytes: &[u8]) -> Result<Vec<Event<'_>>, String> {
    let parse = |(line, number)| {
        let parsed = match str::from_utf8(line).map(str::trim) {
            Ok("") => return None,
            Ok(line) => event(line, number),
            Err(_) => Err("this is not UTF-8".into()),
        };
        Some(parsed.map_err(|cause| format!("line {number}: {cause}")))
    };
    lines(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))
        .zip(1..)
        .filter_map(parse)
        .collect()
}

/// Each search reads as nested loops, and runs as a hash join.
fn report(log: &[Event<'_>], out: &mut impl Write) -> io::Result<()> {
    let answered = match_all!(log {
        [.., Request { time: &sent, id, text }, (!Reply { id: #id, .. })*, Reply { id: #id, time, text: status, line }, ..]
            => (id, text, status, time.checked_sub(sent), line),
    });
    for (id, text, status, delay, line) in answered {
        match delay {
            Some(delay) => writeln!(out, "{id} {text}: {status} after {delay} ms")?,
            None => {
                writeln!(out, "{id} {text}: {status}, but line {line} is timed before its request")?
            }
        }
    }
    let unanswered = match_all!(log {
        [.., Request { id, text, .. }, (!Reply { id: #id, .. })*] => (id, text),
    });
    for (id, text) in unanswered {
        writeln!(out, "{id} {text}: no reply")?;
    }
    Ok(())
}

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let mut bytes = Vec::new();
    let name = match arguments {
        [] | ["-"] => io::stdin().read_to_end(&mut bytes).map(|_| "standard input")?,
        [path] => std::fs::File::open(path)
            .and_then(|mut file| file.read_to_end(&mut bytes))
            .map(|_| *path)
            .map_err(|cause| format!("{path}: {cause}"))?,
        _ => return Err("usage: requests [FILE]".into()),
    };
    let mut out = BufWriter::new(out);
    report(&read(&bytes).map_err(|cause| format!("{name}: {cause}"))?, &mut out)?;
    Ok(out.flush()?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn requests_meet_their_replies() {
    let answer = |text: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        cli::output(run, &[file.path().to_str().unwrap()])
    };
    assert_eq!(
        answer("1 < b 200\n2 > a GET /\r\n\n3 > b GET /x\n9 < a 404\n"),
        "a GET /: 404 after 7 ms\nb GET /x: no reply\n"
    );
    assert_eq!(
        answer("1 > a x\r2 < a 200\r\r5 > a y\r4 < a 500"),
        "a x: 200 after 1 ms\na y: 500, but line 5 is timed before its request\n"
    );
    assert!(answer(&"x".repeat(9999)).ends_with("x…` is not a time in milliseconds"));
    assert!(answer("1 > a\nsoon < a").ends_with(": line 2: `soon` is not a time in milliseconds"));
}

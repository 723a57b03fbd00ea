//! Pairs the requests of a log with their replies, and lists those that have none: `requests [FILE]`.
//!
//! Without a file it reads standard input. A line is `TIME > ID TEXT` for a request, and
//! `TIME < ID TEXT` for a reply. A time is in milliseconds, and each request has an id of its own.

#[path = "common/cli.rs"]
mod cli;

use std::io::{self, BufWriter, Read, Write};

use matcher_runtime::prelude::*;

enum Event<'a> {
    Request { time: u64, id: &'a str, text: &'a str },
    Reply { time: u64, id: &'a str, text: &'a str },
}
use Event::{Reply, Request};

fn word(text: &str) -> (&str, &str) {
    match_first!(text { [word @ .., ' ' | '\t', rest @ ..] => (word, rest.trim_start()), else => (text, "") })
}

fn event(line: &str) -> Result<Event<'_>, String> {
    let (time, rest) = word(line);
    let (arrow, rest) = word(rest);
    let (id, text) = word(rest);
    let time = time.parse().map_err(|_| format!("`{time}` is not a time in milliseconds"))?;
    match (arrow, id) {
        (">" | "<", "") => Err("expected an id after the arrow".into()),
        (">", _) => Ok(Request { time, id, text }),
        ("<", _) => Ok(Reply { time, id, text }),
        _ => Err("expected `>` or `<` after the time".into()),
    }
}

fn read(bytes: &[u8]) -> Result<Vec<Event<'_>>, String> {
    let lines =
        bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).split(|&byte| byte == b'\n');
    let parse = |(line, number): (_, usize)| {
        let parsed = match str::from_utf8(line).map(str::trim) {
            Ok("") => return None,
            Ok(line) if line.contains('\r') => Err("a line must end in a line feed".into()),
            Ok(line) => event(line),
            Err(_) => Err("this is not UTF-8".into()),
        };
        Some(parsed.map_err(|cause| format!("line {number}: {cause}")))
    };
    lines.zip(1..).filter_map(parse).collect()
}

/// Each search reads as nested loops, and runs as a hash join.
fn report(log: &[Event<'_>], out: &mut impl Write) -> io::Result<()> {
    let answered = match_all!(log {
        [.., Request { time: &sent, id, text }, .., Reply { id: #id, &time, text: status }, ..] => (id, text, status, time.saturating_sub(sent)),
    });
    for (id, text, status, delay) in answered {
        writeln!(out, "{id} {text}: {status} after {delay} ms")?;
    }
    let unanswered = match_all!(log {
        [.., Request { id, text, .. }, ![.., Reply { id: #id, .. }, ..] @ ..] => (id, text),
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
    assert!(answer("1 > a\nsoon < a").ends_with(": line 2: `soon` is not a time in milliseconds"));
}

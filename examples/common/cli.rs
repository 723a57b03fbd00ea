//! The command line that the examples share.

use std::error::Error;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

pub type Outcome = Result<(), Box<dyn Error + Send + Sync>>;

/// An example's work: from its arguments to its output.
type Run = fn(&[&str], &mut dyn Write) -> Outcome;

/// The interpreters and parsers here recurse on their input.
const STACK: usize = 512 << 20;

fn on_large_stack(work: impl FnOnce() -> Outcome + Send) -> Outcome {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work)?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

pub fn main(run: Run) -> ExitCode {
    let given: Vec<_> =
        std::env::args_os().skip(1).map(|arg| arg.to_string_lossy().into_owned()).collect();
    let arguments: Vec<&str> = given.iter().map(String::as_str).collect();
    let is_closed = |error: &io::Error| error.kind() == ErrorKind::BrokenPipe;
    match on_large_stack(|| run(&arguments, &mut io::stdout().lock())) {
        Err(error) if !error.downcast_ref().is_some_and(is_closed) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// A word of the input for a message: in backticks, and cut if it is long.
#[allow(dead_code)] // Only the examples that read files need it.
pub fn quoted(word: &str) -> String {
    let shown: String = word.chars().take(40).collect();
    format!("`{}{}`", shown.escape_debug(), if shown.len() < word.len() { "…" } else { "" })
}

/// Text whose lines end in LF, whether they have ended in CR LF, CR or LF.
#[allow(dead_code)] // As above.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// What the example prints, and then its error if it has one.
#[cfg(test)]
pub fn output(run: Run, arguments: &[&str]) -> String {
    let mut printed = Vec::new();
    if let Err(error) = on_large_stack(|| run(arguments, &mut printed)) {
        write!(printed, "error: {error}").unwrap();
    }
    String::from_utf8(printed).unwrap()
}

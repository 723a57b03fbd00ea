//! A SAT solver with one arm for each rule: `sat FILE.cnf`.

#[path = "../common/cli.rs"]
mod cli;
mod dimacs;
mod solver;

use std::io::Write;

fn run(arguments: &[&str], out: &mut dyn Write) -> cli::Outcome {
    let [path] = arguments else { return Err("usage: sat FILE.cnf".into()) };
    let bytes = std::fs::read(path).map_err(|cause| format!("{path}: {cause}"))?;
    let problem =
        dimacs::read(&bytes).map_err(|(line, cause)| format!("{path}: line {line}: {cause}"))?;
    let Some(model) = solver::solve(problem.clauses) else {
        return Ok(writeln!(out, "s UNSATISFIABLE")?);
    };
    write!(out, "s SATISFIABLE\nv")?;
    for variable in 1..=problem.variables {
        write!(out, " {}", if model.contains(&variable) { variable } else { -variable })?;
    }
    Ok(writeln!(out, " 0")?)
}

fn main() -> std::process::ExitCode {
    cli::main(run)
}

#[test]
fn the_answer_is_in_the_competition_format() {
    let answer = |text: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        cli::output(run, &[file.path().to_str().unwrap()])
    };
    assert_eq!(answer("p cnf 2 2\n1 2 0\n-1 0\n"), "s SATISFIABLE\nv -1 2 0\n");
    assert_eq!(answer("p cnf 1 2\n1 0 -1 0\n"), "s UNSATISFIABLE\n");
    assert!(answer("p cnf 1 1\none 0").ends_with(": line 2: `one` is not a literal"));
}

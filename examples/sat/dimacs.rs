//! Reads the DIMACS CNF format.

use matcher_runtime::prelude::*;

use crate::cli::quoted;
use crate::solver::Clause;

#[derive(Debug, PartialEq)]
pub struct Problem {
    pub variables: i32,
    pub clauses: Vec<Clause>,
}

/// Only comments can be more than ASCII, so nothing that matters is lost here.
fn decode(bytes: &[u8]) -> String {
    let wide = |pairs: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&pairs.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    };
    crate::cli::with_line_feeds(&text)
}

/// The numbers of variables and clauses.
fn header(line: &str) -> Result<(i32, usize), String> {
    let counts = match_first!(&line.split_whitespace().collect::<Vec<_>>() {
        ["p", "cnf", first, second]
            if let Some(variables @ 0..) = first.parse::<i32>().ok()
            && let Some(clauses) = second.parse::<usize>().ok()
            => (variables, clauses),
    });
    counts.ok_or("expected the header `p cnf VARIABLES CLAUSES`".into())
}

/// An error is a line number and a cause.
pub fn read(bytes: &[u8]) -> Result<Problem, (usize, String)> {
    let text = decode(bytes);
    let mut lines = (1..)
        .zip(text.lines().map(str::trim))
        .take_while(|(_, line)| !line.starts_with('%'))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('c'));
    let (header_line, line) = lines.next().unwrap_or((1, ""));
    let (variables, expected) = header(line).map_err(|cause| (header_line, cause))?;

    let (mut clauses, mut clause, mut last_line) = (Vec::new(), Vec::new(), header_line);
    for (number, line) in lines {
        last_line = number;
        for word in line.split_whitespace() {
            match word.parse::<i32>() {
                Ok(0) => clauses.push(std::mem::take(&mut clause)),
                Ok(literal) if (-variables..=variables).contains(&literal) => clause.push(literal),
                Ok(_) => {
                    return Err((
                        number,
                        format!("{} is beyond the header's {variables} variables", quoted(word)),
                    ));
                }
                Err(_) => return Err((number, format!("{} is not a literal", quoted(word)))),
            }
        }
    }
    if !clause.is_empty() {
        return Err((last_line, "the last clause does not end in 0".into()));
    }
    if clauses.len() != expected {
        return Err((
            header_line,
            format!("the header says {expected} clauses, but there are {}", clauses.len()),
        ));
    }
    Ok(Problem { variables, clauses })
}

#[test]
fn files_are_read_as_people_save_them() {
    let expected = Ok(Problem { variables: 3, clauses: vec![vec![1, -2, 3], vec![2]] });
    let text = "\u{feff}c é\r\np\tcnf 3  2 \r\n\r\n 1 -2\r\nc\r\n3 0 2\t0\r\n%\r\n0\r\n";
    assert_eq!(read(text.as_bytes()), expected);
    assert_eq!(read(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), expected);
}

#[test]
fn a_mistake_has_a_line_and_a_cause() {
    let mistake = |text: &str| {
        read(text.as_bytes()).map_err(|(line, cause)| format!("{line}: {cause}")).unwrap_err()
    };
    assert_eq!(mistake("c\n1 0"), "2: expected the header `p cnf VARIABLES CLAUSES`");
    assert_eq!(mistake("p cnf 1 1\n\n1 x 0"), "3: `x` is not a literal");
    assert_eq!(
        mistake(&format!("p cnf 1 1\n{}", "é".repeat(999))),
        format!("2: `{}…` is not a literal", "é".repeat(40))
    );
    assert_eq!(mistake("p cnf 1 1\n-2 0"), "2: `-2` is beyond the header's 1 variables");
    assert_eq!(mistake("p cnf 1 1\n1"), "2: the last clause does not end in 0");
    assert_eq!(mistake("p cnf 1 2\n1 0"), "1: the header says 2 clauses, but there are 1");
}

//! Writes a fixed set of calls and rule sets from a seed. `PLAIN_SEED`, `PLAIN_CALLS`, `PLAIN_REGEXES`,
//! `PLAIN_LOOPS`, `PLAIN_VARIABLES` and `PLAIN_RULES` choose others.
//!
//! To keep the build short, the calls take turns in which pass is off, and in running on threads.
//! `PLAIN_THOROUGH=1` runs each call in every way.

mod loops;
mod patterns;
mod regexes;
mod rules;
mod variables;
mod worlds;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use patterns::Generator;

/// Every so many calls, one has enough arms for a decision tree.
const MANY_ARMS_EVERY: usize = 37;

/// Every so many are assertions too.
const ASSERTED_EVERY: usize = 7;

/// The calls go through all worlds in rounds, and each kind of round is a program.
const ROUNDS: [&str; 3] = ["shaped_calls.rs", "free_calls.rs", "calls_with_runs.rs"];

fn setting(name: &str, default: usize) -> usize {
    println!("cargo::rerun-if-env-changed={name}");
    // No lint applies to what is generated, so a few cases are enough to lint the code that they call.
    let default = if cfg!(clippy) { default.min(4) } else { default };
    env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=generate");
    let seed = setting("PLAIN_SEED", 1) as u64;
    let directory = PathBuf::from(env::var("OUT_DIR").expect("set by cargo"));
    for (name, source) in ROUNDS.into_iter().zip(calls(seed)) {
        fs::write(directory.join(name), source)?;
    }
    fs::write(directory.join("regexes.rs"), regexes(seed))?;
    fs::write(directory.join("repetitions.rs"), loops(seed) + &variables(seed))?;
    fs::write(directory.join("rule_sets.rs"), rule_sets(seed))
}

fn regexes(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let case = |number: usize| {
        let regexes::Written { items, value, regex, .. } =
            regexes::group(&mut random, 1 + number % 2);
        let switch = ["__eager", "__usual", "__eager", "__plain", "__eager", "__without_counting"]
            [number % 6];
        format!("run_case!(regex_{number}, {switch}, {items}, {value}, {regex:?});\n")
    };
    (0..setting("PLAIN_REGEXES", 30)).map(case).collect()
}

fn loops(seed: u64) -> String {
    let mut generator = loops::Generator::new(seed);
    let case = |number: usize| {
        generator.is_linear = number.is_multiple_of(2);
        let pattern = generator.pattern();
        format!("loop_case!(loop_{number}, {}, rest, {pattern});\n", generator.is_linear)
    };
    (0..setting("PLAIN_LOOPS", 10)).map(case).collect()
}

fn variables(seed: u64) -> String {
    use variables::Shape::*;
    const KINDS: [(variables::Shape, &str); 8] = [
        (Group, "as_text, scan"),
        (Letters, "as_slice, first"),
        (Rows, "as_rows, first"),
        (Letters, "as_text, on_threads"),
        (Group, "as_slice, scan"),
        (Letters, "as_deque, first"),
        (Rows, "as_rows, on_threads"),
        (Letters, "as_text, first"),
    ];
    let mut generator = variables::Generator::new(seed);
    let case = |number: usize| {
        let (shape, kind) = KINDS[number % KINDS.len()];
        let ((pattern, shown), switch) =
            (generator.arm(shape), ["__eager", "__eager", "__usual"][number % 3]);
        format!("variable_case!(variables_{number}, {switch}, {kind}, span, {shown}, {pattern});\n")
    };
    (0..setting("PLAIN_VARIABLES", 2 * KINDS.len())).map(case).collect()
}

fn rule_sets(seed: u64) -> String {
    let mut generator = rules::Generator::new(seed);
    let case = |number| format!("rule_case!(rules_{number}, {});\n", generator.set(number));
    (0..setting("PLAIN_RULES", 108)).map(case).collect()
}

fn calls(seed: u64) -> [String; ROUNDS.len()] {
    let mut generator = Generator::new(seed);
    let is_thorough = setting("PLAIN_THOROUGH", 0) > 0;
    let (worlds, mut sources) = (worlds::all(), ROUNDS.map(|_| String::new()));
    for (number, world) in
        worlds.iter().cycle().take(setting("PLAIN_CALLS", ROUNDS.len() * worlds.len())).enumerate()
    {
        let round = number / worlds.len() % ROUNDS.len();
        generator.has_runs = round == 2;
        let count = if number % MANY_ARMS_EVERY == 0 && !generator.has_runs { 14 } else { 1 };
        let is_shaped = count == 1 && round != 1;
        generator.is_set = world.matcher.contains("Set(");
        let arms: String =
            (0..count).map(|_| generator.arm(&world.sort, count > 1, is_shaped)).collect();
        let (target, matcher) = (world.target, &world.matcher);
        let mut passes = vec!["hash_join", "memo"];
        // The others change no other call.
        passes.extend((count > 1).then_some("decision_tree"));
        passes.extend(generator.has_runs.then_some("counting"));
        passes.extend(arms.contains(['|', '!']).then_some("classes"));
        passes.extend(arms.contains("..").then_some("find"));
        passes.extend(world.sort.has_unordered_part().then_some("assignment"));
        if !is_thorough {
            passes = vec![passes[if count > 1 { 2 } else { number % passes.len() }]];
        }
        let switches: String = passes.iter().map(|pass| format!("__without_{pass} ")).collect();
        let threads = if (is_thorough || is_shaped) && !target.contains("Stream") {
            "on_threads"
        } else {
            "left_out"
        };
        let is_asserted = count == 1 && (is_thorough || number % ASSERTED_EVERY == 1);
        let asserted = if is_asserted { "asserted" } else { "left_out" };
        _ = writeln!(
            sources[round],
            "case! {{ call_{number}(input) [{switches}] {threads} {asserted} {target}, {matcher}, {{\n{arms}}} }}"
        );
    }
    sources
}

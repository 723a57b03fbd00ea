//! A pattern and its baseline, timed in turns so that noise hits both alike.

use std::fmt;
use std::hint::black_box;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use matcher_runtime::prelude::Eql;

/// The group of the cases whose baseline is the plain loops that the pattern means.
pub const LOOPS: &str = "loops";

/// The same where the planner does less work than those loops.
pub const PLANNED: &str = "planned, against loops";

/// The same where the pattern is vectorised and its loops are not.
pub const SCANS: &str = "scans, against loops";

/// `any` and `position`, against loops that return.
pub const EARLY_EXIT: &str = "loops with an exit";

/// `for` and `next`, against an iterator that is pulled in the same way, and against the loops.
pub const ITERATORS: &str = "iterators";
pub const PULLED: &str = "pulled, against loops";

/// A quick case is repeated until a sample takes this long.
const SAMPLE: Duration = Duration::from_micros(500);

/// Runs the pattern, or else the baseline, and gives a checksum.
type Sides = Box<dyn Fn(bool) -> u64>;

pub struct Case {
    group: &'static str,
    name: String,
    size: usize,
    prepare: Box<dyn Fn() -> Sides + Send + Sync>,
}

struct Row {
    group: &'static str,
    line: String,
    ratio: f64,
}

static ROWS: Mutex<Vec<Row>> = Mutex::new(Vec::new());

/// One case for each size.
pub fn cases<I: 'static>(
    (group, name): (&'static str, &str),
    sizes: &[usize],
    input: fn(usize) -> I,
    pattern: fn(&I) -> u64,
    baseline: fn(&I) -> u64,
) -> Vec<Case> {
    let case = |&size: &usize| {
        let prepare = move || -> Sides {
            let input = input(size);
            Box::new(move |is_pattern| {
                black_box(if is_pattern { pattern } else { baseline })(&input)
            })
        };
        Case { group, name: name.into(), size, prepare: Box::new(prepare) }
    };
    sizes.iter().map(case).collect()
}

/// Seeded numbers below a limit.
pub fn numbers(count: usize, limit: usize) -> Vec<u32> {
    let mut rng = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| rng.u32(..limit as u32)).collect()
}

/// Seeded edges between so many nodes.
pub fn edges(count: usize, nodes: usize) -> Vec<(u32, u32)> {
    numbers(2 * count, nodes).chunks(2).map(|ends| (ends[0], ends[1])).collect()
}

/// A matcher of the kind that a user writes.
#[derive(Clone, Copy)]
pub struct UnorderedPair;

type Atom<'a> = (Eql, &'a u32);

impl UnorderedPair {
    pub fn pair(self, (a, b): &(u32, u32)) -> [(Atom<'_>, Atom<'_>); 2] {
        [((Eql, a), (Eql, b)), ((Eql, b), (Eql, a))]
    }
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

impl Case {
    pub fn measure(&self, bencher: divan::Bencher<'_, '_>) {
        let (run, start) = ((self.prepare)(), Instant::now());
        assert_eq!(run(true), run(false), "{self}: the pattern and its baseline disagree");
        let repeats = (2.0 * SAMPLE.div_duration_f64(start.elapsed())).ceil();
        let time = |is_pattern| {
            let start = Instant::now();
            (0..repeats as usize).for_each(|_| _ = black_box(run(is_pattern)));
            start.elapsed().as_secs_f64() / repeats
        };
        let mut samples = Vec::new();
        bencher
            .with_inputs(|| time(false))
            .bench_local_values(|baseline| samples.push((time(true), baseline)));

        let of = |part: fn(&(f64, f64)) -> f64| median(samples.iter().map(part).collect());
        let [pattern, baseline] =
            [of(|pair| pair.0), of(|pair| pair.1)].map(Duration::from_secs_f64);
        let (Self { group, name, size, .. }, ratio) = (self, of(|pair| pair.0 / pair.1));
        let line =
            format!("| {group} | {name} | {size} | {pattern:.1?} | {baseline:.1?} | {ratio:.3} |");
        ROWS.lock().unwrap().push(Row { group, line, ratio });
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}, {}", self.group, self.name, self.size)
    }
}

pub fn report() {
    let rows = ROWS.lock().unwrap();
    println!("| Group | Case | Size | Pattern | Baseline | Ratio |\n|---|---|--:|--:|--:|--:|");
    rows.iter().for_each(|row| println!("{}", row.line));
    println!("\n| Group | Cases | Geometric mean | Worst |\n|---|--:|--:|--:|");
    for group in [LOOPS, EARLY_EXIT, ITERATORS, PULLED, SCANS, PLANNED] {
        let ratios =
            Vec::from_iter(rows.iter().filter(|row| row.group == group).map(|row| row.ratio));
        if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
            let mean =
                (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!("| {group} | {} | {mean:.2} | {worst:.2} |", ratios.len());
        }
    }
}

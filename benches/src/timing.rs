//! Times contenders in turns, so that a noisy moment hits them all.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 1000;
const TURN: Duration = Duration::from_micros(50);

/// Runs an operation a given number of times.
pub type Contender<'a> = Box<dyn FnMut(u64) + 'a>;

/// Keeps a contender's speed from depending on where its input happens to lie.
#[repr(align(64))]
struct Aligned<T>(T);

/// Repeats `operation`. The optimiser can neither see the input nor drop the output.
pub fn contender<'a, I: 'a, O>(input: I, operation: impl Fn(&I) -> O + 'a) -> Contender<'a> {
    let input = Box::new(Aligned(input));
    Box::new(move |repeats| {
        let input = &input.0;
        for _ in 0..repeats {
            black_box(&operation(black_box(input)));
        }
    })
}

/// The nanoseconds that each contender takes for one operation, in its best turn.
pub fn race(contenders: Vec<Contender<'_>>) -> Vec<f64> {
    race_for(ROUNDS, contenders)
}

pub fn race_for(rounds: usize, mut contenders: Vec<Contender<'_>>) -> Vec<f64> {
    let time = |contender: &mut Contender<'_>, repeats| {
        let start = Instant::now();
        contender(repeats);
        start.elapsed()
    };
    let calibrate = |contender: &mut Contender<'_>| {
        let mut repeats = 1;
        while time(contender, repeats).min(time(contender, repeats)) < TURN {
            repeats *= 2;
        }
        repeats
    };
    let repeats: Vec<u64> = contenders.iter_mut().map(calibrate).collect();
    let mut best = vec![f64::INFINITY; contenders.len()];
    for round in 0..rounds {
        for ((contender, &repeats), best) in contenders.iter_mut().zip(&repeats).zip(&mut best) {
            let elapsed = deeper(round % 64, &mut || time(contender, repeats));
            *best = best.min(elapsed.as_secs_f64() * 1e9 / repeats as f64);
        }
    }
    best
}

/// Calls `f` further down the stack, whose alignment can otherwise decide a whole run.
#[inline(never)]
fn deeper(frames: usize, f: &mut dyn FnMut() -> Duration) -> Duration {
    let padding = black_box([0_u8; 24]);
    let elapsed = if frames == 0 { f() } else { deeper(frames - 1, f) };
    black_box(&padding);
    elapsed
}

/// Prints the geometric mean and the least of some ratios of speeds.
pub fn summarise(what: &str, ratios: impl IntoIterator<Item = f64>) {
    print_summary(what, ratios.into_iter().collect(), (f64::min, "least"));
}

/// The same for ratios of times, where the worst is the largest.
pub fn summarise_times(what: &str, ratios: impl IntoIterator<Item = f64>) {
    print_summary(what, ratios.into_iter().collect(), (f64::max, "most"));
}

fn print_summary(what: &str, ratios: Vec<f64>, (worse, bound): (fn(f64, f64) -> f64, &str)) {
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let worst = ratios.into_iter().fold(f64::NAN, worse);
    println!("- {what}: {mean:.2}× in geometric mean, {worst:.2}× at {bound}");
}

/// Starts a Markdown table.
pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

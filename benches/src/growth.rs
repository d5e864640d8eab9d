//! How the time of the `f64` triple product grows with N and with L.

use vecparam::P2;

use crate::peers::random;
use crate::timing::{Contender, contender, heading, race};

pub fn run() {
    let by_n = [case::<4, 1>(), case::<8, 1>(), case::<16, 1>(), case::<27, 1>(), case::<40, 1>()];
    table("Growth with N, at L = 1", |(n, _)| n, by_n);
    let by_l = [case::<3, 4>(), case::<3, 8>(), case::<3, 16>(), case::<3, 32>(), case::<3, 64>()];
    table("Growth with L, at N = 3", |(_, l)| l, by_l);
}

type Case = ((usize, usize), Contender<'static>);

fn case<const N: usize, const L: usize>() -> Case {
    let factors: [P2<f64, N, L>; 3] = [random(), random(), random()];
    ((N, L), contender(factors, |[u, v, w]| u.triple(v, w)))
}

fn table(title: &str, size: fn((usize, usize)) -> usize, cases: [Case; 5]) {
    heading(title, &["N", "L", "ns", "ns / N³L"]);
    let (shapes, contenders): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    let times = race(contenders);
    for (&(n, l), time) in shapes.iter().zip(&times) {
        println!("| {n} | {l} | {time:.0} | {:.2} |", time / (n * n * n * l) as f64);
    }
    let growth = size(shapes[4]) as f64 / size(shapes[0]) as f64;
    println!("\n- Exponent from first to last: {:.2}", (times[4] / times[0]).log(growth));
}

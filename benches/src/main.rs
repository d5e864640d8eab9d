//! Times vecparam beside its peers, and prints Markdown tables. A ratio above 1 means
//! that vecparam is faster.

mod adaptive;
mod exact;
mod expert;
mod gemm;
mod growth;
mod inverse;
mod lanes;
mod operators;
mod oscillator;
mod pauli;
mod peers;
mod printed;
mod products;
mod states;
mod timing;

use std::process::ExitCode;

use vecparam::{Coupling1, Coupling2, Layout1, Layout2};

/// Measures a shape in `f32` and in `f64`.
macro_rules! measure {
    ($what:ident P2($n:literal, $l:literal)) => {
        measure!($what concat!("P2 (", $n, ",", $l, ")"),
            Layout2<$n, $l>, Coupling2<$n, $l>, $n, $n * $l)
    };
    ($what:ident P1($n:literal, $l:literal, $s:literal)) => {
        measure!($what concat!("P1 (", $n, ",", $l, ",", $s, ")"),
            Layout1<$n, $l, $s>, Coupling1<$n>, $n * $l, $n * $s)
    };
    (products $name:expr, $Y:ty, $C:ty, $p:expr, $q:expr) => {[
        products::row::<f32, $Y, { $p }, { $q }, { $p + $q }>($name),
        products::row::<f64, $Y, { $p }, { $q }, { $p + $q }>($name),
    ]};
    (oscillator $name:expr, $Y:ty, $C:ty, $p:expr, $q:expr) => {[
        oscillator::row::<f32, $Y, $C, { $p + $q }>($name),
        oscillator::row::<f64, $Y, $C, { $p + $q }>($name),
    ]};
}

macro_rules! main_shapes {
    ($what:ident) => {[
        measure!($what P2(2, 1)),
        measure!($what P2(3, 1)),
        measure!($what P2(4, 1)),
        measure!($what P2(8, 1)),
        measure!($what P2(3, 4)),
        measure!($what P1(1, 1, 3)),
        measure!($what P1(2, 2, 3)),
        measure!($what P1(4, 3, 3)),
    ]};
}

fn triple() {
    products::start("Triple product and cube");
    products::finish(main_shapes!(products).as_flattened());
}

fn neighbours() {
    products::start("Neighbouring shapes");
    let rows = [
        measure!(products P2(5, 1)),
        measure!(products P2(6, 1)),
        measure!(products P2(2, 3)),
        measure!(products P2(3, 2)),
        measure!(products P2(3, 7)),
        measure!(products P1(1, 5, 3)),
        measure!(products P1(3, 1, 2)),
        measure!(products P1(3, 3, 3)),
    ];
    products::finish(rows.as_flattened());
}

fn oscillator() {
    timing::heading("Oscillator step, order 4", &["Shape", "Scalar", "Ours, ns", "Dense"]);
    let ratios = main_shapes!(oscillator);
    println!();
    timing::summarise("Against dense", ratios.into_iter().flatten());
}

const SECTIONS: [(&str, fn()); 15] = [
    ("operators", operators::run),
    ("spelling", operators::spelling),
    ("printed", printed::run),
    ("states", states::run),
    ("pauli", pauli::run),
    ("triple", triple),
    ("neighbours", neighbours),
    ("gemm", gemm::run),
    ("inverse", inverse::run),
    ("oscillator", oscillator),
    ("expert", expert::run),
    ("adaptive", adaptive::run),
    ("lanes", lanes::run),
    ("exact", exact::run),
    ("growth", growth::run),
];

fn main() -> ExitCode {
    let (wanted, names) =
        (Vec::from_iter(std::env::args().skip(1)), SECTIONS.map(|(name, _)| name));
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no section {unknown:?}: choose from {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    if !cfg!(eigen) {
        println!("\nEigen is skipped: install libeigen3-dev, or set EIGEN_INCLUDE.");
    }
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            fastrand::seed(2004);
            section();
        }
    }
    ExitCode::SUCCESS
}

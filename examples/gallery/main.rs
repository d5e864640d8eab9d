//! Well-known matrix equations, each solved to a tolerance of 1e-12 and checked against its known answer.
//!
//! It draws `gallery.svg`, or the file named as its argument.

mod equations;
mod plot;

use equations::Solved;

type Solve = fn() -> Result<Solved, vecparam::Error>;

const GALLERY: [(&str, &str, Solve); 7] = [
    ("Isochronous oscillators", "W(2π/ω) = W(0)", equations::isochronous),
    ("Periodic Toda chain", "momentum and energy are kept", equations::toda),
    ("Around a pole", "u(2) = −1", equations::round_the_pole),
    ("At a pole", "the run stops at t = 1", equations::at_the_pole),
    ("Nahm", "M(t) = M(0)/(1 + 2t)", equations::nahm),
    ("Painlevé II", "u(0) = 0.367061551548", equations::painleve),
    ("Events", "zeros at (2n + 1)·1.311…", equations::zeros),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{:26}{:32}Error", "Equation", "Known answer");
    let mut curves = Vec::new();
    for (name, answer, solve) in GALLERY {
        let solved = solve().map_err(|error| format!("{name}: {error}"))?;
        println!("{name:26}{answer:32}{:.1e}", solved.error);
        curves.push(solved.curves);
    }
    let path = std::env::args().nth(1).unwrap_or("gallery.svg".into());
    plot::draw(&path, [&curves[0], &curves[1], &curves[2..4].concat()])
        .map_err(|error| format!("cannot draw {path}: {error}"))?;
    println!("\nDrew {path}");
    Ok(())
}

#[test]
fn each_equation_gives_its_known_answer() {
    for (name, _, solve) in GALLERY {
        let error = solve().unwrap().error;
        assert!(error < 1e-10, "{name}: {error:e}");
    }
}

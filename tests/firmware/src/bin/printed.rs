//! Code that `--format rust` prints, beside the shortest way to write the same by hand.

#![no_std]
#![no_main]

#[path = "../../../printed/kept/mod.rs"]
mod kept;
#[path = "../measure.rs"]
mod measure;
#[allow(dead_code)]
#[path = "../report.rs"]
mod report;

use core::hint::black_box;

use cortex_m_semihosting::{debug, hprintln};
use vecparam::{Components, Error};

use crate::kept::by_hand::{Judge, Visitor, Ways, in_p1, in_p2, in_pauli};

struct Counter(u16);

/// The instructions of the printed way, and the fewest of the others.
struct Counts<I>(I, Option<u32>, u32);

impl<I, O> Visitor<I, O> for Counts<I> {
    fn way(&mut self, way: impl Fn(&I) -> Result<O, Error> + Copy + 'static) {
        assert!(way(&self.0).is_ok());
        let count = measure::cost(&(&self.0, way), |(input, way)| way(input)).instructions;
        match self.1 {
            None => self.1 = Some(count),
            Some(_) => self.2 = self.2.min(count),
        }
    }
}

impl Judge<f32> for Counter {
    fn draw<M: Components<Scalar = f32>>(&mut self) -> M {
        M::from_components(|| {
            self.0 = self.0.wrapping_mul(25173).wrapping_add(13849);
            black_box(f32::from(self.0) / 32768.0 - 1.0)
        })
    }

    fn compare<I: Copy + 'static, O>(&mut self, name: &str, input: I, ways: impl Ways<I, O>) {
        let mut counts = Counts(input, None, u32::MAX);
        ways.visit(&mut counts);
        let (printed, by_hand) = (counts.1.unwrap(), counts.2);
        hprintln!("| {} | {} | {} |", name, printed, by_hand);
        assert!(100 * printed <= 105 * by_hand, "{name}");
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    measure::start(&mut cortex_m::Peripherals::take().unwrap().SYST);
    hprintln!("\n| f32 | Printed | By hand |\n| --- | --- | --- |");
    let counter = &mut Counter(1);
    in_p2::<f32, 3>(counter);
    in_p1::<f32, 1, 3, 3>(counter);
    in_pauli::<f32>(counter);
    report::exit(debug::EXIT_SUCCESS)
}

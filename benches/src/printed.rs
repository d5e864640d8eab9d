//! Code that `--format rust` prints, beside the quickest way to write the same by hand.

#[path = "../../tests/printed/kept/mod.rs"]
mod kept;

use std::any::type_name;

use vecparam::{Components, Error};

use self::kept::by_hand::{Judge, Visitor, Ways, in_p1, in_p2, in_pauli};
use crate::peers::{Float, assert_agree, random};
use crate::timing::{Contender, contender, heading, race, summarise_times};

struct Timer {
    shape: &'static str,
    ratios: Vec<f64>,
}

struct Entrants<I, T> {
    input: I,
    results: Vec<Vec<T>>,
    contenders: Vec<Contender<'static>>,
}

impl<I: Copy + 'static, T: Float, O: Components<Scalar = T>> Visitor<I, O> for Entrants<I, T> {
    fn way(&mut self, way: impl Fn(&I) -> Result<O, Error> + Copy + 'static) {
        self.results.push(way(&self.input).unwrap().components().copied().collect());
        self.contenders.push(contender(self.input, way));
    }
}

impl<T: Float> Judge<T> for Timer {
    fn draw<M: Components<Scalar = T>>(&mut self) -> M {
        random()
    }

    fn compare<I: Copy + 'static, O: Components<Scalar = T>>(
        &mut self,
        name: &str,
        input: I,
        ways: impl Ways<I, O>,
    ) {
        let mut entrants = Entrants { input, results: Vec::new(), contenders: Vec::new() };
        ways.visit(&mut entrants);
        entrants.results.iter().for_each(|result| assert_agree(name, result, &entrants.results[0]));
        let times = race(entrants.contenders);
        let ratio = times[0] / times[1].min(times[2]);
        println!(
            "| {name} | {} | {} | {:.1} | {ratio:.2}× |",
            self.shape,
            type_name::<T>(),
            times[0]
        );
        self.ratios.push(ratio);
    }
}

pub fn run() {
    heading(
        "Printed code",
        &["Equation", "Shape", "Scalar", "Printed, ns", "Time over the best by hand"],
    );
    let timer = &mut Timer { shape: "", ratios: Vec::new() };
    macro_rules! measure {
        ($($shape:literal $function:ident $($size:literal)*;)*) => {$(
            timer.shape = $shape;
            $function::<f32, $($size),*>(timer);
            $function::<f64, $($size),*>(timer);
        )*};
    }
    measure! {
        "P2 (2,1)" in_p2 2; "P2 (3,1)" in_p2 3; "P2 (8,1)" in_p2 8;
        "P1 (1,1,3)" in_p1 1 1 3; "P1 (1,3,3)" in_p1 1 3 3; "P1 (2,2,3)" in_p1 2 2 3;
        "Pauli" in_pauli;
    }
    println!();
    summarise_times("Time over the best by hand", timer.ratios.iter().copied());
}

//! What it costs that a state is a `Chain` or a user's struct, and not one slice of numbers.
//!
//! Both sides call the same compiled force, so the difference is the stepper's.

use std::ptr;

use vecparam::{Adaptive, Chain, Components, Error, P2, RungeKutta, State, Symplectic, Vector};

use crate::peers::{assert_agree, random};
use crate::timing::{contender, heading, race_for, summarise_times};

const STEP: f64 = 0.02;
const STEPS: usize = 50;
const SOLVER: Adaptive = Adaptive::new(1e-10, 1e-10);

/// A state with a force on it.
///
/// # Safety
/// It must be made of `f64` alone.
unsafe trait Body: Copy + Components<Scalar = f64> + 'static {
    fn force(&self) -> Self;
}

// SAFETY: a matrix is its components.
unsafe impl<const N: usize> Body for Chain<P2<f64, N, 1>, 3> {
    #[inline(never)]
    fn force(&self) -> Self {
        Self::from_fn(|n| self.after(n) - self[n] * 3.0 + self.before(n) - self[n].cube())
    }
}

/// Unknowns of different kinds, as the manual writes them.
#[derive(Clone, Copy)]
struct Cooling<T, const N: usize> {
    heat: T,
    u: P2<T, N, 1>,
}

impl<T, const N: usize> Components for Cooling<T, N> {
    type Scalar = T;
    type With<U> = Cooling<U, N>;

    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self { heat: next(), u: P2::from_components(&mut next) }
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        [&self.heat].into_iter().chain(self.u.components())
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        [&mut self.heat].into_iter().chain(self.u.components_mut())
    }
}

// SAFETY: the same.
unsafe impl<const N: usize> Body for Cooling<f64, N> {
    #[inline(never)]
    fn force(&self) -> Self {
        Self { heat: -self.heat, u: self.u * -(1.0 + self.heat) - self.u.cube() }
    }
}

/// The memory of a body as W numbers, at no cost.
fn numbers<M: Body, const W: usize>(body: M) -> Vector<f64, W> {
    assert_eq!(size_of::<M>(), W * size_of::<f64>());
    // SAFETY: both are that many `f64`.
    unsafe { std::mem::transmute_copy(&body) }
}

/// The force on the body whose memory these numbers are.
#[inline(always)]
fn force_on<M: Body, const W: usize>(values: &[f64]) -> Result<Vector<f64, W>, Error> {
    assert_eq!(size_of::<M>(), size_of_val(values));
    // SAFETY: the same.
    Ok(numbers(unsafe { &*ptr::from_ref(values).cast::<M>() }.force()))
}

/// Runs a stepper on the body, and on a `Vector`, whose components are one slice.
fn ratio<M: Body, const W: usize>(
    start: M,
    typed: impl Fn(&mut State<M>) -> Result<(), Error>,
    flat: impl Fn(&mut State<Vector<f64, W>>) -> Result<(), Error>,
) -> f64 {
    let typed = |&start: &M| {
        let mut state = State::new(start, start);
        typed(&mut state).map(|()| numbers::<M, W>(state.position)).unwrap()
    };
    let flat = |&start: &M| {
        let mut state = State::new(numbers(start), numbers(start));
        flat(&mut state).map(|()| state.position).unwrap()
    };
    assert_agree("the slice", flat(&start).as_array(), typed(&start).as_array());
    let times = race_for(200, vec![contender(start, typed), contender(start, flat)]);
    times[0] / times[1]
}

fn row<M: Body, const W: usize>(name: &str) -> [f64; 4] {
    let (mut start, end) = (random::<M>(), STEP * STEPS as f64);
    start.components_mut().for_each(|x| *x *= 0.2);
    let typed = |s: &State<M>| Ok(s.position.force());
    let flat = |s: &State<Vector<f64, W>>| force_on::<M, W>(s.position.as_array());
    let adaptive = |state: &mut _| SOLVER.evolve_to(state, end, typed).map(drop);
    let on_a_slice = |state: &mut State<Vector<f64, W>>| {
        let mut values = [*state.position.as_array(), *state.velocity.as_array()];
        let mut workspace = [[0.0; W]; Adaptive::workspace_len(2)];
        let slope = |_, y: &[f64], slope: &mut [f64]| {
            slope[..W].copy_from_slice(&y[W..]);
            slope[W..].copy_from_slice(force_on::<M, W>(&y[..W])?.as_array());
            Ok(())
        };
        let (y, workspace) = (values.as_flattened_mut(), workspace.as_flattened_mut());
        SOLVER.start_slice(y, 0.0, end, workspace, slope)?.advance_to(end)?;
        state.position = values[0].into();
        Ok(())
    };
    let ratios = [
        ratio(start, adaptive, on_a_slice),
        ratio(start, adaptive, |state| SOLVER.evolve_to(state, end, flat).map(drop)),
        ratio(
            start,
            |state| RungeKutta::Order4.evolve(state, STEP, STEPS, typed),
            |state| RungeKutta::Order4.evolve(state, STEP, STEPS, flat),
        ),
        ratio::<M, W>(
            start,
            |state| Symplectic::Order4.evolve(state, STEP, STEPS, |u| Ok(u.force())),
            |state| {
                Symplectic::Order4.evolve(state, STEP, STEPS, |u| force_on::<M, W>(u.as_array()))
            },
        ),
    ];
    println!("| {name} | {} |", ratios.map(|ratio| format!("{ratio:.2}×")).join(" | "));
    ratios
}

pub fn run() {
    let columns = ["State", "`start_slice`", "`Adaptive`", "`RungeKutta`", "`Symplectic`"];
    heading("Time over the same numbers in one slice", &columns);
    let rows = [
        row::<Chain<P2<f64, 2, 1>, 3>, 24>("Chain of three P2 (2,1)"),
        row::<Chain<P2<f64, 3, 1>, 3>, 54>("Chain of three P2 (3,1)"),
        row::<Chain<P2<f64, 8, 1>, 3>, 384>("Chain of three P2 (8,1)"),
        row::<Cooling<f64, 2>, 9>("A number and P2 (2,1)"),
        row::<Cooling<f64, 3>, 19>("A number and P2 (3,1)"),
        row::<Cooling<f64, 8>, 129>("A number and P2 (8,1)"),
    ];
    println!();
    summarise_times("Time over a slice", rows.into_iter().flatten());
}

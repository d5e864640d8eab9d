//! Time against accuracy: `Adaptive` beside DOP853 on split nalgebra, and beside our own RK4.

use std::cell::Cell;

use differential_equations::prelude::{ExplicitRungeKutta, IVP, ODE};
use nalgebra::SMatrix;
use vecparam::{A2, Adaptive, Components, Oscillator, P2, RungeKutta, State};

use crate::expert::Folded;
use crate::peers::{Split, random};
use crate::timing::{contender, heading, race_for, summarise};

const END: f64 = 10.0;
const DAMPING: f64 = 0.2;
const ERRORS: [f64; 5] = [1e-6, 1e-8, 1e-10, 1e-11, 1e-12];

/// Ü = AU + UA + cU³ − `damping` U̇, at P2 (N,1). W is 4N.
struct Problem<const N: usize, const W: usize> {
    system: Oscillator<f64, A2<f64, N, 1>>,
    folded: Folded<f64, N, N>,
    damping: f64,
    start: State<P2<f64, N, 1>>,
    evaluations: Cell<u64>,
}

/// V, Ṽ and their velocities, side by side.
type Flat<const N: usize, const W: usize> = SMatrix<f64, N, W>;

impl<const N: usize, const W: usize> ODE<f64, Flat<N, W>> for Problem<N, W> {
    fn diff(&self, _: f64, y: &Flat<N, W>, rate: &mut Flat<N, W>) {
        self.evaluations.set(self.evaluations.get() + 1);
        let part = |i: usize| y.fixed_columns::<N>(i * N).into_owned();
        let Split(v, w) = self.folded.force(&Split(part(0), part(1)));
        for (i, force) in [v, w].into_iter().enumerate() {
            let velocity = part(i + 2);
            let force = if self.damping == 0.0 { force } else { force - velocity * self.damping };
            rate.fixed_columns_mut::<N>(i * N).copy_from(&velocity);
            rate.fixed_columns_mut::<N>((i + 2) * N).copy_from(&force);
        }
    }
}

impl<const N: usize, const W: usize> Problem<N, W> {
    /// With Ṽ = Vᵀ and c < 0 the solution stays bounded.
    fn new(damping: f64) -> Self {
        let symmetric = || random::<P2<f64, N, 1>>() * (0.5 / (N as f64).sqrt());
        let [u, v] = [symmetric(), symmetric()].map(|u| u + u.transpose());
        let labels = std::array::from_fn(|n| [-0.5 - n as f64 / N as f64]);
        let system = Oscillator::new(A2::diagonal(-0.5, labels), -1.0);
        let (folded, start) = (Folded::new(&system), State::new(u, v));
        Self { system, folded, damping, start, evaluations: Cell::new(0) }
    }

    fn flat(state: &State<P2<f64, N, 1>>) -> Flat<N, W> {
        let parts = [&state.position, &state.velocity].map(Split::<f64, N, N>::new);
        Flat::from_iterator(parts.into_iter().flat_map(Split::to_vec))
    }

    fn force(&self, state: &State<P2<f64, N, 1>>) -> P2<f64, N, 1> {
        self.evaluations.set(self.evaluations.get() + 1);
        let force = self.system.acceleration(&state.position);
        if self.damping == 0.0 { force } else { force - state.velocity * self.damping }
    }

    fn ours(&self, tolerance: f64) -> State<P2<f64, N, 1>> {
        let mut state = self.start;
        let solver = Adaptive::new(tolerance, tolerance);
        solver.evolve_to(&mut state, END, |state| Ok(self.force(state))).unwrap();
        state
    }

    /// The same on a slice of positions and then velocities, with copies to and from the matrices.
    fn on_a_slice(&self, tolerance: f64) -> Vec<f64> {
        let mut state = self.start;
        let mut values = Vec::from_iter(state.position.components().copied());
        values.extend(state.velocity.components());
        let (half, length) = (values.len() / 2, Adaptive::workspace_len(values.len()));
        let slope = |_, y: &[f64], slope: &mut [f64]| {
            state.position.components_mut().zip(&y[..half]).for_each(|(to, from)| *to = *from);
            state.velocity.components_mut().zip(&y[half..]).for_each(|(to, from)| *to = *from);
            slope[..half].copy_from_slice(&y[half..]);
            let force = self.force(&state);
            slope[half..].iter_mut().zip(force.components()).for_each(|(to, from)| *to = *from);
            Ok(())
        };
        let (solver, mut workspace) = (Adaptive::new(tolerance, tolerance), vec![0.0; length]);
        let mut run = solver.start_slice(&mut values, 0.0, END, &mut workspace, slope).unwrap();
        run.advance_to(END).unwrap();
        values
    }

    fn slice_row(&self) {
        let (typed, flat) = (self.ours(1e-12), self.on_a_slice(1e-12));
        assert!(typed.position.components().zip(flat).all(|(a, b)| (a - b).abs() < 1e-10));
        let contenders =
            vec![contender(1e-12, |&x| self.ours(x)), contender(1e-12, |&x| self.on_a_slice(x))];
        let times = race_for(100, contenders);
        println!("| P2 ({N},1) | {:.0} | {:.2}× |", times[0] / 1e3, times[1] / times[0]);
    }

    fn fourth_order(&self, steps: f64) -> State<P2<f64, N, 1>> {
        let (mut state, steps) = (self.start, steps.ceil());
        let force = |state: &_| Ok(self.force(state));
        RungeKutta::Order4.evolve(&mut state, END / steps, steps as usize, force).unwrap();
        state
    }

    /// Asks for the last state only, so that nothing is stored along the way.
    fn theirs(&self, start: Flat<N, W>, tolerance: f64) -> Flat<N, W> {
        let method = ExplicitRungeKutta::dop853().rtol(tolerance).atol(tolerance);
        let solution = IVP::ode(self, 0.0, END, start).t_eval([END]).method(method).solve();
        *solution.unwrap().y.last().unwrap()
    }

    /// For each error, the cheapest setting from which all costlier ones meet it, and its
    /// evaluations.
    fn tune(
        &self,
        settings: impl Iterator<Item = f64>,
        error: impl Fn(f64) -> f64,
    ) -> [(f64, f64); ERRORS.len()] {
        let runs = Vec::from_iter(settings.map(|setting| {
            self.evaluations.set(0);
            (error(setting), setting, self.evaluations.get() as f64)
        }));
        ERRORS.map(|wanted| {
            let run = runs.iter().take_while(|run| run.0 <= wanted).last().expect("none is enough");
            (run.1, run.2)
        })
    }

    fn rows(&self, name: &str) -> [[f64; 3]; ERRORS.len()] {
        let start = Self::flat(&self.start);
        let truth = self.theirs(start, 1e-15);
        let error = |state: &_| (Self::flat(state) - truth).amax();
        let tolerances = || (0..100).map(|i| 1e-14 * 10_f64.powf(f64::from(i) / 10.0));
        let ours = self.tune(tolerances(), |x| error(&self.ours(x)));
        let theirs = self.tune(tolerances(), |x| (self.theirs(start, x) - truth).amax());
        let counts = (0..60).map(|i| 1e5 / 10_f64.powf(f64::from(i) / 20.0));
        let fixed = self.tune(counts, |x| error(&self.fourth_order(x)));
        std::array::from_fn(|i| {
            let contenders = vec![
                contender(ours[i].0, |&x| self.ours(x)),
                contender(theirs[i].0, |&x| self.theirs(start, x)),
                contender(fixed[i].0, |&x| self.fourth_order(x)),
            ];
            let times = race_for(100, contenders);
            let ratios @ [evaluations, dop853, rk4] =
                [theirs[i].1 / ours[i].1, times[1] / times[0], times[2] / times[0]];
            let (wanted, time) = (ERRORS[i], times[0] / 1e3);
            println!(
                "| {name} | P2 ({N},1) | {wanted:e} | {} | {time:.0} | {evaluations:.2}× | \
                 {dop853:.2}× | {rk4:.1}× |",
                ours[i].1
            );
            ratios
        })
    }
}

pub fn run() {
    let ours = ["Equation", "Shape", "Error", "Evaluations", "Ours, µs"];
    let peers = ["DOP853's evaluations", "DOP853's time", "RK4's time"];
    heading("Time against accuracy", &[&ours[..], &peers].concat());
    let rows = [("Oscillator", 0.0), ("Damped", DAMPING)].map(|(name, damping)| {
        [Problem::<3, 12>::new(damping).rows(name), Problem::<8, 32>::new(damping).rows(name)]
    });
    let problems = rows.as_flattened();
    println!();
    summarise("Evaluations against DOP853", problems.as_flattened().iter().map(|row| row[0]));
    summarise("Time against DOP853", problems.as_flattened().iter().map(|row| row[1]));
    summarise("Time against RK4 at 1e-11", problems.iter().map(|rows| rows[3][2]));

    heading("A state of run-time length", &["Shape", "Typed, µs", "Time on a slice"]);
    Problem::<3, 12>::new(DAMPING).slice_row();
    Problem::<8, 32>::new(DAMPING).slice_row();
    Problem::<24, 96>::new(DAMPING).slice_row();
}

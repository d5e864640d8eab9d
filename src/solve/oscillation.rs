//! A run of the oscillator on one engine, with rows padded to whole registers.

use super::symplectic::Motion;
use crate::kernel::{Block, Diagonal, Dim, Engine, Force, Job, Len, Padded, Stack, Stacking};
use crate::matrix::polynomial::Halves;
use crate::{Error, State, Steppable, Symplectic};

pub struct Oscillation<'a, T, M, L: Dim, C: Dim> {
    pub a: &'a Diagonal<T, L, C>,
    pub c: T,
    pub state: &'a mut State<M, T>,
    pub dt: T,
    pub steps: usize,
}

/// The same halves with rows of W entries, and rows of G in their row Gram matrix.
struct Widened<Z, const W: usize, const G: usize>(Z);

impl<Z: Stacking, const W: usize, const G: usize> Stacking for Widened<Z, W, G> {
    type Rows = Z::Rows;
    type P = Z::P;
    type RowGram = Padded<Z::P, G>;
    type Q = Padded<Z::Q, W>;
    const ON_LABEL_ROWS: usize = Z::ON_LABEL_ROWS;
}

impl<T: Steppable, M: Halves<Scalar = T>, L: Dim, C: Dim> Job<T> for Oscillation<'_, T, M, L, C> {
    type Output = Result<(), Error>;
    // Half of one step, so that only a matrix of a few numbers stays in the caller.
    const WORK: usize = 3 * Force::<T, M::HalvesStacking, L, C>::WORK;
    const ROW: usize = <M::HalvesStacking as Stacking>::Q::LEN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Result<(), Error>) {
        // Longer rows lose little to the register that they leave part empty.
        *out = if const { Self::pads_to(4, E::WIDTH) } {
            self.run_as::<Widened<M::HalvesStacking, 4, 4>, E>(engine)
        } else if const { Self::pads_to(8, E::WIDTH) && Self::ROWS <= 4 } {
            self.run_as::<Widened<M::HalvesStacking, 8, 4>, E>(engine)
        } else if const { Self::pads_to(8, E::WIDTH) } {
            self.run_as::<Widened<M::HalvesStacking, 8, 8>, E>(engine)
        } else {
            self.run_as::<M::HalvesStacking, E>(engine)
        };
    }
}

impl<T: Steppable, M: Halves<Scalar = T>, L: Dim, C: Dim> Oscillation<'_, T, M, L, C> {
    const ROWS: usize = <M::HalvesStacking as Stacking>::P::LEN;

    const fn pads_to(room: usize, width: usize) -> bool {
        1 < Self::ROW && Self::ROW < room && Self::ROW.next_multiple_of(width) == room
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_as<Z: Stacking, E: Engine<T>>(self, engine: E) -> Result<(), Error> {
        let Self { a, c, state, dt, steps } = self;
        let mut working: State<Stack<T, Z>> = State {
            position: Block::from_view(M::stacked_halves(&state.position).view()),
            velocity: Block::from_view(M::stacked_halves(&state.velocity).view()),
            time: state.time,
            time_error: state.time_error,
        };
        let motion = Folded { engine, force: Force::<T, Z, L, C>::new(a, c) };
        let outcome = Symplectic::Order4.advance(&mut working, dt, steps, motion, |_| false);
        state.position = M::from_stacked_halves(Block::from_view(working.position.view()));
        state.velocity = M::from_stacked_halves(Block::from_view(working.velocity.view()));
        (state.time, state.time_error) = (working.time, working.time_error);
        outcome.map(drop)
    }
}

struct Folded<'a, T, Z: Stacking, L: Dim, C: Dim, E> {
    engine: E,
    force: Force<'a, T, Z, L, C>,
}

impl<T: Steppable, Z: Stacking, L: Dim, C: Dim, E: Engine<T>> Motion<Stack<T, Z>>
    for Folded<'_, T, Z, L, C, E>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn force(&mut self, u: &Stack<T, Z>, out: &mut Stack<T, Z>) -> Result<(), Error> {
        self.force.write(self.engine, u, out);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_scaled(&self, x: &mut Stack<T, Z>, h: T, slope: &Stack<T, Z>) {
        x.add_scaled(self.engine, Some(&h), slope);
    }
}

//! An adaptive run on a slice.

use core::fmt;

use super::cursor::Cursor;
use super::events::{Crossing, Event, find};
use super::flat::{Closure, Flat};
use super::stepper::Stepper;
use super::{Adaptive, Report};
use crate::solve::finite::all_finite;
use crate::{Error, RealOrComplex, Steppable};

/// A run in progress on a slice, from [`Adaptive::start_slice`].
///
/// It takes the same steps as a [`Run`](crate::Run) on a first-order state with these components,
/// to the last bit, and its methods mean the same. For an equation of higher order, put the lower
/// derivatives in the slice too.
///
/// ```
/// use vecparam::Adaptive;
///
/// // A decay chain: each member turns into the next.
/// let mut y = vec![0.0; 50];
/// y[0] = 1.0;
/// let mut workspace = vec![0.0; Adaptive::workspace_len(y.len())];
/// let adaptive = Adaptive::new(1e-10, 1e-12);
/// let mut run = adaptive.start_slice(&mut y, 0.0, 3.0, &mut workspace, |_, y, slope| {
///     for i in 1..y.len() {
///         slope[i - 1] -= y[i - 1];
///         slope[i] += y[i - 1];
///     }
///     Ok(())
/// })?;
/// for t in [1.0, 2.0, 3.0] {
///     assert!((run.advance_to(t)?[1] - t * f64::exp(-t)).abs() < 1e-10);
/// }
/// # Ok::<(), vecparam::Error>(())
/// ```
#[must_use = "a run moves the state only when it is asked to"]
pub struct SliceRun<'a, T: RealOrComplex, F> {
    cursor: Cursor<T>,
    system: Flat<'a, T, Closure<F>>,
}

impl<'a, T, F> SliceRun<'a, T, F>
where
    T: RealOrComplex + Steppable,
    F: FnMut(T, &[T], &mut [T]) -> Result<(), Error>,
{
    pub(super) fn new(
        settings: &Adaptive,
        values: &'a mut [T],
        [start, end]: [T; 2],
        workspace: &'a mut [T],
        right_hand_side: F,
    ) -> Result<Self, Error> {
        let stepper = Stepper::new(settings, start, end, all_finite(values.iter()));
        stepper.control?;
        let system = Flat::new(values, start, workspace, Closure(right_hand_side))?;
        Ok(Self { cursor: Cursor::new(stepper), system })
    }

    /// The time that the values belong to. After an error, it is that of the last good ones.
    pub fn time(&self) -> T {
        self.system.time
    }

    /// The values as they stand.
    pub fn values(&self) -> &[T] {
        self.system.values
    }

    /// The cost so far, and whether the equation is stiff.
    pub fn report(&self) -> Report {
        self.cursor.stepper.report
    }

    /// Moves to the end of the next step and returns its time and values, or `None` at the end of
    /// the run.
    ///
    /// # Errors
    /// Those of [`Adaptive::evolve_to`].
    pub fn step(&mut self) -> Result<Option<(T, &[T])>, Error> {
        Ok(self.cursor.step(&mut self.system)?.then(|| (self.time(), self.values())))
    }

    /// The time that [`step`](Self::step) would move to. The values stay as they are.
    ///
    /// # Errors
    /// Those of [`Adaptive::evolve_to`].
    pub fn step_end(&mut self) -> Result<Option<T>, Error> {
        self.cursor.step_end(&mut self.system)
    }

    /// Moves to `time`.
    ///
    /// # Errors
    /// Those of [`Run::advance_to`](crate::Run::advance_to).
    pub fn advance_to(&mut self, time: T) -> Result<&[T], Error> {
        self.cursor.advance_to(&mut self.system, time)?;
        Ok(self.values())
    }

    /// Moves to where `function(t, y)` next changes sign, as
    /// [`Run::advance_to_event`](crate::Run::advance_to_event) does, and returns the time and
    /// values there.
    ///
    /// # Errors
    /// Those of that method.
    pub fn advance_to_event(
        &mut self,
        limit: T,
        crossing: Crossing,
        mut function: impl FnMut(T, &[T]) -> T::Magnitude,
    ) -> Result<Option<(T, &[T])>, Error> {
        let event = self.advance_to_first_event(limit, [crossing], |t, y| [function(t, y)])?;
        Ok(event.map(|_| (self.time(), self.values())))
    }

    /// The same for several functions, as
    /// [`Run::advance_to_first_event`](crate::Run::advance_to_first_event) does.
    ///
    /// # Errors
    /// Those of that method.
    pub fn advance_to_first_event<const N: usize>(
        &mut self,
        limit: T,
        crossings: [Crossing; N],
        mut functions: impl FnMut(T, &[T]) -> [T::Magnitude; N],
    ) -> Result<Option<Event<N>>, Error> {
        let functions = |system: &Flat<T, _>| functions(system.time, system.values);
        find(&mut self.cursor, &mut self.system, limit, crossings, functions)
    }
}

impl<T: RealOrComplex + fmt::Debug, F> fmt::Debug for SliceRun<'_, T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut run = f.debug_struct("SliceRun");
        run.field("time", &self.system.time).field("values", &self.system.values);
        run.field("report", &self.cursor.stepper.report).finish_non_exhaustive()
    }
}

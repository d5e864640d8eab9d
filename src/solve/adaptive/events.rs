//! Finding where functions of the state change sign.

use super::cursor::Cursor;
use super::path::rounding;
use super::rule::{Rule, Rules};
use super::system::System;
use crate::{Error, Real, RealOrComplex};

/// The number of points in each step at which the functions are sampled.
const SAMPLES: f64 = 8.0;

/// Which changes of sign are events, in the direction that the run takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Crossing {
    /// From negative to positive.
    Rising,
    /// From positive to negative.
    Falling,
    /// Both.
    Either,
}

/// Which of N functions stopped a run, from
/// [`Run::advance_to_first_event`](crate::Run::advance_to_first_event).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Event<const N: usize> {
    /// The index of the function that crossed zero first.
    pub first: usize,
    /// Whether each function crossed zero here. Several do if their times agree to within
    /// rounding, as when a ball hits a corner, and none of them is reported again.
    pub crossed: [bool; N],
}

/// Moves to the first event of the functions, or else to `limit`.
pub fn find<T: RealOrComplex, Y: System<T>, const N: usize>(
    cursor: &mut Cursor<T>,
    system: &mut Y,
    limit: T,
    crossings: [Crossing; N],
    functions: impl FnMut(&Y) -> [T::Magnitude; N],
) -> Result<Option<Event<N>>, Error> {
    let limit = cursor.admit(limit)?;
    let mut watches = crossings.map(|crossing| Watch::new(crossing, cursor.time));
    let observed = &mut (system, functions);
    let first = Search { cursor, observed, watches: &mut watches, limit }.run()?;
    Ok(first.map(|first| Event { first, crossed: watches.map(|watch| watch.is_reported) }))
}

/// A system with functions of its state.
trait Observed<T: RealOrComplex> {
    fn system(&mut self) -> &mut dyn System<T>;
    fn move_part_way(&mut self, rule: &Rule<T::Magnitude>, step: T, share: T::Magnitude);
    /// Sets the `value` of each watch.
    fn sample(&mut self, watches: &mut [Watch<T>]);
}

impl<T: RealOrComplex, Y: System<T>, G, const N: usize> Observed<T> for (&mut Y, G)
where
    G: FnMut(&Y) -> [T::Magnitude; N],
{
    fn system(&mut self) -> &mut dyn System<T> {
        self.0
    }

    fn move_part_way(&mut self, rule: &Rule<T::Magnitude>, step: T, share: T::Magnitude) {
        self.0.move_part_way(rule, step, share);
    }

    fn sample(&mut self, watches: &mut [Watch<T>]) {
        watches.iter_mut().zip(self.1(self.0)).for_each(|(watch, value)| watch.value = value);
    }
}

/// What is known of one function.
struct Watch<T: RealOrComplex> {
    crossing: Crossing,
    /// At the latest sample.
    value: T::Magnitude,
    /// The last value on the way that was not zero, if there was one.
    before: T::Magnitude,
    /// Samples before this time do not count.
    since: T,
    /// The value and the time that [`Search::look_ahead`] found.
    ahead: (T::Magnitude, T),
    /// At an earlier sample, to compare with.
    other: T::Magnitude,
    /// Whether the latest sample is past an event.
    has_crossed: bool,
    /// Whether the function is part of the event that the search returns.
    is_reported: bool,
}

impl<R: Real, T: RealOrComplex<Magnitude = R>> Watch<T> {
    fn new(crossing: Crossing, since: T) -> Self {
        let (zero, has_crossed, is_reported) = (R::zero(), false, false);
        let ahead = (zero, since);
        Self {
            crossing,
            value: zero,
            before: zero,
            since,
            ahead,
            other: zero,
            has_crossed,
            is_reported,
        }
    }

    fn has_arrived(&self) -> bool {
        self.has_crossed || self.value.is_zero()
    }

    /// Whether going on to `value` is an event. Zero has no sign, so touching it is none.
    fn is_event(&self, value: R) -> bool {
        let rises = self.before < R::zero() && value > R::zero();
        let falls = self.before > R::zero() && value < R::zero();
        match self.crossing {
            Crossing::Rising => rises,
            Crossing::Falling => falls,
            Crossing::Either => rises || falls,
        }
    }
}

fn have_arrived<T: RealOrComplex>(watches: &[Watch<T>]) -> bool {
    watches.iter().all(|watch| !watch.is_reported || watch.has_arrived())
}

struct Search<'a, T: RealOrComplex> {
    cursor: &'a mut Cursor<T>,
    observed: &'a mut dyn Observed<T>,
    watches: &'a mut [Watch<T>],
    limit: T,
}

impl<R: Real, T: RealOrComplex<Magnitude = R>> Search<'_, T> {
    /// Returns the index of the function that crossed first.
    fn run(&mut self) -> Result<Option<usize>, Error> {
        self.sample()?;
        let mut has_begun = false;
        while let Some(extent) =
            self.cursor.step_towards(self.observed.system(), self.limit, true)?
        {
            if !core::mem::replace(&mut has_begun, true) {
                self.take_first_signs(extent);
            }
            let low = self.cursor.fraction;
            let high = extent.min(low + R::constant(1.0 / SAMPLES));
            // A function may be undefined beyond its event, so a NaN is an error only if it is first.
            if self.sample_at(high).is_err() || self.watches.iter().any(|watch| watch.has_crossed) {
                return self.locate([low, high], extent);
            }
            for watch in self.watches.iter_mut() {
                let counts =
                    self.cursor.stepper.path.distance(watch.since, self.cursor.time) >= R::zero();
                if counts && !watch.value.is_zero() {
                    watch.before = watch.value;
                }
            }
        }
        Ok(if has_begun { self.event_at_the_limit() } else { None })
    }

    /// A zero takes its sign from just after it.
    ///
    /// So does a value within rounding of zero where a run begins, since the caller may have turned
    /// round at an event that was just past the zero. But if the caller names a direction, and the
    /// function goes that way, this is no such return and it counts.
    fn take_first_signs(&mut self, extent: R) {
        let has_resumed = self.cursor.time == self.cursor.resumed_at;
        self.watches.iter_mut().for_each(|watch| watch.before = watch.value);
        if has_resumed || self.watches.iter().any(|watch| watch.value.is_zero()) {
            self.look_ahead(extent);
            for watch in self.watches.iter_mut() {
                let may_return =
                    watch.crossing == Crossing::Either || !watch.is_event(watch.ahead.0);
                if watch.before.is_zero() || (has_resumed && may_return) {
                    (watch.before, watch.since) = watch.ahead;
                }
            }
        }
    }

    /// Reports a crossing that a search from the limit would pass over.
    fn event_at_the_limit(&mut self) -> Option<usize> {
        // The functions may be undefined past the limit, so look back to see if one is about to cross.
        let (fraction, time) = (self.cursor.fraction, self.cursor.time);
        let back = fraction - self.drift() * R::constant(4.0);
        self.watches.iter_mut().for_each(|watch| watch.other = watch.value);
        if back >= R::zero() && self.watches.iter().any(|w| w.crossing == Crossing::Either) {
            self.peek(back, |_| false);
            self.cursor.interpolate(self.observed.system(), fraction, time);
        }
        for watch in self.watches.iter_mut() {
            let is_near =
                back < R::zero() || watch.other.abs() <= (watch.value - watch.other).abs();
            watch.value = watch.other;
            watch.is_reported = watch.is_event(-watch.before)
                && (watch.value.is_zero() || (watch.crossing == Crossing::Either && is_near));
        }
        if self.watches.iter().any(|watch| watch.is_reported) {
            self.look_ahead(fraction);
        }
        for watch in self.watches.iter_mut() {
            // A zero with nothing defined beyond it cannot be a touch.
            let ends_at_zero = watch.ahead.0.is_zero() && watch.value.is_nan();
            watch.is_reported &= watch.is_event(watch.ahead.0) || ends_at_zero;
        }
        let first = self.watches.iter().position(|watch| watch.is_reported)?;
        self.cursor.resumed_at = self.limit;
        Some(first)
    }

    /// Finds each function's value once rounding has been left behind, and puts the state back. A
    /// function that stays at zero is followed up to the fraction `extent`. Returns the fraction of
    /// the step that rounding spans.
    fn look_ahead(&mut self, extent: R) -> R {
        let (fraction, time) = (self.cursor.fraction, self.cursor.time);
        let (clock, drift) = (rounding(time) / self.cursor.stepper.length(), self.drift());

        self.watches.iter_mut().for_each(|watch| watch.ahead = (watch.value, time));
        self.peek(fraction + clock, |watch| !watch.ahead.0.is_zero());
        // The rounding of the state does not blur a function of the time alone.
        self.cursor.interpolate(
            self.observed.system(),
            fraction,
            self.cursor.stepper.time_at(fraction + drift),
        );
        self.observed.sample(self.watches);
        self.watches.iter_mut().for_each(|watch| watch.other = watch.value);
        self.peek(fraction + drift, |watch| !watch.ahead.0.is_zero() && watch.value != watch.other);

        let mut offset = R::epsilon().sqrt().max(clock);
        while self.watches.iter().any(|watch| watch.ahead.0.is_zero()) {
            self.peek(fraction + offset, |watch| watch.ahead.0.is_zero());
            offset = offset * R::constant(16.0);
            if offset >= (extent - fraction).min(R::constant(1.0 / SAMPLES)) {
                break;
            }
        }
        self.cursor.interpolate(self.observed.system(), fraction, time);
        drift
    }

    /// The fraction of the step that the rounding of the state, or of the time, spans.
    fn drift(&mut self) -> R {
        let (system, length) = (self.observed.system(), self.cursor.stepper.length());
        let drift = noise::<R>() * (self.cursor.fraction + system.size() / system.speed() / length);
        drift.min(R::epsilon().sqrt().sqrt()).max(rounding(self.cursor.time) / length)
    }

    /// Samples at a fraction that may be just past the limit, or the step, where NaN is no error.
    fn peek(&mut self, fraction: R, is_wanted: fn(&Watch<T>) -> bool) {
        let time = self.cursor.stepper.time_at(fraction);
        self.cursor.interpolate(self.observed.system(), fraction, time);
        self.observed.sample(self.watches);
        for watch in
            self.watches.iter_mut().filter(|watch| !watch.value.is_nan() && is_wanted(watch))
        {
            watch.ahead = (watch.value, time);
        }
    }

    /// Lands on the first crossing between two fractions, or just past it.
    fn locate(&mut self, bracket: [R; 2], extent: R) -> Result<Option<usize>, Error> {
        let [low, high] = self.bisect(bracket, |all| all.iter().any(|w| w.has_crossed));
        self.sample_at(high)?;
        let first = self.watches.iter().position(|watch| watch.has_crossed);
        self.watches.iter_mut().for_each(|watch| watch.is_reported = watch.has_crossed);

        // Those that follow within rounding would be lost to a caller who starts again from here.
        let mut soon = high;
        if !self.watches.iter().all(|watch| watch.is_reported) {
            soon = extent.min(high + self.look_ahead(high));
            self.sample_at(soon)?;
            for watch in self.watches.iter_mut() {
                watch.is_reported |= watch.is_event(watch.ahead.0) && watch.has_arrived();
            }
        }
        self.sample_at(high)?;
        let bracket = if have_arrived(self.watches) {
            [low, high]
        } else {
            self.bisect([high, soon], have_arrived)
        };
        self.land(bracket).map(|()| first)
    }

    /// The states at two neighbouring fractions differ by the rounding of a whole step, which may be
    /// far more than that of their own components. A caller who turns round would take time to undo
    /// such an overshoot, so this lands on the straight line between the two.
    fn land(&mut self, [low, high]: [R; 2]) -> Result<(), Error> {
        self.sample_at(low)?;
        if have_arrived(self.watches) {
            return Ok(());
        }
        self.watches.iter_mut().for_each(|watch| watch.other = watch.value);
        self.sample_at(high)?;
        let late = self.watches.iter().filter(|w| w.is_reported && !w.is_event(w.other));
        let share = late.map(|w| w.value / (w.value - w.other)).fold(R::one(), R::min);
        let (rule, step) =
            (Rules::get().interpolation(low), self.cursor.stepper.to - self.cursor.stepper.from);
        self.observed.move_part_way(&rule, step, share * (R::one() - R::epsilon().sqrt()));
        self.sample()?;
        if have_arrived(self.watches) { Ok(()) } else { self.sample_at(high) }
    }

    /// It calls no right-hand side, so its speed matters little. A NaN counts as past.
    fn bisect(&mut self, [mut low, mut high]: [R; 2], is_past: fn(&[Watch<T>]) -> bool) -> [R; 2] {
        while high - low > R::epsilon() * high.max(R::epsilon()) {
            let middle = (low + high) * R::constant(0.5);
            let is_past = self.sample_at(middle).is_err() || is_past(self.watches);
            *(if is_past { &mut high } else { &mut low }) = middle;
        }
        [low, high]
    }

    fn sample_at(&mut self, fraction: R) -> Result<(), Error> {
        self.cursor.move_towards(self.observed.system(), fraction, self.limit);
        self.sample()
    }

    fn sample(&mut self) -> Result<(), Error> {
        self.observed.sample(self.watches);
        for watch in self.watches.iter_mut() {
            if watch.value.is_nan() {
                return Err(Error::NonFinite);
            }
            let counts =
                self.cursor.stepper.path.distance(watch.since, self.cursor.time) >= R::zero();
            watch.has_crossed = counts && watch.is_event(watch.value);
        }
        Ok(())
    }
}

/// ε^¾: a safe bound on the relative rounding of an interpolated state, whose weights are large.
fn noise<R: Real>() -> R {
    let root = R::epsilon().sqrt();
    root * root.sqrt()
}

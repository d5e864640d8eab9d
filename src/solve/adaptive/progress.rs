//! Telling a run that will never end from one that is stiff or merely long.
//!
//! Where a right-hand side switches to and fro, the steps are in proportion to the tolerance. Those
//! of a smooth run go with its eighth root, and those of a stiff run ignore it. So a run that looks
//! hopeless is held to a stricter tolerance for a while, to see which it is.

use crate::{Error, Real};

/// The steps over which a pace is measured.
pub const WINDOW: u64 = 256;
/// A run looks hopeless if it needs this many windows more: about 10⁷ steps.
const HOPELESS: f64 = 40_000.0;
const STRICTNESS: f64 = 256.0;
/// How many times slower that must make it. A smooth run becomes twice as slow.
const SLOWDOWN: f64 = 16.0;
/// The pace of a stalled run is erratic, so it takes this many passes in a row to clear one.
const PASSES: u8 = 3;
/// For how many steps the verdict must stand, with no gain in pace.
const PATIENCE: u64 = 8 * WINDOW;
/// Steps collapse if each doubling of their number has gained less time than the last, so often.
const DOUBLINGS: u8 = 12;

#[derive(Clone, Copy)]
enum Test<R> {
    Idle,
    /// With the gain of the window before.
    Strict(R),
    /// Back at the usual tolerance, with the gain of the strict window.
    After(R),
}

/// What a window of steps has done.
pub struct Window<R> {
    /// The time that it covered, and the time that is left.
    pub gain: R,
    pub left: R,
    /// The shortest step that the rounding of the time allows.
    pub shortest: R,
    /// Whether many steps were rejected, although the slope hardly changes within one.
    pub is_erratic: bool,
}

#[derive(Clone, Copy)]
pub struct Progress<R> {
    test: Test<R>,
    /// A gain that has passed the test, and how many times in a row the latest has.
    passed: R,
    passes: u8,
    /// The steps and the gain when the run was first found to be stalled.
    suspicion: Option<(u64, R)>,
    /// The time covered by the last doubling of the steps, and by this one so far.
    doublings: [R; 2],
    shrinking: u8,
}

impl<R: Real> Progress<R> {
    pub fn new() -> Self {
        let (test, passed, doublings) = (Test::Idle, R::infinity(), [R::zero(); 2]);
        Self { test, passed, passes: 0, suspicion: None, doublings, shrinking: 0 }
    }

    /// What to multiply a step's error by.
    pub fn strictness(&self) -> R {
        if let Test::Strict(_) = self.test { R::constant(STRICTNESS) } else { R::one() }
    }

    /// Notes the window that ends with this many steps.
    pub fn record(&mut self, steps: u64, window: Window<R>) -> Result<(), Error> {
        let Window { gain, left, shortest, is_erratic } = window;
        // Steps that are this short cannot show the test's slowdown.
        let steps_of = |length: f64| shortest * R::constant(length * WINDOW as f64);
        let is_rounding = gain < steps_of(if is_erratic { 4.0 * SLOWDOWN } else { 4.0 });
        let is_hopeless = gain * R::constant(HOPELESS) < left;
        let is_slower = |slow: R, fast: R| slow * R::constant(SLOWDOWN) < fast;
        self.doublings[1] = self.doublings[1] + gain;
        if steps.is_power_of_two() {
            let [before, latest] = self.doublings;
            let shrinks = latest < before * R::constant(0.9);
            self.shrinking = if shrinks { self.shrinking + 1 } else { 0 };
            (self.doublings, self.passed) = ([latest, R::zero()], R::infinity());
        }
        self.test = match self.test {
            Test::Idle if !is_hopeless => {
                self.suspicion = None;
                Test::Idle
            }
            Test::Idle if self.shrinking >= DOUBLINGS => return Err(Error::StepTooSmall),
            Test::Idle if is_rounding => self.suspect(steps, gain)?,
            Test::Idle if is_erratic && is_slower(gain, self.passed) => Test::Strict(gain),
            Test::Idle => Test::Idle,
            Test::Strict(usual) if is_slower(gain, usual) => Test::After(gain),
            Test::After(strict) if is_hopeless && is_slower(strict, gain) => {
                self.suspect(steps, gain)?
            }
            Test::Strict(_) | Test::After(_) => {
                self.passes += 1;
                if self.passes >= PASSES {
                    (self.passed, self.suspicion, self.passes) = (gain, None, 0);
                }
                Test::Idle
            }
        };
        Ok(())
    }

    /// A run that rounding errors hold back, as it leaves a corner, is slowly getting faster.
    fn suspect(&mut self, steps: u64, gain: R) -> Result<Test<R>, Error> {
        self.passes = 0;
        match self.suspicion {
            Some((since, first)) if gain < first * R::constant(1.5) => {
                if steps - since >= PATIENCE {
                    return Err(Error::Stalled);
                }
            }
            _ => self.suspicion = Some((steps, gain)),
        }
        Ok(Test::Idle)
    }
}

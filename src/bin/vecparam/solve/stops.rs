//! The times at which a run is looked at. None of them changes its steps.

use vecparam::Error;
use vecparam::symbolic::Solution;

/// The time of each row.
pub fn rows([from, to]: [f64; 2], count: u64) -> impl Iterator<Item = f64> {
    let (last, mut previous) = ((count - 1) as f64, from);
    (0..count).map(move |index| {
        let index = index as f64;
        // Dividing last gives 0.6 where a sum of steps gives 0.6000000000000001.
        let mut time = (from * (last - index) + to * index) / last;
        if !time.is_finite() {
            time = from + (to - from) * (index / last);
        }
        previous = match index {
            0.0 => from,
            _ if index == last => to,
            _ => time.clamp(previous.min(to), previous.max(to)),
        };
        previous
    })
}

/// Divides each step into equal parts, enough for smooth curves.
pub struct Stops {
    tolerance: f64,
    span: [f64; 2],
    step: [f64; 2],
    parts: u32,
    passed: u32,
}

impl Stops {
    pub fn new(tolerance: f64, span: [f64; 2]) -> Self {
        Self { tolerance, span, step: [span[0]; 2], parts: 0, passed: 0 }
    }

    /// The next stop, if it comes before `limit`. The solution must be moved to each in turn.
    pub fn before(&mut self, limit: f64, solution: &mut Solution) -> Result<Option<f64>, Error> {
        let (now, direction) = (solution.row()[0], (self.span[1] - self.span[0]).signum());
        let is_before = |a: f64, b: f64| (b - a) * direction > 0.0;
        while is_before(now, limit) {
            if self.passed == self.parts {
                self.next_step(solution)?;
            }
            let ([start, end], next) = (self.step, self.passed + 1);
            let stop = start + (end - start) * (f64::from(next) / f64::from(self.parts));
            let stop = if next == self.parts || is_before(end, stop) { end } else { stop };
            if !is_before(stop, limit) {
                break;
            }
            self.passed = next;
            if is_before(now, stop) {
                return Ok(Some(stop));
            }
        }
        Ok(None)
    }

    fn next_step(&mut self, solution: &mut Solution) -> Result<(), Error> {
        let ([from, to], start) = (self.span, self.step[1]);
        let end = solution.step_end()?.unwrap_or(to);
        // A step of this eighth-order method covers more of a curve at a looser tolerance.
        let for_the_curve = (48.0 * self.tolerance.powf(0.125)).max(4.0);
        // A run that fails is drawn only as far as it got.
        let width = (end - from).abs().max((to - from).abs() / 100.0);
        self.parts = for_the_curve.max(400.0 * (end - start).abs() / width).ceil() as u32;
        (self.step, self.passed) = ([start, end], 0);
        Ok(())
    }
}

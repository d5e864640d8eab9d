//! The straight line that a run follows, in real or complex time.

use num_traits::{Float, Zero};

use super::control::resolution;
use crate::{Error, RealOrComplex};

pub struct Path<T> {
    start: T,
    pub end: T,
    /// Of length 1.
    direction: T,
}

impl<T: RealOrComplex> Path<T> {
    pub fn new(start: T, end: T) -> Self {
        // Scaled first, so that the square is in range.
        let size = (end - start).magnitude();
        let way = if size.is_zero() { T::one() } else { (end - start).map_parts(|x| x / size) };
        let length = way.dot_parts(way).sqrt();
        Self { start, end, direction: way.map_parts(|x| x / length) }
    }

    pub fn check(&self) -> Result<(), Error> {
        (self.end - self.start).check()
    }

    /// How far `to` is ahead of `from`.
    #[inline]
    pub fn distance(&self, from: T, to: T) -> T::Magnitude {
        (to - from).dot_parts(self.direction)
    }

    #[inline]
    pub fn ahead(&self, from: T, distance: T::Magnitude) -> T {
        from + self.direction.map_parts(|x| x * distance)
    }

    /// Below this, a step from `time` is lost in rounding. The start counts too, so that a pole at
    /// zero is like any other.
    #[inline]
    pub fn shortest_step(&self, time: T) -> T::Magnitude {
        let size = time.magnitude().max(self.start.magnitude());
        (size * resolution()).max(Float::min_positive_value())
    }

    /// `time`, if it lies between `now` and the end. One that misses by rounding alone, as 3 × 0.1
    /// misses 0.3, becomes the nearer of the two.
    pub fn admit(&self, now: T, time: T) -> Result<T, Error> {
        let slack = self.shortest_step(time) + self.shortest_step(self.end);
        let off_line = (self.ahead(self.start, self.distance(self.start, time)) - time).magnitude();
        let (gone, left) = (self.distance(now, time), self.distance(time, self.end));
        if !(off_line <= slack && gone >= -slack && left >= -slack) {
            return Err(Error::TimeOutOfRange);
        }
        let zero = Zero::zero();
        Ok(if left <= zero {
            self.end
        } else if gone <= zero {
            now
        } else {
            time
        })
    }
}

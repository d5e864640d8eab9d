//! The straight line that a run follows, in real or complex time.

use num_traits::{Float, One, Zero};

use super::control::resolution;
use crate::scalar::Primitive;
use crate::{Error, RealOrComplex};

pub struct Path<T> {
    pub start: T,
    /// It may be infinite.
    pub end: T,
    /// Of length 1.
    direction: T,
}

impl<T: RealOrComplex> Path<T> {
    pub fn new(start: T, end: T) -> Self {
        let half = |time: T| time.map_parts(|x| x * Primitive::constant(0.5));
        let span =
            if (end - start).check().is_ok() { end - start } else { half(end) - half(start) };
        // Scaled first, so that the square is in range.
        let size = span.magnitude();
        let scaled = |x: T::Magnitude| if x.is_infinite() { x.signum() } else { x / size };
        let way = if size.is_zero() { T::one() } else { span.map_parts(scaled) };
        let length = way.dot_parts(way).sqrt();
        Self { start, end, direction: way.map_parts(|x| x / length) }
    }

    pub fn check(&self) -> Result<(), Error> {
        self.start.check().and(self.direction.check())
    }

    /// How far `to` is ahead of `from`.
    pub fn distance(&self, from: T, to: T) -> T::Magnitude {
        (to - from).dot_parts(self.direction)
    }

    /// A step of this length, signed or complex.
    pub fn step(&self, length: T::Magnitude) -> T {
        self.direction.map_parts(|x| x * length)
    }

    /// The time at `length` after `now`, or the end if that comes first.
    pub fn ahead(&self, now: T, length: T::Magnitude) -> T {
        let time = now + self.step(length);
        let is_past =
            length >= self.distance(now, self.end) || self.distance(time, self.end) <= Zero::zero();
        if is_past { self.end } else { time }
    }

    /// `time`, if it lies between `now` and the end. One that misses by rounding alone, as 3 × 0.1
    /// misses 0.3, becomes the nearer of the two.
    pub fn admit(&self, now: T, time: T) -> Result<T, Error> {
        if time == self.end {
            return Ok(time);
        }
        let (slack, from_start) = (rounding(time), time - self.start);
        // Always zero in real time.
        let off_line = (from_start - self.step(from_start.dot_parts(self.direction))).magnitude();
        // Counting down, 0.3 − 3 × 0.1 misses 0 by the rounding of 0.3. That is forgiven only while
        // it is nothing beside the way that is left.
        let negligible = self.distance(now, self.end) * T::Magnitude::epsilon().sqrt();
        let overshoot = slack + rounding(self.start).min(negligible);
        let (gone, left) = (self.distance(now, time), self.distance(time, self.end));
        if !(off_line <= slack + rounding(self.start) && gone >= -slack && left >= -overshoot) {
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

/// Below this, a step from `time` is lost in rounding.
pub fn shortest_step<T: RealOrComplex>(time: T) -> T::Magnitude {
    (time.magnitude() * resolution()).max(Float::min_positive_value())
}

/// A step that rounds to the next float after `time`.
pub fn finest_step<T: RealOrComplex>(time: T) -> T::Magnitude {
    (shortest_step(time) * Primitive::constant(0.1875)).max(Float::min_positive_value())
}

/// How far apart two computations of this time may come out.
pub fn rounding<T: RealOrComplex>(time: T) -> T::Magnitude {
    shortest_step(time) * Primitive::constant(2.0)
}

/// Exactly `end` at the fraction 1, which the sum could overshoot.
pub fn between<T: RealOrComplex>(start: T, end: T, fraction: T::Magnitude) -> T {
    if fraction.is_one() { end } else { start + (end - start).map_parts(|x| x * fraction) }
}

//! The range of an axis, in units that keep its numbers short.

use std::ops::Range;

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

/// It shows (value − origin) / 10^exponent.
pub struct Axis {
    pub range: Range<f64>,
    origin: f64,
    exponent: i32,
}

/// The lowest and the highest of the values that are finite.
pub fn bounds(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let bounds = values
        .filter(|x| x.is_finite())
        .map(|x| [x; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    bounds.unwrap_or_default()
}

impl Axis {
    /// An axis that holds both bounds, and this share of their distance beyond each.
    pub fn new([mut low, mut high]: [f64; 2], margin: f64) -> Self {
        if low.abs().max(high.abs()) > 1e300 {
            // Their difference might overflow.
            let axis = Self::new([low, high].map(|x| x.clamp(f64::MIN, f64::MAX) / 1e10), margin);
            return Self {
                origin: round(axis.origin * 1e10, 15),
                exponent: axis.exponent + 10,
                ..axis
            };
        } else if high - low < 1e-300 {
            let reach = if high.abs() < 1e-300 { 1.0 } else { high.abs() / 10.0 };
            (low, high) = (low - reach, high + reach);
        }
        let width = high - low;
        // A value that hardly changes is measured from a round number near it.
        let digits = (low.abs() / width).log10().floor().min(16.0);
        let origin = if digits < 4.0 { 0.0 } else { round(low, digits as usize + 1) };
        let (low, high) = (low - origin - margin * width, high - origin + margin * width);
        let exponent = low.abs().max(high.abs()).log10().floor() as i32;
        let exponent = if (-2..5).contains(&exponent) { 0 } else { exponent };
        let unit = 10_f64.powi(exponent);
        Self { range: low / unit..high / unit, origin, exponent }
    }

    /// Where a value lies. One that is off the scale lies at its end.
    pub fn place(&self, value: f64) -> f64 {
        ((value - self.origin) / 10_f64.powi(self.exponent)).clamp(self.range.start, self.range.end)
    }

    /// The same, from 0 at one end to 1 at the other.
    pub fn share(&self, place: f64) -> f64 {
        (place - self.range.start) / (self.range.end - self.range.start)
    }

    pub fn ticks(&self, most: usize) -> Vec<f64> {
        RangedCoordf64::from(self.range.clone()).key_points(most)
    }

    /// The name of the quantity, with any origin and unit.
    pub fn label(&self, name: &str) -> String {
        let sign = if self.origin < 0.0 { '+' } else { '−' };
        let shifted = format!("{name} {sign} {}", short(self.origin.abs()));
        match (self.origin == 0.0, self.exponent) {
            (true, 0) => name.into(),
            (false, 0) => shifted,
            (true, exponent) => format!("{name} / {}", power_of_ten(exponent)),
            (false, exponent) => format!("({shifted}) / {}", power_of_ten(exponent)),
        }
    }
}

/// To this many significant digits.
fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// With this many significant digits in its distance from `other`.
pub fn apart(value: f64, other: f64, digits: usize) -> String {
    let shared = (value / (value - other)).abs().log10().clamp(0.0, 17.0) as usize;
    short(round(value, digits + shared))
}

/// The shortest digits, with a true minus sign.
pub fn short(value: f64) -> String {
    format!("{:?}", value + 0.0).trim_end_matches(".0").replace('-', "−")
}

/// A tick's number, without the rounding that placed it.
pub fn tick(place: &f64) -> String {
    short((place * 1e9).round() / 1e9)
}

pub fn power_of_ten(exponent: i32) -> String {
    format!("10{}", superscript(&exponent.to_string()))
}

pub fn superscript(number: &str) -> String {
    let raised =
        |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize));
    number.chars().map(|c| raised(c).unwrap_or('⁻')).collect()
}

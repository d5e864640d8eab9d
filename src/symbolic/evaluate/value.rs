//! A value as a user gives it: a number, some text, or nested lists of those.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Complex;
use crate::symbolic::arrays::indices;

/// The value of a scalar, an array or a whole matrix, for [`Problem::set`](super::Problem::set).
///
/// Numbers, strings, and arrays or `Vec`s of those convert to it.
///
/// ```
/// use vecparam::symbolic::Value;
///
/// let row = Value::List(vec![Value::Real(1.0), Value::Real(0.5)]);
/// assert_eq!(Value::from([[1.0, 0.5]]), Value::List(vec![row]));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A real number.
    Real(f64),
    /// A complex number. It makes the arithmetic complex, even if its imaginary part is zero.
    Complex(num_complex::Complex<f64>),
    /// A number such as `1e-3` or `0.5-2i`, or an expression such as `1/3` or `1 + cos(2t)/2`.
    Text(String),
    /// The items along an array's first axis, or the rows of a matrix.
    List(Vec<Value>),
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Real(number)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Real(number.into())
    }
}

impl From<Complex> for Value {
    fn from(number: Complex) -> Self {
        Self::Complex(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<V: Into<Self>, const N: usize> From<[V; N]> for Value {
    fn from(items: [V; N]) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<V: Into<Self>> From<Vec<V>> for Value {
    fn from(items: Vec<V>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// A finite number, and whether it was given as a complex one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub value: Complex,
    pub is_complex: bool,
}

impl From<Number> for Value {
    fn from(Number { value, is_complex }: Number) -> Self {
        if is_complex { Self::Complex(value) } else { Self::Real(value.re) }
    }
}

impl Value {
    /// The number that this is, or `None` if it must be read as an expression.
    pub(super) fn number(&self) -> Result<Option<Number>, String> {
        let number = match self {
            &Self::Real(real) => Some(Number { value: real.into(), is_complex: false }),
            &Self::Complex(value) => Some(Number { value, is_complex: true }),
            Self::Text(text) => literal(text),
            Self::List(_) => return Err("expected one number, and this is a list".into()),
        };
        match number {
            Some(number) if !number.value.is_finite() => Err("the number is not finite".into()),
            _ => Ok(number),
        }
    }

    /// The length of each axis, and the entries with the last index running fastest.
    pub(super) fn flatten(&self) -> Result<(Vec<usize>, Vec<&Self>), String> {
        let (mut shape, mut level) = (Vec::new(), alloc::vec![self]);
        while let Some(first) = level.first().map(|first| first.length()) {
            if let Some(other) = level.iter().position(|item| item.length() != first) {
                let describe = |index: usize| {
                    let place = subscripts(&shape, index);
                    match level[index].length() {
                        Some(length) => format!("{place} is a list of {length}"),
                        None => format!("{place} is one number"),
                    }
                };
                return Err(format!(
                    "the lists are uneven: {}, but {}",
                    describe(0),
                    describe(other)
                ));
            }
            let Some(length) = first else { break };
            shape.push(length);
            level = level.iter().flat_map(|item| item.items()).collect();
        }
        Ok((shape, level))
    }

    /// The inverse of `flatten`.
    pub(super) fn nest(shape: &[usize], entry: &mut impl FnMut() -> Self) -> Self {
        match shape {
            [] => entry(),
            [length, rest @ ..] => {
                Self::List((0..*length).map(|_| Self::nest(rest, entry)).collect())
            }
        }
    }

    fn length(&self) -> Option<usize> {
        if let Self::List(items) = self { Some(items.len()) } else { None }
    }

    fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }
}

/// As in `[1][0]`.
pub(super) fn subscripts(shape: &[usize], position: usize) -> String {
    indices(shape, position).iter().map(|index| format!("[{index}]")).collect()
}

/// As in `3×1×3`.
pub(super) fn spell_shape(shape: &[usize]) -> String {
    match shape {
        [] => "one number".into(),
        [length] => format!("a list of {length}"),
        _ => shape.iter().map(ToString::to_string).collect::<Vec<_>>().join("×"),
    }
}

/// A real or complex number as programs print it: `1e-3`, `2j`, `(0.5-2e-3i)`.
fn literal(text: &str) -> Option<Number> {
    let text = text.trim().replace('−', "-");
    let text = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&text);
    if let Ok(real) = text.trim().parse::<f64>() {
        return Some(Number { value: real.into(), is_complex: false });
    }
    let body = text.trim().strip_suffix(['i', 'j'])?;
    let is_sign = |&(at, _): &(usize, &str)| !body[..at].ends_with(['e', 'E']);
    let (real, imaginary) =
        body.split_at(body.rmatch_indices(['+', '-']).find(is_sign).map_or(0, |sign| sign.0));
    let sign = if imaginary.starts_with('-') { -1.0 } else { 1.0 };
    let size = imaginary.strip_prefix(['+', '-']).unwrap_or(imaginary).trim();
    // A lone `j` is a name, as it is in an equation.
    let size: f64 = if size.is_empty() && text.ends_with('i') { 1.0 } else { size.parse().ok()? };
    let real = if real.is_empty() { 0.0 } else { real.trim().parse().ok()? };
    Some(Number { value: Complex::new(real, sign * size), is_complex: true })
}

/// A complex number with its imaginary part first, as in `1e-3j+1`.
pub(super) fn reversed_literal(text: &str) -> Option<Number> {
    let (imaginary, real) = text.split_at(text.find(['i', 'j'])? + 1);
    let real: f64 =
        real.trim_start().starts_with(['+', '-']).then(|| real.replace(' ', ""))?.parse().ok()?;
    literal(imaginary)
        .map(|number| Number { value: number.value + real, ..number })
        .filter(|x| x.value.is_finite())
}

/// Whether a space has slipped into a number such as `1.5e-3`, and would make a constant of its e.
pub(super) fn has_split_exponent(text: &str) -> bool {
    let Some((mantissa, exponent)) = text.trim().split_once(['e', 'E']) else { return false };
    mantissa.trim_end().parse::<f64>().is_ok() && exponent.trim_start().parse::<i16>().is_ok()
}

/// Whether a number comes with its uncertainty: `1.234(5)` or `1.2 +- 0.1`.
pub(super) fn has_uncertainty(text: &str) -> bool {
    let ends_in_number = |text: &str| {
        let stem = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        stem.len() < text.len() && !stem.ends_with(|c: char| c.is_alphabetic() || "^_".contains(c))
    };
    let is_number = |text: &str| text.trim().parse::<f64>().is_ok();
    let in_brackets = text.match_indices('(').any(|(at, _)| {
        let inside = text[at + 1..].split(')').next().unwrap_or_default();
        ends_in_number(text[..at].trim_end())
            && is_number(inside)
            && !inside.starts_with(['+', '-'])
    });
    // A program may print a sum as `1+-2`.
    let is_measured = |text: &str| is_number(text) && text.contains([' ', '.']);
    in_brackets || text.split_once("+-").is_some_and(|(a, b)| is_measured(a) && is_measured(b))
}

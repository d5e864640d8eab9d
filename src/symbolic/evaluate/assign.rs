//! Gives the names of a problem their values.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::given::{self, Numbers};
use super::inputs::{Formula, Scalar};
use super::lower::Lowering;
use super::problem::{Problem, about};
use super::state::State;
use super::target::Target;
use super::tied::{self, Arrays};
use super::value::{
    Number, Value, has_split_exponent, has_uncertainty, reversed_literal, subscripts,
};
use crate::symbolic::Error;
use crate::symbolic::expr::{Flip, Node};
use crate::symbolic::names::pauli_axis;

impl Problem {
    /// The plain names of the values that [`set`](Self::set) would change: `ω` for `omega`, and
    /// `U_r` and `U_rt` for `U`.
    ///
    /// # Errors
    /// If nothing of that name takes a value.
    pub fn resolve(&self, name: &str) -> Result<Vec<String>, Error> {
        Ok(match Target::find(self, name).map_err(|cause| about(name, cause))? {
            Target::Scalar(id) => vec![self.system.names[id].text.clone()],
            Target::Array(part) => vec![part.name],
            Target::Whole(parts) => parts.into_iter().map(|part| part.name).collect(),
        })
    }

    /// Whether [`set`](Self::set) would take this name for a scalar.
    pub fn is_scalar(&self, name: &str) -> bool {
        matches!(Target::find(self, name), Ok(Target::Scalar(_)))
    }

    /// Gives a value to a scalar such as `c`, to an array such as `dU_r`, or to a whole matrix such
    /// as `A`, in place of any that it had.
    ///
    /// A scalar may be an expression in the time and in other scalars, which can be set later. An
    /// array's entries may use the scalars that are set already, and its axes of length 1 may be
    /// left out. A whole matrix is given by rows.
    ///
    /// # Errors
    /// If nothing of that name takes a value, or if the value cannot be read, is not finite, has
    /// the wrong shape, or does not fit the form. The old value then stays. A relation is checked
    /// here if this value is all that it needs, and otherwise by [`compile`](Self::compile).
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.assign(name, &value.into()).map_err(|cause| about(name, cause))
    }

    /// The value of a real constant such as `2pi/ω`, with the scalars that are set.
    ///
    /// # Errors
    /// If it cannot be read, uses a scalar with no value, or is not a finite real constant.
    pub fn evaluate(&mut self, expression: &str) -> Result<f64, Error> {
        match self.constant(&expression.into()) {
            Ok(Number { value, .. }) if value.im == 0.0 => Ok(value.re),
            Ok(_) => Err(Error::unplaced(&format!("`{expression}` is not real"))),
            Err(cause) => Err(Error::unplaced(&cause)),
        }
    }

    /// Draws each array that has no value yet, with a norm of about 1 and within the relations. Its
    /// entries are real, unless its matrix has a relation with a †. Those that no relation ties
    /// depend only on the seed and the array's name and shape.
    pub fn draw(&mut self, seed: u64) {
        let missing = self.missing_arrays();
        for part in &missing {
            let is_complex = self.system.relations.sign(part.letter.id, Flip::Adjoint).is_some();
            self.values.arrays.insert(part.name.clone(), given::draw(part, seed, is_complex));
        }
        tied::impose(&self.system, &mut self.values.arrays, &missing);
    }

    fn assign(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let (parts, arrays) = match Target::find(self, name)? {
            Target::Scalar(id) => {
                let scalar = self.scalar(value)?;
                self.values.scalars.insert(id, scalar);
                return Ok(());
            }
            Target::Array(part) => {
                let (shape, entries) = value.flatten()?;
                given::check_shape(&part, &shape)?;
                (vec![part], vec![self.numbers(&shape, &entries)?])
            }
            Target::Whole(parts) => {
                let (shape, entries) = value.flatten()?;
                let dense = self.numbers(&shape, &entries)?;
                let is_odd = self.system.is_odd(parts[0].letter);
                let arrays = given::split(self.system.form, &parts, is_odd, &shape, &dense)?;
                (parts, arrays)
            }
        };
        let arrays: Arrays = parts.iter().map(|part| part.name.clone()).zip(arrays).collect();
        parts.iter().try_for_each(|part| tied::check(&self.system, &arrays, part))?;
        self.values.arrays.extend(arrays);
        Ok(())
    }

    fn scalar(&mut self, value: &Value) -> Result<Scalar, String> {
        match (value.number()?, value) {
            (Some(number), _) => Ok(Scalar::Number(number)),
            // An equation would take the rest for a comment.
            (None, Value::Text(text)) if text.contains('%') => {
                Err("a value cannot hold `%`: write a fraction, or start a comment with #".into())
            }
            (None, Value::Text(text)) if has_uncertainty(text) => Err(format!(
                "`{text}` looks like a number with its uncertainty: leave that out, or put `*` \
                 before a factor"
            )),
            (None, Value::Text(text)) if has_split_exponent(text) => Err(format!(
                "`{text}` looks like one number: leave out the space, or put `*` before the letter"
            )),
            (None, Value::Text(text)) if !text.trim().is_empty() => {
                let expr = match self.system.read_scalar(text) {
                    Ok(expr) => expr,
                    Err(error) => {
                        return reversed_literal(text)
                            .map(Scalar::Number)
                            .ok_or(format!("{error}"));
                    }
                };
                let is_suffix =
                    |pair: &[u8]| pair[1] == b'j' && (pair[0].is_ascii_digit() || pair[0] == b'.');
                if text.as_bytes().windows(2).any(is_suffix) {
                    let j = self.system.names.find("j");
                    self.values.imaginary = j.filter(|&j| !self.system.mentions(&Node::Scalar(j)));
                }
                if expr.letters().next().is_some() {
                    return Err(format!("`{text}` holds a matrix, and a value cannot"));
                }
                Ok(Scalar::Formula(Formula { text: text.clone(), expr }))
            }
            (None, _) => Err("the value is empty".into()),
        }
    }

    fn constant(&mut self, value: &Value) -> Result<Number, String> {
        let Formula { text, expr } = match self.scalar(value)? {
            Scalar::Number(number) => return Ok(number),
            Scalar::Formula(formula) => formula,
        };
        let state = State::default();
        let mut lowering = Lowering::new(&self.system, &self.values, &state, true);
        let node =
            lowering.scalar(&expr).map_err(|fault| format!("{}", Error::new(fault, &text)))?;
        match lowering.builder.graph.value(node) {
            Some(value) => Ok(Number { value, is_complex: lowering.has_met_complex }),
            None => Err(format!("`{text}` depends on the time, and here a number is needed")),
        }
    }

    fn numbers(&mut self, shape: &[usize], entries: &[&Value]) -> Result<Numbers, String> {
        let mut numbers = Numbers { entries: Vec::with_capacity(entries.len()), is_complex: false };
        for (position, entry) in entries.iter().enumerate() {
            let number = self.constant(entry).map_err(|cause| match shape {
                [] => cause,
                _ => format!("entry {}: {cause}", subscripts(shape, position)),
            })?;
            numbers.entries.push(number.value);
            numbers.is_complex |= number.is_complex;
        }
        Ok(numbers)
    }

    /// Gives constant matrices such as `σ1` and `σ_x` their usual values.
    pub(super) fn set_pauli_matrices(&mut self) -> Result<(), Error> {
        const SIGMAS: [[[&str; 2]; 2]; 3] =
            [[["0", "1"], ["1", "0"]], [["0", "-i"], ["i", "0"]], [["1", "0"], ["0", "-1"]]];

        for id in self.system.constants().collect::<Vec<_>>() {
            let name = self.system.names[id].text.clone();
            pauli_axis(&name).map_or(Ok(()), |axis| self.set(&name, SIGMAS[axis]))?;
        }
        Ok(())
    }
}

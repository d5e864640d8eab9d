//! Checks a value, and gives it to its name.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::compile::Offsets;
use super::given::{self, Numbers};
use super::layout::Part;
use super::lower::Lowering;
use super::problem::Problem;
use super::scalars::{Formula, Scalar};
use super::target::Target;
use super::value::{Number, Value, has_uncertainty, reversed_literal, subscripts};
use crate::symbolic::Error;
use crate::symbolic::expr::Node;
use crate::symbolic::names::pauli_axis;

impl Problem {
    pub(super) fn assign(&mut self, name: &str, value: &Value) -> Result<(), String> {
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
                let is_odd = self.system.names.has_vectors(parts[0].letter.id);
                let arrays = given::split(self.layout, &parts, is_odd, &shape, &dense)?;
                (parts, arrays)
            }
        };
        for (part, array) in parts.iter().zip(&arrays).filter(|(part, _)| self.is_symmetric(part)) {
            given::check_symmetric(part, array)?;
        }
        self.values.arrays.extend(parts.into_iter().map(|part| part.name).zip(arrays));
        Ok(())
    }

    pub(super) fn is_symmetric(&self, part: &Part) -> bool {
        self.layout.sign().is_some() && !self.system.names.has_vectors(part.letter.id)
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

    pub(super) fn constant(&mut self, value: &Value) -> Result<Number, String> {
        let Formula { text, expr } = match self.scalar(value)? {
            Scalar::Number(number) => return Ok(number),
            Scalar::Formula(formula) => formula,
        };
        let offsets = Offsets::new();
        let mut lowering = Lowering::new(&self.system, self.layout, &self.values, &offsets, true);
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

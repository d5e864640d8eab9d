//! The values that a system's names have been given.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::f64::consts::{E, PI};

use super::Complex;
use super::tied::Arrays;
use super::value::Number;
use crate::symbolic::arrays::Part;
use crate::symbolic::expr::Expr;
use crate::symbolic::names::{Id, Names};

/// How many scalars may wait for one another's values, which bounds the recursion.
pub const DEEPEST: usize = 8;

/// An expression, with the text that its positions point into.
#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub enum Scalar {
    Number(Number),
    Formula(Formula),
}

/// The values that have been given so far.
#[derive(Clone, Debug, Default)]
pub struct Values {
    pub scalars: BTreeMap<Id, Scalar>,
    pub arrays: Arrays,
    /// The `j` of a value such as `3j+1`, which is √−1 unless it gets a value of its own.
    pub imaginary: Option<Id>,
}

impl Values {
    /// The stored block that these arrays make up.
    pub fn block(&self, parts: &[Part]) -> Vec<Complex> {
        let mut block = alloc::vec![Complex::ZERO; parts[0].block.shape.len()];
        for part in parts {
            let entries = part.places().zip(&self.arrays[&part.name].entries);
            entries.for_each(|(place, &entry)| block[place] = entry);
        }
        block
    }

    /// The value that a scalar has unless it is given another.
    pub fn usual(&self, names: &Names, id: Id) -> Option<Complex> {
        match &*names[id].text {
            "π" if !names[id].var_shape => Some(PI.into()),
            "e" => Some(E.into()),
            _ => (self.imaginary == Some(id)).then_some(Complex::I),
        }
    }
}

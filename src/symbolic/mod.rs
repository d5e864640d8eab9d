//! The vector form of a matrix equation, as text, LaTeX or NumPy.
//!
//! This module needs `alloc`. It is what the `vecparam` command runs, and `docs/command.md` lists
//! the spellings that both accept.
//!
//! ```
//! use vecparam::symbolic::{Form, Reduction, VectorForm};
//!
//! let form = Form::P2 { shape: None, reduce: Some(Reduction::Symmetric) };
//! let text = VectorForm::derive("U'' = cU^3", form)?.to_string();
//! assert!(text.ends_with("r̈(n,l) = c Σ_{ν,λ} (r(n,l) · r(ν,λ)) r(ν,λ)\n"));
//! # Ok::<(), vecparam::symbolic::Error>(())
//! ```

mod error;
mod form;
mod names;
mod sum;

// Each stage depends only on those above it.
mod read;

mod expand;

mod print;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use error::Error;
pub use form::{Form, Reduction};

/// A system of matrix equations, expanded into vector terms with exact coefficients.
///
/// It displays as text: the names of its unknowns, coefficients and scalars, then the equations.
///
/// ```
/// use vecparam::symbolic::{Form, VectorForm};
///
/// let cube = VectorForm::derive("M' = M^3", Form::Pauli)?;
/// assert!(cube.to_string().contains("ρ³ − 3ρr²"));
/// assert!(cube.to_latex().starts_with(r"\begin{align*}"));
/// assert!(cube.to_python().contains("def right_hand_side("));
/// # Ok::<(), vecparam::symbolic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VectorForm {
    system: read::System,
    rows: Vec<expand::Row>,
}

impl VectorForm {
    /// Reads equations, parted by `;` or by line ends, and expands them in the given form.
    ///
    /// # Errors
    /// If the text cannot be read or could be misread, if the form cannot hold the equations, if a
    /// dimension is 0, or if the text or its expansion is too large.
    pub fn derive(equations: &str, form: Form) -> Result<Self, Error> {
        if form.shape().is_some_and(|shape| shape.contains(&0)) {
            return Err(Error::unplaced("a dimension of the shape is 0, and must be at least 1"));
        }
        let derived = read::System::read(equations, form).and_then(|(system, solved)| {
            Ok(Self { rows: expand::rows(&system, &solved)?, system })
        });
        derived.map_err(|fault| Error::new(fault, equations))
    }

    /// An `align*` block that needs only amsmath, with long lines broken.
    pub fn to_latex(&self) -> String {
        print::latex(&self.system, &self.rows)
    }

    /// A NumPy module. Its `right_hand_side` takes keyword arguments, and returns a dict of each
    /// unknown's highest derivative.
    pub fn to_python(&self) -> String {
        print::python(&self.system, &self.rows)
    }
}

impl fmt::Display for VectorForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print::text(&self.system, &self.rows))
    }
}

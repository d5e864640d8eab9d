//! Matrix equations from text: their [vector form](VectorForm) as text, LaTeX or NumPy, their
//! [numerical solution](Problem), their [integrals](Integrals) and [symmetries](Symmetries), whether
//! they are [integrable](Integrability), and their [Rust](RustModule).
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

// What a system is. Each module depends only on those above it.
mod error;
mod form;
mod names;
mod sum;

mod expr;
mod layout;
mod options;
mod relations;

mod system;

mod arrays;
mod polynomial;
mod ties;

// Arithmetic modulo the prime.
mod linear;
mod numbers;
mod sample;

// The stages.
mod read;

mod expand;

mod print;

mod reduction;

mod integrals;

mod evaluate;

mod rust_module;

use alloc::string::String;
use core::fmt;

pub use error::Error;
pub use evaluate::{Array, ArrayKind, Drift, Problem, Solution, Solver, Value};
pub use form::{Form, Reduction};
pub use integrals::{
    Integrability, Integral, IntegralKind, Integrals, Symmetries, Symmetry, Verdict,
};
pub use options::Options;
pub use rust_module::RustModule;

/// A system of matrix equations, expanded into vector terms with exact coefficients.
///
/// It displays as text: the matrix equations as they were read, what each name stands for, and
/// then the vector equations.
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
    system: system::System,
    expansion: expand::Expansion,
    /// The same in the vectors that the relations leave, if there are any.
    reduced: Option<expand::Expansion>,
}

impl VectorForm {
    /// Reads equations, as plain text or LaTeX, and expands them in the given form.
    ///
    /// # Errors
    /// If the text cannot be read or could be misread, if the form cannot hold the equations, if a
    /// dimension is 0, or if the text or its expansion is too large.
    pub fn derive(equations: &str, form: Form) -> Result<Self, Error> {
        Self::derive_with(equations, &Options::new(form))
    }

    /// As [`derive`](Self::derive), for equations that need to be told their time, their matrices
    /// and scalars, the range of their indices, or their relations.
    ///
    /// # Errors
    /// As for `derive`, and if the options declare a name that is not in the equations, or a
    /// relation that cannot be read or that the equations do not keep.
    pub fn derive_with(equations: &str, options: &Options) -> Result<Self, Error> {
        let system = system::System::read(equations, options)?;
        reduction::check(&system)?;
        let expand = || {
            let expansion = expand::Expansion::new(&system)?;
            Ok((expansion.reduced(&system)?, expansion))
        };
        let (reduced, expansion) = expand().map_err(|fault| system.error(fault))?;
        Ok(Self { system, expansion, reduced })
    }

    /// Readings that the equations' author may not have meant, each with the way to change it.
    ///
    /// ```
    /// use vecparam::symbolic::{Form, VectorForm};
    ///
    /// let derived = VectorForm::derive("U' = aU + Ub", Form::Pauli)?;
    /// assert!(derived.notes().any(|note| note.contains("--matrices b")));
    /// # Ok::<(), vecparam::symbolic::Error>(())
    /// ```
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.system.notes.iter().map(String::as_str)
    }

    /// An `align*` block for amsmath or KaTeX, with long lines broken and the names in comments.
    pub fn to_latex(&self) -> String {
        print::latex(&self.system, self.reduced.as_ref().unwrap_or(&self.expansion))
    }

    /// A NumPy module. Its `right_hand_side` takes keyword arguments, and returns a dict of each
    /// unknown's highest derivative.
    pub fn to_python(&self) -> String {
        print::python(&self.system, &self.expansion)
    }
}

impl fmt::Display for VectorForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print::text(&self.system, self.reduced.as_ref().unwrap_or(&self.expansion)))
    }
}

//! The integrals of a system, as the crate's users see them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::formula::Formula;
use super::independence::Count;
use super::{Found, name};
use crate::symbolic::error::Result as Checked;
use crate::symbolic::expand::{Conserved, Expansion, Operation};
use crate::symbolic::polynomial::Polynomial;
use crate::symbolic::print::{Findings, in_matrices, rust};
use crate::symbolic::system::System;
use crate::symbolic::{Error, Options, reduction};

/// Text and LaTeX give no more integrals in vectors once they have this many terms.
const MOST_TERMS: usize = 10_000;

/// The conserved quantities of a system of matrix equations, up to some degree.
///
/// Each is a polynomial in the matrices, and has been proved by exact differentiation. They come
/// simplest first, without constants or the sums and products of earlier ones. `docs/integrals.md`
/// says what is searched and what is not.
///
/// It displays as text: the equations as they were read, then the integrals in matrices, and then
/// the same in vectors.
///
/// ```
/// use vecparam::symbolic::{Form, Integrals, Options};
///
/// let options = Options::new(Form::P2 { shape: None, reduce: None });
/// let found = Integrals::find("U'' = cU^3", &options, 4)?;
/// let lines: Vec<_> = found.iter().map(|integral| format!("{} = {integral}", integral.name())).collect();
/// assert_eq!(lines, ["I1 = [U, U̇]", "I2 = tr(2U̇² − cU⁴)"]);
/// # Ok::<(), vecparam::symbolic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Integrals {
    system: System,
    expansion: Expansion,
    /// The same in the vectors that the relations leave, if there are any.
    reduced: Option<Expansion>,
    integrals: Vec<Integral>,
    /// Those that only Python has in vectors, each after its place.
    unexpanded: Vec<(usize, Polynomial)>,
    degree: usize,
    count: Option<Count>,
}

/// One conserved quantity. It displays as its formula in matrices.
#[derive(Clone)]
pub struct Integral {
    conserved: Conserved,
    degree: usize,
    text: String,
}

/// What sort of thing an [`Integral`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IntegralKind {
    /// A number, made of traces over a whole matrix or over its diagonal blocks.
    Scalar,
    /// A whole matrix.
    Matrix,
    /// The diagonal block of a matrix that acts on the vectors' components, traced over the labels.
    /// It is S×S in P1 and N×N in P2.
    AngularMomentum,
}

impl Integrals {
    /// Reads equations, and finds their integrals with up to `degree` matrix factors in a term.
    ///
    /// If the form has a shape, as Pauli form always does, an integral is also left out unless it is
    /// independent of those before it. Finding none is no error.
    ///
    /// # Errors
    /// If the equations cannot be read, or hold an adjoint that no relation removes. If `degree` is 0,
    /// or so high that the search would not finish: the error then gives the highest that would do.
    /// If the coefficients of an integral are too long to find exactly.
    pub fn find(equations: &str, options: &Options, degree: usize) -> Result<Self, Error> {
        Self::find_with_progress(equations, options, degree, |_| ())
    }

    /// As [`find`](Self::find), and calls `progress` from time to time with an estimate of the
    /// share of the work that is done, from 0 to 1.
    ///
    /// # Errors
    /// Those of `find`.
    pub fn find_with_progress(
        equations: &str,
        options: &Options,
        degree: usize,
        mut progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        let system = System::read(equations, options)?;
        reduction::check(&system)?;
        Self::of(system.clone(), degree, &mut progress).map_err(|fault| system.error(fault))
    }

    fn of(mut system: System, degree: usize, progress: &mut dyn FnMut(f64)) -> Checked<Self> {
        let Found { flow, integrals: proved, count, notes } =
            Found::new(&system, degree, progress)?;
        system.notes.extend(notes);
        let (mut expansion, mut integrals) = (Expansion::empty(flow.algebra), Vec::new());
        let (mut terms, mut unexpanded) = (0, Vec::new());
        for (place, integral) in proved.iter().enumerate() {
            let mut formula =
                Formula::new(&system.names, &flow.alphabet, &mut expansion.algebra, integral);
            let (expression, operation) = (formula.expression()?, integral.operation());
            // If the vector form is too large, the formula in matrices is still worth having.
            let parts = match formula.polynomial() {
                Ok(polynomial) if terms > MOST_TERMS => {
                    unexpanded.push((place, polynomial));
                    Vec::new()
                }
                polynomial => polynomial
                    .and_then(|p| expansion.add_parts(&system, operation, p))
                    .unwrap_or_default(),
            };
            terms += parts.iter().map(|&(_, row)| expansion.rows[row].terms.len()).sum::<usize>();
            let conserved = Conserved { name: name(place), operation, expression, parts };
            let text = in_matrices(&system, &conserved);
            integrals.push(Integral { conserved, degree: integral.degree(), text });
        }
        let has_relations = !system.relations.stated.is_empty();
        let reduced = has_relations.then(|| expansion.clone().substituted(&system)).transpose()?;
        Ok(Self { system, expansion, reduced, integrals, unexpanded, degree, count })
    }

    /// The integrals, simplest first.
    pub fn iter(&self) -> core::slice::Iter<'_, Integral> {
        self.integrals.iter()
    }

    /// How many of the integrals' entries are independent functions on the phase space.
    ///
    /// There is no count if the form has no shape, or if the shape is too large, which a
    /// [note](Self::notes) then says.
    ///
    /// ```
    /// use vecparam::symbolic::{Form, Integrals, Options};
    ///
    /// let nahm = "X' = [Y, Z]; Y' = [Z, X]; Z' = [X, Y]";
    /// let found = Integrals::find(nahm, &Options::new(Form::Pauli), 2)?;
    /// assert_eq!((found.independent_count(), found.phase_space_dimension()), (Some(8), Some(12)));
    /// # Ok::<(), vecparam::symbolic::Error>(())
    /// ```
    pub fn independent_count(&self) -> Option<usize> {
        self.count.map(|count| count.rank)
    }

    /// The number of entries that any relations leave free in the unknowns and their lower
    /// derivatives, whenever there is an [`independent_count`](Self::independent_count) to set
    /// beside it. Under a relation with a †, real and imaginary parts count apart.
    pub fn phase_space_dimension(&self) -> Option<usize> {
        self.count.map(|count| count.dimension)
    }

    /// Readings that the equations' author may not have meant, and limits that this search met.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.system.notes.iter().map(String::as_str)
    }

    /// An `align*` block for amsmath or KaTeX, with long lines broken and the names in comments.
    pub fn to_latex(&self) -> String {
        self.findings().latex()
    }

    /// The NumPy module of [`VectorForm::to_python`](crate::symbolic::VectorForm::to_python), with
    /// one more function. `integrals` takes the arguments of `right_hand_side`, and returns a dict
    /// with a key for each scalar, such as `I1`, and for each part of the others, such as `I2_r`.
    ///
    /// # Errors
    /// If the vector form of the equations, or of an integral, is too large.
    pub fn to_python(&self) -> Result<String, Error> {
        if !self.unexpanded.is_empty() {
            let mut whole = self.clone();
            for (place, polynomial) in core::mem::take(&mut whole.unexpanded) {
                let conserved = &mut whole.integrals[place].conserved;
                let parts =
                    whole.expansion.add_parts(&self.system, conserved.operation, polynomial);
                conserved.parts = parts.unwrap_or_default();
            }
            return whole.to_python();
        } else if let Some(long) = self.iter().find(|integral| integral.conserved.parts.is_empty())
            && !self.system.form.is_dense()
        {
            return Err(Error::unplaced(&format!(
                "{} is too long to write out in vectors: take a degree below {}",
                long.name(),
                long.degree
            )));
        }
        let equations = Expansion::new(&self.system).map_err(|fault| self.system.error(fault))?;
        Ok(Findings { expansion: &self.expansion, ..self.findings() }.python(&equations))
    }

    /// The source of a [`RustModule`](crate::symbolic::RustModule), with a method for each integral:
    /// `integral_1` and so on.
    ///
    /// # Errors
    /// If the form is dense.
    pub fn to_rust(&self) -> Result<String, Error> {
        rust(&self.system, &self.findings().conserved).map_err(|fault| self.system.error(fault))
    }

    fn findings(&self) -> Findings<'_> {
        Findings {
            system: &self.system,
            expansion: self.reduced.as_ref().unwrap_or(&self.expansion),
            conserved: self.iter().map(|integral| &integral.conserved).collect(),
            degree: self.degree,
            count: self.count.map(|count| (count.rank, count.dimension)),
        }
    }
}

impl<'a> IntoIterator for &'a Integrals {
    type Item = &'a Integral;
    type IntoIter = core::slice::Iter<'a, Integral>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Integrals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.findings().text())
    }
}

impl Integral {
    /// `I1` for the first, and so on.
    pub fn name(&self) -> &str {
        &self.conserved.name
    }

    /// Whether it is a scalar, a matrix or an angular momentum.
    pub fn kind(&self) -> IntegralKind {
        match self.conserved.operation {
            Operation::Matrix => IntegralKind::Matrix,
            Operation::Momentum => IntegralKind::AngularMomentum,
            Operation::Trace | Operation::Supertrace | Operation::BlockTrace => {
                IntegralKind::Scalar
            }
        }
    }

    /// The most matrix factors in any of its terms.
    pub fn degree(&self) -> usize {
        self.degree
    }
}

impl fmt::Display for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.name(), self.text)
    }
}

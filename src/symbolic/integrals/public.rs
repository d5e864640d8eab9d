//! The integrals of a system, as the crate's users see them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::independence::Count;
use super::listing::{Item, Listing};
use super::{counted, find};
use crate::symbolic::expand::Operation;
use crate::symbolic::print::in_matrices;
use crate::symbolic::system::System;
use crate::symbolic::{Error, Options, reduction};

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
    listing: Listing,
    integrals: Vec<Integral>,
    count: Option<Count>,
}

/// One conserved quantity. It displays as its formula in matrices.
#[derive(Clone)]
pub struct Integral {
    name: String,
    operation: Operation,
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
        let (mut listing, count) =
            find(system.clone(), degree, &mut progress).map_err(|fault| system.error(fault))?;
        (listing.remarks.has_integrals, listing.remarks.degree) = (true, Some(degree));
        listing.remarks.closing.extend(count.map(|Count { rank, dimension }| {
            let count = counted(rank, ["independent integral", "independent integrals"]);
            format!("{count} in a phase space of dimension {dimension}.")
        }));
        Ok(Self { integrals: listing.integrals(), listing, count })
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
        self.listing.system.notes.iter().map(String::as_str)
    }

    /// An `align*` block for amsmath or KaTeX, with long lines broken and the names in comments.
    pub fn to_latex(&self) -> String {
        self.listing.latex()
    }

    /// The NumPy module of [`VectorForm::to_python`](crate::symbolic::VectorForm::to_python), with
    /// one more function. `integrals` takes the arguments of `right_hand_side`, and returns a dict
    /// with a key for each scalar, such as `I1`, and for each part of the others, such as `I2_r`.
    ///
    /// # Errors
    /// If the vector form of the equations, or of an integral, is too large.
    pub fn to_python(&self) -> Result<String, Error> {
        self.listing.python()
    }

    /// The source of a [`RustModule`](crate::symbolic::RustModule), with a method for each integral:
    /// `integral_1` and so on.
    ///
    /// # Errors
    /// If the form is dense.
    pub fn to_rust(&self) -> Result<String, Error> {
        self.listing.rust()
    }
}

impl Listing {
    pub(super) fn integrals(&self) -> Vec<Integral> {
        let integral = |Item { conserved, degree, .. }: &Item| Integral {
            name: conserved.name.clone(),
            operation: conserved.operation,
            degree: *degree,
            text: in_matrices(&self.system, conserved),
        };
        self.items.iter().filter(|item| item.conserved.moved.is_none()).map(integral).collect()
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
        f.write_str(&self.listing.text())
    }
}

impl Integral {
    /// `I1` for the first, and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is a scalar, a matrix or an angular momentum.
    pub fn kind(&self) -> IntegralKind {
        match self.operation {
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

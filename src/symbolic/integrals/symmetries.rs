//! The symmetries of a system, as the crate's users see them.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::ansatz::Sought;
use super::flow::Flow;
use super::listing::{Item, Listing};
use super::search::search;
use crate::symbolic::print::flow_in_matrices;
use crate::symbolic::system::System;
use crate::symbolic::{Error, Options, reduction};

/// The flows U_τ = G that commute with a system of matrix equations, up to some degree.
///
/// Each G is a polynomial in the matrices, and has been proved exactly. They come simplest first,
/// without the sums of earlier ones. It displays as text, as [`Integrals`](super::Integrals) does.
///
/// ```
/// use vecparam::symbolic::{Form, Options, Symmetries};
///
/// let options = Options::new(Form::P2 { shape: None, reduce: None });
/// let found = Symmetries::find("U'' = AU + UA + cU^3", &options, 2)?;
/// let flows: Vec<_> = found.iter().map(|symmetry| symmetry.to_string()).collect();
/// assert_eq!(flows, ["U_τ = U̇", "U_τ = [A, U]"]);
/// # Ok::<(), vecparam::symbolic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Symmetries {
    listing: Listing,
    symmetries: Vec<Symmetry>,
}

/// One flow. It displays as the rate of each unknown that it moves, in matrices.
#[derive(Clone)]
pub struct Symmetry {
    name: String,
    degree: usize,
    text: String,
}

impl Symmetries {
    /// Reads equations, and finds their symmetries with up to `degree` matrix factors in a term.
    ///
    /// # Errors
    /// Those of [`Integrals::find`](super::Integrals::find). Also if the equations hold the time, or
    /// are not polynomials in matrices, inverses and traces.
    pub fn find(equations: &str, options: &Options, degree: usize) -> Result<Self, Error> {
        Self::find_with_progress(equations, options, degree, |_| ())
    }

    /// As [`find`](Self::find), and calls `progress` with the share of the work that is done.
    ///
    /// # Errors
    /// Those of `find`.
    pub fn find_with_progress(
        equations: &str,
        options: &Options,
        degree: usize,
        mut progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        let mut system = System::read(equations, options)?;
        reduction::check(&system)?;
        if system.relations.linear().next().is_some() {
            system.notes.push("these flows need not keep the relations between vectors".into());
        }
        let listing = Flow::for_symmetries(&system).and_then(|flow| {
            let symmetries = search(&flow, Sought::Symmetries, degree, &mut progress)?;
            Listing::new(system.clone(), flow, &[], &symmetries)
        });
        let mut listing = listing.map_err(|fault| system.error(fault))?;
        (listing.remarks.has_symmetries, listing.remarks.degree) = (true, Some(degree));
        Ok(Self { symmetries: listing.symmetries(), listing })
    }

    /// The symmetries, simplest first.
    pub fn iter(&self) -> core::slice::Iter<'_, Symmetry> {
        self.symmetries.iter()
    }

    /// Readings that the equations' author may not have meant, and limits that this search met.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.listing.system.notes.iter().map(String::as_str)
    }

    /// An `align*` block for amsmath or KaTeX.
    pub fn to_latex(&self) -> String {
        self.listing.latex()
    }

    /// A NumPy module with a function `symmetries`. It takes the arguments of `right_hand_side`, and
    /// returns the rate of every array of the state, under keys such as `S1_U_r` and `S1_dU_r`.
    ///
    /// # Errors
    /// If a vector form is too large.
    pub fn to_python(&self) -> Result<String, Error> {
        self.listing.python()
    }

    /// The source of a [`RustModule`](crate::symbolic::RustModule), with methods `symmetry_1` and so
    /// on, as [`Verifier::symmetry`](crate::verify::Verifier::symmetry) takes them.
    ///
    /// # Errors
    /// If the form is dense.
    pub fn to_rust(&self) -> Result<String, Error> {
        self.listing.rust()
    }
}

impl Listing {
    pub(super) fn symmetries(&self) -> Vec<Symmetry> {
        let symmetry = |items: &[Item]| Symmetry {
            name: items[0].conserved.name.clone(),
            degree: items[0].degree,
            text: flow_in_matrices(&self.system, items.iter().map(|item| &item.conserved)),
        };
        let each = self.items.chunk_by(|a, b| a.conserved.name == b.conserved.name);
        each.filter(|items| items[0].conserved.moved.is_some()).map(symmetry).collect()
    }
}

impl<'a> IntoIterator for &'a Symmetries {
    type Item = &'a Symmetry;
    type IntoIter = core::slice::Iter<'a, Symmetry>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Symmetries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.listing.text())
    }
}

impl Symmetry {
    /// `S1` for the first, and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The most matrix factors in any of its terms.
    pub fn degree(&self) -> usize {
        self.degree
    }
}

impl fmt::Display for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.text)
    }
}

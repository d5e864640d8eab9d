//! The verdict on a system, as the crate's users see it, and the words of its certificate.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::alphabet::Role;
use super::certificate::Certificate;
use super::flow::Flow;
use super::listing::Listing;
use super::{Integral, Symmetry, counted};
use crate::symbolic::layout::Family;
use crate::symbolic::polynomial::Atom;
use crate::symbolic::system::System;
use crate::symbolic::{Error, Options, Reduction, reduction};

/// The most terms in a formula that is given in vectors without being asked for.
const SHORT: usize = 8;

/// Whether a system is integrable in the sense of Bogoyavlenskij, with the evidence.
///
/// A phase space of dimension n needs k independent integrals, and n − k independent symmetries that
/// commute and preserve them. It displays as a certificate, whose last line is the verdict.
/// `docs/integrable.md` says what a verdict does and does not mean.
///
/// ```
/// use vecparam::symbolic::{Integrability, Options, Verdict};
///
/// let options = Options::dense(Some(4), None).relations("X^T = X, N^T = -N");
/// let found = Integrability::find("X' = [X^2, N]", &options, None)?;
/// assert_eq!(found.verdict(), Verdict::Integrable);
/// assert_eq!((found.independent_count(), found.symmetries().len()), (6, 4));
/// # Ok::<(), vecparam::symbolic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Integrability {
    listing: Listing,
    integrals: Vec<Integral>,
    symmetries: Vec<Symmetry>,
    verdict: Verdict,
    rank: usize,
    dimension: usize,
}

/// What a search for a certificate has shown, for generic constants at one shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The integrals and the symmetries fill the phase space.
    Integrable,
    /// They do once states that differ by a conjugation are taken as one.
    UpToConjugation {
        /// The dimension of the orbits of conjugation.
        conjugations: usize,
    },
    /// There are too few so far. The system may still be integrable.
    NoCertificate {
        /// The highest degree that was searched.
        degree: usize,
    },
}

impl Integrability {
    /// Reads equations, and raises the degree until it has a certificate. It stops after `degree`, or
    /// with `None` after at most half a minute of work, which is counted and not timed.
    ///
    /// Here a derivative adds 1 to the degree of its matrix, and a constant matrix counts as the
    /// order of the equations.
    ///
    /// # Errors
    /// Those of [`Symmetries::find`](super::Symmetries::find). Also if the form has no shape or too
    /// large a one, or if there is a relation between vectors.
    pub fn find(equations: &str, options: &Options, degree: Option<usize>) -> Result<Self, Error> {
        Self::find_with_progress(equations, options, degree, |_| ())
    }

    /// As [`find`](Self::find), and calls `progress` with the share of the most work that is done.
    ///
    /// # Errors
    /// Those of `find`.
    pub fn find_with_progress(
        equations: &str,
        options: &Options,
        degree: Option<usize>,
        mut progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        let system = System::read(equations, options)?;
        reduction::check(&system)?;
        let found = Flow::for_symmetries(&system).and_then(|mut flow| {
            flow.alphabet.weigh_derivatives();
            let certificate = Certificate::find(&system, &flow, degree, &mut progress)?;
            let listing = Listing::new(
                system.clone(),
                flow,
                &certificate.integrals,
                &certificate.symmetries,
            )?;
            Ok(Self::new(listing, &certificate))
        });
        found.map_err(|fault| system.error(fault))
    }

    fn new(mut listing: Listing, certificate: &Certificate) -> Self {
        let &Certificate { rank, dimension, degree, .. } = certificate;
        let verdict = match certificate.conjugations {
            _ if !certificate.is_complete() => Verdict::NoCertificate { degree },
            Some(conjugations) => Verdict::UpToConjugation { conjugations },
            None => Verdict::Integrable,
        };
        listing.longest = SHORT;
        listing.remarks.opening = assumptions(&listing.system, &listing.flow);
        (listing.remarks.has_integrals, listing.remarks.has_symmetries) = (true, true);
        listing.remarks.closing = conclusion(certificate, verdict);
        Self {
            integrals: listing.integrals(),
            symmetries: listing.symmetries(),
            listing,
            verdict,
            rank,
            dimension,
        }
    }

    /// What the search has shown.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The integrals of the certificate. One that is a matrix may count as several.
    pub fn integrals(&self) -> &[Integral] {
        &self.integrals
    }

    /// The symmetries of the certificate, which are independent and commute.
    pub fn symmetries(&self) -> &[Symmetry] {
        &self.symmetries
    }

    /// How many of the integrals' entries are independent functions on the phase space.
    pub fn independent_count(&self) -> usize {
        self.rank
    }

    /// As [`Integrals::phase_space_dimension`](super::Integrals::phase_space_dimension).
    pub fn phase_space_dimension(&self) -> usize {
        self.dimension
    }

    /// Readings that the equations' author may not have meant.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.listing.system.notes.iter().map(String::as_str)
    }

    /// Makes the text and the LaTeX give the long formulas in vectors too.
    #[must_use]
    pub fn with_long_vector_forms(mut self) -> Self {
        self.listing.longest = usize::MAX;
        self
    }

    /// An `align*` block for amsmath or KaTeX.
    pub fn to_latex(&self) -> String {
        self.listing.latex()
    }

    /// A NumPy module with the functions `integrals` and `symmetries`.
    ///
    /// # Errors
    /// If a vector form is too large.
    pub fn to_python(&self) -> Result<String, Error> {
        self.listing.python()
    }

    /// The source of a [`RustModule`](crate::symbolic::RustModule), with a method for each integral
    /// and each symmetry.
    ///
    /// # Errors
    /// If the form is dense.
    pub fn to_rust(&self) -> Result<String, Error> {
        self.listing.rust()
    }
}

impl fmt::Display for Integrability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.listing.text())
    }
}

fn assumptions(system: &System, flow: &Flow) -> Vec<String> {
    let (form, alphabet) = (system.form, &flow.alphabet);
    let name = match form.family {
        Family::P1 { general: false } => "P1",
        Family::P1 { general: true } => "P1 with general coefficients",
        Family::P2 => "P2",
        Family::Pauli => "Pauli",
        Family::BlockPauli => "block Pauli",
        Family::Dense => "dense",
    };
    let shape: String = form
        .dimension_names()
        .chars()
        .map(|axis| format!(", {axis} = {}", form.length(axis)))
        .collect();
    let reduction = match form.reduce.filter(|_| form.is_graded()) {
        Some(Reduction::Symmetric) => ", and the matrices are symmetric",
        Some(Reduction::Antisymmetric) => ", and the unknowns are antisymmetric",
        None => "",
    };
    let mut lines = Vec::from([format!(
        "Assumed: the form is {name}{shape}{reduction}. Any constants are generic."
    )]);

    let mut scalars = flow.rates.iter().flat_map(|rate| &rate.constants.0);
    if scalars.any(|scalar| matches!(scalar.0, Atom::Compound(_))) {
        let line =
            "Each function of constants, and each sum that divides, is a constant of its own.";
        lines.push(line.into());
    }
    if alphabet.symbols.iter().any(|symbol| symbol.weight > 1) {
        let constant = alphabet.with_role(Role::Constant).next().map(|code| alphabet[code].weight);
        let constant = constant
            .map_or(String::new(), |weight| format!(", and a constant matrix counts {weight}"));
        lines.push(format!("In a degree, each derivative adds 1 to its matrix{constant}."));
    }
    lines
}

fn conclusion(certificate: &Certificate, verdict: Verdict) -> Vec<String> {
    let integrals = counted(certificate.rank, ["integral", "integrals"]);
    let symmetries =
        counted(certificate.symmetries.len(), ["commuting symmetry", "commuting symmetries"]);
    let counts = match verdict {
        Verdict::Integrable => format!("Integrable: {integrals} and {symmetries}"),
        Verdict::UpToConjugation { conjugations } => {
            let conjugations = counted(conjugations, ["conjugation", "conjugations"]);
            format!("Integrable up to conjugation: {integrals}, {symmetries} and {conjugations}")
        }
        Verdict::NoCertificate { degree } => {
            format!("No certificate up to degree {degree}: {integrals} and {symmetries}")
        }
    };
    let up_to = if certificate.conjugations.is_some() { " up to a conjugation" } else { "" };
    let mut lines = Vec::from([
        "Proved exactly: each integral is conserved, and each symmetry commutes with the \
         equations."
            .into(),
        "Proved by a rank modulo a prime of 61 bits: the integrals are independent, and so are \
         the symmetries."
            .into(),
        format!(
            "Tested at random points modulo that prime: the symmetries preserve the integrals, \
             and commute{up_to}."
        ),
        "The chance that this test errs is under 1e-12.".into(),
    ]);
    if !certificate.is_complete() {
        lines.push("Too few is no proof that the equations are not integrable.".into());
    }
    lines.extend([
        String::new(),
        format!("{counts} in a phase space of dimension {}.", certificate.dimension),
    ]);
    lines
}

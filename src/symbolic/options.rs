//! What the text of an equation cannot say for itself.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::layout::Layout;
use super::{Error, Form, Reduction, read};

/// The form of the matrices, and whatever else is needed to read an equation.
///
/// Names are spelled as in an equation, so `omega`, `\omega` and `ω` are the same.
///
/// ```
/// use vecparam::symbolic::{Form, Options, VectorForm};
///
/// let options = Options::new(Form::Pauli).time("z")?.matrices(["a"])?;
/// let painleve = VectorForm::derive_with("u'' = 2u^3 + zu + [a, u]", &options)?;
/// assert!(painleve.to_string().contains("time: z"));
/// # Ok::<(), vecparam::symbolic::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) form: Layout,
    pub(super) time: Option<char>,
    /// Whether each name that the user has declared is a matrix.
    pub(super) declared: BTreeMap<String, bool>,
    pub(super) sites: Option<usize>,
    pub(super) relations: Vec<String>,
}

impl Options {
    /// Options that leave everything but the form to the text.
    pub fn new(form: Form) -> Self {
        Self::of(form.into())
    }

    /// The same for [`BlockPauli`](crate::BlockPauli) matrices, of N×N `blocks`. Any 2N×2N matrix is
    /// one. Without N, sums over the blocks stay as sums.
    ///
    /// ```
    /// use vecparam::symbolic::{Options, VectorForm};
    ///
    /// let square = VectorForm::derive_with("M' = M^2", &Options::block_pauli(None))?;
    /// assert!(square.to_string().contains("Σ_{μ} r(j,μ) ∧ r(μ,k)"));
    /// # Ok::<(), vecparam::symbolic::Error>(())
    /// ```
    pub fn block_pauli(blocks: Option<usize>) -> Self {
        Self::of(Layout::block_pauli(blocks))
    }

    /// The same for plain K×K matrices, which have no vectors. A reduction holds for all of them,
    /// constant ones too.
    pub fn dense(size: Option<usize>, reduce: Option<Reduction>) -> Self {
        Self::of(Layout::dense(size, reduce))
    }

    fn of(form: Layout) -> Self {
        Self { form, time: None, declared: BTreeMap::new(), sites: None, relations: Vec::new() }
    }

    /// Adds relations that reduce the system, with commas between them. Each is a matrix's own
    /// symmetry, such as `X^T = -X` or `ρ^† = ρ`, or in P1 and P2 a linear relation between vectors,
    /// such as `U_r_1_0 = 2 U_r_0_0`. They are read with the equations, which must keep them.
    ///
    /// ```
    /// use vecparam::symbolic::{Integrals, Options};
    ///
    /// let options = Options::dense(Some(4), None).relations("X^T = X, N^T = -N");
    /// let bloch_iserles = Integrals::find("X' = [X^2, N]", &options, 4)?;
    /// assert_eq!(bloch_iserles.phase_space_dimension(), Some(10));
    /// # Ok::<(), vecparam::symbolic::Error>(())
    /// ```
    #[must_use]
    pub fn relations(mut self, relations: &str) -> Self {
        self.relations.push(relations.into());
        self
    }

    /// Names the variable that primes and dots differentiate by, in place of t.
    ///
    /// # Errors
    /// If `name` is not a single letter, or is `i`, `I` or a declared matrix.
    pub fn time(mut self, name: &str) -> Result<Self, Error> {
        let text = read::name(name).unwrap_or_default();
        match text.parse() {
            Ok('i' | 'I') | Err(_) => Err(Error::unplaced(&format!(
                "`{name}` cannot be the time: give one letter other than i and I, such as z or tau"
            ))),
            Ok(letter) => {
                self.time = Some(letter);
                self.consistent()
            }
        }
    }

    /// Declares names to be matrices, even if they are small letters.
    ///
    /// # Errors
    /// If one is not a name, or is the time, or has been declared a scalar.
    pub fn matrices(self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        self.declare(names, true)
    }

    /// Declares names to be scalars, even if they are capitals or bold.
    ///
    /// # Errors
    /// If one is not a name, or has been declared a matrix.
    pub fn scalars(self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        self.declare(names, false)
    }

    /// Lets indices run from 1 to `count`, on a ring: `u_{n+1}` at the last site is `u1`.
    ///
    /// # Errors
    /// If `count` is 0, or over 10,000.
    pub fn sites(self, count: usize) -> Result<Self, Error> {
        if !(1..=10_000).contains(&count) {
            return Err(Error::unplaced("the number of sites must be from 1 to 10,000"));
        }
        Ok(Self { sites: Some(count), ..self })
    }

    fn declare(
        mut self,
        names: impl IntoIterator<Item: AsRef<str>>,
        matrix: bool,
    ) -> Result<Self, Error> {
        for name in names {
            let name = name.as_ref();
            let Some(text) = read::name(name) else {
                return Err(Error::unplaced(&format!(
                    "`{name}` is not a name: give a letter and perhaps a number or a label, such \
                     as a, omega1 or R_v, with commas between names"
                )));
            };
            if self.declared.insert(text, matrix) == Some(!matrix) {
                let cause = format!("`{name}` cannot be both a matrix and a scalar");
                return Err(Error::unplaced(&cause));
            }
        }
        self.consistent()
    }

    fn consistent(self) -> Result<Self, Error> {
        match self.time.map(String::from) {
            Some(time) if self.declared.get(&time) == Some(&true) => {
                Err(Error::unplaced(&format!("`{time}` cannot be both a matrix and the time")))
            }
            _ => Ok(self),
        }
    }
}

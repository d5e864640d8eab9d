//! What the text of an equation cannot say for itself.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use super::{Error, Form, read};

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
    pub(super) form: Form,
    pub(super) time: Option<char>,
    /// Whether each name that the user has declared is a matrix.
    pub(super) declared: BTreeMap<String, bool>,
    pub(super) sites: Option<usize>,
}

impl Options {
    /// Options that leave everything but the form to the text.
    pub fn new(form: Form) -> Self {
        Self { form, time: None, declared: BTreeMap::new(), sites: None }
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

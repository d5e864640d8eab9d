//! The search for conserved quantities.

use super::system::System;
use super::{Error, Options};

/// The conserved quantities of a system of matrix equations, up to some degree.
#[derive(Clone, Debug)]
pub struct Integrals;

impl Integrals {
    /// Reads equations, and searches for their integrals of up to `degree` matrix factors.
    ///
    /// # Errors
    /// Always, since the search is not built yet.
    pub fn find(equations: &str, options: &Options, _degree: usize) -> Result<Self, Error> {
        System::read(equations, options)?;
        Err(Error::unplaced("the search for integrals is not built yet"))
    }
}

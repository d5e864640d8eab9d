use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::system::System;
use super::{Error, Options, print, reduction};

/// Matrix equations as the source of a module, for a `no_std` crate that depends on this one.
///
/// It displays as that source. `docs/rust.md` describes what the module defines.
///
/// ```
/// use vecparam::symbolic::{Form, Options, RustModule};
///
/// let options = Options::new(Form::P2 { shape: None, reduce: None });
/// let source = RustModule::derive("U'' = cU^3", &options)?.to_string();
/// assert!(source.contains("Ok(u.cube() * &self.c)"));
/// # Ok::<(), vecparam::symbolic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RustModule {
    source: String,
    notes: Vec<String>,
}

impl RustModule {
    /// Reads equations, as plain text or LaTeX. They need no vector form, so any matrix or sum may
    /// be inverted.
    ///
    /// # Errors
    /// If the equations or the options cannot be read, or the form cannot hold them. If the form is
    /// dense, or if nothing has a derivative.
    pub fn derive(equations: &str, options: &Options) -> Result<Self, Error> {
        let system = System::read_whole(equations, options)?;
        reduction::check(&system)?;
        let source = print::rust(&system, &[]).map_err(|fault| system.error(fault))?;
        Ok(Self { source, notes: system.notes })
    }

    /// Readings that the equations' author may not have meant, each with the way to change it.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }
}

impl fmt::Display for RustModule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)
    }
}

//! LaTeX's environments, which are layout.

use super::Lexer;
use super::commands::is_length;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::read::token::{Break, Kind, listed};

/// Environments that stand alone, that can be part of an equation, and that are tables.
const DISPLAYS: &str = "equation align alignat flalign eqnarray gather multline displaymath math \
    subequations dmath";
const PARTS: &str = "aligned alignedat gathered split multlined";
const TABLES: &str = "array cases dcases rcases";

impl Lexer<'_> {
    pub(super) fn environment(&mut self, begins: bool) -> Result<()> {
        let name = self.raw_argument()?.trim_end_matches('*');
        if listed(DISPLAYS, name) {
            self.push(Kind::Break(Break::Stop));
        } else if listed(TABLES, name) {
            self.push(if begins { Kind::Table } else { Kind::Break(Break::Stop) });
        } else if listed(PARTS, name) {
            self.push(Kind::Break(Break::Row));
        } else {
            let cause = "this environment is not supported: name each matrix by a letter, and use \
                `equation`, `align`, `aligned`, `eqnarray`, `cases` or `array`";
            return refuse(self.at, cause);
        }
        if begins {
            let is_position = |option: &str| option.is_empty() || listed("t b c", option);
            let are_settings = |option: &str| option.starts_with(|c: char| c.is_ascii_lowercase());
            self.option(|option| is_position(option) || name == "dmath" && are_settings(option));
            self.option(is_length);
            if listed("array alignat alignedat", name) {
                self.raw_argument()?;
            }
        }
        Ok(())
    }
}

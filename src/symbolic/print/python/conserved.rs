//! The function `integrals` of a NumPy module.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::{format, vec};

use super::{Computed, Module, module};
use crate::symbolic::expand::{Expansion, Part, Side};
use crate::symbolic::print::conserved::{Findings, in_matrices};

impl Findings<'_> {
    /// The module of the `equations`, with one more function.
    pub fn python(&self, equations: &Expansion) -> String {
        let own = Module::new(self.system, self.expansion);
        let mut body = vec![own.sizes()];
        let values = || self.conserved.iter().map(|conserved| &conserved.expression);
        let parameters = own.parameters(values(), &mut body).join("\n    ");
        let (is_dense, mut inverted) = (self.system.form.is_dense(), BTreeSet::new());
        values().filter(|_| is_dense).for_each(|x| own.invert(x, &mut inverted, &mut body));
        let mut computed = Computed::default();
        self.expansion
            .rows
            .iter()
            .for_each(|row| own.prepare(&row.terms, &mut computed, &mut body));

        let mut formulas = String::new();
        body.push("return {".into());
        for conserved in &self.conserved {
            let name = &conserved.name;
            formulas += &format!("    {name} = {}\n", in_matrices(self.system, conserved));
            if is_dense {
                let value = match &conserved.expression {
                    scalar if scalar.is_scalar() => format!("_total({})", own.scalar(scalar)),
                    matrix => own.matrix_total(matrix, "        "),
                };
                body.push(format!(r#"    "{name}": {value},"#));
            }
            for &(part, row) in &conserved.parts {
                let row = &self.expansion.rows[row];
                let total = own.total(&row.terms, Some(row.head), "        ", "");
                body.push(format!(r#"    "{name}{}": {total},"#, suffix(part)));
            }
        }
        body.push("}".into());

        let function = format!(
            "\n\ndef integrals(\n    *,\n    {parameters}\n) -> dict[str, Array]:\n    \
             {}\"\"\"The conserved quantities up to degree {}. Arguments with defaults are unused.\n\n\
             {}    \"\"\"\n    {}\n",
            if formulas.contains('\\') { "r" } else { "" },
            self.degree,
            if formulas.is_empty() { "    There are none.\n" } else { &formulas },
            body.join("\n    "),
        );
        module(self.system, equations, &function)
    }
}

fn suffix(part: Part) -> &'static str {
    match part {
        Part::Scalar => "",
        Part::Momentum => "_momentum",
        Part::Rho => "_rho",
        Part::Vectors { tilde: false } => "_r",
        Part::Vectors { tilde: true } => "_rt",
        Part::Block(Side::Labels) => "_labels",
        Part::Block(Side::Components) => "_components",
    }
}

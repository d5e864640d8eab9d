//! The functions `integrals` and `symmetries` of a NumPy module.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::{Computed, Module, module};
use crate::symbolic::expand::{Conserved, Expansion, Part, Side};
use crate::symbolic::expr::Letter;
use crate::symbolic::print::conserved::{Findings, flow_in_matrices, in_matrices};

impl Findings<'_> {
    /// The module of the `equations`, with a function for each kind that was searched for.
    pub fn python(&self, equations: &Expansion) -> String {
        let functions = self.remarks.sections().map(|is_symmetry| self.function(is_symmetry));
        module(self.system, equations, &functions.collect::<String>())
    }

    fn function(&self, is_symmetry: bool) -> String {
        let (system, own) = (self.system, Module::new(self.system, &self.expansion));
        let all = self.section(is_symmetry);
        let mut body = vec![own.sizes()];
        let values = || all.iter().map(|conserved| &conserved.expression);
        let parameters = own.parameters(values(), &mut body).join("\n    ");
        let (mut inverted, mut computed) = (BTreeSet::new(), Computed::default());
        values()
            .filter(|_| system.form.is_dense())
            .for_each(|x| own.invert(x, &mut inverted, &mut body));
        for &(_, row) in all.iter().flat_map(|conserved| &conserved.parts) {
            own.prepare(&self.expansion.rows[row].terms, &mut computed, &mut body);
        }

        let mut formulas = String::new();
        body.push("return {".into());
        for alike in all.chunk_by(|a, b| a.name == b.name) {
            let name = &alike[0].name;
            let mut entries: Vec<_> =
                alike.iter().flat_map(|conserved| self.entries(&own, conserved)).collect();
            if is_symmetry {
                formulas +=
                    &format!("    {name}: {}\n", flow_in_matrices(system, alike.iter().copied()));
                let mut moving = BTreeMap::from_iter(entries);
                let arrays = system
                    .state_letters()
                    .flat_map(|x| system.array_kinds(x).map(move |kind| (x, kind)));
                let rate = |(letter, kind): (Letter, _)| {
                    let key = format!("_{}", system.array_name(letter, kind));
                    let zero = || {
                        format!(
                            "np.zeros_like({})",
                            system.array_name(Letter::new(letter.id, 0), kind)
                        )
                    };
                    (key.clone(), moving.remove(&key).unwrap_or_else(zero))
                };
                entries = arrays.map(rate).collect();
            } else {
                formulas += &format!("    {name} = {}\n", in_matrices(system, alike[0]));
            }
            body.extend(
                entries.iter().map(|(key, value)| format!(r#"    "{name}{key}": {value},"#)),
            );
        }
        body.push("}".into());

        format!(
            "\n\ndef {}(\n    *,\n    {parameters}\n) -> dict[str, Array]:\n    \
             {}\"\"\"The {}{}. Arguments with defaults are unused.\n\n{}    \"\"\"\n    {}\n",
            if is_symmetry { "symmetries" } else { "integrals" },
            if formulas.contains('\\') { "r" } else { "" },
            if is_symmetry { "rates along the symmetries" } else { "conserved quantities" },
            self.remarks.up_to(),
            if formulas.is_empty() { "    There are none.\n" } else { &formulas },
            body.join("\n    "),
        )
    }

    /// The value of each part, after the end of its key.
    fn entries(&self, module: &Module, conserved: &Conserved) -> Vec<(String, String)> {
        let matrix =
            conserved.moved.map(|moved| format!("_{}", self.system.matrix_name(moved.letter)));
        let matrix = matrix.unwrap_or_default();
        let of_part = |&(part, row): &(Part, usize)| {
            let row = &self.expansion.rows[row];
            (
                matrix.clone() + suffix(part),
                module.total(&row.terms, Some(row.head), "        ", ""),
            )
        };
        match &conserved.expression {
            _ if !self.system.form.is_dense() => conserved.parts.iter().map(of_part).collect(),
            scalar if scalar.is_scalar() => {
                vec![(matrix, format!("_total({})", module.scalar(scalar)))]
            }
            whole => vec![(matrix, module.matrix_total(whole, "        "))],
        }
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

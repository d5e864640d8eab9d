//! The terms as a NumPy module.
//!
//! A user's scalar is a letter and perhaps some digits or a label, so it is no keyword, and none of
//! the names that the module has for itself.

mod conserved;
mod dense;
mod terms;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::glyphs::Glyphs;
use super::heading::heading;
use super::notation::{Notation, spare_names};
use crate::symbolic::expand::{Entry, Expansion, Product, Row, atoms, traces_in};
use crate::symbolic::expr::{Expr, Letter, Node};
use crate::symbolic::layout::{Family, Symbol};
use crate::symbolic::names::Kind;
use crate::symbolic::sum::Term;
use crate::symbolic::system::System;

/// The imports, then each function that a module may call, two blank lines apart.
const SUPPORT: &str = include_str!("support.py");

pub(in crate::symbolic) fn python(system: &System, expansion: &Expansion) -> String {
    module(system, expansion, "")
}

/// The module, with `more` functions after `right_hand_side`.
fn module(system: &System, expansion: &Expansion, more: &str) -> String {
    let module = Module::new(system, expansion);
    let mut body = vec![module.sizes()];
    let rights = system.equations.iter().map(|equation| &equation.right);
    let parameters = module.parameters(rights, &mut body);
    match system.form.is_dense() {
        true => module.assign_matrices(&mut body),
        false => module.assignments(&mut body),
    }

    let (parameters, body) = (parameters.join("\n    "), body.join("\n    "));
    // A checkout on Windows may have changed the line ends.
    let support = SUPPORT.replace('\r', "");
    let mut support = support.trim_end().split("\n\n\n");
    let imports = support.next().unwrap_or_default().split_once("\n\n").unwrap_or_default().1;
    let calls = |name: &str| body.contains(name) || more.contains(name);
    let called = |code: &&str| code.find('(').is_some_and(|end| calls(&code[4..=end]));
    let support: String = support.filter(called).flat_map(|code| ["\n\n", code, "\n"]).collect();
    format!(
        "{}\n\n{imports}\n\n\ndef right_hand_side(\n    *,\n    {parameters}\n\
         ) -> dict[str, Array]:\n    \
         \"\"\"The highest derivative of each unknown. Arguments with defaults are unused.\"\"\"\n    \
         {body}\n{more}{support}",
        module.docstring(),
    )
}

struct Module<'a> {
    system: &'a System,
    expansion: &'a Expansion,
    notation: Notation<'a>,
    /// Names for the components of a term's vector, then of each dot product.
    components: Vec<String>,
    /// The position of each trace in the expansion.
    traces: BTreeMap<&'a Expr, usize>,
}

/// The inverses and traces that the function has computed so far.
#[derive(Default)]
struct Computed {
    inverses: BTreeSet<Entry>,
    traces: BTreeSet<usize>,
}

impl<'a> Module<'a> {
    fn new(system: &'a System, expansion: &'a Expansion) -> Self {
        let factors =
            |term: &Term<Product>| term.product.factors.0.iter().map(|f| f.1 as usize).sum();
        let dots: usize = expansion.terms().map(factors).max().unwrap_or(0);
        Self {
            system,
            expansion,
            notation: Notation::new(system, expansion),
            components: spare_names("suvw", dots + 4, &system.names),
            traces: expansion.traces.iter().map(|trace| &trace.scalar).zip(0..).collect(),
        }
    }

    fn docstring(&self) -> String {
        let heading = Glyphs::joined(heading(&self.notation), "\n").text;
        let axes = match self.system.form.family {
            Family::P1 { general: false } => "Vectors are [j, k, l, s], and a and at are [j, k].",
            Family::P1 { .. } => "Vectors are [j, k, l, s], a is [j, k, λ, l] and at is [j, k].",
            Family::P2 => "Vectors are [n, l, s], alpha is a number and at is [j, k, λ, l].",
            Family::Pauli => "Each rho is a number, and each r has three components.",
            Family::BlockPauli => "Each rho is [j, k], and each r is [j, k, s].",
            Family::Dense => "Each matrix is [row, column].",
        };
        let kind = if self.system.form.is_dense() { "" } else { " in vector form" };
        let relations = match self.system.relations.stated[..] {
            [] => "",
            _ => "\nThe arguments must obey the relations, which are not checked.",
        };
        let raw = if heading.contains('\\') { "r" } else { "" };
        format!("{raw}\"\"\"A matrix equation{kind}.\n\n{heading}\n\n{axes}{relations}\n\"\"\"")
    }

    /// The dimensions that are known before any argument is seen.
    fn sizes(&self) -> String {
        let form = self.system.form;
        let given = form.dimension_names().chars().filter(|_| form.shape.is_some());
        let mut known: Vec<_> = given.map(|axis| (axis, form.length(axis))).collect();
        known.extend(form.has_pauli_blocks().then_some(('S', 3)));
        known.extend((known.is_empty() && self.notation.hides_labels).then_some(('L', 1)));
        let known: Vec<_> = known.iter().map(|(axis, n)| format!(r#""{axis}": {n}"#)).collect();
        format!("sizes: dict[str, int] = {{{}}}", known.join(", "))
    }

    /// The dimension of each axis of an array. An inverse needs S to be L.
    fn axes(&self, entry: Entry) -> &'static str {
        match self.system.form.axes(entry.kind()) {
            "NNLS" if !self.notation.inverted.is_empty() => "NNLL",
            axes => axes,
        }
    }

    /// The parameters of a function that computes `values`. Adds the lines that check them to `body`.
    fn parameters<'b>(
        &self,
        values: impl Iterator<Item = &'b Expr>,
        body: &mut Vec<String>,
    ) -> Vec<String> {
        let (system, mut parameters) = (self.system, Vec::new());
        let used = self.expansion.terms().flat_map(|term| term.product.entries());
        let whole = values.flat_map(Expr::letters).map(|(x, _)| Entry::new(Symbol::Plain, x));
        let used: BTreeSet<_> = used.copied().chain(whole).map(Entry::stored).collect();
        let arrays = |letter| system.array_kinds(letter).map(move |kind| Entry::of(kind, letter));
        for entry in system.given_matrices().into_iter().flat_map(arrays) {
            let (name, letter) = (self.array(entry), entry.letter);
            let is_state =
                matches!(system.names[letter.id].kind, Kind::Unknown(_)) && letter.order == 0;
            if is_state || used.contains(&entry) || self.notation.inverted.contains(&letter) {
                parameters.push(format!("{name}: Array,"));
                let axes = self.axes(entry);
                body.push(format!(r#"{name} = _checked("{name}", {name}, "{axes}", sizes)"#));
                if entry.symbol == Symbol::A && system.form.reduce.is_some() {
                    body.push(format!(r#"_require_symmetric("{name}", {name})"#));
                }
            } else {
                parameters.push(format!("{name}: Array | None = None,"));
            }
        }
        let uses_time = system.mentions(&Node::Scalar(system.time));
        for id in system.names.ids().filter(|&id| !system.names.is_matrix(id)) {
            let name = &system.names[id].text;
            if id != system.time || uses_time {
                parameters.push(format!("{name}: complex,"));
                body.push(format!("{name} = _inexact({name})"));
            }
        }
        if !uses_time {
            parameters.push(format!("{}: complex | None = None,", system.names[system.time].text));
        }
        parameters
    }

    /// Computes each highest derivative, and each inverse and trace just before its first use.
    fn assignments(&self, body: &mut Vec<String>) {
        let System { equations, evaluation_order, .. } = self.system;
        let arrays = || self.expansion.rows.chunk_by(|a, b| a.head.whole() == b.head.whole());
        let rank: BTreeMap<_, _> =
            evaluation_order.iter().map(|&i| equations[i].head).zip(0..).collect();
        let mut in_order: Vec<_> = arrays().collect();
        in_order.sort_by_key(|rows| rank[&rows[0].head.letter]);
        let mut computed = Computed::default();
        for rows in in_order {
            rows.iter().for_each(|row| self.prepare(&row.terms, &mut computed, body));
            body.push(format!("{} = {}", self.array(rows[0].head), self.value(rows)));
        }
        body.push("return {".into());
        for head in arrays().map(|rows| rows[0].head) {
            let key = self.array(Entry { letter: Letter { order: 0, ..head.letter }, ..head });
            body.push(format!(r#"    "{key}": {},"#, self.array(head)));
        }
        body.push("}".into());
    }

    /// Computes the inverses and traces that `terms` are the first to use.
    fn prepare(&self, terms: &[Term<Product>], computed: &mut Computed, body: &mut Vec<String>) {
        for Term { product, .. } in terms {
            let duals = product.entries().filter(|entry| entry.letter.inverse);
            let needed = duals.chain(product.below.0.iter().map(|(entry, _)| entry));
            let needed = needed.map(|entry| entry.vectors());
            body.extend(needed.filter(|&e| computed.inverses.insert(e)).map(|e| self.inverse(e)));
        }
        for atom in atoms(terms) {
            for scalar in traces_in(&self.expansion.algebra.scalar(atom)) {
                let position = self.traces[scalar];
                if computed.traces.insert(position) {
                    let terms = &self.expansion.traces[position].terms;
                    self.prepare(terms, computed, body);
                    let total = self.total(terms, None, "    ", "0.0");
                    body.push(format!("{} = {total}", self.scalar(scalar)));
                }
            }
        }
    }

    fn inverse(&self, entry: Entry) -> String {
        let name = self.array(entry);
        let plain = entry.stored();
        let (r, rho) = (self.array(plain), self.array(Entry { symbol: Symbol::Rho, ..plain }));
        match self.system.form.family {
            Family::Pauli => format!("{name}_norm = _norm({rho}, {r})"),
            Family::BlockPauli => format!("{rho}_dual, {name} = _block_inverse({rho}, {r})"),
            Family::P2 => format!("{name} = _exterior_over_delta({r})"),
            _ if entry.tilde => format!("{name} = _dual({r}.swapaxes(0, 1)).swapaxes(0, 1)"),
            _ => format!("{name} = _dual({r})"),
        }
    }

    /// The sum of some terms. `head` is the vector that they add up to, if it is not a number.
    fn total(
        &self,
        terms: &[Term<Product>],
        head: Option<Entry>,
        indent: &str,
        zero: &str,
    ) -> String {
        let lines = terms.iter().map(|term| format!("{indent}    {},\n", self.term(term, head)));
        let lines: String = lines.collect();
        if lines.is_empty() { zero.into() } else { format!("_total(\n{lines}{indent})") }
    }

    /// One array, from its one row, or from a row for each of its vectors.
    fn value(&self, rows: &[Row]) -> String {
        let total =
            |row: &Row, indent, zero: &str| self.total(&row.terms, Some(row.head), indent, zero);
        let shape = format!(r#"[sizes[axis] for axis in "{}"]"#, self.axes(rows[0].head));
        let (form, is_rho) = (self.system.form, rows[0].head.symbol == Symbol::Rho);
        let Some([.., s]) = form.shape.filter(|_| !form.is_pauli()) else {
            let shape = if is_rho && form.is_pauli() { "()" } else { &shape };
            return total(&rows[0], "    ", &format!("np.zeros({shape})"));
        };
        let zero = if is_rho { "np.zeros(())".into() } else { format!("np.zeros({s})") };
        let indent = " ".repeat(12);
        let rows = rows.iter().map(|row| format!("{indent}{},\n", total(row, &indent, &zero)));
        format!(
            "np.array(\n        [\n{}        ]\n    ).reshape({shape})",
            rows.collect::<String>()
        )
    }
}

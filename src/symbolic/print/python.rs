//! The terms as a NumPy module.
//!
//! A user's scalar is a letter and perhaps some digits, so it is no keyword, and none of the names
//! that the module has for itself.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::notation::{Notation, spare_names};
use crate::symbolic::Form;
use crate::symbolic::expand::{Entry, Factor, Last, Product, Role, Row, Symbol};
use crate::symbolic::names::IMAGINARY;
use crate::symbolic::read::{Letter, System};
use crate::symbolic::sum::Term;

/// The imports, then each function that a module may call, two blank lines apart.
const SUPPORT: &str = include_str!("support.py");

pub(in crate::symbolic) fn python(system: &System, rows: &[Row]) -> String {
    let products = || rows.iter().flat_map(|row| &row.terms).map(|term| &term.product);
    let dots = products().map(|product| product.factors.0.len()).max().unwrap_or(0);
    let components = spare_names("suvw", dots + 1, &system.names);
    let module = Module { system, notation: Notation::new(system, rows), components };

    let used = products().flat_map(Product::entries);
    let used: BTreeSet<_> =
        used.map(|e| Entry { letter: e.letter.uninverted(), ..e.whole() }).collect();
    let (mut parameters, mut body) = (Vec::new(), vec![module.sizes()]);
    for entry in module.arguments() {
        let name = module.array(entry);
        let is_state = system.is_unknown(entry.letter.id) && entry.letter.order == 0;
        if is_state || used.contains(&entry) || system.inverted.contains(&entry.letter) {
            parameters.push(format!("{name}: Array,"));
            let axes = module.axes(entry);
            body.push(format!(r#"{name} = _checked("{name}", {name}, "{axes}", sizes)"#));
            if entry.symbol == Symbol::A && system.form.reduction().is_some() {
                body.push(format!(r#"_require_symmetric("{name}", {name})"#));
            }
        } else {
            parameters.push(format!("{name}: Array | None = None,"));
        }
    }
    parameters.extend(system.names.scalars().map(|id| format!("{}: complex,", &system.names[id])));
    if !system.names.contains("t") {
        parameters.push("t: complex | None = None,".into());
    }
    module.assignments(rows, &mut body);

    let (parameters, body) = (parameters.join("\n    "), body.join("\n    "));
    // A checkout on Windows may have changed the line ends.
    let support = SUPPORT.replace('\r', "");
    let mut support = support.trim_end().split("\n\n\n");
    let imports = support.next().unwrap_or_default().split_once("\n\n").unwrap_or_default().1;
    let called = |code: &&str| code.find('(').is_some_and(|end| body.contains(&code[4..=end]));
    let support: String = support.filter(called).flat_map(|code| ["\n\n", code, "\n"]).collect();
    format!(
        "{}\n\n{imports}\n\n\ndef right_hand_side(\n    *,\n    {parameters}\n\
         ) -> dict[str, Array]:\n    \
         \"\"\"The highest derivative of each unknown. Arguments with defaults are unused.\"\"\"\n    \
         {body}\n{support}",
        module.docstring(),
    )
}

struct Module<'a> {
    system: &'a System,
    notation: Notation<'a>,
    /// Names for the components of a term's vector, then of each dot product.
    components: Vec<String>,
}

impl Module<'_> {
    fn docstring(&self) -> String {
        let names = super::text(self.system, &[]);
        let axes = match self.system.form {
            Form::P1 { general: false, .. } => "Vectors are [j, k, l, s], and a and at are [j, k].",
            Form::P1 { .. } => "Vectors are [j, k, l, s], a is [j, k, λ, l] and at is [j, k].",
            Form::P2 { .. } => "Vectors are [n, l, s], alpha is a number and at is [j, k, λ, l].",
            Form::Pauli => "Each rho is a number, and each r has three components.",
        };
        format!("\"\"\"A matrix equation in vector form.\n\n{names}{axes}\n\"\"\"")
    }

    /// The dimensions that are known before any argument is seen.
    fn sizes(&self) -> String {
        let known = match (self.system.form, self.system.form.shape()) {
            (Form::Pauli, _) => r#""S": 3"#.into(),
            (Form::P1 { .. }, Some([n, l, s])) => format!(r#""N": {n}, "L": {l}, "S": {s}"#),
            (_, Some([n, l, _])) => format!(r#""N": {n}, "L": {l}"#),
            _ if self.notation.hides_labels => r#""L": 1"#.into(),
            _ => String::new(),
        };
        format!("sizes: dict[str, int] = {{{known}}}")
    }

    /// The dimension of each axis of an array.
    fn axes(&self, entry: Entry) -> &'static str {
        let form = self.system.form;
        match entry.symbol {
            Symbol::Alpha | Symbol::Rho => "",
            Symbol::A if form.mixes_labels() && entry.tilde != form.is_p1() => "NNLL",
            Symbol::A => "NN",
            Symbol::R if form == Form::Pauli => "S",
            Symbol::R if form.is_p2() => "NLN",
            Symbol::R if self.system.inverted.is_empty() => "NNLS",
            Symbol::R => "NNLL",
        }
    }

    /// The arrays of each unknown and its lower derivatives, then of each coefficient.
    fn arguments(&self) -> Vec<Entry> {
        let System { form, orders, .. } = self.system;
        let (unknown, coefficient): (&[_], &[_]) = match form {
            Form::Pauli => (&[(Symbol::Rho, false), (Symbol::R, false)], &[]),
            _ => (
                &[(Symbol::R, false), (Symbol::R, true)][..2 - form.reduction().iter().count()],
                if form.is_p1() {
                    &[(Symbol::A, false), (Symbol::A, true)]
                } else {
                    &[(Symbol::Alpha, false), (Symbol::A, true)]
                },
            ),
        };
        let unknowns = orders.iter().flat_map(|(&id, &n)| (0..n).map(move |i| (id, i, unknown)));
        let all = unknowns.chain(self.system.coefficients().map(|id| (id, 0, coefficient)));
        all.flat_map(|(id, order, parts)| {
            let letter = Letter { id, order, inverse: false };
            parts.iter().map(move |&(symbol, tilde)| Entry { tilde, ..Entry::new(symbol, letter) })
        })
        .collect()
    }

    fn array(&self, Entry { symbol, letter, tilde, .. }: Entry) -> String {
        let symbol = match symbol {
            Symbol::Alpha => "alpha",
            Symbol::A => "a",
            Symbol::Rho => "rho",
            Symbol::R => "r",
        };
        let (order, name) = ("d".repeat(letter.order.into()), &self.system.names[letter.id]);
        let (tilde, dual) =
            (if tilde { "t" } else { "" }, if letter.inverse { "_dual" } else { "" });
        format!("{order}{name}_{symbol}{tilde}{dual}")
    }

    /// Computes each highest derivative, and each inverse just before its first use.
    fn assignments(&self, rows: &[Row], body: &mut Vec<String>) {
        let arrays = || rows.chunk_by(|a, b| a.head.whole() == b.head.whole());
        let rank: BTreeMap<_, _> = self.system.heads.iter().zip(0..).collect();
        let mut in_order: Vec<_> = arrays().collect();
        in_order.sort_by_key(|rows| rank[&rows[0].head.letter]);
        let mut inverses = BTreeSet::new();
        for rows in in_order {
            for Term { product, .. } in rows.iter().flat_map(|row| &row.terms) {
                let duals = product.entries().filter(|entry| entry.letter.inverse);
                let needed = duals.chain(product.below.0.iter().map(|(entry, _)| entry));
                let new = needed.map(|entry| entry.whole()).filter(|&entry| inverses.insert(entry));
                body.extend(new.map(|entry| self.inverse(entry)));
            }
            body.push(format!("{} = {}", self.array(rows[0].head), self.value(rows)));
        }
        body.push("return {".into());
        for head in arrays().map(|rows| rows[0].head) {
            let key = self.array(Entry { letter: Letter { order: 0, ..head.letter }, ..head });
            body.push(format!(r#"    "{key}": {},"#, self.array(head)));
        }
        body.push("}".into());
    }

    fn inverse(&self, entry: Entry) -> String {
        let name = self.array(entry);
        let plain = Entry { letter: entry.letter.uninverted(), ..entry };
        let (r, rho) = (self.array(plain), self.array(Entry { symbol: Symbol::Rho, ..plain }));
        match self.system.form {
            Form::Pauli => format!("{name}_norm = _norm({rho}, {r})"),
            Form::P2 { .. } => format!("{name} = _exterior_over_delta({r})"),
            _ if entry.tilde => format!("{name} = _dual({r}.swapaxes(0, 1)).swapaxes(0, 1)"),
            _ => format!("{name} = _dual({r})"),
        }
    }

    /// One array, from its one row, or from a row for each of its vectors.
    fn value(&self, rows: &[Row]) -> String {
        let total = |row: &Row, indent: &str, zero: &str| {
            let terms =
                row.terms.iter().map(|term| format!("{indent}    {},\n", self.term(term, row)));
            let terms: String = terms.collect();
            if terms.is_empty() { zero.into() } else { format!("_total(\n{terms}{indent})") }
        };
        let shape = format!(r#"[sizes[axis] for axis in "{}"]"#, self.axes(rows[0].head));
        let Some([.., s]) = self.system.form.shape() else {
            let shape = if rows[0].head.symbol == Symbol::Rho { "()" } else { &shape };
            return total(&rows[0], "    ", &format!("np.zeros({shape})"));
        };
        let (indent, zero) = (" ".repeat(12), format!("np.zeros({s})"));
        let rows = rows.iter().map(|row| format!("{indent}{},\n", total(row, &indent, &zero)));
        format!(
            "np.array(\n        [\n{}        ]\n    ).reshape({shape})",
            rows.collect::<String>()
        )
    }

    fn term(&self, Term { number, product, .. }: &Term<Product>, row: &Row) -> String {
        let power = |base: String, n: i32| if n == 1 { base } else { format!("{base}**{n}") };
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for &(id, n) in &product.scalars.0 {
            let name = if id == IMAGINARY { "1j" } else { &self.system.names[id] };
            if n > 0 { &mut above } else { &mut below }.push(power(name.into(), n.abs()));
        }
        let contracts = !product.summed().is_empty();
        let at = |entry| self.element(entry);
        for &(factor, n) in &product.factors.0 {
            match factor {
                Factor::Entry(a) if !contracts || a == a.whole() => above.push(power(at(a), n)),
                Factor::Dot([a, b]) if !contracts => {
                    above.push(power(format!("({} @ {})", at(a), at(b)), n));
                }
                _ => {}
            }
        }
        match product.last {
            Last::One => {}
            Last::Vector(a) if contracts => above.push(self.contraction(product, a, row.head)),
            Last::Vector(a) => above.push(at(a)),
            Last::Wedge([a, b]) => above.push(format!("np.cross({}, {})", at(a), at(b))),
            Last::Triple([a, b, c]) => {
                above.push(format!("({} @ np.cross({}, {}))", at(a), at(b), at(c)));
            }
        }
        // In P2 each exterior product has been divided by its own Δ, which keeps both in range.
        if self.system.form == Form::Pauli {
            below.extend(product.below.0.iter().map(|&(r, n)| power(self.array(r) + "_norm", n)));
        }

        let number = number.to_string().replace('/', " / ");
        let (sign, size) = number.split_at(number.starts_with('-').into());
        if size != "1" || above.is_empty() {
            above.insert(0, size.into());
        }
        below.insert(0, above.join(" * "));
        format!("{sign}{}", below.join(" / "))
    }

    /// An entry outside any sum. If its indices are free, they are in the order of the result's.
    fn element(&self, entry: Entry) -> String {
        let fixed = entry.indices().filter(|index| index.role == Role::Fixed);
        let fixed: Vec<_> = fixed.map(|index| index.number.to_string()).collect();
        match self.array(entry) {
            array if !fixed.is_empty() => format!("{array}[{}]", fixed.join(", ")),
            // The one free entry that is not: a P1 inverse is dual to the transpose.
            array if self.system.form.is_p1() && entry.indices[0] > entry.indices[1] => {
                array + ".swapaxes(0, 1)"
            }
            array => array,
        }
    }

    fn contraction(&self, product: &Product, vector: Entry, head: Entry) -> String {
        let indices = |entry: Entry, component: Option<&String>| {
            let names = entry.indices().map(|index| self.notation.index(index).text);
            names.chain(component.cloned()).collect::<Vec<_>>().join(" ")
        };
        let operand =
            |e, component| format!(r#", ({}, "{}")"#, self.array(e), indices(e, component));
        let (free, mut components) = (self.components.first(), self.components.iter().skip(1));
        let mut call = format!(r#"_contract("{}""#, indices(head, free));
        // Summed indices tell all these factors apart, so none has a power.
        for (factor, _) in &product.factors.0 {
            let component = if let Factor::Dot(_) = factor { components.next() } else { None };
            let entries = factor.entries().iter().filter(|entry| **entry != entry.whole());
            call.extend(entries.map(|&entry| operand(entry, component)));
        }
        call + &operand(vector, free) + ")"
    }
}

//! One term, or one scalar, as a NumPy expression.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Module;
use crate::symbolic::expand::{Dimension, Entry, Factor, Last, Product, Role};
use crate::symbolic::expr::{Expr, Function, Node};
use crate::symbolic::layout::Symbol;
use crate::symbolic::print::expression::function_name;
use crate::symbolic::sum::Term;

fn power(base: String, n: i32) -> String {
    if n == 1 { base } else { format!("{base}**{n}") }
}

fn conjugated(array: String, entry: Entry) -> String {
    if entry.conjugate { array + ".conj()" } else { array }
}

impl Module<'_> {
    pub(super) fn array(&self, entry: Entry) -> String {
        let dual = if entry.letter.inverse { "_dual" } else { "" };
        conjugated(self.system.array_name(entry.letter, entry.kind()) + dual, entry)
    }

    /// A scalar as one operand: in brackets, unless it is a name or a call.
    pub(super) fn scalar(&self, expr: &Expr) -> String {
        match &expr.node {
            Node::Number(n) if n.is_integer() => format!("{n}.0"),
            Node::Imaginary => "1j".into(),
            Node::Scalar(id) => self.system.names[*id].text.clone(),
            Node::Trace(x) if self.system.form.is_dense() => {
                format!("np.trace({})", self.matrix(x))
            }
            Node::Trace(_) => format!("trace_{}", self.traces[expr] + 1),
            Node::Flipped(_, x) => format!("np.conj({})", self.bare(x)),
            // NumPy's `emath` gives a complex result where the real one does not exist.
            Node::Call(Function::Ln, x) => format!("np.emath.log(_above({}))", self.bare(x)),
            Node::Call(Function::Root(2), x) => format!("np.emath.sqrt(_above({}))", self.bare(x)),
            Node::Call(Function::Root(n), x) => format!("_root(_above({}), {n})", self.bare(x)),
            Node::Call(function, x) => format!("np.{}({})", function_name(*function), self.bare(x)),
            Node::Raised(pair) => {
                format!("np.emath.power(_above({}), {})", self.bare(&pair[0]), self.bare(&pair[1]))
            }
            _ => format!("({})", self.bare(expr)),
        }
    }

    /// A scalar with no brackets around it.
    fn bare(&self, expr: &Expr) -> String {
        let operand = |x: &Expr| match x.node {
            Node::Sum(_) | Node::Negated(_) => self.scalar(x),
            _ => self.bare(x),
        };
        let joined = |all: &[Expr], sign| all.iter().map(operand).collect::<Vec<_>>().join(sign);
        match &expr.node {
            Node::Number(n) if !n.is_integer() => n.to_string().replace('/', " / "),
            Node::Negated(x) => format!("-{}", operand(x)),
            Node::Sum(terms) => {
                let signed = |(i, term): (usize, &Expr)| match &term.node {
                    _ if i == 0 => self.bare(term),
                    Node::Negated(size) => format!(" - {}", operand(size)),
                    _ => format!(" + {}", operand(term)),
                };
                terms.iter().enumerate().map(signed).collect()
            }
            Node::Product(factors) => joined(factors, " * "),
            Node::Power(base, n) => format!("{}**{n}", self.scalar(base)),
            _ => self.scalar(expr),
        }
    }

    pub(super) fn term(&self, term: &Term<Product>, head: Option<Entry>) -> String {
        let Term { number, product, .. } = term;
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for &(atom, n) in &product.scalars.0 {
            let scalar = self.scalar(&self.expansion.algebra.scalar(atom));
            if n > 0 { &mut above } else { &mut below }.push(power(scalar, n.abs()));
        }
        let is_block = head.is_some_and(|head| head.symbol == Symbol::A);
        let contracts = is_block || !product.summed().is_empty();
        let at = |entry| self.element(entry);
        for &(factor, n) in &product.factors.0 {
            match factor {
                Factor::Size(dimension) => above.push(power(self.size(dimension), n)),
                Factor::Delta(_) => above.push(r#"np.eye(sizes["N"])"#.into()),
                Factor::Entry(a) if !contracts || a == a.whole() => above.push(power(at(a), n)),
                Factor::Dot([a, b]) if !contracts => {
                    above.push(power(format!("({} @ {})", at(a), at(b)), n));
                }
                _ => {}
            }
        }
        match product.last {
            _ if contracts => above.push(self.contraction(product, head)),
            Last::One => {}
            Last::Outer(_) => unreachable!("only a block holds a tensor"),
            Last::Vector(a) => above.push(at(a)),
            Last::Wedge([a, b]) => above.push(format!("np.cross({}, {})", at(a), at(b))),
            Last::Triple([a, b, c]) => {
                above.push(format!("({} @ np.cross({}, {}))", at(a), at(b), at(c)));
            }
        }
        // In P2 each exterior product has been divided by its own Δ, which keeps both in range.
        if self.system.form.is_pauli() {
            let norm = |r: Entry| conjugated(self.array(r.stored()) + "_norm", r);
            below.extend(product.below.0.iter().map(|&(r, n)| power(norm(r), n)));
        }

        let number = number.to_string().replace('/', " / ");
        let (sign, size) = number.split_at(number.starts_with('-').into());
        if size != "1" || above.is_empty() {
            above.insert(0, size.into());
        }
        below.insert(0, above.join(" * "));
        format!("{sign}{}", below.join(" / "))
    }

    fn size(&self, dimension: Dimension) -> String {
        let square = dimension == Dimension::S && !self.notation.inverted.is_empty();
        format!(r#"sizes["{}"]"#, if square { "L" } else { dimension.name() })
    }

    /// An entry outside any sum. If its indices are free, they are in the order of the result's.
    fn element(&self, entry: Entry) -> String {
        let fixed = entry.indices().filter(|index| index.role == Role::Fixed);
        let fixed: Vec<_> = fixed.map(|index| index.number.to_string()).collect();
        match self.array(entry) {
            array if !fixed.is_empty() => format!("{array}[{}]", fixed.join(", ")),
            // The free entries that are not: those of a transpose or an inverse.
            array if entry.indices[0] > entry.indices[1] => array + ".swapaxes(0, 1)",
            array => array,
        }
    }

    fn contraction(&self, product: &Product, head: Option<Entry>) -> String {
        let indices = |entry: Entry, component: Option<&String>| {
            let names = entry.indices().map(|index| self.notation.index(index).text);
            names.chain(component.cloned()).collect::<Vec<_>>().join(" ")
        };
        let operand =
            |e, component| format!(r#", ({}, "{}")"#, self.array(e), indices(e, component));
        let (free, mut components) = (self.components.first(), self.components.iter().skip(1));
        let second = matches!(product.last, Last::Outer(_)).then(|| components.next()).flatten();
        let is_scalar = matches!(product.last, Last::One | Last::Triple(_));
        let result = head.map(|head| indices(head, free.filter(|_| !is_scalar)));
        let result = result.into_iter().chain(second.cloned()).collect::<Vec<_>>().join(" ");
        let mut call = format!(r#"_contract("{result}""#);
        for factor in product.factors.0.iter().flat_map(|(factor, n)| (0..*n).map(move |_| factor))
        {
            let component = if let Factor::Dot(_) = factor { components.next() } else { None };
            let entries = factor.entries().iter().filter(|entry| **entry != entry.whole());
            call.extend(entries.map(|&entry| operand(entry, component)));
        }
        match product.last {
            Last::One => call + r#", (np.ones(()), ""))"#,
            Last::Vector(vector) => call + &operand(vector, free) + ")",
            Last::Outer([a, b]) => call + &operand(a, free) + &operand(b, second) + ")",
            Last::Wedge(_) | Last::Triple(_) => {
                let three: Vec<_> = free.into_iter().chain(components.take(2)).collect();
                let vectors = product.last.entries();
                let along = vectors.iter().zip(&three[3 - vectors.len()..]);
                call.extend(along.map(|(&vector, &component)| operand(vector, Some(component))));
                format!(r#"{call}, (_levi_civita(), "{} {} {}"))"#, three[0], three[1], three[2])
            }
        }
    }
}

//! How the module spells its types, and the imports and bounds that it needs.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::fields::Field;
use super::graph::{Call, Graph, Node, Type};
use crate::symbolic::expr::{self, Expr};
use crate::symbolic::layout::{Family, Layout};
use crate::symbolic::system::System;

/// rustfmt's limits on a line, and on a call or a list within one.
pub const LINE: usize = 100;
pub const CALL: usize = 60;

#[derive(Clone)]
pub struct Types {
    form: Layout,
    /// Whether an odd matrix is inverted, and so must be square.
    is_square: bool,
    pub is_complex: bool,
    /// The traits that the scalar needs, some of which may imply others.
    needs: BTreeSet<&'static str>,
    imports: BTreeSet<&'static str>,
}

impl Types {
    pub fn new<'a>(system: &System, values: impl Iterator<Item = &'a Expr> + Clone) -> Self {
        let mut letters = values.clone().flat_map(Expr::letters);
        Self {
            form: system.form,
            is_square: letters.any(|(letter, _)| letter.inverse && system.is_odd(letter)),
            is_complex: values.flat_map(Expr::walk).any(|x| x.node == expr::Node::Imaginary),
            needs: BTreeSet::new(),
            imports: BTreeSet::new(),
        }
    }

    pub fn import(&mut self, name: &'static str) -> &'static str {
        self.imports.insert(name);
        name
    }

    /// Notes what the calls ask of the scalar.
    pub fn allow(&mut self, graph: &Graph) {
        for Node { call, operands, result } in &graph.nodes {
            let needs: &[_] = match call {
                Call::Number(number) if !number.is_integer() => &["Field"],
                Call::Method("try_inverse") | Call::Inverses if self.form.has_pauli_blocks() => {
                    &["Field", "Complexify"]
                }
                Call::Method("try_inverse") | Call::Inverses | Call::Operator('/') => &["Field"],
                Call::Method("adjoint" | "conjugated") => &["Ring", "Conjugate"],
                Call::Method("powf") => &["Float"],
                Call::Method(_) if graph.type_of(operands[0]) == Type::Scalar => &["ComplexFloat"],
                Call::Method("commutator" | "supertrace") | Call::Associated("identity") => {
                    &["Ring"]
                }
                Call::Function(name) if name == "commutator" => &["Ring"],
                Call::Number(_) | Call::Negate | Call::Operator('-') => &["Ring"],
                _ if matches!(result, Type::Reduced(_) | Type::Pauli) => &["Ring"],
                _ => &[],
            };
            self.needs.extend(needs);
        }
    }

    /// Whether the scalar is a float, and so `Copy`.
    pub fn is_float(&self) -> bool {
        self.needs.contains("Float") || self.needs.contains("ComplexFloat")
    }

    /// The bounds on T, and a predicate that cannot be written as one.
    pub fn bounds(&mut self) -> (String, Option<String>) {
        let needs = |name: &str| self.needs.contains(name);
        let base = ["Field", "Ring"].into_iter().find(|name| needs(name));
        let mut bounds =
            Vec::from([base.unwrap_or(if self.is_complex { "Ring" } else { "Scalar" })]);
        let predicate = self.is_complex && needs("Complexify");
        if !self.is_complex {
            bounds.extend(["Complexify", "Conjugate"].into_iter().filter(|name| needs(name)));
            bounds.extend(["Float", "ComplexFloat"].into_iter().find(|name| needs(name)));
        } else {
            bounds.push(if self.is_float() { "Float" } else { "Num" });
        }
        self.imports.extend(&bounds);
        (
            bounds.join(" + "),
            predicate.then(|| format!("Complex<T>: {}", self.import("Complexify"))),
        )
    }

    /// The length of an axis: a number, or the letter of a const parameter.
    pub fn length(&self, axis: char) -> String {
        match axis {
            _ if self.form.shape.is_some() => self.form.length(axis).to_string(),
            'L' if self.is_square && self.form.is_p2() => "1".into(),
            'S' if self.form.is_p2() => "N".into(),
            'S' if self.is_square => "L".into(),
            _ => axis.into(),
        }
    }

    pub fn scalar(&mut self) -> String {
        if self.is_complex { format!("{}<T>", self.import("Complex")) } else { "T".into() }
    }

    /// A matrix type over any scalar.
    pub fn matrix(&mut self, matrix: Type, scalar: &str) -> String {
        let all = self.form.dimension_names();
        let by_form = |names: [_; 2]| (names[usize::from(self.form.is_p2())], all);
        let (name, axes) = match (matrix, self.form.family) {
            (Type::Scalar | Type::Other, _) => return scalar.into(),
            (Type::Pauli, Family::Pauli) => ("Pauli", all),
            (Type::Pauli, _) => ("BlockPauli", all),
            (Type::Odd, _) => by_form(["P1", "P2"]),
            (Type::Even, _) => by_form(["Even1", "Even2"]),
            (Type::Reduced(1), _) => by_form(["SymmetricP1", "SymmetricP2"]),
            (Type::Reduced(_), _) => by_form(["AntisymmetricP1", "AntisymmetricP2"]),
            (Type::Coefficient, Family::P2) => ("A2", "NL"),
            (Type::Coefficient, Family::P1 { general: true }) => ("GeneralA1", "NL"),
            (Type::Coefficient, _) => ("A1", "N"),
            (Type::Symmetric, Family::P2) => ("Coupling2", "NL"),
            (Type::Symmetric, Family::P1 { general: true }) => ("General1", "NL"),
            (Type::Symmetric, _) => ("Coupling1", "N"),
        };
        let lengths: String = axes.chars().map(|axis| format!(", {}", self.length(axis))).collect();
        self.import(name);
        match matrix {
            Type::Symmetric => format!(
                "{}<{scalar}, {name}<{}>>",
                self.import("SymmetricCoefficient"),
                &lengths[2..]
            ),
            _ => format!("{name}<{scalar}{lengths}>"),
        }
    }

    /// The type of a field, which is a `Chain` if it is a family of unknowns.
    pub fn field(&mut self, field: &Field, scalar: &str, is_unknown: bool) -> String {
        let mut member = self.matrix(field.holds, scalar);
        if field.is_function {
            member = format!("fn({scalar}) -> {member}");
        }
        match (field.is_family, field.members.len()) {
            (false, _) => member,
            (true, count) if is_unknown => format!("{}<{member}, {count}>", self.import("Chain")),
            (true, count) => format!("[{member}; {count}]"),
        }
    }

    /// The `use` lines. Rust's editions sort paths, capitals, types and functions in different
    /// orders, so each kind is a paragraph.
    pub fn uses(&self) -> String {
        let kind = |name: &str| match name {
            "ComplexFloat" => (0, "num_complex::"),
            "Float" | "Num" => (0, "num_traits::"),
            _ if name.starts_with(char::is_lowercase) => (3, ""),
            _ => (1 + usize::from(name.contains(char::is_lowercase)), ""),
        };
        let mut names = Vec::from_iter(self.imports.iter().copied());
        names.sort_by_key(|name| kind(name));
        let mut lines = Vec::<Vec<&str>>::new();
        for name in names {
            let fits = |line: &&mut Vec<&str>| {
                kind(line[0]) == kind(name) && line.join(", ").len() + name.len() < LINE - 20
            };
            match lines.last_mut().filter(fits) {
                Some(line) => line.push(name),
                None => lines.push([name].into()),
            }
        }
        let line = |names: &Vec<&str>| match names[..] {
            [name] => format!("use vecparam::{}{name};\n\n", kind(name).1),
            _ => format!("use vecparam::{{{}}};\n\n", names.join(", ")),
        };
        lines.iter().map(line).collect()
    }
}

/// Those of T, N, L and S that are in these types.
pub fn parameters(types: &str) -> Vec<&'static str> {
    let has = |name: &&str| types.split(|c: char| !c.is_alphanumeric()).any(|word| word == *name);
    ["T", "N", "L", "S"].into_iter().filter(has).collect()
}

/// Parameters as they are used, or with `bounds` on T as they are declared.
pub fn generics(parameters: &[&str], bounds: Option<&str>) -> String {
    let spell = |&name: &&str| match (name, bounds) {
        (_, None) | ("T", Some("")) => name.into(),
        ("T", Some(bounds)) => format!("T: {bounds}"),
        _ => format!("const {name}: usize"),
    };
    let all: Vec<_> = parameters.iter().map(spell).collect();
    if all.is_empty() { String::new() } else { format!("<{}>", all.join(", ")) }
}

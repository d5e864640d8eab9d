//! The matrix equations as a module for a `no_std` crate.

mod body;
mod fields;
mod graph;
mod lower;
mod methods;
mod terms;
mod types;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use self::fields::{Field, Fields, Scope};
use self::methods::{Method, literal};
use self::types::{LINE, Types, generics, parameters};
use super::conserved::{flow_in_matrices, in_matrices};
use super::expression::Speller;
use super::glyphs::Glyphs;
use crate::symbolic::error::{Result, refuse, refuse_unplaced};
use crate::symbolic::expand::Conserved;
use crate::symbolic::expr::{Expr, Function, Node};
use crate::symbolic::system::System;

/// The most fields in `Unknowns`, whose iterator is nested as deeply.
const MOST_UNKNOWNS: usize = 48;

/// The module, with a method for each of the `integrals`, which may be symmetries.
pub(in crate::symbolic) fn rust(system: &System, integrals: &[&Conserved]) -> Result<String> {
    let fields = Fields::new(system);
    let rights = system.equations.iter().map(|equation| &equation.right);
    let mut types = Types::new(system, rights.chain(integrals.iter().map(|own| &own.expression)));
    check(&fields, &types)?;

    let mut methods = Vec::from([Method::of_equations(&fields, None)]);
    if fields.is_second_order && !methods[0].reads(".velocity") && !methods[0].reads(".time") {
        let name = match &fields.unknowns[..] {
            [only] => Scope::default().take_local(&only.name),
            _ => "position".into(),
        };
        methods[0] = Method::of_equations(&fields, Some(name));
    }
    for rates in integrals.chunk_by(|a, b| a.name == b.name) {
        let integral = rates[0];
        if integral.moved.is_some() {
            let flow = flow_in_matrices(system, rates.iter().copied());
            let of =
                if fields.is_second_order { "position and of the velocity" } else { "position" };
            let comment =
                format!("The rate of the {of} in the symmetry `{}: {flow}`.", integral.name);
            methods.push(Method::of_symmetry(&fields, rates, comment));
            continue;
        }
        let comment =
            format!("The integral `{} = {}`.", integral.name, in_matrices(system, integral));
        methods.push(Method::of_integral(&fields, integral, comment));
    }
    methods.iter().for_each(|method| types.allow(&method.graph));
    Ok(Module::new(&fields, types).text(&methods))
}

fn check(fields: &Fields, types: &Types) -> Result<()> {
    let mut nodes = fields.system.equations.iter().flat_map(|equation| equation.right.walk());
    let is_odd_root =
        |x: &&Expr| matches!(x.node, Node::Call(Function::Root(n @ 3..), _) if n % 2 == 1);
    if fields.system.form.is_dense() {
        refuse_unplaced(
            "a dense matrix has no type in the library: for a matrix of even size use `--form \
             block-pauli`, or else `--format python`",
        )
    } else if fields.unknowns.is_empty() {
        refuse_unplaced(
            "these are only definitions, with nothing to step: give a derivative, as in `U' = …`",
        )
    } else if fields.unknowns.len() > MOST_UNKNOWNS {
        refuse_unplaced(format!(
            "the state would have over {MOST_UNKNOWNS} fields: give the unknowns one index and \
             `--sites`, which makes them a `Chain`"
        ))
    } else if let Some(root) = nodes.find(is_odd_root).filter(|_| types.is_complex) {
        refuse(
            root.at,
            "beside `i` an odd root could be real or principal: write it as a power, such as `x^(1/3)`",
        )
    } else {
        Ok(())
    }
}

struct Module<'a> {
    fields: &'a Fields<'a>,
    types: Types,
    /// The types of the position and of the state.
    position: String,
    state: String,
    /// The parameters of `Equation`, and those of the position.
    outer: Vec<&'static str>,
    inner: Vec<&'static str>,
}

impl<'a> Module<'a> {
    fn new(fields: &'a Fields, mut types: Types) -> Self {
        let scalar = types.scalar();
        let [outer, inner] =
            [(&fields.constants, false), (&fields.unknowns, true)].map(|(list, is_unknown)| {
                parameters(
                    &list
                        .iter()
                        .map(|own| types.field(own, "T", is_unknown) + " ")
                        .collect::<String>(),
                )
            });
        let position = match &fields.unknowns[..] {
            [only] => types.field(only, &scalar, true),
            _ => format!("Unknowns{}", generics(&inner, None).replace('T', &scalar)),
        };
        let state = types.import(if fields.is_second_order { "State" } else { "FirstOrderState" });
        Self { fields, types, state: format!("{state}<{position}>"), position, outer, inner }
    }

    fn text(mut self, methods: &[Method]) -> String {
        let scalar = self.types.scalar();
        let mut items = Vec::from([self.structure("Equation", &scalar, false)]);
        let (mut header, predicate) = self.declared(&self.outer.clone(), "impl");
        header += &format!(" Equation{}", generics(&self.outer, None));
        let mut texts = Vec::new();
        if methods[0].position.is_some() {
            let signature = self.signature(
                "right_hand_side",
                "state",
                &self.state.clone(),
                &self.position.clone(),
            );
            let comment = "/// The second derivative of the position.";
            texts.push(format!(
                "{comment}\n{signature}\n    self.acceleration(&state.position)\n}}"
            ));
        }
        texts.extend(methods.iter().map(|method| self.method(method)));
        items.push(format!(
            "{}\n{}\n}}\n",
            opened(header, predicate),
            indented(&texts.join("\n\n"))
        ));
        if self.fields.unknowns.len() > 1 {
            items.extend([self.structure("Unknowns", "T", true), self.components()]);
        }
        self.types.import("Error");
        self.comment() + "\n" + &self.types.uses() + &items.join("\n")
    }

    fn comment(&self) -> String {
        let system = self.fields.system;
        let mut lines =
            Vec::from([String::from("Matrix equations, as printed by `vecparam`.\n\n```text")]);
        lines.push(Glyphs::joined(Speller::new(system).equations(), "\n").text + "\n```\n");
        if !system.relations.stated.is_empty() {
            let relations = system.relations.stated.iter().map(|own| system.spell_relation(own));
            lines.push(
                "They keep these relations. Any that no type shows is not checked.\n\n```text"
                    .into(),
            );
            lines.push(relations.collect::<Vec<_>>().join("\n") + "\n```\n");
        }
        let example = |text: &str| {
            let word = |word: &'_ str| -> String {
                let (name, rest) = word.split_at(word.find([',', '<', '>']).unwrap_or(word.len()));
                let known = [("T", "f32"), ("N", "3"), ("L", "2"), ("S", "3")]
                    .into_iter()
                    .find(|x| x.0 == name);
                format!("{}{rest}", known.map_or(name, |known| known.1))
            };
            text.split_inclusive([' ', '<']).map(word).collect::<String>()
        };
        let (equation, state) = (example(&generics(&self.outer, None)), example(&self.state));
        let step = if self.types.is_complex { "0.01.into()" } else { "0.01" };
        lines.push(format!(
            "To take a hundred steps:\n\n```ignore\nuse vecparam::RungeKutta;\n\nfn advance(\n    \
             equation: &Equation{equation},\n    state: &mut {state},\n) -> Result<(), Error> {{\n    \
             RungeKutta::Order4.evolve(state, {step}, 100, |s| equation.right_hand_side(s))\n}}\n```"
        ));
        lines
            .join("\n")
            .lines()
            .map(|line| String::from(format!("//! {line}").trim_end()) + "\n")
            .collect()
    }

    fn structure(&mut self, name: &str, scalar: &str, is_unknown: bool) -> String {
        let (list, parameters, comment) = match is_unknown {
            true => (&self.fields.unknowns, &self.inner, "What the state holds as its position."),
            false => (&self.fields.constants, &self.outer, "The constants of the equations."),
        };
        let mut text = format!("/// {comment}\n#[derive(Clone, Copy, Debug)]\n");
        if is_unknown {
            text = text.replace("Debug", "Debug, PartialEq");
        }
        if list.iter().any(|field| field.name.contains(char::is_uppercase)) {
            text += "#[allow(non_snake_case)]\n";
        }
        text += &format!("pub struct {name}{} {{", generics(parameters, Some("")));
        for field in list {
            let own = self.types.field(field, scalar, is_unknown);
            text += &format!("\n    /// {}\n    pub {}: {own},", describe(field), field.name);
        }
        text + if list.is_empty() { "}\n" } else { "\n}\n" }
    }

    fn components(&mut self) -> String {
        let [declared, used] = [Some(""), None].map(|bounds| generics(&self.inner, bounds));
        let names = || self.fields.unknowns.iter().map(|field| &field.name);
        let built: Vec<_> =
            names().map(|name| format!("{name}: Components::from_components(&mut next)")).collect();
        let iterator = |suffix: &str, borrow: &str| {
            let each: Vec<_> =
                names().map(|name| format!("self.{name}.components{suffix}()")).collect();
            let (last, middle) = each[1..].split_last().expect("there are several unknowns");
            let middle: String =
                middle.iter().map(|own| format!("    let all = all.chain({own});\n")).collect();
            format!(
                "fn components{suffix}({borrow}self) -> impl Iterator<Item = {borrow}T> {{\n    \
                 let all = {};\n{middle}    all.chain({last})\n}}",
                each[0]
            )
        };
        let body = format!(
            "type Scalar = T;\ntype With<U> = Unknowns{};\n\nfn from_components(mut next: impl FnMut() -> T) \
             -> Self {{\n{}\n}}\n\n{}\n\n{}",
            used.replace('T', "U"),
            indented(&literal("Self", &built)),
            iterator("", "&"),
            iterator("_mut", "&mut "),
        );
        let components = self.types.import("Components");
        format!("impl{declared} {components} for Unknowns{used} {{\n{}\n}}\n", indented(&body))
    }

    /// `start` with these parameters after it, and the predicates that do not fit among them.
    fn declared(&mut self, parameters: &[&str], start: &str) -> (String, Vec<String>) {
        /// Longer bounds could make a header too long for its line.
        const SHORT: usize = 6;

        let (bounds, predicate) = self.types.bounds();
        let mut predicates = Vec::new();
        let is_inline = bounds.len() <= SHORT;
        if parameters.contains(&"T") {
            predicates
                .extend((!is_inline).then(|| format!("T: {bounds}")).into_iter().chain(predicate));
        }
        (
            format!("{start}{}", generics(parameters, Some(if is_inline { &bounds } else { "" }))),
            predicates,
        )
    }

    fn signature(&mut self, name: &str, parameter: &str, takes: &str, gives: &str) -> String {
        let own: Vec<_> =
            self.inner.iter().copied().filter(|name| !self.outer.contains(name)).collect();
        let (start, predicates) = self.declared(&own, &format!("pub fn {name}"));
        let line = format!("{start}(&self, {parameter}: &{takes}) -> Result<{gives}, Error>");
        let room = LINE - 4 - if predicates.is_empty() { 2 } else { 0 };
        let broken = format!(
            "{start}(\n    &self,\n    {parameter}: &{takes},\n) -> Result<{gives}, Error>"
        );
        opened(if line.len() <= room { line } else { broken }, predicates)
    }

    fn method(&mut self, method: &Method) -> String {
        let (parameter, takes) = match &method.position {
            Some(name) => (name.as_str(), self.position.clone()),
            None => ("state", self.state.clone()),
        };
        let parameter = format!("{}{parameter}", if method.reads(parameter) { "" } else { "_" });
        let gives = method.result(&self.position, &mut self.types);
        let signature = self.signature(&method.name, &parameter, &takes, &gives);
        let (statements, is_too_wide) = method.statements(self.fields, &mut self.types);
        let code = format!("{signature}\n{}\n}}", indented(&statements));
        let is_too_wide = is_too_wide || code.lines().any(|line| line.len() > LINE - 4);
        let skip = if is_too_wide { "#[rustfmt::skip]\n" } else { "" };
        let is_trivial = |node: &graph::Node| {
            matches!(node.call, graph::Call::Operator('-' | '/'))
                && node.operands[0] == node.operands[1]
        };
        let allow = if method.graph.nodes.iter().any(is_trivial) {
            "#[allow(clippy::eq_op)]\n"
        } else {
            ""
        };
        format!("/// {}\n{allow}{skip}{code}", method.comment)
    }
}

fn describe(field: &Field) -> String {
    let site = if field.is_family { " at each site, from the first" } else { "" };
    let time = if field.is_function { ", as a function of the time" } else { "" };
    let kind = if field.holds == graph::Type::Scalar { "scalar" } else { "matrix" };
    format!("The {kind} `{}{}`{site}{time}.", field.typed, "'".repeat(field.order.into()))
}

/// A header, its `where` clause, and the opening brace.
fn opened(header: String, predicates: Vec<String>) -> String {
    if predicates.is_empty() {
        return header + " {";
    }
    format!("{header}\nwhere\n    {},\n{{", predicates.join(",\n    "))
}

fn indented(text: &str) -> String {
    let line = |line: &str| if line.is_empty() { String::new() } else { format!("    {line}") };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}

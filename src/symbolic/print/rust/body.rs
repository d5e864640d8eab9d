//! The statements of a method. Each fits on a line, where rustfmt leaves it.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::fields::Scope;
use super::graph::{Call, Graph, Node, Type, Value};
use super::types::{CALL, Types};

/// The longest expression that fits a line after any indent and name.
const EXPRESSION: usize = 66;

/// How tightly an expression binds, and whether it is owned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Sum,
    Product,
    Negation,
    Call,
    /// A variable that is used once.
    Moved,
    /// A variable or a field, which must not be moved.
    Place,
    Reference,
}

#[derive(Clone)]
struct Text {
    code: String,
    form: Form,
    /// The variables that it uses up, whose names can then be used again.
    moves: Vec<String>,
}

pub struct Body<'a> {
    graph: &'a Graph,
    types: &'a mut Types,
    sites: usize,
    uses: Vec<usize>,
    /// Whether each value differs from site to site.
    is_local: Vec<bool>,
    texts: Vec<Option<Text>>,
    scope: Scope,
    pub lines: Vec<String>,
    /// Whether a call is too long for rustfmt, and cannot be split.
    pub is_too_wide: bool,
}

impl<'a> Body<'a> {
    /// Starts with the statements that the `roots` need outside any loop.
    pub fn new(graph: &'a Graph, roots: &[Value], sites: usize, types: &'a mut Types) -> Self {
        let (mut uses, mut is_local) = (graph.uses(roots), Vec::new());
        let mut scope = Scope::default();
        for (value, Node { call, operands, .. }) in graph.nodes.iter().enumerate() {
            is_local.push(matches!(call, Call::Site(_)) || operands.iter().any(|&x| is_local[x]));
            if is_local[value] && uses[value] > 0 {
                // What is the same at every site is calculated before the loop.
                operands.iter().filter(|&&x| !is_local[x]).for_each(|&x| uses[x] += 1);
            } else if let Call::Parameter(name) = call {
                scope.take(name);
            }
        }
        let (texts, lines) = (vec![None; uses.len()], Vec::new());
        let mut body =
            Self { graph, types, sites, uses, is_local, texts, scope, lines, is_too_wide: false };
        body.write_all(roots, false);
        body
    }

    /// Writes what the roots need inside a loop or outside: the inputs, and then each value just
    /// before its first use.
    fn write_all(&mut self, roots: &[Value], in_loop: bool) {
        let nodes = &self.graph.nodes;
        let (mut order, mut is_seen) = (Vec::new(), vec![false; nodes.len()]);
        let mut waiting: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((value, is_ready)) = waiting.pop() {
            if is_ready {
                order.push(value);
            } else if !core::mem::replace(&mut is_seen[value], true) {
                waiting.push((value, true));
                waiting.extend(nodes[value].operands.iter().rev().map(|&x| (x, false)));
            }
        }
        order.retain(|&x| self.is_local[x] == in_loop);
        order.sort_by_key(|&x| (&nodes[x].call).min(&Call::Inverses));
        order.into_iter().for_each(|x| self.write(x));
    }

    /// A root, as an expression that gives it away.
    pub fn result(&mut self, root: Value) -> String {
        self.owned(root, Form::Sum)
    }

    /// Names an expression in a statement.
    pub fn define(&mut self, name: &str, code: &str) -> String {
        let name = self.scope.take_local(name);
        self.lines.push(format!("let {name} = {code};"));
        name
    }

    /// A chain that has the value of `root` at each site.
    pub fn chain(&mut self, root: Value) -> String {
        let (before, scope) = (core::mem::take(&mut self.lines), self.scope.clone());
        self.write_all(&[root], true);
        let (result, chain) = (self.result(root), self.types.import("Chain"));
        let lines = core::mem::replace(&mut self.lines, before);
        self.scope = scope;
        let statements: String = lines.iter().map(|line| format!("    {line}\n")).collect();
        if statements.contains("?;") {
            return format!(
                "{chain}::try_from_fn(|n| {{\n{statements}    Ok::<_, Error>({result})\n}})?"
            );
        }
        format!("{chain}::from_fn(|n| {{\n{statements}    {result}\n}})")
    }

    fn text(&self, value: Value) -> &Text {
        self.texts[value].as_ref().expect("an operand is written first")
    }

    fn write(&mut self, value: Value) {
        let Node { call, operands, .. } = &self.graph.nodes[value];
        let limit =
            if matches!(call, Call::Operator(_) | Call::Negate) { EXPRESSION } else { CALL };
        let (code, form) = loop {
            let (code, form) = self.spell(value);
            let inline = operands.iter().filter(|&&x| self.text(x).form < Form::Moved);
            match inline.max_by_key(|&&x| self.text(x).code.len()) {
                Some(&longest) if code.len() > limit => self.bind(longest),
                _ => break (code, form),
            }
        };
        self.is_too_wide |= form == Form::Call && code.len() > CALL && *call != Call::Inverses;
        let moves = operands.iter().flat_map(|&x| self.text(x).moves.clone()).collect();
        let is_cheap =
            form >= Form::Place || matches!(call, Call::Number(_) | Call::Associated("i"));
        let is_named = self.graph.names.contains_key(&value) && !matches!(call, Call::Parameter(_));
        let must_bind = is_named || code.ends_with('?') || self.uses[value] > 1 && !is_cheap;
        self.texts[value] = Some(Text { code, form, moves });
        if must_bind {
            self.bind(value);
        }
    }

    /// Gives a value a variable.
    fn bind(&mut self, value: Value) {
        let (name, Text { mut code, form, moves }) = (self.name(value), self.text(value).clone());
        let is_copied = self.types.is_float() && self.graph.type_of(value) == Type::Scalar;
        let form = match form {
            Form::Place if !is_copied => {
                code.insert(0, '&');
                Form::Reference
            }
            Form::Place | Form::Reference => form,
            _ if self.uses[value] == 1 => Form::Moved,
            _ => Form::Place,
        };
        moves.iter().for_each(|name| self.scope.free(name));
        let code = self.define(&name, &code);
        let moves = Vec::from_iter((form == Form::Moved).then(|| code.clone()));
        self.texts[value] = Some(Text { code, form, moves });
    }

    fn name(&self, value: Value) -> String {
        let Node { call, operands, .. } = &self.graph.nodes[value];
        let short = |place: usize| {
            let (operand, mut text) = (operands[place], self.text(operands[place]));
            if let Call::Method("get" | "to_odd") = self.graph.nodes[operand].call {
                text = self.text(self.graph.nodes[operand].operands[0]);
            }
            let name = text.code.trim_start_matches("self.").replace('[', "_").replace(']', "");
            (text.form >= Form::Moved && name.len() <= 8).then_some(name)
        };
        let is_plain_scalar = |x: Value| {
            self.graph.type_of(x) == Type::Scalar && !self.text(x).code.contains("trace")
        };
        let joined = |suffix: Option<String>| Some(short(0)? + &suffix?);
        let (own, otherwise) = match call {
            Call::Operator('*') if operands[0] == operands[1] => {
                (joined(Some("_squared".into())), "square")
            }
            Call::Operator('*') if self.graph.type_of(operands[1]) != Type::Scalar => {
                (joined(short(1).map(|name| format!("_{name}"))), "product")
            }
            Call::Operator('+' | '-') => (None, "sum"),
            Call::Operator(_) if operands.iter().all(|&x| is_plain_scalar(x)) => (None, "factor"),
            Call::Method("try_inverse") => (joined(Some("_inverse".into())), "inverse"),
            Call::Method("to_odd") => (joined(Some("_odd".into())), "odd"),
            Call::Method("cube") => (joined(Some("_cubed".into())), "cube"),
            &Call::Method(name @ ("transpose" | "adjoint")) => {
                (joined(Some(format!("_{name}"))), name)
            }
            Call::Method("trace" | "trace_product") => (None, "trace"),
            &Call::Method(name) if self.graph.type_of(operands[0]) == Type::Scalar => {
                (short(0).map(|argument| format!("{name}_{argument}")), name)
            }
            Call::Method("commutator") => (None, "bracket"),
            Call::Function(name) if name == "commutator" => (None, "bracket"),
            Call::Associated(name) if operands.is_empty() => (None, *name),
            _ => (None, "term"),
        };
        self.graph.names.get(&value).cloned().or(own).unwrap_or(otherwise.into())
    }

    /// In brackets, unless it binds at least this tightly.
    fn within(&self, value: Value, least: Form) -> String {
        let Text { code, form, .. } = self.text(value);
        if *form < least { format!("({code})") } else { code.clone() }
    }

    fn owned(&self, value: Value, least: Form) -> String {
        let code = self.within(value, least);
        match (self.text(value).form, self.types.is_float()) {
            (Form::Reference, true) if least > Form::Negation => code,
            (Form::Reference, true) => format!("*{code}"),
            (Form::Place | Form::Reference, false) => format!("{code}.clone()"),
            _ => code,
        }
    }

    /// For an operator that takes a value or a reference.
    fn lent(&self, value: Value, least: Form) -> String {
        let is_borrowed = self.text(value).form == Form::Place && !self.types.is_float();
        format!("{}{}", if is_borrowed { "&" } else { "" }, self.within(value, least))
    }

    /// Scalars go by value, and matrices by reference.
    fn arguments(&self, values: &[Value]) -> String {
        let argument = |&x: &Value| match self.text(x).form {
            _ if self.graph.type_of(x) == Type::Scalar => self.owned(x, Form::Sum),
            Form::Reference => self.within(x, Form::Sum),
            _ => format!("&{}", self.within(x, Form::Negation)),
        };
        values.iter().map(argument).collect::<Vec<_>>().join(", ")
    }

    fn spell(&mut self, value: Value) -> (String, Form) {
        let Node { call, operands, result } = &self.graph.nodes[value];
        let of_scalars = *result == Type::Scalar;
        let operand = |body: &Self, x, least| {
            if of_scalars { body.owned(x, least) } else { body.lent(x, least) }
        };
        let code = match call {
            Call::Parameter(name) => return (name.clone(), Form::Reference),
            Call::Part(path) => return (self.within(operands[0], Form::Call) + path, Form::Place),
            Call::Site(offset) => {
                let site = if *offset == 0 {
                    "n".into()
                } else {
                    format!("(n + {offset}) % {}", self.sites)
                };
                return (format!("{}[{site}]", self.text(operands[0]).code), Form::Place);
            }
            Call::Inverses => {
                let (chain, all) = (self.types.import("Chain"), &self.text(operands[0]).code);
                format!("{chain}::<_, {}>::try_from_fn(|n| {all}[n].try_inverse())?", self.sites)
            }
            Call::Number(number) => match (self.types.scalar(), number.numer(), number.denom()) {
                (scalar, above, 1) => {
                    format!("{}::<{scalar}>({above})", self.types.import("integer"))
                }
                (scalar, above, below) => {
                    format!("{}::<{scalar}>({above}, {below})", self.types.import("fraction"))
                }
            },
            Call::Negate => {
                return (format!("-{}", operand(self, operands[0], Form::Call)), Form::Negation);
            }
            &Call::Operator(operator) => {
                let [x, y] = [operands[0], operands[1]];
                let (form, tighter) = match operator {
                    '+' | '-' => (Form::Sum, Form::Product),
                    _ => (Form::Product, Form::Negation),
                };
                // A sum of two kinds takes the second by value.
                let is_mixed = form == Form::Sum && self.graph.type_of(x) != self.graph.type_of(y);
                let right =
                    if is_mixed { self.owned(y, tighter) } else { operand(self, y, tighter) };
                return (format!("{} {operator} {right}", operand(self, x, form)), form);
            }
            Call::Method(name) => return self.method(name, operands),
            Call::Associated(name) => {
                let scalar = self.types.scalar();
                let own = self.types.matrix(*result, &scalar).replacen('<', "::<", 1);
                format!("{own}::{name}({})", self.arguments(operands))
            }
            Call::Function(name) if name.is_empty() => {
                let function = &self.text(operands[0]).code;
                let function =
                    if function.contains('.') { format!("({function})") } else { function.clone() };
                format!("{function}({})", self.arguments(&operands[1..]))
            }
            Call::Function(name) if name == "commutator" => {
                let [x, y] = [0, 1].map(|place| match self.types.is_float() {
                    true => self.within(operands[place], Form::Sum),
                    false => self.arguments(&operands[place..=place]),
                });
                format!("{}({x}, {y})", self.types.import("commutator"))
            }
            Call::Function(name) => {
                self.types.import("Oscillator");
                format!("{name}({})", self.arguments(operands))
            }
        };
        (code, Form::Call)
    }

    fn method(&mut self, mut name: &str, operands: &[Value]) -> (String, Form) {
        let of = self.graph.type_of(operands[0]);
        match name {
            "anticommutator" => _ = self.types.import("Anticommutator"),
            "to_odd" | "cube" if of.is_reduced() => _ = self.types.import("OddMatrix"),
            "conjugated" => _ = self.types.import("Conjugate"),
            "powf" if self.types.is_complex => name = "powc",
            _ => {}
        }
        let receiver = if of == Type::Scalar { Self::owned } else { Self::within };
        let (receiver, arguments) =
            (receiver(self, operands[0], Form::Call), self.arguments(&operands[1..]));
        let code = format!(
            "{receiver}.{name}({arguments}){}",
            if name == "try_inverse" { "?" } else { "" }
        );
        (code, if name == "get" { Form::Reference } else { Form::Call })
    }
}

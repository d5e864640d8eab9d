//! The library calls of one method, each made once, with the types of their results.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use num_rational::Ratio;

/// A position in the [`Graph`]. It is after those of its operands.
pub type Value = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Scalar,
    /// A coefficient that is known to equal its transpose.
    Symmetric,
    Coefficient,
    Even,
    Odd,
    /// With the sign in Uᵀ = ±U.
    Reduced(i8),
    /// Of either Pauli form.
    Pauli,
    /// Anything that is not calculated with.
    Other,
}

impl Type {
    pub fn is_odd(self) -> bool {
        matches!(self, Self::Odd | Self::Reduced(_))
    }

    pub fn is_reduced(self) -> bool {
        matches!(self, Self::Reduced(_))
    }

    /// For two types that multiply.
    fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Odd, Self::Odd) => Self::Even,
            _ => self.max(other),
        }
    }
}

/// The inputs come first, in the order in which they are written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Call {
    /// `self`, or a parameter. Either is a reference.
    Parameter(String),
    /// What follows a place to pick part of it, such as `.time` or `[2]`.
    Part(String),
    /// The member of a ring that is this far on from site n.
    Site(usize),
    /// The inverse of every member of a chain.
    Inverses,
    Number(Ratio<i128>),
    Negate,
    Operator(char),
    /// The first operand is the receiver.
    Method(&'static str),
    /// A function of the result's type, such as `identity`.
    Associated(&'static str),
    /// One that is imported, or a field that holds one.
    Function(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    pub call: Call,
    pub operands: Vec<Value>,
    pub result: Type,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// The values that are worth a name even if they are used once.
    pub names: BTreeMap<Value, String>,
    positions: BTreeMap<Node, Value>,
}

impl Graph {
    pub fn add(&mut self, call: Call, operands: &[Value], result: Type) -> Value {
        let node = Node { call, operands: operands.into(), result };
        *self.positions.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub fn named(&mut self, value: Value, name: String) -> Value {
        self.names.entry(value).or_insert(name);
        value
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.nodes[value].result
    }

    /// A method whose result has the type of its receiver.
    pub fn method(&mut self, name: &'static str, operands: &[Value]) -> Value {
        self.add(Call::Method(name), operands, self.type_of(operands[0]))
    }

    pub fn scalar_method(&mut self, name: &'static str, operands: &[Value]) -> Value {
        self.add(Call::Method(name), operands, Type::Scalar)
    }

    pub fn number(&mut self, number: Ratio<i128>) -> Value {
        self.add(Call::Number(number), &[], Type::Scalar)
    }

    /// The same matrix in a type that has all the operators.
    pub fn general(&mut self, x: Value) -> Value {
        match self.type_of(x) {
            Type::Symmetric => self.add(Call::Method("get"), &[x], Type::Coefficient),
            Type::Reduced(_) => self.add(Call::Method("to_odd"), &[x], Type::Odd),
            _ => x,
        }
    }

    /// The same for a matrix that is only to be added to its own kind, or scaled.
    pub fn linear(&mut self, x: Value) -> Value {
        if self.type_of(x) == Type::Symmetric { self.general(x) } else { x }
    }

    /// The same matrix as a `wanted` one. It must have that parity, and any symmetry of that type.
    pub fn convert(&mut self, x: Value, wanted: Type) -> Value {
        if self.type_of(x) == wanted {
            return x;
        }
        match (self.general(x), wanted) {
            (x, Type::Reduced(_)) => self.add(Call::Method("to_reduced"), &[x], wanted),
            (x, Type::Even) => self.add(Call::Associated("from"), &[x], wanted),
            (x, _) => x,
        }
    }

    pub fn negate(&mut self, x: Value) -> Value {
        let x = self.linear(x);
        self.add(Call::Negate, &[x], self.type_of(x))
    }

    /// `operator` is `+` or `-`.
    pub fn plus(&mut self, x: Value, operator: char, y: Value) -> Value {
        let alike = self.type_of(x) == self.type_of(y);
        let [x, y] = [x, y].map(|v| if alike { self.linear(v) } else { self.general(v) });
        self.add(Call::Operator(operator), &[x, y], self.type_of(x).max(self.type_of(y)))
    }

    /// `operator` is `*` or `/`.
    pub fn scaled(&mut self, x: Value, operator: char, scalar: Value) -> Value {
        let x = self.linear(x);
        self.add(Call::Operator(operator), &[x, scalar], self.type_of(x))
    }

    pub fn times(&mut self, x: Value, y: Value) -> Value {
        let [x, y] = [x, y].map(|factor| self.general(factor));
        self.add(Call::Operator('*'), &[x, y], self.type_of(x).times(self.type_of(y)))
    }

    /// A scalar to a power above 0.
    pub fn power(&mut self, x: Value, exponent: u32) -> Value {
        (0..exponent.ilog2()).rev().fold(x, |power, bit| {
            let square = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(square, x) } else { square }
        })
    }

    pub fn commutator(&mut self, x: Value, y: Value) -> Value {
        let [x, y] = [x, y].map(|factor| self.general(factor));
        let result = self.type_of(x).times(self.type_of(y));
        if [x, y].map(|factor| self.type_of(factor)) == [result; 2] {
            return self.method("commutator", &[x, y]);
        }
        self.add(Call::Function("commutator".into()), &[x, y], result)
    }

    pub fn anticommutator(&mut self, x: Value, y: Value) -> Value {
        let [a, u] = if self.type_of(x) < self.type_of(y) { [x, y] } else { [y, x] };
        if self.type_of(a) <= Type::Coefficient && self.type_of(u).is_odd() {
            let u = if self.type_of(a) == Type::Symmetric { u } else { self.general(u) };
            return self.add(Call::Method("anticommutator"), &[a, u], self.type_of(u));
        }
        let [xy, yx] = [self.times(x, y), self.times(y, x)];
        self.plus(xy, '+', yx)
    }

    /// Whether these are all reduced, with one sign.
    pub fn are_reduced(&self, factors: &[Value]) -> bool {
        let first = self.type_of(factors[0]);
        first.is_reduced() && factors.iter().all(|&x| self.type_of(x) == first)
    }

    /// Whether a product is reduced as its factors are, because it reads the same both ways.
    pub fn is_sandwich(&self, factors: &[Value]) -> bool {
        factors.len() % 2 == 1
            && self.are_reduced(factors)
            && factors.iter().eq(factors.iter().rev())
    }

    /// A product of one or more matrices.
    pub fn product(&mut self, factors: &[Value]) -> Value {
        if self.is_sandwich(factors) {
            let (&middle, outer) = factors[..=factors.len() / 2].split_last().expect("it is odd");
            return outer.iter().rfold(middle, |inner, &x| match x == inner {
                true => self.method("cube", &[x]),
                false => self.method("sandwich", &[x, inner]),
            });
        }
        let (mut product, mut rest) = (factors[0], &factors[1..]);
        while let Some(&next) = rest.first() {
            let three = [product, next, *rest.get(1).unwrap_or(&next)];
            if rest.len() > 1 && three.iter().all(|&x| self.type_of(x).is_odd()) {
                let three = three.map(|x| self.general(x));
                product = match three == [three[0]; 3] {
                    true => self.method("cube", &three[..1]),
                    false => self.method("triple", &three),
                };
                rest = &rest[2..];
            } else {
                (product, rest) = (self.times(product, next), &rest[1..]);
            }
        }
        product
    }

    /// The trace of a product of one or more matrices.
    pub fn trace(&mut self, factors: &[Value]) -> Value {
        if let [rest @ .., last] = factors
            && self.type_of(*last).is_odd()
        {
            let pair = [self.product(rest), *last].map(|x| self.general(x));
            return self.scalar_method("trace_product", &pair);
        }
        let product = self.product(factors);
        if self.type_of(product) == Type::Pauli {
            return self.scalar_method("trace", &[product]);
        }
        let even = self.convert(product, Type::Even);
        self.scalar_method("trace", &[even])
    }

    /// How often each value is an operand or a root, among those that the `roots` need.
    pub fn uses(&self, roots: &[Value]) -> Vec<usize> {
        let mut uses = vec![0; self.nodes.len()];
        roots.iter().for_each(|&root| uses[root] += 1);
        for (value, node) in self.nodes.iter().enumerate().rev() {
            if uses[value] > 0 {
                node.operands.iter().for_each(|&operand| uses[operand] += 1);
            }
        }
        uses
    }
}

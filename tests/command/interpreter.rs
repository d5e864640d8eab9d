//! Evaluates printed text as a reader would, knowing nothing of how it was derived.

use std::collections::HashMap;

use vecparam::num_traits::{One, Zero};
use vecparam::{Complex, Fp};

/// A field that is exact and has √−1.
pub type T = Complex<Fp>;

pub fn whole(n: i64) -> T {
    T::new(Fp::new(n), Fp::zero())
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Scalar(T),
    Vector(Vec<T>),
}
use Value::{Scalar, Vector};

/// The value of each symbol at its indices, which are padded with zeros.
#[derive(Default)]
pub struct World {
    pub values: HashMap<(String, [usize; 4]), Value>,
    pub n: usize,
    pub l: usize,
}

/// Each index that has a value, innermost last.
type Bound = Vec<(String, usize)>;

enum Node {
    Number(i64),
    Symbol(String, Vec<String>),
    Power(Box<Node>, i32),
    Binary(char, Box<Node>, Box<Node>),
    /// Each with its sign. A list, since thousands of nested terms would overflow the stack.
    Terms(Vec<(char, Node)>),
    Sum(Vec<String>, Box<Node>),
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let run;
        (run, self.0) = self.0.split_at(self.0.find(|c| !belongs(c)).unwrap_or(self.0.len()));
        run
    }

    fn indices(&mut self) -> Vec<String> {
        let list = self.run(|c| c != ')' && c != '}');
        self.0 = &self.0[1..];
        list.split(',').map(String::from).collect()
    }

    fn sum(&mut self) -> Node {
        let mut terms =
            if self.0.starts_with('−') { vec![] } else { vec![('+', self.product())] };
        while let Some(sign) = ['+', '−'].into_iter().find(|sign| self.eat(&sign.to_string())) {
            terms.push((sign, self.product()));
        }
        Node::Terms(terms)
    }

    fn product(&mut self) -> Node {
        let mut total = Node::Number(1);
        loop {
            self.run(|c| c == ' ');
            if self.0.is_empty() || self.0.starts_with(['+', '−', ')', ']']) {
                return total;
            }
            let sign = ['/', '·', '∧'].into_iter().find(|sign| self.eat(&sign.to_string()));
            self.run(|c| c == ' ');
            total = Node::Binary(sign.unwrap_or('*'), total.into(), self.power().into());
        }
    }

    fn power(&mut self) -> Node {
        const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
        let base = self.atom();
        let sign = if self.eat("⁻") { -1 } else { 1 };
        let digits = self.run(|c| RAISED.contains(c)).chars();
        let digits = digits.map(|c| RAISED.chars().position(|d| d == c).unwrap() as i32);
        match digits.reduce(|n, digit| 10 * n + digit) {
            Some(n) => Node::Power(base.into(), sign * n),
            None => base,
        }
    }

    fn atom(&mut self) -> Node {
        if self.eat("(") || self.eat("[") {
            let inside = self.sum();
            assert!(self.eat(")") || self.eat("]"));
            return inside;
        } else if self.eat("Σ_{") {
            return Node::Sum(self.indices(), self.product().into());
        } else if self.eat("δ_{") {
            return Node::Symbol("δ".into(), self.indices());
        } else if let Ok(number) = self.run(|c| c.is_ascii_digit()).parse() {
            return Node::Number(number);
        }
        let mut name = self.0.chars().next().unwrap().to_string();
        self.eat(&name);
        name += self.run(|c| "\u{303}\u{307}\u{308}*_′".contains(c) || c.is_ascii_uppercase());
        if self.eat("{") {
            return Node::Symbol(name + "{}", self.indices());
        }
        Node::Symbol(name, if self.eat("(") { self.indices() } else { Vec::new() })
    }
}

fn read(text: &str) -> Node {
    let decomposed = text.replace('ṙ', "r\u{307}").replace('ã', "a\u{303}");
    let mut reader = Reader(&decomposed);
    let node = reader.sum();
    assert_eq!(reader.0, "", "in {text}");
    node
}

fn binary(sign: char, a: Value, b: Value) -> Value {
    match (sign, a, b) {
        ('−', a, b) => binary('+', a, binary('*', Scalar(-T::one()), b)),
        ('/', a, Scalar(b)) => binary('*', a, Scalar(T::one() / b)),
        ('+', Scalar(zero), x) | ('+', x, Scalar(zero)) if zero.is_zero() => x,
        ('+', Scalar(a), Scalar(b)) => Scalar(a + b),
        ('+', Vector(a), Vector(b)) => Vector(a.iter().zip(b).map(|(a, b)| a + b).collect()),
        ('*', Scalar(a), Scalar(b)) => Scalar(a * b),
        ('*', Scalar(k), Vector(v)) | ('*', Vector(v), Scalar(k)) => {
            Vector(v.iter().map(|x| x * k).collect())
        }
        ('·', Vector(a), Vector(b)) => Scalar(a.iter().zip(b).map(|(a, b)| a * b).sum()),
        ('∧', Vector(a), Vector(b)) => {
            Vector([(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]).into())
        }
        (sign, a, b) => panic!("{a:?} {sign} {b:?} has no meaning"),
    }
}

impl World {
    /// Checks `left = right` at every value of its free indices, and says how many there were.
    pub fn check(&self, line: &str) -> usize {
        let (left, right) = line.split_once(" = ").unwrap();
        let (left, right) = (read(left), read(right));
        let difference = Node::Binary('−', left.into(), right.into());
        let mut free = Vec::new();
        self.free_indices(&difference, &mut free);
        let ways = assignments(&free, &Bound::new());
        for bound in &ways {
            let is_zero = match self.value(&difference, bound) {
                Scalar(x) => x.is_zero(),
                Vector(v) => v.iter().all(T::is_zero),
            };
            assert!(is_zero, "false at {bound:?}: {line}");
        }
        ways.len()
    }

    /// Adds each index that no Σ binds, with its range, which its place in a symbol shows.
    fn free_indices(&self, node: &Node, found: &mut Bound) {
        match node {
            Node::Number(_) => {}
            Node::Power(base, _) => self.free_indices(base, found),
            Node::Binary(_, a, b) => [a, b].iter().for_each(|x| self.free_indices(x, found)),
            Node::Terms(terms) => terms.iter().for_each(|(_, x)| self.free_indices(x, found)),
            Node::Sum(indices, body) => {
                self.free_indices(body, found);
                found.retain(|(index, _)| !indices.contains(index));
            }
            Node::Symbol(name, indices) => {
                let blocks = if name.starts_with('r') { indices.len().max(2) - 1 } else { 2 };
                for (place, index) in indices.iter().enumerate() {
                    if index.parse::<usize>().is_err() && found.iter().all(|(i, _)| i != index) {
                        assert!(!self.values.contains_key(&(index.clone(), [0; 4])), "{index}");
                        found.push((index.clone(), if place < blocks { self.n } else { self.l }));
                    }
                }
            }
        }
    }

    fn value(&self, node: &Node, bound: &Bound) -> Value {
        match node {
            Node::Number(n) => Scalar(whole(*n)),
            Node::Power(base, n) => match self.value(base, bound) {
                Scalar(x) => Scalar(x.powi(*n)),
                vector if *n == 2 => binary('·', vector.clone(), vector),
                _ => panic!("a vector to the power {n}"),
            },
            Node::Binary(sign, a, b) => binary(*sign, self.value(a, bound), self.value(b, bound)),
            Node::Terms(terms) => terms.iter().fold(Scalar(T::zero()), |sum, (sign, term)| {
                binary(*sign, sum, self.value(term, bound))
            }),
            Node::Sum(indices, body) => {
                let mut ranges = Vec::new();
                self.free_indices(body, &mut ranges);
                ranges.retain(|(index, _)| indices.contains(index));
                assert_eq!(ranges.len(), indices.len());
                let terms = assignments(&ranges, bound).into_iter().map(|b| self.value(body, &b));
                terms.reduce(|a, b| binary('+', a, b)).unwrap()
            }
            Node::Symbol(name, indices) => {
                let mut at = [0; 4];
                for (value, index) in at.iter_mut().zip(indices) {
                    let named = || bound.iter().rfind(|(other, _)| other == index).unwrap().1;
                    *value = index.parse().unwrap_or_else(|_| named());
                }
                if name == "δ" {
                    return Scalar(whole((at[0] == at[1]).into()));
                }
                let value = self.values.get(&(name.clone(), at));
                value.unwrap_or_else(|| panic!("no {name} at {at:?}")).clone()
            }
        }
    }
}

/// Every way to extend `bound` with values in these ranges.
fn assignments(ranges: &Bound, bound: &Bound) -> Vec<Bound> {
    ranges.iter().fold(vec![bound.clone()], |ways, (index, size)| {
        let extend = |way: &Bound, value| [&way[..], &[(index.clone(), value)]].concat();
        ways.iter().flat_map(|way| (0..*size).map(move |value| extend(way, value))).collect()
    })
}

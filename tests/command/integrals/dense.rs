//! Reads a printed formula, and evaluates it with dense matrices. It shares no code with the search.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::str::Chars;

use vecparam::prelude::*;
use vecparam::verify::Dual;

/// A square matrix by rows. A scalar is that multiple of the identity.
pub type Dense = Vec<Vec<Dual>>;

pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> Dual) -> Dense {
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

pub fn scalar(size: usize, value: Dual) -> Dense {
    from_fn(size, |i, j| if i == j { value } else { Dual::zero() })
}

fn sum(a: &Dense, sign: i64, b: &Dense) -> Dense {
    from_fn(a.len(), |i, j| a[i][j] + b[i][j] * Dual::new(sign))
}

fn product(a: &Dense, b: &Dense) -> Dense {
    let mut total = scalar(a.len(), Dual::zero());
    for (row, left) in total.iter_mut().zip(a) {
        for (x, right) in left.iter().zip(b).filter(|(x, _)| !x.is_zero()) {
            row.iter_mut().zip(right).for_each(|(entry, y)| *entry += *x * *y);
        }
    }
    total
}

pub struct Values {
    /// By name, with a prime for each derivative.
    pub names: BTreeMap<String, Dense>,
    /// For each row, the component of a vector that it holds. A row of labels has none.
    pub components: Vec<Option<usize>>,
    pub invert: fn(&Dense) -> Dense,
}

impl Values {
    pub fn matrix(&self, formula: &str) -> Dense {
        let mut reader = Reader { values: self, rest: formula.chars().peekable() };
        let value = reader.sum();
        assert_eq!(reader.rest.next(), None, "{formula}");
        value
    }

    /// The entries of an integral.
    pub fn integral(&self, formula: &str) -> Vec<Dual> {
        let Some(formula) = formula.strip_prefix("angular momentum of ") else {
            return self.matrix(formula).concat();
        };
        let (matrix, rows) = (self.matrix(formula), &self.components);
        let of = |s| (0..rows.len()).filter(move |&i| rows[i] == Some(s));
        let size = rows.iter().flatten().max().unwrap() + 1;
        from_fn(size, |s, t| of(s).zip(of(t)).map(|(i, j)| matrix[i][j]).sum()).concat()
    }
}

struct Reader<'a> {
    values: &'a Values,
    rest: Peekable<Chars<'a>>,
}

impl Reader<'_> {
    fn size(&self) -> usize {
        self.values.components.len()
    }

    fn peek(&mut self) -> Option<char> {
        while self.rest.next_if_eq(&' ').is_some() {}
        self.rest.peek().copied()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.rest.next_if(|&c| wanted(c))).collect()
    }

    fn sum(&mut self) -> Dense {
        let mut total = scalar(self.size(), Dual::zero());
        while self.peek().is_some_and(|c| !",)]".contains(c)) {
            let sign = if self.take(|c| "+−".contains(c)) == "−" { -1 } else { 1 };
            let mut term = self.power();
            while self.peek().is_some_and(|c| !",)]+−".contains(c)) {
                term = product(&term, &self.power());
            }
            total = sum(&total, sign, &term);
        }
        total
    }

    fn sum_until(&mut self, end: char) -> Dense {
        let value = self.sum();
        assert_eq!(self.rest.next(), Some(end));
        value
    }

    fn power(&mut self) -> Dense {
        let mut base = self.base();
        if self.rest.next_if_eq(&'⁻').is_some() {
            base = (self.values.invert)(&base);
        }
        let digit = |c| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c);
        let digits = self.take(|c| digit(c).is_some());
        let power = digits.chars().filter_map(digit).fold(0, |n, digit| 10 * n + digit);
        let value = (1..power).fold(base.clone(), |value, _| product(&value, &base));
        match self.rest.next_if_eq(&'ᵀ') {
            Some(_) => from_fn(self.size(), |i, j| value[j][i]),
            None => value,
        }
    }

    fn base(&mut self) -> Dense {
        self.peek();
        // The weight of a row of components in each kind of trace.
        for (name, weight) in [("tr(", 1), ("str(", -1), ("tr_L(", 0)] {
            if self.rest.clone().take(name.len()).eq(name.chars()) {
                self.rest.nth(name.len() - 1);
                let matrix = self.sum_until(')');
                let rows = self.values.components.iter().enumerate();
                let terms =
                    rows.map(|(i, row)| matrix[i][i] * Dual::new(row.map_or(1, |_| weight)));
                return scalar(self.size(), terms.sum());
            }
        }
        match self.rest.next().unwrap() {
            'I' => scalar(self.size(), Dual::one()),
            '(' => self.sum_until(')'),
            '[' => {
                let (a, b) = (self.sum_until(','), self.sum_until(']'));
                sum(&product(&a, &b), -1, &product(&b, &a))
            }
            first if first.is_ascii_digit() => {
                let digits = format!("{first}{}", self.take(|c| c.is_ascii_digit()));
                scalar(self.size(), Dual::new(digits.parse().unwrap()))
            }
            letter => {
                let marks = self.take(|c| c.is_ascii_digit() || "'\u{307}".contains(c));
                let (digits, primes): (String, String) =
                    marks.chars().partition(char::is_ascii_digit);
                let name = format!("{letter}{digits}{}", primes.replace('\u{307}', "'"));
                self.values
                    .names
                    .get(&name)
                    .unwrap_or_else(|| panic!("no value for {name}"))
                    .clone()
            }
        }
    }
}

//! An integral or a rate as an expression to be read, and as a polynomial to be expanded into vectors.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use num_traits::{One, Zero};

use super::alphabet::{Alphabet, Code, Word};
use super::monomial::Monomial;
use super::proof::ExactTerm;
use crate::symbolic::error::Result;
use crate::symbolic::expand::{Operation, Side};
use crate::symbolic::expr::{Expr, Letter, Node};
use crate::symbolic::names::Names;
use crate::symbolic::numbers::{Exact, common_scalars, content, times};
use crate::symbolic::polynomial::{self, Algebra, Atom, Polynomial};
use crate::symbolic::sum::{Budget, Number, Powers, Sum, Term};

/// A polynomial in the scalars and i.
type Coefficient = Vec<(Powers<Atom>, Number)>;

/// Terms whose coefficients are multiples of one polynomial.
#[derive(Clone)]
struct Group<'a> {
    coefficient: Coefficient,
    terms: Vec<(Number, &'a Monomial)>,
}

pub struct Formula<'a> {
    alphabet: &'a Alphabet,
    algebra: &'a mut Algebra,
    operation: Operation,
    /// In the order in which they are printed.
    groups: Vec<Group<'a>>,
}

impl<'a> Formula<'a> {
    /// A sum exactly as it is given. It must have a term.
    pub fn new(
        names: &Names,
        alphabet: &'a Alphabet,
        algebra: &'a mut Algebra,
        operation: Operation,
        terms: &'a [ExactTerm],
    ) -> Self {
        let key = |monomial| printing_order(alphabet, monomial);
        let mut coefficients = BTreeMap::<_, Coefficient>::new();
        for ExactTerm { number, scalars, monomial } in terms {
            coefficients.entry(key(monomial)).or_default().extend(real_parts(*number, scalars));
        }

        let (mut groups, mut places) = (Vec::<Group>::new(), BTreeMap::new());
        for ((_, monomial), mut coefficient) in coefficients {
            coefficient.sort_by_cached_key(|(scalars, _)| reading_order(names, scalars));
            let number = common_factor(coefficient.iter().map(|&(_, number)| number));
            coefficient.iter_mut().for_each(|(_, own)| *own /= number);
            let key: Vec<_> = coefficient.iter().map(|(s, n)| (s.clone(), n.parts())).collect();
            let place = *places.entry(key).or_insert(groups.len());
            if place == groups.len() {
                groups.push(Group { coefficient, terms: Vec::new() });
            }
            groups[place].terms.push((number, monomial));
        }
        // The first term keeps its place, and the others go by the degree of their scalars.
        groups[1..].sort_by_key(|group| degree(&group.coefficient[0].0));
        algebra.budget = Budget::new();
        Self { alphabet, algebra, operation, groups }
    }

    /// The power of i that a sum must be multiplied by, so that it starts with a positive real number.
    pub fn unit(names: &Names, alphabet: &Alphabet, terms: &[ExactTerm]) -> Exact {
        let first = terms.iter().min_by_key(|term| printing_order(alphabet, &term.monomial));
        let Some(first) = first else { return Exact::one() };
        let unit = if first.number.re.is_zero() { Exact::i() } else { Exact::one() };
        let alike = terms.iter().filter(|term| term.monomial == first.monomial);
        let parts = alike.flat_map(|term| real_parts(term.number * unit, &term.scalars));
        unit * parts
            .min_by_key(|(scalars, _)| reading_order(names, scalars))
            .map_or(Number::one(), |x| x.1.signum())
    }

    /// The matrix that the operation is applied to. For a trace, it is the integral itself.
    pub fn expression(&mut self) -> Result<Expr> {
        if self.operation != Operation::Trace {
            return Expr::sum(self.summands(|_| true)?, 0);
        }
        let single = self.summands(|monomial| monomial.traces.is_empty())?;
        let mut terms = self.summands(|monomial| !monomial.traces.is_empty())?;
        if !single.is_empty() {
            terms.insert(0, trace(Expr::sum(single, 0)?));
        }
        Expr::sum(terms, 0)
    }

    /// The same matrix multiplied out. For any scalar it is the matrix whose trace over the block of
    /// labels is the integral, or outside P1 and P2 whose whole trace is.
    pub fn polynomial(&mut self) -> Result<Polynomial> {
        let blocks: &[(Option<Side>, i128)] = match self.operation {
            Operation::Trace if self.alphabet.form.is_graded() => {
                &[(Some(Side::Labels), 1), (Some(Side::Components), 1)]
            }
            Operation::Supertrace => &[(Some(Side::Labels), 1), (Some(Side::Components), -1)],
            _ => &[(None, 1)],
        };
        let mut sum = Sum::new();
        for Group { coefficient, terms } in &self.groups.clone() {
            // Like terms stay together, as the two of a commutator do, on each block in turn.
            let runs = terms.chunk_by(|a, b| a.1.degree() == b.1.degree());
            for (run, &(side, sign)) in runs.flat_map(|run| blocks.iter().map(move |b| (run, b))) {
                for &(number, monomial) in run {
                    let (turn, product) = self.product(monomial, side)?;
                    for (scalars, own) in coefficient {
                        let scalars = times(scalars, &product.scalars, 1);
                        let product = polynomial::Monomial { scalars, ..product.clone() };
                        sum.add(Term {
                            number: number * own * Number::from(sign * i128::from(turn)),
                            product,
                            at: 0,
                        })?;
                    }
                }
            }
        }
        Ok(sum.into_terms())
    }

    /// A monomial as traces times a word. If it is traced over one `side`, the word is shifted so
    /// that this becomes the block of labels, which may give it a sign.
    fn product(
        &mut self,
        monomial: &Monomial,
        side: Option<Side>,
    ) -> Result<(i64, polynomial::Monomial)> {
        let (alphabet, mut traces) = (self.alphabet, monomial.traces.clone());
        let (mut word, mut sign) = (alphabet.spelled_out(self.operation, monomial), 1);
        if let Some(side) = side {
            // Only a word with an odd letter can be shifted from one block to the other.
            let has_odd = |word: &Word| alphabet.first_odd(word).is_some();
            if let Some(other) = traces.iter_mut().find(|other| !has_odd(&word) && has_odd(other)) {
                core::mem::swap(other, &mut word);
            }
            let mut block =
                Monomial { on_components: side == Side::Components, ..Monomial::of(word) };
            sign = alphabet.normalize(Operation::BlockTrace, &mut block);
            word = alphabet.spelled_out(Operation::BlockTrace, &block);
        }
        let mut scalars = Powers::default();
        for word in &traces {
            self.algebra.budget = Budget::new();
            scalars.multiply(self.algebra.atom(&trace(self.word(word)?))?, 1);
        }
        Ok((sign, polynomial::Monomial { scalars, word: alphabet.letters(&word) }))
    }

    /// The terms that are `wanted`, with each polynomial coefficient taken outside a bracket.
    fn summands(&mut self, wanted: fn(&Monomial) -> bool) -> Result<Vec<Expr>> {
        let mut summands = Vec::new();
        for Group { coefficient, terms } in &self.groups {
            let terms: Vec<_> = terms.iter().copied().filter(|term| wanted(term.1)).collect();
            let terms = self.with_commutators(terms)?;
            let scalar = factored(self.algebra, coefficient)?;
            let multiple = |number, factors: Vec<Expr>| {
                Expr::product([vec![Expr::number(number, 0)?], factors].concat(), 0)
            };
            if terms.len() < 2 || scalar == Expr::whole(1, 0) {
                for (number, term) in terms {
                    summands.push(multiple(number, vec![scalar.clone(), term])?);
                }
                continue;
            }
            let common = common_factor(terms.iter().map(|&(number, _)| number));
            let inner =
                terms.into_iter().map(|(number, term)| multiple(number / common, vec![term]));
            let inner = Expr::sum(inner.collect::<Result<_>>()?, 0)?;
            summands.push(multiple(common, vec![scalar, inner])?);
        }
        Ok(summands)
    }

    /// Joins each two terms that make a commutator between constants, or the square of one.
    fn with_commutators(&self, terms: Vec<(Number, &Monomial)>) -> Result<Vec<(Number, Expr)>> {
        let mut left: BTreeMap<_, _> = terms.iter().map(|&(number, term)| (term, number)).collect();
        let mut joined = Vec::new();
        for (number, monomial) in terms {
            if left.remove(monomial).is_none() {
                continue;
            }
            let word = self.alphabet.spelled_out(self.operation, monomial);
            let swap = self.swaps(monomial, number).find(|(partner, ..)| {
                left.get(&partner.0).is_some_and(|&own| own * partner.1 == -number)
            });
            let Some(((partner, _), place, is_square)) = swap else {
                joined.push((number, self.monomial(monomial, self.word(&word)?)?));
                continue;
            };
            left.remove(&partner);
            let pair = [self.word(&word[place..=place])?, self.word(&word[place + 1..=place + 1])?];
            let commutator = Node::Commutator(pair.into()).at(0);
            let (number, matrix) = if is_square {
                // tr(XXYY − XYXY) = −tr([X, Y]²)/2.
                (-number / Number::from(2), commutator.power(2))
            } else {
                let [before, after] = [&word[..place], &word[place + 2..]].map(|w| self.runs(w));
                (number, Expr::product([before, vec![commutator], after].concat(), 0)?)
            };
            joined.push((number, self.monomial(monomial, matrix)?));
        }
        Ok(joined)
    }

    /// The swaps of two neighbours that are worth a commutator: the monomial that each gives, with
    /// its sign, then the place of the swap, and whether the commutator is squared.
    fn swaps(
        &self,
        monomial: &Monomial,
        number: Number,
    ) -> impl Iterator<Item = ((Monomial, Number), usize, bool)> {
        let word = &monomial.word;
        let is_trace = self.operation == Operation::Trace;
        let is_square = is_trace
            && matches!(word[..], [a, b, c, d] if a == b && c == d)
            && number.parts().0 % 2 == 0;
        let is_alone = monomial.alphas.is_empty() && (!is_trace || monomial.traces.is_empty());
        (0..word.len().saturating_sub(1)).filter(move |_| is_alone).filter_map(move |place| {
            let rest = [&word[..place], &word[place + 2..]].concat();
            let squared = is_square && place == 1;
            if !squared && !self.alphabet.is_constant(&rest) {
                return None;
            }
            let mut partner = monomial.clone();
            partner.word.swap(place, place + 1);
            let sign = self.alphabet.normalize(self.operation, &mut partner);
            Some(((partner, Number::from(i128::from(sign))), place, squared))
        })
    }

    /// The traces of a monomial, times `matrix`, which stands for its word.
    fn monomial(&self, monomial: &Monomial, matrix: Expr) -> Result<Expr> {
        let mut factors = Vec::new();
        for word in &monomial.traces {
            factors.push(trace(self.word(word)?));
        }
        let is_product_of_traces = self.operation == Operation::Trace && !factors.is_empty();
        factors.push(if is_product_of_traces { trace(matrix) } else { matrix });
        let runs =
            factors.chunk_by(|a, b| a == b).map(|run| run[0].clone().power(run.len() as i32));
        Expr::product(runs.collect(), 0)
    }

    fn word(&self, word: &[Code]) -> Result<Expr> {
        let repeats = |&period: &usize| word.chunks(period).all(|part| *part == word[..period]);
        let has_inverse = word.iter().any(|&code| self.alphabet[code].letter.inverse);
        match (1..=word.len() / 2).find(repeats) {
            _ if word.is_empty() => Ok(Node::Identity.at(0)),
            // AUAU is as short as (AU)².
            Some(period) if period > 1 && (word.len() > 4 || has_inverse) => {
                Ok(self.word(&word[..period])?.power((word.len() / period) as i32))
            }
            _ => Expr::product(self.runs(word), 0),
        }
    }

    fn runs(&self, word: &[Code]) -> Vec<Expr> {
        let power = |run: &[Code]| {
            let letter = self.alphabet[run[0]].letter;
            let plain = Node::Matrix(Letter { flip: None, ..letter }).at(0).power(run.len() as i32);
            letter.flip.into_iter().fold(plain, |x, flip| Node::Flipped(flip, x.into()).at(0))
        };
        word.chunk_by(|a, b| a == b).map(power).collect()
    }
}

/// A polynomial in the scalars, with those that all its terms have in front.
fn factored(algebra: &mut Algebra, coefficient: &Coefficient) -> Result<Expr> {
    let common = common_scalars(coefficient.iter().map(|(scalars, _)| scalars));
    let term = |scalars, number| Term {
        number,
        product: polynomial::Monomial { scalars, word: Vec::new() },
        at: 0,
    };
    let rest = coefficient.iter().map(|(scalars, n)| term(times(scalars, &common, -1), *n));
    algebra.budget = Budget::new();
    let rest = algebra.expression(&rest.collect::<Vec<_>>(), 0)?;
    Expr::product(vec![algebra.expression(&[term(common, Number::one())], 0)?, rest], 0)
}

/// As in an energy, the terms with the most derivatives lead.
fn printing_order<'a>(
    alphabet: &Alphabet,
    monomial: &'a Monomial,
) -> (impl Ord + use<>, &'a Monomial) {
    let orders = monomial.codes().map(|code| usize::from(alphabet[code].letter.order));
    ((!monomial.traces.is_empty(), Reverse(orders.sum::<usize>()), monomial.degree()), monomial)
}

/// A complex multiple of some scalars, with i as one more scalar.
fn real_parts(
    number: Exact,
    scalars: &Powers<Atom>,
) -> impl Iterator<Item = (Powers<Atom>, Number)> + use<> {
    let imaginary = times(scalars, &Powers(vec![(Atom::Imaginary, 1)]), 1);
    [(scalars.clone(), number.re), (imaginary, number.im)]
        .into_iter()
        .filter(|(_, part)| !part.is_zero())
}

fn trace(matrix: Expr) -> Expr {
    Node::Trace(matrix.into()).at(0)
}

fn degree(scalars: &Powers<Atom>) -> i32 {
    scalars.0.iter().filter(|x| x.0 != Atom::Imaginary).map(|&(_, power)| power).sum()
}

/// By degree, and then as in a dictionary.
fn reading_order<'a>(names: &'a Names, scalars: &Powers<Atom>) -> impl Ord + use<'a> {
    let spelled = |&(atom, power): &(Atom, i32)| match atom {
        Atom::Name(id) => (names[id].text.as_str(), atom, -power),
        _ => ("", atom, -power),
    };
    let mut factors: Vec<_> = scalars.0.iter().map(spelled).collect();
    factors.sort_unstable();
    (degree(scalars), factors)
}

/// The greatest common divisor, with the sign of the first number.
fn common_factor(numbers: impl Iterator<Item = Number> + Clone) -> Number {
    let sign = numbers.clone().next().map_or(Number::one(), Number::signum);
    content(numbers).unwrap_or(Number::one()) * sign
}

//! The monomials that an integral may be a sum of, and how many of them are too many.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::Zero;

use super::alphabet::{Alphabet, Code, Role, Word};
use super::flow::Flow;
use super::monomial::Monomial;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{TooLarge, null_space};
use crate::symbolic::numbers::random;

const MAX_DEGREE: usize = 40;

/// What is searched for, in the order in which integrals of one degree are listed.
pub fn operations(alphabet: &Alphabet) -> &'static [Operation] {
    use Operation::{BlockTrace, Matrix, Momentum, Supertrace, Trace};
    // The traces over the two blocks are found as their sum and difference, which obey separate
    // equations. Only the α of P2 tells the blocks apart, and needs a search of its own.
    if !alphabet.form.is_graded() {
        &[Matrix, Trace]
    } else if alphabet.form.is_p2() && alphabet.symbols.iter().any(|symbol| !symbol.is_odd) {
        &[Matrix, Momentum, Trace, Supertrace, BlockTrace]
    } else {
        &[Matrix, Momentum, Trace, Supertrace]
    }
}

/// The highest degree at which there are about this many monomials at most, and about this many
/// terms in their derivatives. It can be 0.
pub fn highest_degree(flow: &Flow, most_monomials: f64, most_terms: f64) -> usize {
    let (alphabet, letters) = (&flow.alphabet, f64::from(flow.alphabet.searched().max(1)));
    let searched = &alphabet.symbols[..alphabet.searched() as usize];
    let inverses = searched.iter().filter(|symbol| symbol.inverse.is_some()).count() as f64;
    let words = |length: usize| match length {
        0 => 1.0,
        _ => letters * libm::pow(letters - inverses / letters, length as f64 - 1.0),
    };
    // A long term of a derivative costs more than a short one.
    let sizes = flow.rates.iter().map(|rate| rate.word.len() + 8 * rate.traces.len());
    let terms_of_letter = sizes.map(|size| 1.0 + size as f64 / 16.0).sum::<f64>() / letters;
    let even = if alphabet.form.is_graded() { 0.5 } else { 1.0 };

    let (mut products, mut total) = (vec![1.0], [0.0; 2]);
    for degree in 1..=MAX_DEGREE {
        // The products of traces, of which about words(k) / k have length k.
        let longer: f64 = (1..=degree).map(|k| even * words(k) * products[degree - k]).sum();
        products.push(if flow.has_traces() { longer / degree as f64 } else { 0.0 });
        let count: f64 = (0..=degree).map(|k| words(k) * products[degree - k]).sum();
        total = [total[0] + count, total[1] + count * degree as f64 * terms_of_letter];
        if total[0] > most_monomials || total[1] > most_terms {
            return degree - 1;
        }
    }
    MAX_DEGREE
}

/// Calls `each` with every word up to a length in which no letter stands beside its inverse.
fn for_each_word(alphabet: &Alphabet, word: &mut Word, room: usize, each: &mut dyn FnMut(&Word)) {
    each(word);
    let undoes = word.last().and_then(|&last| alphabet[last].inverse);
    for code in (0..alphabet.searched()).filter(|&code| room > 0 && Some(code) != undoes) {
        word.push(code);
        for_each_word(alphabet, word, room - 1, each);
        word.pop();
    }
}

/// The monomials with no trace as a factor, each once.
fn single_words(alphabet: &Alphabet, operation: Operation, degree: usize) -> Vec<Monomial> {
    let (mut all, mut monomial) = (Vec::new(), Monomial::default());
    for_each_word(alphabet, &mut Vec::new(), degree, &mut |word| {
        let fits = match operation {
            Operation::Trace => !word.is_empty() && !alphabet.is_odd(word),
            _ if !alphabet.form.is_graded() => true,
            Operation::Matrix => alphabet.first_odd(word).is_some(),
            _ => alphabet.first_odd(word).is_some() && !alphabet.is_odd(word),
        };
        if !fits {
            return;
        }
        monomial.assign(&Monomial::default());
        monomial.word.extend(word);
        if alphabet.normalize(operation, &mut monomial) != 0
            && alphabet.spelled_out(operation, &monomial) == *word
        {
            all.push(monomial.clone());
        }
    });
    all
}

/// The monomials up to a degree that are not constant, each once.
pub fn monomials(flow: &Flow, operation: Operation, degree: usize) -> Vec<Monomial> {
    let alphabet = &flow.alphabet;
    let mut all = single_words(alphabet, operation, degree);
    if flow.has_traces() {
        let mut factors = single_words(alphabet, Operation::Trace, degree);
        factors.sort_by_key(Monomial::degree);
        // The factors are kept sorted, so each product comes from one shorter product.
        let mut next = 0;
        while let Some(base) = all.get(next).cloned() {
            for Monomial { word, .. } in
                factors.iter().take_while(|factor| factor.degree() + base.degree() <= degree)
            {
                if base.traces.last().is_none_or(|last| last <= word)
                    && (operation != Operation::Trace || *word <= base.word)
                {
                    let traces = base.traces.iter().chain([word]).cloned().collect();
                    all.push(Monomial { traces, ..base.clone() });
                }
            }
            next += 1;
        }
    }
    all.retain(|monomial| monomial.codes().any(|code| alphabet[code].role == Role::State));
    all
}

/// The weight of each letter under a random mixture of the scalings that the equations have.
/// The derivatives of monomials of different weights have no term in common.
pub fn weights(flow: &Flow, seed: u64) -> Result<Vec<Fp>, TooLarge> {
    let alphabet = &flow.alphabet;
    // Each rate is an equation for the weights of the matrices, and for that of the time.
    let variable = |code: Code| {
        let letter = alphabet[code].letter;
        let matrix = alphabet.find(letter.plain()).unwrap_or(code);
        (matrix, Fp::new(if letter.inverse { -1 } else { 1 }))
    };
    let (time, mut entries) = (alphabet.symbols.len(), Vec::new());
    for (code, positions) in (0..).zip(&flow.rates_of) {
        for (position, rate) in positions.clone().zip(&flow.rates[positions.clone()]) {
            let letters = rate.traces.iter().flatten().chain(&rate.word).map(|&c| variable(c));
            let (own, sign) = variable(code);
            let all = letters.chain([(own, -sign), (time as Code, Fp::new(1))]);
            entries.extend(all.map(|(column, value)| (position, column, value)));
        }
    }
    let mut mixture = vec![Fp::zero(); time + 1];
    for (scaling, number) in null_space(entries, time + 1)?.into_iter().zip(0..) {
        let share = random(seed, &[2, number]);
        scaling.into_iter().for_each(|(column, weight)| mixture[column] += share * weight);
    }
    Ok((0..time as Code).map(variable).map(|(i, sign)| sign * mixture[i as usize]).collect())
}

/// Splits the monomials by weight and parity. Each part has the simplest first.
pub fn split(alphabet: &Alphabet, monomials: Vec<Monomial>, weights: &[Fp]) -> Vec<Vec<Monomial>> {
    let mut parts = BTreeMap::<_, Vec<_>>::new();
    for monomial in monomials {
        let weight: Fp = monomial.codes().map(|code| weights[code as usize]).sum();
        let key = (weight.to_u64().ok(), alphabet.is_odd(&monomial.word));
        parts.entry(key).or_default().push(monomial);
    }
    parts.values_mut().for_each(|part| part.sort_by_key(Monomial::degree));
    parts.into_values().collect()
}

//! The monomials that an integral or a symmetry may be a sum of, and how many of them are too many.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::Zero;

use super::alphabet::{Alphabet, Code, Role, Word};
use super::flow::{Flow, Rate, Unknown};
use super::monomial::{Monomial, Target};
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{TooLarge, null_space};
use crate::symbolic::numbers::random;

pub const MAX_DEGREE: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sought {
    Integrals,
    Symmetries,
    /// Symmetries in which the vectors r and r̃ each have a polynomial of their own.
    Halves,
}

/// What is searched for, in the order in which integrals of one degree are listed.
pub fn operations(alphabet: &Alphabet, sought: Sought) -> &'static [Operation] {
    use Operation::{BlockTrace, Matrix, Momentum, Supertrace, Trace};
    // The traces over the two blocks are found as their sum and difference, which obey separate
    // equations. Only the α of P2 tells the blocks apart, and needs a search of its own.
    if sought != Sought::Integrals {
        &[Matrix]
    } else if !alphabet.form.is_graded() {
        &[Matrix, Trace]
    } else if alphabet.form.is_p2() && alphabet.symbols.iter().any(|symbol| !symbol.is_odd) {
        &[Matrix, Momentum, Trace, Supertrace, BlockTrace]
    } else {
        &[Matrix, Momentum, Trace, Supertrace]
    }
}

/// For each degree from 1, about how many monomials there are up to it, and how many terms in
/// their conditions.
pub fn sizes(flow: &Flow, sought: Sought) -> Vec<[f64; 2]> {
    let (alphabet, letters) = (&flow.alphabet, f64::from(flow.alphabet.searched().max(1)));
    let searched = &alphabet.symbols[..alphabet.searched() as usize];
    let inverses = searched.iter().filter(|symbol| symbol.inverse.is_some()).count() as f64;
    // A long term of a derivative costs more than a short one.
    let sizes = flow.rates.iter().map(|rate| rate.word.len() + 8 * rate.traces.len());
    let terms_of_letter = sizes.map(|size| 1.0 + size as f64 / 16.0).sum::<f64>() / letters;
    let mean_weight =
        searched.iter().map(|symbol| symbol.weight).sum::<usize>().max(1) as f64 / letters;
    let even = if alphabet.form.is_graded() { 0.5 } else { 1.0 };

    let (mut words, mut products, mut totals) = (vec![1.0], vec![1.0], vec![[0.0; 2]]);
    for degree in 1..=MAX_DEGREE {
        let ending = searched.iter().filter_map(|last| match degree.checked_sub(last.weight)? {
            0 => Some(1.0),
            rest => Some(words[rest] * (1.0 - inverses / letters / letters)),
        });
        words.push(ending.sum());
        // The products of traces, of which about words[k] / k have length k.
        let longer: f64 = (1..=degree).map(|k| even * words[k] * products[degree - k]).sum();
        products.push(if flow.has_traces() { longer / degree as f64 } else { 0.0 });
        let count: f64 = (0..=degree).map(|k| words[k] * products[degree - k]).sum();
        let derivative = degree as f64 / mean_weight * terms_of_letter;
        let of_unknown = |own: &Unknown| {
            let substituted = own.occurrences.len() as f64;
            libm::pow(derivative, own.letters.len() as f64) + substituted
        };
        let [copies, terms] = match sought {
            Sought::Integrals => [1.0, derivative],
            _ => [flow.unknowns.len() as f64, flow.unknowns.iter().map(of_unknown).sum()],
        };
        totals
            .push([totals[degree - 1][0] + count * copies, totals[degree - 1][1] + count * terms]);
    }
    totals.split_off(1)
}

/// The highest degree whose sizes are within these. It can be 0.
pub fn highest_degree(flow: &Flow, sought: Sought, most: [f64; 2]) -> usize {
    sizes(flow, sought).iter().take_while(|size| size[0] <= most[0] && size[1] <= most[1]).count()
}

/// Calls `each` with every word up to a weight in which no letter stands beside its inverse, and
/// perhaps only with those that start with their least letter.
fn for_each_word(
    (alphabet, starts_least): (&Alphabet, bool),
    word: &mut Word,
    room: usize,
    each: &mut dyn FnMut(&Word),
) {
    each(word);
    let least = word.first().filter(|_| starts_least).map_or(0, |&first| first);
    let undoes = word.last().and_then(|&last| alphabet[last].inverse);
    for code in (least..alphabet.searched()).filter(|&code| Some(code) != undoes) {
        let Some(room) = room.checked_sub(alphabet[code].weight) else { continue };
        word.push(code);
        for_each_word((alphabet, starts_least), word, room, each);
        word.pop();
    }
}

/// The monomials with no trace as a factor, each once. They have the rest of `like`.
fn single_words(
    alphabet: &Alphabet,
    operation: Operation,
    degree: usize,
    like: &Monomial,
) -> Vec<Monomial> {
    let (mut all, mut monomial) = (Vec::new(), Monomial::default());
    // In its normal form a word under a whole trace starts with its least letter.
    let starts_least = matches!(operation, Operation::Trace | Operation::Supertrace);
    for_each_word((alphabet, starts_least), &mut Vec::new(), degree, &mut |word| {
        let fits = match operation {
            Operation::Trace => !word.is_empty() && !alphabet.is_odd(word),
            _ if !alphabet.form.is_graded() => true,
            Operation::Matrix if like.target.is_some() => alphabet.is_odd(word),
            Operation::Matrix => alphabet.first_odd(word).is_some(),
            _ => alphabet.first_odd(word).is_some() && !alphabet.is_odd(word),
        };
        if !fits {
            return;
        }
        monomial.assign(like);
        monomial.word.extend(word);
        if alphabet.normalize(operation, &mut monomial) != 0
            && match monomial.alphas[..] {
                [] => monomial.word == *word,
                _ => alphabet.spelled_out(operation, &monomial) == *word,
            }
        {
            all.push(monomial.clone());
        }
    });
    all
}

/// The same, each also times every product of traces if the equations have traces.
fn with_traces(flow: &Flow, operation: Operation, degree: usize, like: &Monomial) -> Vec<Monomial> {
    let alphabet = &flow.alphabet;
    let mut all = single_words(alphabet, operation, degree, like);
    if flow.has_traces() {
        let mut factors = single_words(alphabet, Operation::Trace, degree, &Monomial::default());
        factors.sort_by_key(|factor| alphabet.weight(factor));
        // The factors are kept sorted, so each product comes from one shorter product.
        let mut next = 0;
        while let Some(base) = all.get(next).cloned() {
            let room = degree - alphabet.weight(&base);
            for Monomial { word, .. } in
                factors.iter().take_while(|own| alphabet.weight(own) <= room)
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
    all
}

/// Whether the starts of the rates show that no matrix is conserved, at any degree. That saves the
/// largest part of a search.
///
/// Take the terms with the most constants in front. None goes on with a letter that has a rate whose
/// start no other rate can give, if that start is a constant or a letter that is already ruled out.
fn conserves_no_matrix(flow: &Flow) -> bool {
    /// The pairs of rates are compared, so many would take longer than the search.
    const MOST_RATES: usize = 200;

    let alphabet = &flow.alphabet;
    if alphabet.has_inverses || flow.has_traces() || flow.rates.len() > MOST_RATES {
        return false;
    }
    let mut left = Vec::from_iter(alphabet.with_role(Role::State));
    let rates = |code: Code| flow.rates_of[code as usize].clone();
    loop {
        let is_alone = |own: usize| {
            let word = &flow.rates[own].word;
            let overlaps = |other: &[Code]| other.starts_with(word) || word.starts_with(other);
            // A term with fewer constants in front may get the rest from a rate.
            let from_behind = |Rate { word, .. }: &Rate| {
                (1..=word.len())
                    .any(|end| alphabet.is_constant(&word[..end]) && overlaps(&word[end..]))
            };
            let mut beside =
                left.iter().flat_map(|&code| rates(code)).filter(|&other| other != own);
            !alphabet.is_constant(word)
                && !left.contains(&word[0])
                && !flow.rates.iter().any(|rate| rate.word.is_empty() || from_behind(rate))
                && !beside.any(|other| overlaps(&flow.rates[other].word))
        };
        match left.iter().position(|&code| rates(code).any(is_alone)) {
            Some(place) => left.remove(place),
            None => return left.is_empty(),
        };
    }
}

/// The monomials up to a degree, each once. Those of an integral are not constant.
pub fn monomials(
    flow: &Flow,
    sought: Sought,
    operation: Operation,
    degree: usize,
) -> Vec<Monomial> {
    let alphabet = &flow.alphabet;
    if sought == Sought::Integrals && operation == Operation::Matrix && conserves_no_matrix(flow) {
        return Vec::new();
    } else if sought == Sought::Integrals {
        let mut all = with_traces(flow, operation, degree, &Monomial::default());
        all.retain(|monomial| monomial.codes().any(|code| alphabet[code].role == Role::State));
        return all;
    }
    let (mut all, is_half) = (Vec::new(), sought == Sought::Halves);
    for (Unknown { letters, .. }, unknown) in flow.unknowns.iter().zip(0..) {
        // Under a † either sign will do, since i times one has the other.
        let mirrors = match (alphabet.symmetry(letters[0]), alphabet[letters[0]].adjoint) {
            (Some(sign), _) => vec![sign],
            (None, Some(_)) => vec![1, -1],
            (None, None) => vec![0],
        };
        let sides = [false, true].into_iter().filter(|&on_components| is_half || !on_components);
        for (on_components, mirror) in
            sides.flat_map(|side| mirrors.iter().map(move |&m| (side, m)))
        {
            let target = Some(Target { unknown, is_half, mirror });
            let like = Monomial { on_components, target, ..Monomial::default() };
            let stands_for_pair = |own: &Monomial| match alphabet
                .flipped(own, flow.flip_of(letters[0]))
            {
                Some(_) if is_half => on_components == alphabet.form.is_p2(),
                Some((sign, image)) => *own < image || *own == image && sign == i64::from(mirror),
                None => false,
            };
            let own = with_traces(flow, operation, degree, &like).into_iter();
            all.extend(own.filter(|own| mirror == 0 || stands_for_pair(own)));
        }
    }
    all
}

/// The exponent of each letter under a random mixture of the scalings that the equations have.
/// The derivatives of monomials that scale differently have no term in common.
pub fn scaling(flow: &Flow, seed: u64) -> Result<Vec<Fp>, TooLarge> {
    let alphabet = &flow.alphabet;
    // Each rate is an equation for the exponents of the matrices, and for that of the time.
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
    for (own, number) in null_space(entries, time + 1)?.into_iter().zip(0..) {
        let share = random(seed, &[2, number]);
        own.into_iter().for_each(|(column, weight)| mixture[column] += share * weight);
    }
    Ok((0..time as Code).map(variable).map(|(i, sign)| sign * mixture[i as usize]).collect())
}

/// Splits the monomials by their `scaling` and parity. Each part has the simplest first.
pub fn split(flow: &Flow, monomials: Vec<Monomial>, scaling: &[Fp]) -> Vec<Vec<Monomial>> {
    let mut parts = BTreeMap::<_, Vec<_>>::new();
    for monomial in monomials {
        let exponent = |code: Code| scaling[code as usize];
        let moved =
            monomial.target.map(|target| flow.unknowns[usize::from(target.unknown)].letters[0]);
        let total = monomial.codes().map(exponent).sum::<Fp>() - moved.map_or(Fp::zero(), exponent);
        let key = (total.to_u64().ok(), flow.alphabet.is_odd(&monomial.word));
        parts.entry(key).or_default().push(monomial);
    }
    parts.values_mut().for_each(|part| part.sort_by_cached_key(Monomial::degree));
    parts.into_values().collect()
}

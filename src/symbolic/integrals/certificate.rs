//! Raises the degree until there are enough integrals and commuting symmetries to fill the phase space.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::alphabet::Role;
use super::ansatz::{self, Sought};
use super::candidates::{Candidate, Sampled};
use super::commuting::{Choice, Found};
use super::flow::Flow;
use super::independence::{at_shape, dimension};
use super::phase_space::{Independent, Place, directions};
use super::proof::{Proved, Solution};
use super::search::{MAX_SIZES, MAX_TERMS, Stop, check_degree, with_seed};
use crate::symbolic::error::{Result, refuse_unplaced};
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Echelon, TooLarge};
use crate::symbolic::numbers::{Modular, fingerprint};
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;

/// The multiplications that are spent if no degree is given: up to half a minute of them.
const WORK: f64 = 2e9;
/// The same once there is a certificate up to conjugation, and a plain one is still looked for.
const WORK_FOR_PLAIN: f64 = 3e7;
/// The largest phase space, and the most rows in a block.
const MAX_DIMENSION: usize = 200;
const MAX_ROWS: usize = 24;
/// The most places at which sums of symmetries are tried.
const PLACES: u32 = 12;

pub struct Certificate {
    pub integrals: Vec<Proved>,
    pub symmetries: Vec<Proved>,
    /// How many entries of the integrals are independent.
    pub rank: usize,
    /// The dimension of the orbits of conjugation, if those are counted apart.
    pub conjugations: Option<usize>,
    pub dimension: usize,
    /// The highest that was searched.
    pub degree: usize,
}

impl Certificate {
    pub fn is_complete(&self) -> bool {
        self.rank + self.symmetries.len() + self.conjugations.unwrap_or(0) == self.dimension
    }

    /// A complete one, or else as much as there is up to the degree.
    pub fn find(
        system: &System,
        flow: &Flow,
        degree: Option<usize>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let Some(system) = &at_shape(system) else {
            return refuse_unplaced("a verdict is for one shape: give `--shape`");
        };
        if system.relations.linear().next().is_some() {
            return refuse_unplaced(
                "a symmetry need not keep a relation between vectors: leave it out, or write the \
                 equations of the vectors that are left",
            );
        }
        let ties = &Ties::new(system);
        let is_small = system.form.largest_size() <= MAX_ROWS;
        let dimension = is_small.then(|| dimension(system, ties, &flow.alphabet)).flatten();
        let Some(dimension) = dimension.filter(|&own| own <= MAX_DIMENSION) else {
            return refuse_unplaced(format!(
                "this is too large for a verdict, which takes up to {MAX_DIMENSION} dimensions and \
                 {MAX_ROWS} rows in a block: use a smaller `--shape`, or fewer unknowns"
            ));
        };
        // Under a trace a half would need a trace over one block, which no monomial has as a factor.
        let by_halves = system.form.is_graded() && !flow.has_traces();
        let sought =
            [Sought::Integrals, if by_halves { Sought::Halves } else { Sought::Symmetries }];
        let limits = sought.map(|sought| ansatz::highest_degree(flow, sought, MAX_SIZES));
        check_degree(degree.unwrap_or(1), limits[0].min(limits[1]))?;
        let sought = [0, 1].map(|i| (sought[i], degree.unwrap_or(limits[i])));
        let (highest, is_limited) = (sought[0].1.max(sought[1].1), degree.is_none());
        let search =
            Search { within: (system, ties), flow, sought, dimension, highest, is_limited };
        if Sampled::new(flow, 0)
            .is_some_and(|sampled| Place::new(search.within, &sampled, 0).is_none())
        {
            return refuse_unplaced(
                "at this shape and within the relations, a matrix that is inverted is always \
                 singular: change `--shape`",
            );
        }
        let what = ["an integral or a symmetry", "integrals and symmetries"];
        with_seed(what, highest, |seed| search.run(seed, progress))
    }
}

struct Search<'a> {
    within: (&'a System, &'a Ties<'a>),
    flow: &'a Flow,
    /// The integrals and the symmetries, each with its highest degree.
    sought: [(Sought, usize); 2],
    dimension: usize,
    highest: usize,
    /// Whether it stops when its work is spent.
    is_limited: bool,
}

impl Search<'_> {
    fn run(
        &self,
        seed: u64,
        progress: &mut dyn FnMut(f64),
    ) -> core::result::Result<Certificate, Stop> {
        let (flow, unlucky) = (self.flow, || Stop::Unproved(1));
        let sampled = &Sampled::new(flow, seed).ok_or_else(unlucky)?;
        let places = &self.places(sampled, PLACES).ok_or_else(unlucky)?;
        let directions = &directions(self.within, sampled, self.dimension).ok_or_else(unlucky)?;
        let mut ways = vec![(Independent::new(&places[0], directions), None)];
        if !flow.alphabet.form.is_graded() && flow.alphabet.with_role(Role::Constant).is_empty() {
            ways.push((Independent::new(&places[0], directions), Some(self.orbit(&places[0])?)));
        }
        let (mut parts, mut room) =
            (vec![vec![Solution::proved(Proved::own_flow(flow), seed).into()]], MAX_TERMS);
        let sizes = self.sought.map(|(sought, _)| ansatz::sizes(flow, sought));
        let size = |kind: usize, degree: usize| {
            sizes[kind][degree.min(self.sought[kind].1) - 1][1].max(1.0)
        };
        let (mut best, spent) = (None::<Certificate>, || sampled.work.get() as f64);
        for degree in 1..=self.highest {
            let share = size(1, degree) / size(1, self.highest);
            progress(if self.is_limited { spent() / WORK } else { share / 2.0 }.min(1.0));
            // The next degree costs more than this one by about as much as it is larger.
            let mut next = 0.0;
            let found = [0, 1].map(|kind| {
                let ((sought, highest), before) = (self.sought[kind], spent());
                let found =
                    (degree <= highest).then(|| self.new_parts(sampled, sought, degree, &mut room));
                if degree < highest {
                    next += (spent() - before) * size(kind, degree + 1) / size(kind, degree);
                }
                found.unwrap_or(Ok(Vec::new()))
            });
            let [Ok(integrals), Ok(symmetries)] = found else {
                return best.filter(|_| self.is_limited).ok_or(Stop::TooLarge);
            };
            let before = spent();
            let mut integrals = integrals.concat();
            integrals.sort_by_cached_key(|own| own.simplicity(&flow.alphabet));
            parts.extend(
                symmetries
                    .into_iter()
                    .map(|part| part.into_iter().map(|own| Solution::new(own).into()).collect()),
            );

            let has_lesser = best.as_ref().is_some_and(Certificate::is_complete);
            for (independent, orbit) in ways.iter_mut().take(if has_lesser { 1 } else { 2 }) {
                let counts =
                    |own: &&Candidate| orbit.is_none() || own.operation == Operation::Trace;
                integrals.iter().filter(counts).try_for_each(|own| independent.add(own))?;
                independent.prune()?;
                let own =
                    self.assemble(sampled, places, independent, orbit.as_ref(), &parts, degree)?;
                if own.is_complete() && orbit.is_none() {
                    return self.confirm(own, seed);
                } else if own.is_complete() {
                    best = Some(self.confirm(own, seed)?);
                } else if orbit.is_none() && !has_lesser {
                    best = Some(own);
                }
            }
            next += (spent() - before) * size(1, degree + 1) / size(1, degree);
            let most = if best.as_ref().is_some_and(Certificate::is_complete) {
                WORK_FOR_PLAIN
            } else {
                WORK
            };
            if self.is_limited && spent() + next > most {
                break;
            }
        }
        best.ok_or_else(unlucky)
    }

    fn places<'a>(&self, sampled: &'a Sampled, count: u32) -> Option<Vec<Place<'a>>> {
        (0..count).map(|number| Place::new(self.within, sampled, number)).collect()
    }

    /// Only an orthogonal conjugation keeps transposes.
    fn orbit(&self, place: &Place) -> core::result::Result<Echelon<Modular>, TooLarge> {
        place.orbit(self.flow.alphabet.symbols.iter().any(|symbol| symbol.transpose.is_some()))
    }

    /// The solutions in each part that has gained monomials at this degree.
    fn new_parts(
        &self,
        sampled: &Sampled,
        sought: Sought,
        degree: usize,
        room: &mut usize,
    ) -> core::result::Result<Vec<Vec<Candidate>>, TooLarge> {
        let (alphabet, scaling) = (&self.flow.alphabet, ansatz::scaling(self.flow, sampled.seed)?);
        let mut all = Vec::new();
        for &operation in ansatz::operations(alphabet, sought) {
            let monomials = ansatz::monomials(self.flow, sought, operation, degree);
            for part in ansatz::split(self.flow, monomials, &scaling) {
                if part.iter().any(|own| alphabet.weight(own).max(1) == degree) {
                    all.push(sampled.candidates(operation, &part, room)?);
                }
            }
        }
        Ok(all)
    }

    /// These integrals, with as many symmetries as go with them.
    fn assemble(
        &self,
        sampled: &Sampled,
        places: &[Place],
        independent: &Independent,
        orbit: Option<&Echelon<Modular>>,
        parts: &[Vec<Found>],
        degree: usize,
    ) -> core::result::Result<Certificate, Stop> {
        let (rank, dimension) = (independent.rank, self.dimension);
        let degree = self.sought.iter().fold(degree, |degree, own| degree.min(own.1));
        let conjugations = orbit.map(|orbit| orbit.pivots().count());
        let (integrals, none) =
            (independent.iter().map(|own| &own.candidate).collect(), Echelon::new());
        let choice = Choice { sampled, places, integrals, orbit: orbit.unwrap_or(&none) };
        let symmetries =
            choice.pick(parts, dimension.saturating_sub(rank + conjugations.unwrap_or(0)))?;
        let proved = |own: &Solution| own.proof(self.flow).cloned().ok_or(Stop::Unproved(degree));
        let integrals = independent.iter().map(proved).collect::<core::result::Result<_, _>>()?;
        Ok(Certificate { integrals, symmetries, rank, conjugations, dimension, degree })
    }

    /// Checks the exact formulas afresh, at values of everything that had no part in choosing them.
    fn confirm(
        &self,
        certificate: Certificate,
        seed: u64,
    ) -> core::result::Result<Certificate, Stop> {
        let (seed, failed) = (fingerprint(seed, &[7]), || Stop::Unproved(certificate.degree));
        let sampled = &Sampled::new(self.flow, seed).ok_or_else(failed)?;
        let places = &self.places(sampled, 1).ok_or_else(failed)?;
        let directions = &directions(self.within, sampled, self.dimension).ok_or_else(failed)?;
        let mut independent = Independent::new(&places[0], directions);
        let integrals: Vec<_> = certificate.integrals.iter().map(|own| own.sampled(seed)).collect();
        integrals.iter().try_for_each(|own| independent.add(own))?;
        let orbit = &if certificate.conjugations.is_some() {
            self.orbit(&places[0])?
        } else {
            Echelon::new()
        };
        let parts: Vec<_> = certificate
            .symmetries
            .iter()
            .map(|own| vec![Solution::proved(own.clone(), seed).into()])
            .collect();
        let count = Choice { sampled, places, integrals: integrals.iter().collect(), orbit }
            .pick(&parts, parts.len())?
            .len();
        let counts = [independent.rank, count, orbit.pivots().count()];
        match counts == [certificate.rank, parts.len(), certificate.conjugations.unwrap_or(0)] {
            true => Ok(certificate),
            false => Err(failed()),
        }
    }
}

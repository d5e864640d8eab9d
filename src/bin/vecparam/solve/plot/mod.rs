//! The plot: what it shows, and recording that as the run goes.

mod axis;
mod draw;
mod page;
mod record;
mod section;
mod space;

use vecparam::symbolic::{Array, ArrayKind, Problem, Solution, Solver};

use self::record::{Path, Series};
use self::section::Section;

/// More curves than this cannot be told apart.
const MOST_CURVES: usize = 8;
const MOST_WATCHES: usize = 12;

/// A quantity against time, with a curve for each of some columns.
struct Panel {
    label: String,
    columns: Vec<usize>,
    curves: Vec<Series>,
}

/// The vectors' paths along some axes, beside their components against time.
struct Band {
    /// The label of each axis, and its column for each vector.
    axes: Vec<(String, Vec<usize>)>,
    paths: Vec<Path>,
    panels: Vec<Panel>,
}

pub struct Plot {
    /// Whether the run stopped at a singularity, whose values are then left off the scale.
    pub has_failed: bool,
    equations: Vec<String>,
    time: String,
    span: [f64; 2],
    /// The names of the vectors that are drawn, and how many there are in all.
    vectors: Vec<String>,
    vector_count: usize,
    /// The components of a vector, or none for the entries of dense matrices.
    dimension: Option<usize>,
    bands: Vec<Band>,
    watches: Vec<Panel>,
    /// Its expression and its points, which take the place of the bands and the watches.
    section: Option<(String, Section)>,
    /// The largest drift so far of each integral, with its name.
    drifts: Vec<(String, Series)>,
    /// The shares of the span that the curves, and the paths, have reached.
    reached: f64,
    paths_reached: f64,
}

/// One vector of an unknown, or one entry of a dense matrix.
#[derive(Clone, Copy)]
struct Vector<'a> {
    array: &'a Array,
    index: usize,
}

/// The axes that tell an array's vectors or entries apart, and the components of each vector.
fn split_axes(array: &Array) -> (&[usize], Option<usize>) {
    match (array.kind, &array.shape[..]) {
        (ArrayKind::R | ArrayKind::RTilde, [axes @ .., components]) => (axes, Some(*components)),
        (_, axes) => (axes, None),
    }
}

impl<'a> Vector<'a> {
    /// The column of one of its components.
    fn column(self, axis: usize) -> usize {
        let entry = self.index * split_axes(self.array).1.unwrap_or(1) + axis;
        self.array.columns.start + entry * (1 + usize::from(self.array.is_complex))
    }

    /// The same place in another array of its unknown.
    fn beside(self, arrays: &'a [Array], kind: ArrayKind, derivative: u8) -> Option<Self> {
        let wanted = (&self.array.unknown, kind, Some(derivative));
        let array = arrays.iter().find(|x| (&x.unknown, x.kind, x.derivative) == wanted)?;
        Some(Self { array, ..self })
    }

    /// As in `r̃(0,1)`, after the unknown's name if that is needed.
    fn label(self, has_company: bool) -> String {
        let (unknown, mut index) = (self.array.unknown.clone().unwrap_or_default(), self.index);
        let axes = split_axes(self.array).0;
        if axes.is_empty() {
            return unknown;
        }
        let mut indices = vec![String::new(); axes.len()];
        for (text, length) in indices.iter_mut().zip(axes).rev() {
            (*text, index) = ((index % length).to_string(), index / length);
        }
        let owner = if has_company { format!("{unknown}: ") } else { String::new() };
        let symbol = match self.array.kind {
            ArrayKind::R => owner + "r",
            ArrayKind::RTilde => owner + "r̃",
            _ => unknown,
        };
        format!("{symbol}({})", indices.join(","))
    }
}

impl Panel {
    fn new((label, columns): (String, Vec<usize>)) -> Self {
        Self { label, curves: columns.iter().map(|_| Series::new()).collect(), columns }
    }
}

impl Band {
    fn new(axes: Vec<(String, Vec<usize>)>, panels: Vec<(String, Vec<usize>)>) -> Self {
        let count = if axes.len() < 2 { 0 } else { axes[0].1.len() };
        let paths = (0..count).map(|_| Path::new()).collect();
        Self { axes, paths, panels: panels.into_iter().map(Panel::new).collect() }
    }
}

/// The first few vectors, shared evenly among the unknowns that change, and the number of them all.
fn choose(arrays: &[Array]) -> (Vec<Vector<'_>>, usize) {
    let mut arrays: Vec<_> = arrays
        .iter()
        .filter(|array| array.derivative == Some(0) && array.kind != ArrayKind::Rho)
        .collect();
    if !arrays.iter().all(|array| array.is_constant) {
        arrays.retain(|array| !array.is_constant);
    }
    let each: usize = split_axes(arrays[0]).0.iter().product();
    let unknowns: Vec<_> = arrays.chunk_by(|a, b| a.unknown == b.unknown).collect();
    let share = (MOST_CURVES / unknowns.len()).max(1);
    let vectors = unknowns.iter().flat_map(|arrays| {
        arrays
            .iter()
            .flat_map(|&array| (0..each).map(move |index| Vector { array, index }))
            .take(share)
    });
    (vectors.take(MOST_CURVES).collect(), arrays.len() * each)
}

/// One band for real vectors, and one each for the real and imaginary parts of complex ones. In one
/// dimension the paths are in the complex plane, or else in the phase plane. Entries have none.
fn bands(arrays: &[Array], vectors: &[Vector], dimension: Option<usize>, time: &str) -> Vec<Band> {
    let width = 1 + usize::from(vectors[0].array.is_complex);
    let label = |axis: usize| match dimension {
        None => "entry".into(),
        Some(..=3) => ["x", "y", "z"][axis].into(),
        _ => format!("component {axis}"),
    };
    let axes: Vec<(String, Vec<usize>)> = (0..dimension.unwrap_or(1).min(3))
        .map(|axis| (label(axis), vectors.iter().map(|vector| vector.column(axis)).collect()))
        .collect();
    let rho = vectors.iter().map(|v| Some(v.beside(arrays, ArrayKind::Rho, 0)?.column(0)));
    let rho = rho.collect::<Option<_>>().map(|columns| ("ρ".to_string(), columns));
    let panels: Vec<_> = axes.iter().cloned().chain(rho).collect();

    let part = |axes: &[(String, Vec<usize>)], part: usize| -> Vec<_> {
        let shifted = |(label, columns): &(String, Vec<usize>)| {
            (
                format!("{} {label}", ["Re", "Im"][part]),
                columns.iter().map(|column| column + part).collect(),
            )
        };
        axes.iter().map(shifted).collect()
    };
    match (dimension, width) {
        (None, 1) => vec![Band::new(Vec::new(), axes)],
        (None, _) => vec![Band::new(Vec::new(), [part(&axes, 0), part(&axes, 1)].concat())],
        (Some(1), 1) => {
            let rates = vectors.iter().map(|v| Some(v.beside(arrays, v.array.kind, 1)?.column(0)));
            let rates =
                rates.collect::<Option<_>>().map(|columns| (format!("dx/d{time}"), columns));
            let axes: Vec<_> = axes.into_iter().chain(rates).collect();
            vec![Band::new(axes.clone(), axes)]
        }
        (Some(1), _) => {
            let axes = [part(&axes, 0), part(&axes, 1)].concat();
            vec![Band::new(axes.clone(), axes)]
        }
        (_, 1) => vec![Band::new(axes, panels)],
        _ => (0..2).map(|which| Band::new(part(&axes, which), part(&panels, which))).collect(),
    }
}

impl Plot {
    pub fn new(
        problem: &Problem,
        solver: &Solver,
        watches: &[String],
        section: Option<&str>,
        span: [f64; 2],
    ) -> Self {
        let (arrays, time) = (solver.arrays(), solver.columns().next().unwrap_or_default());
        let (vectors, vector_count) = choose(arrays);
        let dimension = split_axes(vectors[0].array).1;
        let has_company =
            vectors.iter().any(|vector| vector.array.unknown != vectors[0].array.unknown);
        let watched = arrays.iter().filter(|array| array.derivative.is_none()).zip(watches);
        let watched = watched
            .map(|(array, text)| Panel::new((text.clone(), array.columns.clone().collect())));
        let mut plot = Self {
            has_failed: false,
            section: None,
            equations: problem.to_string().lines().map(String::from).collect(),
            bands: bands(arrays, &vectors, dimension, &time),
            vectors: vectors.iter().map(|vector| vector.label(has_company)).collect(),
            watches: watched.take(MOST_WATCHES).collect(),
            drifts: Vec::new(),
            reached: 0.0,
            paths_reached: 0.0,
            time,
            span,
            vector_count,
            dimension,
        };
        plot.section = section.map(|text| (text.into(), plot.take_section()));
        plot
    }

    /// A section shows the first two watched values, or else the first two axes of the vectors. One
    /// alone is shown against the time.
    fn take_section(&mut self) -> Section {
        let watches = std::mem::take(&mut self.watches).into_iter();
        let mut axes: Vec<_> = watches.map(|watch| (watch.label, vec![watch.columns[0]])).collect();
        let band = std::mem::take(&mut self.bands).swap_remove(0);
        if axes.is_empty() {
            let against_time = band.panels.into_iter().map(|panel| (panel.label, panel.columns));
            axes = if band.axes.is_empty() { against_time.collect() } else { band.axes };
        } else {
            self.vectors.clear();
        }
        if axes.len() == 1 {
            axes.insert(0, (self.time.clone(), vec![0]));
        }
        Section::new([0, 1].map(|axis| axes[axis].clone()))
    }

    /// The columns that `record` needs.
    pub fn columns(&self) -> Vec<usize> {
        let panels = self.bands.iter().flat_map(|band| &band.panels).chain(&self.watches);
        panels.flat_map(|panel| panel.columns.iter().copied()).collect()
    }

    pub fn record_crossing(&mut self, row: &[f64]) {
        self.section.iter_mut().for_each(|(_, section)| section.push(row));
    }

    /// Adds the solution's row, and the largest drift of each integral up to there.
    pub fn record(&mut self, solution: &Solution, drifts: &[f64]) {
        let (row, [from, to]) = (solution.row(), self.span);
        let share = if from == to { 0.0 } else { (row[0] - from) / (to - from) };
        self.reached = share;
        let panels =
            self.bands.iter_mut().flat_map(|band| &mut band.panels).chain(&mut self.watches);
        for Panel { columns, curves, .. } in panels {
            curves
                .iter_mut()
                .zip(columns)
                .for_each(|(curve, column)| curve.push((share, row[*column])));
        }
        if self.drifts.is_empty() {
            self.drifts
                .extend(solution.drifts().iter().map(|drift| (drift.name.clone(), Series::new())));
        }
        self.drifts
            .iter_mut()
            .zip(drifts)
            .for_each(|((_, curve), &drift)| curve.push((share, drift)));

        // Paths that went on would only cover one another.
        if self.bands.iter().flat_map(|band| &band.paths).any(Path::is_full) {
            return;
        }
        self.paths_reached = share;
        for Band { axes, paths, .. } in &mut self.bands {
            for (vector, path) in paths.iter_mut().enumerate() {
                path.push(
                    share,
                    [0, 1, 2].map(|axis| axes.get(axis).map_or(0.0, |axis| row[axis.1[vector]])),
                );
            }
        }
    }

    fn time_at(&self, share: f64) -> f64 {
        self.span[0] + (self.span[1] - self.span[0]) * share
    }

    /// The share of the span whose values set the scales. The last moments before a pole would
    /// flatten all the rest.
    fn scaled_share(&self) -> f64 {
        if self.has_failed { self.reached * 0.97 } else { self.reached }
    }
}

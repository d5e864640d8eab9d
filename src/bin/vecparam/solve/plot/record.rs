//! Curves that take the same memory however long the run is.

/// The intervals that the time so far is divided into: more than a panel has pixels.
const BINS: usize = 1024;
/// The most points in a path.
const PATH_POINTS: usize = 3000;
/// The cosine of the angle that a path may turn through within one straight piece.
const STRAIGHT: f64 = 0.998;

/// A share of the whole span, from 0 to 1, and a value.
pub type Sample = (f64, f64);

/// A value against time. Each interval keeps its lowest and highest samples, so no peak is lost, and
/// one that is not finite, so no gap is.
pub struct Series {
    bins: Vec<[Option<Sample>; 3]>,
    /// The share of the span that the intervals cover. It doubles as the run goes on, so that a
    /// run that stops early is drawn as finely as any other.
    reach: f64,
    ends: Option<[Sample; 2]>,
}

impl Series {
    pub fn new() -> Self {
        Self { bins: vec![[None; 3]; BINS], reach: f64::EPSILON, ends: None }
    }

    pub fn push(&mut self, sample @ (share, _): Sample) {
        while share > self.reach {
            for bin in 0..BINS {
                let extremes = std::mem::take(&mut self.bins[bin]);
                extremes.into_iter().flatten().for_each(|sample| self.keep(bin / 2, sample));
            }
            self.reach *= 2.0;
        }
        self.keep(((share / self.reach * BINS as f64) as usize).min(BINS - 1), sample);
        self.ends.get_or_insert([sample; 2])[1] = sample;
    }

    fn keep(&mut self, bin: usize, sample: Sample) {
        let [lowest, highest, gap] = &mut self.bins[bin];
        if !sample.1.is_finite() {
            *gap = Some(sample);
            return;
        }
        if lowest.is_none_or(|lowest| sample.1 < lowest.1) {
            *lowest = Some(sample);
        }
        if highest.is_none_or(|highest| sample.1 >= highest.1) {
            *highest = Some(sample);
        }
    }

    /// In the order of time.
    pub fn samples(&self) -> impl Iterator<Item = Sample> {
        let in_order = |mut bin: [Option<Sample>; 3]| {
            bin.sort_by(|a, b| a.unwrap_or_default().0.total_cmp(&b.unwrap_or_default().0));
            bin.into_iter().flatten()
        };
        let [first, last] = [0, 1].map(|end| self.ends.map(|ends| ends[end]));
        first.into_iter().chain(self.bins.iter().copied().flat_map(in_order)).chain(last)
    }
}

pub type Point = [f64; 3];

/// A curve in a plane or in space, which keeps a point wherever it has turned.
pub struct Path {
    /// Each with its share of the span. The last moves on while the curve goes straight.
    pub points: Vec<(f64, Point)>,
    /// The direction in which the last piece set out.
    heading: Option<Point>,
    /// The farthest that it has been from its start.
    covered: f64,
}

impl Path {
    pub fn new() -> Self {
        // Filling the memory now keeps a long run from needing more than a short one.
        let mut points = vec![(1.0, [1.0; 3]); PATH_POINTS];
        points.clear();
        Self { points, heading: None, covered: 0.0 }
    }

    pub fn is_full(&self) -> bool {
        self.points.len() == PATH_POINTS
    }

    pub fn push(&mut self, share: f64, point: Point) {
        if !point.iter().all(|x| x.is_finite()) {
            return;
        }
        let Some(&(_, last)) = self.points.last() else { return self.points.push((share, point)) };
        let length = distance(last, point);
        // Noise would turn at every point.
        if length <= self.covered * 1e-6 {
            return;
        }
        let direction = [0, 1, 2].map(|axis| (point[axis] - last[axis]) / length);
        let cosine =
            |heading: Point| heading.iter().zip(direction).map(|(a, b)| a * b).sum::<f64>();
        // A long straight piece is cut too, so that the way to a pole can be left out.
        let is_short = matches!(self.points[..], [.., (_, start), _] if distance(start, point) < self.covered / 4.0);
        if is_short && self.heading.is_some_and(|heading| cosine(heading) > STRAIGHT) {
            self.points.pop();
        } else {
            self.covered = self.covered.max(distance(self.points[0].1, last));
            self.heading = Some(direction);
        }
        self.points.push((share, point));
    }
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

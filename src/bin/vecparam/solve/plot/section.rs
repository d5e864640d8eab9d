//! The points of a Poincaré section.

use std::collections::HashSet;

use plotters::prelude::*;

use super::axis::{Axis, bounds, tick};
use super::draw::{self, Area, Chart, Drawn, UNITS_PER_PIXEL};

/// With more rows than this, every other one is dropped.
const MOST_ROWS: usize = 40_000;

pub struct Section {
    pub labels: [String; 2],
    /// The two columns of each set of points.
    columns: Vec<[usize; 2]>,
    /// A point of each set, for every `stride`th row.
    rows: Vec<Vec<[f64; 2]>>,
    stride: u64,
    pub count: u64,
}

impl Section {
    pub fn new([(x, xs), (y, ys)]: [(String, Vec<usize>); 2]) -> Self {
        let columns = xs.into_iter().cycle().zip(ys).map(Into::into).collect();
        Self { labels: [x, y], columns, rows: Vec::new(), stride: 1, count: 0 }
    }

    pub fn push(&mut self, row: &[f64]) {
        if self.rows.len() == MOST_ROWS {
            self.rows = std::mem::take(&mut self.rows).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
        if self.count.is_multiple_of(self.stride) {
            self.rows
                .push(self.columns.iter().map(|pair| pair.map(|column| row[column])).collect());
        }
        self.count += 1;
    }

    pub fn caption(&self) -> String {
        let points = format!("{} crossing{}", self.count, if self.count == 1 { "" } else { "s" });
        if self.stride == 1 { points } else { format!("one in {} of {points}", self.stride) }
    }

    pub fn draw(&self, area: &Area, [x_name, y_name]: [String; 2]) -> Drawn {
        let points = || {
            let all = self.rows.iter().flat_map(|row| row.iter().enumerate());
            all.filter(|(_, point)| point.iter().all(|x| x.is_finite()))
        };
        let [x, y] =
            [0, 1].map(|axis| Axis::new(bounds(points().map(|(_, point)| point[axis])), 0.04));
        let (x_label, y_label) = (Some(x.label(&x_name)), y.label(&y_name));
        let chart = Chart { x: &x, y: &y, x_label, y_label, y_tick: tick };
        let (inside, position) = chart.draw(area)?;
        let radius = (600.0 / (self.rows.len() as f64).sqrt()).clamp(5.0, 20.0) as i32;
        // A point on top of another would only make the file larger.
        let (mut taken, cell) = (HashSet::new(), UNITS_PER_PIXEL as i32);
        for (set, &[x, y]) in points() {
            let at = draw::whole(position(x, y));
            if taken.insert((set, at.0 / cell, at.1 / cell)) {
                inside.draw(&Circle::new(at, radius, draw::colour(set).filled()))?;
            }
        }
        Ok(())
    }
}

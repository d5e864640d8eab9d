//! Three panels side by side.

use std::error::Error;
use std::ops::Range;

use plotters::prelude::*;

use crate::equations::Curve;

const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
const LABEL: (&str, u32) = ("sans-serif", 32);
const TITLES: [[&str; 3]; 3] = [
    ["Isochronous orbits of one vector", "Re", "Im"],
    ["Toda chain: ln det V of each member", "t", ""],
    ["Steps around a pole, and into it", "Re t", "Im t"],
];

pub fn draw(path: &str, panels: [&[Curve]; 3]) -> Result<(), Box<dyn Error>> {
    let canvas = SVGBackend::new(path, (2400, 800)).into_drawing_area();
    canvas.fill(&WHITE)?;
    for (index, area) in canvas.split_evenly((1, 3)).iter().enumerate() {
        let ([title, x, y], curves) = (TITLES[index], panels[index]);
        let points = || curves.iter().flatten();
        let mut chart = ChartBuilder::on(area)
            .caption(title, ("sans-serif", 40))
            .margin(25)
            .x_label_area_size(80)
            .y_label_area_size(110)
            .build_cartesian_2d(span(points().map(|p| p.0)), span(points().map(|p| p.1)))?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).x_labels(6).y_labels(6).x_desc(x).y_desc(y).label_style(LABEL);
        mesh.draw()?;
        for (curve, colour) in curves.iter().zip(COLOURS) {
            // Each curve has a dot at its start, and the last panel has one for each step that shows.
            chart.draw_series(LineSeries::new(curve.iter().copied(), colour.stroke_width(3)))?;
            let dots = curve.iter().take(if index == 2 { 100 } else { 1 });
            chart.draw_series(dots.map(|&point| Circle::new(point, 7, colour.filled())))?;
        }
        if index == 2 {
            chart.draw_series([Cross::new((1.0, 0.0), 12, BLACK.stroke_width(4))])?;
            chart.draw_series([Text::new("pole", (1.06, 0.02), LABEL)])?;
        }
    }
    Ok(canvas.present()?)
}

/// The range of some values, with a margin.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), x| (x.min(low), x.max(high)));
    low - 0.06 * (high - low)..high + 0.06 * (high - low)
}

//! The orbits on the left, and the drift of the conserved quantities on the right.

use std::error::Error;

use plotters::prelude::*;
use vecparam::Vector;

const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
const TITLE: (&str, u32) = ("sans-serif", 44);
const LABEL: (&str, u32) = ("sans-serif", 32);

pub fn draw<'a>(
    path: &str,
    orbits: impl Iterator<Item = Vec<Vector<f64, 3>>>,
    drifts: impl Iterator<Item = (&'a str, Vec<(f64, f64)>)>,
) -> Result<(), Box<dyn Error>> {
    // Points are rounded to whole pixels, so a large canvas gives smooth curves.
    let canvas = SVGBackend::new(path, (2000, 900)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let (left, right) = canvas.split_horizontally(1000);

    let mut chart = ChartBuilder::on(&left)
        .caption("Orbits, t ≤ 16", TITLE)
        .margin(30)
        .build_cartesian_3d(-1.6..1.6, -1.6..1.6, -1.6..1.6)?;
    chart.with_projection(|mut view| {
        (view.pitch, view.yaw, view.scale) = (0.3, 0.6, 0.85);
        view.into_matrix()
    });
    let mut axes = chart.configure_axes();
    axes.x_labels(4).y_labels(4).z_labels(4).max_light_lines(0).label_style(LABEL).draw()?;
    for (orbit, colour) in orbits.zip(COLOURS) {
        let mut points = orbit.iter().map(|r| (r[0], r[2], r[1]));
        chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(3)))?;
        chart.draw_series(points.next_back().map(|body| Circle::new(body, 12, colour.filled())))?;
    }

    let mut chart = ChartBuilder::on(&right)
        .caption("Relative drift", TITLE)
        .margin(50)
        .x_label_area_size(90)
        .y_label_area_size(110)
        .build_cartesian_2d(0.0..1000.0, (1e-16..1e-6).log_scale())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_labels(6)
        .x_desc("t")
        .x_label_formatter(&|t| format!("{t:.0}"))
        .y_label_formatter(&|drift| format!("{drift:.0e}"))
        .label_style(LABEL)
        .draw()?;
    for ((name, points), colour) in drifts.zip(COLOURS) {
        let style = colour.stroke_width(3);
        let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style);
        chart.draw_series(LineSeries::new(points, style))?.label(name).legend(key);
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperRight)
        .background_style(WHITE)
        .label_font(LABEL)
        .draw()?;
    Ok(canvas.present()?)
}

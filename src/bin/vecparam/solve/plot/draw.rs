//! Text, curves, legends and flat charts.
//!
//! Plotters rounds to whole units, so there are four of them to a pixel.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::{Axis, tick};
use super::record::Point;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn<T = ()> = Result<T, Box<dyn Error>>;
pub type Position = (f64, f64);

pub const UNITS_PER_PIXEL: u32 = 4;
pub const FONT: u32 = 76;
pub const INK: RGBColor = RGBColor(40, 40, 40);
pub const GRID: RGBColor = RGBColor(226, 226, 226);
/// The room for the numbers and the label of an axis: beside the chart, and below it.
pub const LEFT: u32 = 340;
pub const BELOW: u32 = 210;
/// The margins above a chart and to its right.
pub const TOP: u32 = 60;
pub const RIGHT: u32 = 90;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, with grey for yellow.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(150, 150, 150),
];

pub fn colour(index: usize) -> RGBColor {
    COLOURS[index % COLOURS.len()]
}

pub fn whole((x, y): Position) -> (i32, i32) {
    (x.round() as i32, y.round() as i32)
}

/// About how wide a text is, since the viewer chooses the font.
pub fn width(text: &str, size: u32) -> f64 {
    text.chars().count() as f64 * f64::from(size) * 0.47
}

/// As much of a text as fits, on one line and without what XML cannot hold.
pub fn fitted(text: &str, room: f64, size: u32) -> String {
    let most = (room / width("x", size)) as usize;
    let plain = text
        .chars()
        .map(|c| if c.is_control() || ('\u{fffe}'..='\u{ffff}').contains(&c) { ' ' } else { c });
    if text.chars().count() <= most {
        plain.collect()
    } else {
        plain.take(most.saturating_sub(1)).chain(['…']).collect()
    }
}

pub fn text(area: &Area, text: &str, at: Position, anchor: HPos, size: u32) -> Drawn {
    let style = ("sans-serif", size).into_font().color(&INK).pos(Pos::new(anchor, VPos::Center));
    Ok(area.draw_text(text, &style, whole(at))?)
}

/// Text that reads upwards, about its centre.
pub fn upright(area: &Area, text: &str, at: Position, size: u32) -> Drawn {
    let font = ("sans-serif", size).into_font().transform(FontTransform::Rotate270);
    let style = font.color(&INK).pos(Pos::new(HPos::Center, VPos::Center));
    Ok(area.draw_text(text, &style, whole(at))?)
}

pub fn line(area: &Area, points: &[Position], colour: RGBColor, thickness: u32) -> Drawn {
    let points: Vec<_> = points.iter().copied().map(whole).collect();
    Ok(area.draw(&PathElement::new(points, colour.stroke_width(thickness)))?)
}

pub fn curve(area: &Area, points: &[Position], index: usize) -> Drawn {
    line(area, &simplified(points), colour(index), 6)
}

/// Paths, each with a ring at its start and a dot at its end.
pub fn paths(area: &Area, paths: &[Vec<Point>], position: impl Fn(&Point) -> Position) -> Drawn {
    for (index, path) in paths.iter().enumerate() {
        curve(area, &path.iter().map(&position).collect::<Vec<_>>(), index)?;
    }
    for (index, path) in paths.iter().enumerate() {
        let (Some(first), Some(last)) = (path.first(), path.last()) else { continue };
        let [first, last] = [first, last].map(|point| whole(position(point)));
        area.draw(&Circle::new(first, 26, WHITE.filled()))?;
        area.draw(&Circle::new(first, 17, colour(index).stroke_width(6)))?;
        area.draw(&Circle::new(last, 26, WHITE.filled()))?;
        area.draw(&Circle::new(last, 20, colour(index).filled()))?;
    }
    Ok(())
}

/// Leaves out the points that move a curve by less than a unit, as Douglas and Peucker do.
fn simplified(points: &[Position]) -> Vec<Position> {
    let mut kept = Vec::from_iter(points.first().copied());
    let mut waiting = if points.len() > 1 { vec![(0, points.len() - 1)] } else { Vec::new() };
    while let Some((start, end)) = waiting.pop() {
        let (a, b) = (points[start], points[end]);
        let (dx, dy) = (b.0 - a.0, b.1 - a.1);
        let distance = |index: usize| {
            let (x, y) = (points[index].0 - a.0, points[index].1 - a.1);
            let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1e-9)).clamp(0.0, 1.0);
            ((x - along * dx).hypot(y - along * dy), index)
        };
        match (start + 1..end).map(distance).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, index)) if distance > 0.7 => {
                waiting.extend([(index, end), (start, index)])
            }
            _ => kept.push(b),
        }
    }
    kept
}

/// A centred line of names, each after a stroke of its colour.
pub fn legend(area: &Area, names: &[String], height: f64) -> Drawn {
    let room = f64::from(area.dim_in_pixel().0);
    let entry = |name: &String, size: u32| width(name, size) + f64::from(size) * 2.2;
    let total = |size: u32| names.iter().map(|name| entry(name, size)).sum::<f64>();
    let size = (f64::from(FONT) * (room / total(FONT)).min(1.0)) as u32;
    let (mut left, stroke) = ((room - total(size)) / 2.0, f64::from(size));
    for (index, name) in names.iter().enumerate() {
        line(area, &[(left, height), (left + stroke, height)], colour(index), 12)?;
        text(area, name, (left + 1.3 * stroke, height), HPos::Left, size)?;
        left += entry(name, size);
    }
    Ok(())
}

/// A flat chart. Without a label, the horizontal axis has no numbers either.
pub struct Chart<'a> {
    pub x: &'a Axis,
    pub y: &'a Axis,
    pub x_label: Option<String>,
    pub y_label: String,
    pub y_tick: fn(&f64) -> String,
}

impl Chart<'_> {
    /// Draws the frame, and returns the area within it and the position there of any two values.
    pub fn draw<'a>(&self, area: &Area<'a>) -> Drawn<(Area<'a>, impl Fn(f64, f64) -> Position)> {
        let mut chart = ChartBuilder::on(area)
            .margin_top(TOP)
            .margin_right(RIGHT)
            .y_label_area_size(LEFT)
            .x_label_area_size(if self.x_label.is_some() { BELOW } else { 0 })
            .build_cartesian_2d(self.x.range.clone(), self.y.range.clone())?;
        let inside = chart.plotting_area().strip_coord_spec();
        let (width, height) = inside.dim_in_pixel();
        let font = ("sans-serif", FONT).into_font().color(&INK);
        let y_font = (f64::from(FONT)
            * (f64::from(height + 60) / self::width(&self.y_label, FONT)).min(1.0))
            as u32;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID.stroke_width(3))
            .axis_style(INK.stroke_width(4))
            .set_all_tick_mark_size(16)
            .x_labels((width / 260).max(5) as usize)
            .y_labels((height / 200).max(6) as usize)
            .x_label_formatter(&tick)
            .y_label_formatter(&self.y_tick)
            .label_style(font)
            .x_desc(self.x_label.clone().unwrap_or_default())
            .draw()?;
        upright(area, &self.y_label, (60.0, f64::from(TOP + height / 2)), y_font)?;
        let (width, height) = (f64::from(width - 1), f64::from(height - 1));
        Ok((inside, move |x, y| {
            (self.x.share(self.x.place(x)) * width, (1.0 - self.y.share(self.y.place(y))) * height)
        }))
    }
}

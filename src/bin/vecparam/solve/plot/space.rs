//! Paths in a plane or in space.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::Band;
use super::axis::{Axis, bounds, tick};
use super::draw::{self, Area, BELOW, Chart, Drawn, FONT, GRID, INK, LEFT, Position, RIGHT, TOP};
use super::record::Point;

/// The directions on the page of the x, y and z edges of the box, which is seen from above.
const EDGES: [Position; 3] = [(0.848, 0.215), (0.530, -0.345), (0.0, -0.914)];

/// Draws the paths up to a share of the span. Their axes have one scale, unless they are of
/// different kinds.
pub fn draw(area: &Area, band: &Band, share: f64, has_one_scale: bool) -> Drawn {
    let paths: Vec<Vec<Point>> = (band.paths.iter())
        .map(|path| {
            path.points.iter().take_while(|point| point.0 <= share).map(|point| point.1).collect()
        })
        .collect();
    let ranges = [0, 1, 2].map(|axis| bounds(paths.iter().flatten().map(|point| point[axis])));
    let widest = ranges.iter().fold(0.0, |widest: f64, [low, high]| widest.max(high - low));
    let axes = ranges.map(|[low, high]| {
        let extra = if has_one_scale { (widest - (high - low)) / 2.0 } else { 0.0 };
        Axis::new([low - extra, high + extra], 0.04)
    });
    let labels: Vec<_> =
        band.axes.iter().zip(&axes).map(|((name, _), axis)| axis.label(name)).collect();
    if labels.len() == 2 {
        in_a_plane(area, &axes, &labels, &paths)
    } else {
        in_a_box(area, &axes, &labels, &paths)
    }
}

fn in_a_plane(
    area: &Area,
    [x, y, _]: &[Axis; 3],
    labels: &[String],
    paths: &[Vec<Point>],
) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    let side = (width - LEFT - RIGHT).min(height - BELOW - TOP);
    let square = area.clone().shrink((0, 0), (side + LEFT + RIGHT, side + BELOW + TOP));
    let chart =
        Chart { x, y, x_label: Some(labels[0].clone()), y_label: labels[1].clone(), y_tick: tick };
    let (inside, position) = chart.draw(&square)?;
    draw::paths(&inside, paths, |point| position(point[0], point[1]))
}

fn in_a_box(area: &Area, axes: &[Axis; 3], labels: &[String], paths: &[Vec<Point>]) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    let (width, height) = (f64::from(width), f64::from(height));
    let side = ((width - 520.0) / 1.38).min((height - 200.0) / 1.48);
    // From shares of each edge, between 0 and 1.
    let position = |shares: Point| {
        let moves = shares.into_iter().zip(EDGES).map(|(share, edge)| ((share - 0.5) * side, edge));
        moves.fold((width / 2.0 + 20.0, height / 2.0 - 70.0), |at, (length, edge)| {
            (at.0 + length * edge.0, at.1 + length * edge.1)
        })
    };
    let with = |mut shares: Point, axis: usize, share: f64| {
        shares[axis] = share;
        shares
    };

    // The three walls that meet at the far corner.
    const FAR: Point = [0.0, 1.0, 0.0];
    for (a, b) in [(0, 1), (1, 2), (2, 0)] {
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)];
        let corners = corners.map(|(s, t)| position(with(with(FAR, a, s), b, t)));
        area.draw(&Polygon::new(
            corners.map(|(x, y)| (x as i32, y as i32)),
            RGBColor(248, 248, 248),
        ))?;
        draw::line(area, &corners, GRID, 4)?;
        for (ticked, along) in [(a, b), (b, a)] {
            for place in axes[ticked].ticks(6) {
                let start = with(FAR, ticked, axes[ticked].share(place));
                draw::line(
                    area,
                    &[0.0, 1.0].map(|share| position(with(start, along, share))),
                    GRID,
                    3,
                )?;
            }
        }
    }
    // Each axis runs along a near edge, and has its numbers in this direction from there.
    let near = [([0.0; 3], (-0.55, 0.75)), ([1.0, 0.0, 0.0], (0.9, 0.55)), ([0.0; 3], (-1.0, 0.0))];
    for (index, ((start, outwards), (axis, label))) in
        near.into_iter().zip(axes.iter().zip(labels)).enumerate()
    {
        let at = |share: f64, distance: f64| {
            let (x, y) = position(with(start, index, share));
            (x + outwards.0 * distance, y + outwards.1 * distance)
        };
        draw::line(area, &[at(0.0, 0.0), at(1.0, 0.0)], INK, 4)?;
        let anchor = [HPos::Right, HPos::Left, HPos::Right][index];
        for place in axis.ticks(6) {
            let share = axis.share(place);
            draw::line(area, &[at(share, 0.0), at(share, 18.0)], INK, 4)?;
            let distance = if index == 2 { 30.0 } else { 55.0 };
            draw::text(area, &tick(&place), at(share, distance), anchor, FONT - 8)?;
        }
        match index {
            2 => draw::upright(area, label, at(0.5, 230.0), FONT)?,
            _ => draw::text(area, label, at(0.5 - 0.1 * index as f64, 230.0), anchor, FONT)?,
        }
    }
    let share = |axis: &Axis, value: f64| axis.share(axis.place(value));
    draw::paths(area, paths, |point| position([0, 1, 2].map(|i| share(&axes[i], point[i]))))
}

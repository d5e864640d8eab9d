//! Lays the plot out: a title and a legend, a band or two of vectors, then watches and drifts.

use std::io;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::{Axis, apart, bounds, power_of_ten, superscript, tick};
use super::draw::{self, Area, BELOW, Chart, Drawn, FONT, UNITS_PER_PIXEL};
use super::record::Series;
use super::section::Section;
use super::{Band, MOST_CURVES, Panel, Plot, space};

const WIDTH: u32 = 4800;
const HEADING: u32 = 400;
const BAND: u32 = 2100;
const GAP: u32 = 70;
/// The height of a row of watches and drifts, and of the caption above a chart.
const ROW: u32 = 1300;
const CAPTION: u32 = 100;
const TITLE_FONT: u32 = 112;
/// The height of a section, with its caption.
const SECTION: u32 = 3700;
const PER_ROW: usize = 2;

impl Plot {
    pub fn to_svg(&self) -> io::Result<String> {
        let rows = (self.watches.len() + usize::from(!self.drifts.is_empty())).div_ceil(PER_ROW);
        let section = if self.section.is_some() { SECTION } else { 0 };
        let height = HEADING + section + BAND * self.bands.len() as u32 + ROW * rows as u32;
        let mut svg = String::new();
        let page = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        self.draw(&page).map_err(|error| io::Error::other(error.to_string()))?;
        drop(page);
        // The view box stays in units, and the size becomes pixels.
        let size = |scale| format!(r#"width="{}" height="{}""#, WIDTH / scale, height / scale);
        let style = r#" stroke-linejoin="round" stroke-linecap="round""#;
        if let Some(start) = svg.find(&size(1)) {
            svg.replace_range(start..start + size(1).len(), &(size(UNITS_PER_PIXEL) + style));
        }
        // A section has thousands of points, and these are the defaults.
        Ok(svg.replace(r#" opacity="1""#, "").replace(r#" stroke="none" stroke-width="1""#, ""))
    }

    fn draw(&self, page: &Area) -> Drawn {
        page.fill(&WHITE)?;
        let (heading, mut rest) = page.split_vertically(HEADING);
        draw::text(
            &heading,
            &self.title(),
            (f64::from(WIDTH) / 2.0, 130.0),
            HPos::Center,
            TITLE_FONT,
        )?;
        draw::legend(&heading, &self.vectors, 300.0)?;
        if let Some((text, section)) = &self.section {
            let area;
            (area, rest) = rest.split_vertically(SECTION);
            self.draw_section(&area.margin(0, GAP, 400, 400), text, section)?;
        }
        for band in &self.bands {
            let area;
            (area, rest) = rest.split_vertically(BAND);
            self.draw_band(&area.margin(0, GAP, 0, 0), band)?;
        }
        let panels: Vec<_> = self
            .watches
            .iter()
            .map(Some)
            .chain((!self.drifts.is_empty()).then_some(None))
            .collect();
        for row in panels.chunks(PER_ROW) {
            let area;
            (area, rest) = rest.split_vertically(ROW);
            for (area, panel) in
                area.margin(0, GAP, 0, 0).split_evenly((1, row.len())).iter().zip(row)
            {
                match panel {
                    Some(watch) => self.draw_watch(area, watch)?,
                    None => self.draw_drifts(area)?,
                }
            }
        }
        Ok(page.present()?)
    }

    /// As many of the equations as fit on a line.
    fn title(&self) -> String {
        let room = f64::from(WIDTH) - 300.0;
        let mut title = typeset(&self.equations[0]);
        for equation in &self.equations[1..] {
            let longer = format!("{title},\u{2003}{}", typeset(equation));
            if draw::width(&longer, TITLE_FONT) > room {
                title += ",\u{2003}…";
                break;
            }
            title = longer;
        }
        draw::fitted(&title, room + 200.0, TITLE_FONT)
    }

    /// As in `from t = 0` and `20`, for the times up to a share of the span.
    fn ends(&self, share: f64, digits: usize) -> [String; 2] {
        let [from, to] = [0.0, share].map(|share| self.time_at(share));
        [format!("from {} = {}", self.time, apart(from, to, digits)), apart(to, from, digits)]
    }

    fn draw_section(&self, area: &Area, text: &str, section: &Section) -> Drawn {
        let [from, to] = self.ends(self.reached, 4);
        let caption = format!(
            "Where {} rises through 0: {}, {from} to {to}",
            typeset(text),
            section.caption()
        );
        section.draw(
            &captioned(area, &caption)?,
            section.labels.each_ref().map(|label| typeset(label)),
        )
    }

    fn draw_band(&self, area: &Area, band: &Band) -> Drawn {
        let (left, right) = area.split_horizontally(if band.paths.is_empty() { 0 } else { 2150 });
        if !band.paths.is_empty() {
            let is_phase_plane = band.axes[1].0.contains('/');
            let mut caption = String::from(if is_phase_plane { "Phase plane" } else { "Paths" });
            if let Some(dimension @ 4..) = self.dimension {
                caption += &format!(" in 3 of {dimension} dimensions");
            }
            let share = self.paths_reached.min(self.scaled_share());
            let [from, to] = self.ends(share, 4);
            caption += &format!(", {from} (○) to {to} (●)");
            space::draw(&captioned(&left, &caption)?, band, share, !is_phase_plane)?;
        }

        let (shown, all) = (self.vectors.len(), self.vector_count);
        let mut caption = match (self.dimension, shown < all) {
            (Some(_), false) => "Components".into(),
            (Some(_), true) => format!("Components of {shown} of the {all} vectors"),
            (None, false) => "Entries".into(),
            (None, true) => format!("{shown} of the {all} entries"),
        };
        if self.has_failed {
            let [_, end] = self.ends(self.reached, 6);
            caption += &format!(", until the run stopped at {} = {end}", self.time);
        }
        let mut rest = captioned(&right, &caption)?;
        let each = (rest.dim_in_pixel().1 - BELOW) / band.panels.len() as u32;
        for (index, panel) in band.panels.iter().enumerate() {
            let (is_last, area) = (index + 1 == band.panels.len(), rest.clone());
            let top;
            (top, rest) = area.split_vertically(each);
            self.draw_panel(
                if is_last { &area } else { &top },
                &panel.curves,
                &panel.label,
                is_last,
            )?;
        }
        Ok(())
    }

    fn draw_watch(&self, area: &Area, watch: &Panel) -> Drawn {
        let area = captioned(area, &typeset(&watch.label))?;
        if watch.curves.len() == 1 {
            return self.draw_panel(&area, &watch.curves, "value", true);
        }
        let (legend, area) = area.split_vertically(CAPTION);
        draw::legend(&legend, &["real part".into(), "imaginary part".into()], 50.0)?;
        self.draw_panel(&area, &watch.curves, "value", true)
    }

    fn draw_panel(&self, area: &Area, curves: &[Series], name: &str, has_time: bool) -> Drawn {
        let scaled = curves
            .iter()
            .flat_map(Series::samples)
            .filter(|sample| sample.0 <= self.scaled_share());
        let (x, y) = (self.time_axis(), Axis::new(bounds(scaled.map(|sample| sample.1)), 0.06));
        let x_label = has_time.then(|| x.label(&self.time));
        let chart = Chart { x: &x, y: &y, x_label, y_label: y.label(name), y_tick: tick };
        let (inside, position) = chart.draw(area)?;
        for (index, curve) in curves.iter().enumerate() {
            let samples: Vec<_> = curve.samples().collect();
            for piece in
                samples.split(|sample| !sample.1.is_finite()).filter(|piece| !piece.is_empty())
            {
                let mut points: Vec<_> = piece
                    .iter()
                    .map(|&(share, value)| position(self.time_at(share), value))
                    .collect();
                // Beside a pole a curve ends where it leaves the chart.
                while self.has_failed
                    && matches!(points[..], [.., a, b] if a.1 == b.1 && is_at_edge(&inside, b.1))
                {
                    points.pop();
                }
                draw::curve(&inside, &points, index)?;
            }
        }
        Ok(())
    }

    /// The integrals that drifted most, on a logarithmic scale.
    fn draw_drifts(&self, area: &Area) -> Drawn {
        let last = |curve: &Series| {
            curve
                .samples()
                .filter(|sample| sample.1.is_finite())
                .last()
                .map_or(0.0, |sample| sample.1)
        };
        let mut worst: Vec<_> = (0..self.drifts.len()).collect();
        worst.sort_by(|&a, &b| last(&self.drifts[b].1).total_cmp(&last(&self.drifts[a].1)));
        worst.truncate(MOST_CURVES);
        worst.sort_unstable();
        let highest = bounds(worst.iter().map(|&index| last(&self.drifts[index].1)))[1];
        let mut caption =
            format!("Drift of the integrals: at most {highest:.1e}").replace('-', "−");
        if worst.len() < self.drifts.len() {
            caption += &format!(" (the worst {} of {})", worst.len(), self.drifts.len());
        }
        let (legend, area) = captioned(area, &caption)?.split_vertically(CAPTION);
        let names: Vec<_> = worst.iter().map(|&index| self.drifts[index].0.clone()).collect();
        draw::legend(&legend, &names, 50.0)?;

        let top = highest.max(1e-13).log10().ceil();
        let (x, y) = (self.time_axis(), Axis::new([-17.0, top], 0.02));
        let y_tick = |exponent: &f64| power_of_ten(exponent.round() as i32);
        let (x_label, y_label) = (Some(x.label(&self.time)), "largest change so far".into());
        let chart = Chart { x: &x, y: &y, x_label, y_label, y_tick };
        let (inside, position) = chart.draw(&area)?;
        for (colour, &index) in worst.iter().enumerate() {
            let point = |(share, drift): (f64, f64)| {
                position(self.time_at(share), drift.log10().max(-17.0))
            };
            draw::curve(
                &inside,
                &self.drifts[index]
                    .1
                    .samples()
                    .filter(|sample| sample.1.is_finite())
                    .map(point)
                    .collect::<Vec<_>>(),
                colour,
            )?;
        }
        Ok(())
    }

    fn time_axis(&self) -> Axis {
        // The margin keeps a tick that rounding has put just outside.
        Axis::new(bounds([0.0, self.reached].map(|share| self.time_at(share)).into_iter()), 1e-6)
    }
}

fn is_at_edge(area: &Area, height: f64) -> bool {
    height == 0.0 || height == f64::from(area.dim_in_pixel().1 - 1)
}

/// Writes a caption, and returns the area below it.
fn captioned<'a>(area: &Area<'a>, caption: &str) -> Drawn<Area<'a>> {
    let width = f64::from(area.dim_in_pixel().0);
    let caption = draw::fitted(caption, width - 100.0, FONT);
    let centre = (width / 2.0 + 120.0).min(width - draw::width(&caption, FONT) / 2.0);
    draw::text(area, &caption, (centre, 55.0), HPos::Center, FONT)?;
    Ok(area.split_vertically(CAPTION).1)
}

/// Plain text with raised whole powers, primes and minus signs.
fn typeset(text: &str) -> String {
    let mut pieces = text.split('^');
    let mut typeset = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.strip_prefix('-').unwrap_or(piece);
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        if rest.len() == digits.len() || rest.starts_with('.') {
            typeset += &format!("^{piece}");
        } else {
            typeset += &(superscript(&piece[..piece.len() - rest.len()]) + rest);
        }
    }
    typeset.replace("''", "″").replace('\'', "′").replace('-', "−")
}

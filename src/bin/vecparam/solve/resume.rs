//! The last whole row of an earlier output, for `--resume`.

use std::collections::BTreeMap;
use std::path::Path;

use vecparam::Complex;
use vecparam::symbolic::{Problem, Solver, Value};

use super::files;
use crate::{Failure, report};

pub struct Row<'a> {
    path: &'a Path,
    is_dense: bool,
    /// Each column's name and text.
    fields: Vec<(String, String)>,
    /// Its line, unless the middle of the file was left out.
    line: Option<usize>,
}

/// The entries of one array, by their indices. Each is its real part, and perhaps its imaginary one.
type Entries = BTreeMap<Vec<usize>, [Option<f64>; 2]>;

/// A column's array, its indices, and whether it is an imaginary part.
fn entry(column: &str, is_dense: bool) -> Option<(&str, Vec<usize>, bool)> {
    let is_imaginary = column.ends_with("_im");
    let mut array = column.strip_suffix("_re").or(column.strip_suffix("_im")).unwrap_or(column);
    let mut indices = Vec::new();
    while let Some((rest, Ok(index))) = array.rsplit_once('_').map(|(a, b)| (a, b.parse())) {
        array = rest;
        indices.insert(0, index);
    }
    let is_of_unknown = match is_dense {
        true => indices.len() == 2,
        false => matches!(array.rsplit_once('_')?.1, "r" | "rt" | "rho"),
    };
    is_of_unknown.then_some((array, indices, is_imaginary))
}

fn split(line: &str, separator: char) -> impl Iterator<Item = &str> {
    line.split(separator).map(|field| field.trim().trim_matches(['"', '\u{feff}']).trim())
}

impl<'a> Row<'a> {
    /// A run that is killed can stop in the middle of a number, so a whole row has its line end.
    pub fn read(path: &'a Path, is_dense: bool) -> Result<Self, Failure> {
        let (text, is_whole) = files::read_ends(path)?;
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let refusal = |cause: &str| Failure::Refusal(format!("{}: {cause}", path.display()));
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        let as_header = |(place, line): (usize, &&str)| {
            let is_entry = |name: &str| !name.contains(' ') && entry(name, is_dense).is_some();
            let fits = |&separator: &char| split(line, separator).skip(1).any(is_entry);
            Some((place, [',', ';', '\t'].into_iter().find(fits)?))
        };
        // Appended runs each have a header.
        let Some((first, separator)) = lines.iter().enumerate().find_map(as_header) else {
            let column = if is_dense { "U_0_0" } else { "U_r_0_0_0" };
            return Err(refusal(&format!(
                "this is no output of `vecparam solve` in this form: it has no column such as {column}"
            )));
        };
        let names: Vec<_> = split(lines[first], separator).collect();
        let is_row =
            |line: &str| line.split(separator).count() == names.len() && line.ends_with('\n');
        let has_numbers =
            |line: &str| split(line, separator).any(|x| x.replace(',', ".").parse::<f64>().is_ok());
        let Some(last) =
            (first + 1..lines.len()).rfind(|&i| is_row(lines[i]) && has_numbers(lines[i]))
        else {
            return Err(refusal("there is no whole row, with every column and its line end"));
        };
        if lines[last + 1..].iter().any(|line| has_numbers(line)) {
            let skipped = "the last row lacks a column or its line end, so the run starts from the last whole one";
            report("note", &format!("{}: {skipped}", path.display()));
        }
        let header =
            lines[..last].iter().enumerate().rev().find_map(as_header).map_or(first, |x| x.0);
        // Where the columns are not parted by commas, a spreadsheet may write decimal ones.
        let values = split(lines[last], separator).map(|text| text.replace(',', "."));
        let fields = split(lines[header], separator).map(String::from).zip(values).collect();
        Ok(Self { path, is_dense, fields, line: is_whole.then_some(last + 1) })
    }

    fn refusal(&self, cause: impl std::fmt::Display) -> Failure {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        Failure::Refusal(format!("{}{line}: {cause}", self.path.display()))
    }

    fn number(&self, (name, text): &(String, String)) -> Result<f64, Failure> {
        let number = text.replace('−', "-").parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| {
            self.refusal(format!("`{name}` is `{text}`, and must be a finite number"))
        })
    }

    /// Gives the problem every array of the row that takes a value.
    pub fn give(&self, problem: &mut Problem) -> Result<(), Failure> {
        let mut arrays = BTreeMap::<&str, Option<Entries>>::new();
        for field in &self.fields {
            let Some((array, indices, is_imaginary)) = entry(&field.0, self.is_dense) else {
                continue;
            };
            let entries = arrays
                .entry(array)
                .or_insert_with(|| problem.resolve(array).ok().map(|_| Entries::new()));
            if let Some(entries) = entries {
                let part = &mut entries.entry(indices).or_default()[usize::from(is_imaginary)];
                if part.replace(self.number(field)?).is_some() {
                    return Err(
                        self.refusal(format!("there are two columns `{}`: keep one", field.0))
                    );
                }
            }
        }
        for (array, entries) in
            arrays.iter().filter_map(|(array, entries)| Some((array, entries.as_ref()?)))
        {
            let entries: Vec<_> = entries.iter().collect();
            let is_complex = entries.iter().any(|(_, parts)| parts[1].is_some());
            let value = nest(&entries, 0, is_complex)
                .ok_or_else(|| self.refusal(format!("some columns of `{array}` are missing")))?;
            problem.set(array, value).map_err(|error| self.refusal(error))?;
        }
        Ok(())
    }

    /// The row's time, once it is known to have just the solver's unknowns.
    pub fn time(&self, problem: &Problem, solver: &Solver) -> Result<f64, Failure> {
        let mut given: Vec<_> = self
            .fields
            .iter()
            .filter_map(|field| Some(entry(&field.0, self.is_dense)?.0))
            .collect();
        given.dedup();
        let own = || {
            solver
                .arrays()
                .iter()
                .filter(|array| array.derivative.is_some())
                .map(|array| &*array.name)
        };
        let same = "resume with the same equations, form and shape";
        if let Some(extra) = given.iter().find(|array| !own().any(|own| own == **array)) {
            return Err(self.refusal(format!("`{extra}` is no unknown of these equations: {same}")));
        } else if let Some(lacking) =
            own().find(|own| !given.contains(own) && problem.resolve(own).is_ok())
        {
            return Err(self.refusal(format!("there are no columns for `{lacking}`: {same}")));
        }
        let time = solver.columns().next().unwrap_or_default();
        let field = self.fields.iter().find(|field| field.0 == time);
        self.number(
            field
                .ok_or_else(|| self.refusal(format!("there is no column `{time}` for the time")))?,
        )
    }
}

/// Sorted entries as nested lists, from this axis on. There are none if an index is left out.
fn nest(
    entries: &[(&Vec<usize>, &[Option<f64>; 2])],
    axis: usize,
    is_complex: bool,
) -> Option<Value> {
    if let [(indices, &[real, imaginary])] = *entries
        && indices.len() == axis
    {
        return Some(if is_complex {
            Complex::new(real?, imaginary?).into()
        } else {
            real?.into()
        });
    }
    let items = entries.chunk_by(|a, b| a.0.get(axis) == b.0.get(axis)).zip(0..);
    let item = |(entries, index): (&[(&Vec<usize>, _)], usize)| {
        (axis < 4 && entries[0].0.get(axis) == Some(&index))
            .then(|| nest(entries, axis + 1, is_complex))?
    };
    items.map(item).collect::<Option<_>>().map(Value::List)
}

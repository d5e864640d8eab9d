//! Equations as papers print them: each is read as its author meant, or refused with a way on.

mod field;
mod kinds;
mod latex;
mod limits;
mod misreadings;
mod printing;
mod read_back;

use vecparam::symbolic::{Error, Form, Options, Reduction, VectorForm};

/// The options for a form and the command's flags, as in `p2 --sites 3`.
pub fn options(flags: &str) -> Options {
    let words: Vec<_> = flags.split(' ').collect();
    let value = |flag| words.iter().position(|word| *word == flag).map(|i| words[i + 1]);
    let list = |flag| value(flag).into_iter().flat_map(|list| list.split(','));
    let sizes: Vec<usize> = list("--shape").map(|size| size.parse().unwrap()).collect();
    let reduce = value("--reduce").map(|name| match name {
        "symmetric" => Reduction::Symmetric,
        _ => Reduction::Antisymmetric,
    });
    let form = match words[0] {
        "p1" => Form::P1 { shape: sizes.try_into().ok(), reduce, general: false },
        "p2" => Form::P2 { shape: sizes.try_into().ok(), reduce },
        _ => Form::Pauli,
    };
    let mut options = Options::new(form).matrices(list("--matrices")).unwrap();
    options = options.scalars(list("--scalars")).unwrap();
    if let Some(time) = value("--time") {
        options = options.time(time).unwrap();
    }
    match value("--sites") {
        Some(count) => options.sites(count.parse().unwrap()).unwrap(),
        None => options,
    }
}

fn try_read(flags: &str, text: &str) -> Result<VectorForm, Error> {
    VectorForm::derive_with(text, &options(flags))
}

#[track_caller]
fn read(flags: &str, text: &str) -> VectorForm {
    try_read(flags, text).unwrap_or_else(|error| panic!("{flags}: {error}"))
}

/// The matrix equations, the names or the vector equations, with `; ` between their lines.
fn paragraph(derived: &VectorForm, index: usize) -> String {
    let text = derived.to_string();
    text.splitn(3, "\n\n").nth(index).unwrap().trim_end().replace('\n', "; ")
}

/// Checks that each spelling is read as `meant`, with no note.
#[track_caller]
fn reads(flags: &str, meant: &str, spellings: &[&str]) {
    for spelling in spellings {
        let derived = read(flags, spelling);
        assert_eq!(paragraph(&derived, 0), meant, "{spelling}");
        assert_eq!(derived.notes().next(), None, "{spelling}");
    }
}

/// A `‸` in each text stands before the character that the caret must be under.
#[track_caller]
fn refused(flags: &str, way_on: &str, marked: &[&str]) {
    for marked in marked {
        let error = match try_read(flags, &marked.replace('‸', "")) {
            Ok(derived) => panic!("{marked} was read as {}", paragraph(&derived, 0)),
            Err(error) => error,
        };
        assert!(error.to_string().lines().next().unwrap().contains(way_on), "{error}");
        assert_eq!(error.offset(), marked.find('‸'), "{error}");
    }
}

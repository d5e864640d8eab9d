//! The `symbolic` module and the `vecparam` command. `tests/python` checks the printed Python and
//! LaTeX.

mod advice;
mod any_text;
mod exact;
mod integrals;
mod interpreter;
mod manual;
mod paper;
mod process;
mod reading;
mod refusals;
mod solve;
mod spellings;

use vecparam::symbolic::{Form, Reduction, VectorForm};

const P1: Form = Form::P1 { shape: None, reduce: None, general: false };
const P2: Form = Form::P2 { shape: None, reduce: None };
const SYMMETRIC: Form = Form::P2 { shape: None, reduce: Some(Reduction::Symmetric) };

#[track_caller]
fn derive(equation: &str, form: Form) -> VectorForm {
    VectorForm::derive(equation, form).unwrap_or_else(|error| panic!("{form:?}: {error}"))
}

/// The printed lines that follow the names.
#[track_caller]
fn equations(equation: &str, form: Form) -> Vec<String> {
    let text = derive(equation, form).to_string();
    text.splitn(3, "\n\n").nth(2).unwrap().lines().map(String::from).collect()
}

/// Each `console` block of a page, as its command on one line and the output shown under it.
fn transcripts(page: &str) -> Vec<(String, String)> {
    let page = page.replace("\r\n", "\n");
    let transcript = |rest: &str| {
        let block = rest.split_once("```").unwrap().0;
        let end =
            block.match_indices('\n').find(|(at, _)| !block[..*at].ends_with('\\')).unwrap().0;
        (block[..end].replace("\\\n", ""), block[end + 1..].to_owned())
    };
    page.split("```console\n$ ").skip(1).map(transcript).collect()
}

//! Where the layout goes: plain lines, or an `align*` block that fits the page.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::char::is_combining_mark;

use super::glyphs::Glyphs;

/// What separates some glyphs from those before them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Join {
    /// Nothing, and no line may break here.
    Tight,
    /// A product with no space.
    Close,
    /// A product with a space.
    Factor,
    /// A space before `/`.
    Divide,
    /// A space before a term inside round brackets.
    Inner,
    /// A space, and the best place to break a line.
    Term,
}

pub(super) trait Page {
    /// The lines that come before everything else. LaTeX has them as comments.
    fn heading(&mut self, lines: Vec<Glyphs>);
    /// Starts a line with `head`, and `=` if it is an `equation`.
    fn line(&mut self, head: Glyphs, equation: bool);
    fn put(&mut self, join: Join, glyphs: Glyphs);
    /// Leaves room before the next line.
    fn gap(&mut self);
}

#[derive(Default)]
pub(super) struct Text(String);

impl Text {
    pub fn finish(self) -> String {
        [self.0.trim_end_matches('\n'), "\n"].concat()
    }
}

impl Page for Text {
    fn heading(&mut self, lines: Vec<Glyphs>) {
        self.0 = Glyphs::joined(lines, "\n").text + "\n";
    }

    fn line(&mut self, head: Glyphs, equation: bool) {
        let start = if self.0.is_empty() { "" } else { "\n" };
        self.0.extend([start, &head.text, if equation { " =" } else { "" }]);
    }

    fn put(&mut self, join: Join, glyphs: Glyphs) {
        let space = if matches!(join, Join::Tight | Join::Close) { "" } else { " " };
        self.0.extend([space, &glyphs.text]);
    }

    fn gap(&mut self) {
        self.0.push('\n');
    }
}

#[derive(Default)]
pub(super) struct Latex {
    comments: String,
    out: String,
    /// The term that has yet to be placed.
    term: Vec<(Join, Glyphs)>,
    /// The width of the line so far, to the right of the alignment.
    width: usize,
    gap: bool,
    /// Whether the last thing placed was a Σ, which brings its own space.
    after_sum: bool,
}

/// About as many characters as fit beside the left sides in the `article` class.
const LINE: usize = 58;

fn is_sum(glyphs: &Glyphs) -> bool {
    glyphs.latex.starts_with(r"\sum")
}

/// KaTeX gives up after 1,000 expansions, and each of these takes up to four. A long block has the
/// primitives that look the same.
const MACROS: [(&str, &str); 5] = [
    (r"\,", r"\mkern3mu "),
    (r"\;", r"\mkern5mu "),
    (r"\quad", r"\mkern18mu "),
    (r"\qquad", r"\mkern36mu "),
    (r"\operatorname", r"\mathrm"),
];

fn width(run: &[(Join, Glyphs)]) -> usize {
    let shown = |g: &Glyphs| match g.text.strip_prefix("Σ_") {
        Some(indices) if indices.ends_with('}') => {
            2 * g.latex.matches(r"\sum").count() + indices.chars().count() / 2
        }
        _ => g.text.chars().filter(|&c| !is_combining_mark(c) && c != '_').count(),
    };
    run.iter().map(|(join, g)| shown(g) + usize::from(*join != Join::Tight)).sum()
}

impl Latex {
    pub fn finish(mut self) -> String {
        self.place_term();
        if MACROS.iter().map(|(name, _)| self.out.matches(name).count()).sum::<usize>() > 200 {
            self.out = MACROS.iter().fold(self.out, |out, (name, same)| out.replace(name, same));
        }
        ["\\begin{align*}\n", &self.comments, &self.out, "\n\\end{align*}\n"].concat()
    }

    fn end_line(&mut self) {
        self.out += match (self.out.is_empty(), core::mem::take(&mut self.gap)) {
            (true, _) => "",
            (false, false) => " \\\\\n",
            (false, true) => " \\\\[1ex]\n",
        };
        self.width = 0;
    }

    /// Breaks the line if it has no room for `width` more, and says whether it did.
    fn make_room(&mut self, width: usize, indent: &str) -> bool {
        let full = self.width > 0 && self.width + width > LINE;
        if full {
            self.end_line();
            self.out += indent;
        }
        full
    }

    fn place_term(&mut self) {
        let term = core::mem::take(&mut self.term);
        self.make_room(width(&term), r"  &\quad {}");
        for part in term.chunk_by(|_, (join, _)| *join != Join::Inner) {
            self.make_room(width(part), r"  &\qquad {}");
            self.place_factors(part);
        }
    }

    fn place_factors(&mut self, factors: &[(Join, Glyphs)]) {
        for run in factors.chunk_by(|_, (join, _)| *join == Join::Tight) {
            let join = run[0].0;
            let indent = if join == Join::Divide { r"  &\qquad" } else { r"  &\qquad \times" };
            if self.make_room(width(run), indent) {
                self.width = 4;
            } else if join == Join::Factor
                && !self.after_sum
                && !is_sum(&run[0].1)
                && !run[0].1.latex.starts_with(r"\cdot")
            {
                self.out += r" \,";
            }
            self.width += width(run);
            self.after_sum = run.last().is_some_and(|(_, glyphs)| is_sum(glyphs));
            run.iter().for_each(|(_, glyphs)| self.out.extend([" ", glyphs.latex.trim_end()]));
        }
    }
}

impl Page for Latex {
    fn heading(&mut self, lines: Vec<Glyphs>) {
        for line in lines {
            self.comments.extend([
                "%",
                if line.latex.is_empty() { "" } else { " " },
                &line.latex,
                "\n",
            ]);
        }
    }

    fn line(&mut self, head: Glyphs, equation: bool) {
        self.place_term();
        self.end_line();
        self.out.extend([head.latex.as_str(), if equation { " &=" } else { r" &\ " }]);
    }

    fn put(&mut self, join: Join, glyphs: Glyphs) {
        if join == Join::Term {
            self.place_term();
        }
        let space = if glyphs.text.ends_with([',', ':']) { r"\;" } else { "" };
        self.term.push((join, glyphs + Glyphs { text: String::new(), latex: space.into() }));
    }

    fn gap(&mut self) {
        self.place_term();
        self.gap = true;
    }
}

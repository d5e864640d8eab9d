//! Decides which names are matrices and which are scalars.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::lexer::{Doubt, looks_like_a_word};
use super::syntax::{Meaning, Name, Shape, Tree};
use super::token::{Font, Glyph};
use crate::symbolic::Options;
use crate::symbolic::error::{Result, refuse, refuse_unplaced};
use crate::symbolic::names::{Id, Kind, Names};

/// The names that have an equation: those that are differentiated, or alone on a left side.
///
/// A name that is declared a scalar may be differentiated beside another.
pub(super) fn with_equations(trees: &[Tree], options: &Options) -> BTreeSet<String> {
    let declared = |name: &Name| {
        let text = name.text();
        options.declared.get(&text).or(options.declared.get(family(&text))).copied()
    };
    fn differentiated(tree: &Tree) -> impl Iterator<Item = &Tree> {
        tree.walk()
            .filter(|tree| tree.derivative().is_some())
            .map(|tree| tree.children[0].ungrouped())
    }
    let mut all = BTreeSet::new();
    for tree in trees {
        let names = || differentiated(tree).filter_map(Tree::base);
        let has_matrix = !matches!(tree.shape, Shape::Equation)
            || names().any(|name| declared(name) != Some(false));
        all.extend(
            names().filter(|name| !has_matrix || declared(name) != Some(false)).map(Name::text),
        );
        let (Shape::Equation, [left, ..]) = (&tree.shape, &tree.children[..]) else { continue };
        let factors = left.unsigned().factors().iter();
        if let [only] =
            factors.filter(|factor| factor.names().next().is_some()).collect::<Vec<_>>()[..]
        {
            all.extend(only.name().map(Name::text));
        }
        // The one matrix in `(mU)'`.
        let is_matrix = |name: &&Name| {
            declared(name).unwrap_or(name.glyph.letter.is_uppercase() || name.glyph.is_bold())
        };
        let inside =
            differentiated(left).flat_map(Tree::names).map(|(name, _)| name).filter(is_matrix);
        let inside: BTreeSet<_> = inside.map(Name::text).filter(|text| text != "I").collect();
        if inside.len() == 1 && differentiated(left).all(|operand| operand.base().is_none()) {
            all.extend(inside);
        }
    }
    all
}

/// The letter of a name, without its number or label.
fn family(text: &str) -> &str {
    &text[..text.chars().next().map_or(0, char::len_utf8)]
}

pub(super) struct Kinds<'a> {
    options: &'a Options,
    time: String,
    with_equations: BTreeSet<String>,
    /// How each name was first drawn.
    glyphs: BTreeMap<String, Glyph>,
}

impl<'a> Kinds<'a> {
    /// Refuses two names that differ only in how they are drawn.
    pub fn new(trees: &[Tree], time: char, options: &'a Options) -> Result<Self> {
        let mut glyphs = BTreeMap::new();
        for (name, at) in trees.iter().flat_map(Tree::names) {
            let (glyph, text) = (name.glyph, name.text());
            let first = *glyphs.entry(text.clone()).or_insert(glyph);
            let is_constant = (text == "I" || text == "i" && first.is_bold() == glyph.is_bold())
                && !options.declared.contains_key(&text);
            if first.variant != glyph.variant {
                return refuse(at, format!("both forms of {text} are one name: keep to one"));
            } else if first.fonts != glyph.fonts && !is_constant {
                let cause = format!(
                    "`{text}` appears in two fonts or with two accents, which would be one name: \
                     write it the same way everywhere, or give one of them another letter"
                );
                return refuse(at, cause);
            } else if glyphs.len() > 60_000 {
                return refuse(at, "there are more than 60,000 names: use fewer sites");
            }
        }
        Ok(Self {
            options,
            time: time.into(),
            with_equations: with_equations(trees, options),
            glyphs,
        })
    }

    /// Whether the user has declared a name a matrix or a scalar. `a` stands for `a1` and `a2`
    /// too, if there is no `a` itself.
    pub fn declared(&self, text: &str) -> Option<bool> {
        let letter = family(text);
        let for_family =
            || self.options.declared.get(letter).filter(|_| !self.glyphs.contains_key(letter));
        self.options.declared.get(text).or_else(for_family).copied()
    }

    /// Refuses a declared name that is not in the equations, which is likely to be mistyped.
    pub fn check_declared(&self) -> Result<()> {
        let used: BTreeSet<_> =
            self.glyphs.keys().flat_map(|text| [text.as_str(), family(text)]).collect();
        match self.options.declared.iter().find(|(text, _)| !used.contains(text.as_str())) {
            Some((text, &matrix)) => {
                let flag = if matrix { "--matrices" } else { "--scalars" };
                refuse_unplaced(format!("`{flag}` names `{text}`, which is not in the equations"))
            }
            None => Ok(()),
        }
    }

    /// The matrices that should turn out to have equations.
    pub fn unknowns(&self, names: &Names) -> BTreeSet<Id> {
        self.with_equations.iter().filter_map(|text| names.find(text)).collect()
    }

    /// Gives each name its meaning. A new matrix is a coefficient until it is found to be more.
    pub fn decide(&self, tree: &mut Tree, names: &mut Names) -> Result<()> {
        tree.visit(&mut |tree| {
            match &mut tree.shape {
                Shape::Name(name) => name.meaning = self.meaning(name, tree.at, names)?,
                Shape::Entry(text) => _ = names.intern(text, Kind::Entry),
                _ => {}
            }
            Ok(())
        })
    }

    /// The meaning of `i` or `I`, where the user has not taken the name for something else.
    fn constant(&self, name: &Name, at: usize) -> Result<Option<Meaning>> {
        let (glyph, text) = (name.glyph, name.text());
        let (meaning, what) = match &*text {
            "I" => (Meaning::Identity, "the identity"),
            "i" => (Meaning::Imaginary, "√−1"),
            _ if glyph.letter == 'i' => return refuse(at, "`i` is √−1, and takes no subscript"),
            _ => return Ok(None),
        };
        let is_drawn_as_usual = match meaning {
            Meaning::Identity => !glyph.fonts.has(Font::Tilde) && !glyph.fonts.has(Font::Check),
            // A bold i is √−1 to some authors, but beside a bold j it is a quaternion.
            _ if self.glyphs.get("j").is_some_and(|j| j.is_bold()) => glyph.is('i'),
            _ => glyph.fonts.within(&[Font::Upright, Font::Bold]),
        };
        if name.of_time {
            refuse(at, self.looks_like_a_function(&text))
        } else if self.with_equations.contains(&text) || !is_drawn_as_usual {
            let way_on = format!("if this is a matrix of yours, give `--matrices {text}`");
            refuse(at, format!("`{text}` is {what}: {way_on}"))
        } else {
            Ok(Some(meaning))
        }
    }

    fn looks_like_a_function(&self, text: &str) -> String {
        format!(
            "`{text}({})` looks like a function: name it by another letter, or put `*` if it is a \
             product",
            self.time
        )
    }

    fn meaning(&self, name: &Name, at: usize, names: &mut Names) -> Result<Meaning> {
        let (glyph, text) = (name.glyph, name.text());
        let (declared, has_equation) = (self.declared(&text), self.with_equations.contains(&text));
        let (known, is_time) = (names.find(&text), text == self.time);
        if is_time && name.of_time {
            return refuse(at, self.looks_like_a_function(&text));
        } else if is_time && (has_equation || glyph.is_bold() || declared == Some(true)) {
            let way_on = "if it is a matrix, give another letter to `--time`";
            return refuse(at, format!("`{text}` is the time: {way_on}"));
        } else if declared == Some(false) && has_equation {
            let way_on = "leave it out of `--scalars`";
            return refuse(at, format!("`{text}` has an equation or a derivative, so {way_on}"));
        } else if declared.is_none()
            && known.is_none()
            && let Some(constant) = self.constant(name, at)?
        {
            return Ok(constant);
        }

        let is_plainly_matrix = declared.unwrap_or(has_equation || glyph.letter.is_uppercase());
        let kind = match is_plainly_matrix || declared.is_none() && glyph.is_bold() {
            _ if is_time => Kind::Time,
            true => Kind::Coefficient,
            false => Kind::Scalar,
        };
        let id = names.intern(&text, kind);
        if known.is_none() {
            names[id].var_shape = glyph.var_shape;
            names[id].needs_bold = kind == Kind::Coefficient && !is_plainly_matrix;
        } else if text == "π" && names[id].var_shape != glyph.var_shape {
            let cause = "ϖ and π are one name, and only π has a usual value: give ϖ another letter";
            return refuse(at, cause);
        }
        names[id].of_time |= name.of_time;
        Ok(if names.is_matrix(id) { Meaning::Matrix(id) } else { Meaning::Scalar(id) })
    }
}

/// Judges the runs of letters that the lexer could not.
pub(super) fn check_doubts(
    doubts: &[(Doubt, usize)],
    names: &Names,
    notes: &mut Vec<String>,
) -> Result<()> {
    let letters = |matrices: bool| -> BTreeSet<char> {
        let ids = names
            .ids()
            .filter(|&id| names.is_matrix(id) == matrices && names[id].kind != Kind::Entry);
        ids.filter_map(|id| names[id].text.chars().next()).collect()
    };
    let (matrices, scalars) = (letters(true), letters(false));
    for (doubt, at) in doubts {
        match doubt {
            Doubt::Word(word) => {
                let small = word.chars().filter(char::is_ascii_lowercase);
                if small.filter(|c| !matrices.contains(c)).count() > 2 {
                    return refuse(*at, looks_like_a_word(word));
                }
            }
            Doubt::Script(sign, digits) => {
                let (first, rest) = digits.split_at(1);
                let note = format!(
                    "`{sign}{digits}` is read as `{sign}{{{digits}}}`, though TeX would set it as \
                     `{sign}{{{first}}} {rest}`: put braces to confirm"
                );
                if notes.len() < 8 && !notes.contains(&note) {
                    notes.push(note);
                }
            }
            Doubt::Label(first, run) => {
                if names.ids().any(|id| names[id].text.ends_with(&format!("_{first}"))) {
                    let cause = format!(
                        "where does this subscript end? Put braces around it: `_{{{run}}}` or \
                         `_{{{first}}}`"
                    );
                    return refuse(*at, cause);
                }
            }
            Doubt::Spelled(letter, name) => {
                let clashes =
                    |c| matrices.contains(&c) || matrices.contains(letter) && scalars.contains(&c);
                if name.chars().any(clashes) {
                    let (first, second) = name.split_at(1);
                    let cause = format!(
                        "is this {letter} or a product? Write `\\{name}` or `{first} {second}`"
                    );
                    return refuse(*at, cause);
                }
            }
        }
    }
    Ok(())
}

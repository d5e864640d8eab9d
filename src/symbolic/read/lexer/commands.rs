//! What each LaTeX command means. Most are layout, and give no token.

use alloc::format;

use super::arguments::{braced, command_name};
use super::words::{is_function, no_function, operator, spelled_letter};
use super::{Lexer, split_run};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Flip;
use crate::symbolic::polynomial::NO_CONJUGATE;
use crate::symbolic::read::token::{Break, Font, Gap, Kind, listed};

enum Meaning {
    Token(Kind),
    Nothing,
    Space,
    /// The same as this character.
    Character(char),
    /// It sizes the bracket that follows, and a `.` there is no bracket at all.
    Size,
    /// A star, an option and an argument are dropped with it, and perhaps it leaves a break.
    Drop(Option<Break>),
    /// It may have a strength from 0 to 4 as an option.
    Penalty,
    /// Its argument may be a word, such as `tr` or `and`.
    Text,
    Row,
    /// The number of an equation follows.
    Number,
    /// It starts or ends mathematics.
    Dollar,
    Fraction,
    Differential,
    /// A derivative that is written with this letter.
    Derivative(char),
    Environment,
    Refused(&'static str),
}

use Meaning::{Character, Drop, Nothing, Refused, Token};

const NO_VECTOR: &str = "the unknowns here are matrices, not vectors: leave out `\\vec`";
const NO_OPERATOR: &str = "this is a partial differential equation, and only ordinary ones are \
    supported: keep to derivatives by one variable";

/// Each meaning, after the names of its commands.
const COMMANDS: &[(&str, Meaning)] = &[
    (", ; : > ! thinspace medspace thickspace enspace enskip space", Meaning::Space),
    ("nonumber notag displaystyle textstyle scriptstyle limits nolimits", Nothing),
    ("allowbreak nobreak noindent protect relax strut mathstrut boxed mathop ensuremath", Nothing),
    ("left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr", Meaning::Size),
    ("label tag vspace mspace phantom hphantom vphantom color textcolor", Drop(None)),
    ("displaybreak allowdisplaybreaks linebreak nolinebreak", Meaning::Penalty),
    ("hspace", Drop(Some(Break::Quad))),
    ("quad qquad hfill", Token(Kind::Break(Break::Quad))),
    ("eqno leqno", Meaning::Number),
    ("\\ cr newline", Meaning::Row),
    ("[ ]", Token(Kind::Break(Break::Stop))),
    ("( )", Meaning::Dollar),
    ("begin end", Meaning::Environment),
    ("mathrm operatorname text textrm textnormal textup mbox hbox rm", Meaning::Text),
    ("mathbf boldsymbol bm pmb textbf mathbfit", Token(Kind::Font(Font::Bold))),
    ("underline", Token(Kind::Font(Font::Underline))),
    ("mathit textit mathnormal", Token(Kind::Font(Font::Italic))),
    ("mathsf textsf", Token(Kind::Font(Font::Sans))),
    ("mathcal mathscr", Token(Kind::Font(Font::Script))),
    ("mathbb mathbbm mathds Bbb", Token(Kind::Font(Font::Blackboard))),
    ("mathfrak", Token(Kind::Font(Font::Fraktur))),
    ("hat widehat", Token(Kind::Font(Font::Hat))),
    ("tilde widetilde", Token(Kind::Font(Font::Tilde))),
    ("check", Token(Kind::Font(Font::Check))),
    ("bf", Token(Kind::Switch(Font::Bold))),
    ("it", Token(Kind::Switch(Font::Italic))),
    ("sf", Token(Kind::Switch(Font::Sans))),
    ("cal", Token(Kind::Switch(Font::Script))),
    ("{ lbrace", Character('{')),
    ("} rbrace", Character('}')),
    ("lbrack", Character('[')),
    ("rbrack", Character(']')),
    ("cdot", Character('·')),
    ("times", Character('×')),
    ("ast star", Character('∗')),
    ("prime", Character('′')),
    ("partial", Character('∂')),
    ("ne neq", Character('≠')),
    ("lt", Character('<')),
    ("gt", Character('>')),
    ("in", Character('∈')),
    ("dots ldots cdots dotsc", Character('…')),
    ("ell", Character('ℓ')),
    ("imath", Character('i')),
    ("dd differentialD differential", Meaning::Differential),
    ("dv derivative odv", Meaning::Derivative('d')),
    ("pdv partialderivative", Meaning::Derivative('∂')),
    ("frac tfrac dfrac cfrac", Meaning::Fraction),
    ("over", Token(Kind::Over)),
    ("sqrt", Token(Kind::Root)),
    ("sum", Token(Kind::Series)),
    ("dot Dot", Token(Kind::DotsBefore(1))),
    ("ddot Ddot", Token(Kind::DotsBefore(2))),
    ("dddot", Token(Kind::DotsBefore(3))),
    ("ddddot", Token(Kind::DotsBefore(4))),
    ("top intercal", Token(Kind::Flip(Flip::Transpose))),
    ("dagger dag", Token(Kind::Flip(Flip::Adjoint))),
    ("openone", Token(Kind::Identity)),
    ("bar overline", Refused(NO_CONJUGATE)),
    ("vec", Refused(NO_VECTOR)),
    ("nabla Box", Refused(NO_OPERATOR)),
    ("pm mp", Refused("this stands for two equations: choose `+` or `-`")),
];

const UNITS: &str = "pt pc in bp cm mm dd cc sp em ex mu px fil fill filll";

fn meaning(name: &str) -> Option<&'static Meaning> {
    COMMANDS.iter().find(|(names, _)| listed(names, name)).map(|(_, meaning)| meaning)
}

/// Whether a command can be part of an equation.
pub(super) fn is_known(name: &str) -> bool {
    meaning(name).is_some() || is_function(name) || matches!(spelled_letter(name), Some((_, "")))
}

/// Whether a command sets its argument in upright letters.
pub(super) fn is_text(name: &str) -> bool {
    matches!(meaning(name), Some(Meaning::Text))
}

/// Whether this is a length, perhaps with stretch and shrink: `2pt`, `-.5\jot`, `1ex plus 2pt`.
pub(super) fn is_length(text: &str) -> bool {
    let is_simple = |text: &str| {
        let text = text.trim_matches(|c: char| c.is_whitespace() || "+-{}".contains(c));
        let (number, unit) = split_run(text, |c| c.is_ascii_digit() || ".,".contains(c));
        let unit = unit.trim_start().trim_start_matches("true").trim_start();
        match unit.strip_prefix('\\').map(command_name) {
            // No command that means something in an equation is a register.
            Some((name, rest)) => rest.is_empty() && !is_known(name),
            None => !number.is_empty() && listed(UNITS, &unit.to_ascii_lowercase()),
        }
    };
    text.split("plus").flat_map(|text| text.split("minus")).all(is_simple)
}

impl<'a> Lexer<'a> {
    /// What follows a backslash.
    pub(super) fn command(&mut self) -> Result<()> {
        let (name, rest) = command_name(self.rest);
        self.rest = rest;
        let meaning = match meaning(name) {
            Some(meaning) => meaning,
            None if !name.is_empty() && name.trim().is_empty() => &Meaning::Space,
            None => return self.named_symbol(name),
        };
        match meaning {
            Token(kind) => self.push(kind.clone()),
            Nothing => {}
            Meaning::Space => self.gap = self.gap.plus(Gap { width: 1, shown: name != "!" }),
            Character(c) => return self.symbol(*c),
            Meaning::Size => self.rest = rest.trim_start().strip_prefix('.').unwrap_or(rest),
            Drop(leaves) => {
                self.skip_star();
                self.option(|_| true);
                self.raw_argument()?;
                leaves.iter().for_each(|&strength| self.push(Kind::Break(strength)));
            }
            Meaning::Penalty => _ = self.option(|strength| listed("0 1 2 3 4", strength)),
            Meaning::Text => return self.text(name),
            Meaning::Row => {
                self.push(Kind::Break(Break::Row));
                self.skip_star();
                self.option(is_length);
            }
            Meaning::Number => {
                let bracketed = || rest.trim_start().strip_prefix('(')?.split_once(')');
                self.rest = braced(rest).or_else(bracketed).map_or(rest, |(_, after)| after);
                self.push(Kind::Break(Break::Quad));
            }
            Meaning::Dollar => self.dollar(),
            Meaning::Fraction => {
                self.option(|position| listed("l c r", position));
                self.push(Kind::Fraction);
            }
            Meaning::Differential => {
                self.symbol('d')?;
                let order = self.order();
                self.raise(order);
            }
            Meaning::Derivative(d) => return self.derivative(*d),
            Meaning::Environment => return self.environment(name == "begin"),
            Refused(cause) => return refuse(self.at, *cause),
        }
        Ok(())
    }

    /// A command that names a letter or a function.
    fn named_symbol(&mut self, name: &str) -> Result<()> {
        let kind = match (spelled_letter(name), operator(name)) {
            (Some((glyph, "")), _) => Kind::Letter(glyph),
            (_, Some(kind)) => kind,
            _ if name == "det" && self.observed.is_some() => Kind::Determinant,
            _ if is_function(name) => return refuse(self.at, no_function(name)),
            _ => {
                let name = name.replace(char::is_control, "\u{fffd}");
                let cause = format!("`\\{name}` has no meaning here: write out what it stands for");
                return refuse(self.at, cause);
            }
        };
        self.push(kind);
        Ok(())
    }

    /// `\dv[n]{U}{t}` or `\dv[n]{t}`, as the fraction that it prints.
    fn derivative(&mut self, d: char) -> Result<()> {
        self.skip_star();
        let order = self.order();
        let first = self.raw_argument()?;
        let second = braced(self.rest).map(|_| self.raw_argument()).transpose()?;
        let signs = |lexer: &mut Self, signs: &str| signs.chars().try_for_each(|c| lexer.symbol(c));
        self.push(Kind::Fraction);
        signs(self, &format!("{{{d}"))?;
        self.raise(order);
        if second.is_some() {
            signs(self, "{")?;
            self.read(first)?;
            signs(self, "}")?;
        }
        signs(self, &format!("}}{{{d}"))?;
        self.read(second.unwrap_or(first))?;
        self.raise(order);
        signs(self, "}")
    }

    /// The order of a differential, as in `\dd[2]{U}`.
    fn order(&mut self) -> Option<&'a str> {
        self.option(|order| order.parse::<u8>().is_ok())
    }

    fn raise(&mut self, power: Option<&str>) {
        if let Some(power) = power {
            self.push(Kind::Sign('^'));
            self.push(Kind::Number(power.into()));
        }
    }

    /// Upright letters. Several of them are a word, which must not pass for a product.
    fn text(&mut self, command: &str) -> Result<()> {
        if command == "operatorname" {
            self.skip_star();
        } else if command == "hbox" && braced(self.rest).is_none() {
            return refuse(self.at, "this command needs an argument in braces");
        }
        let (inside, rest) = match braced(self.rest) {
            Some(split) if command != "rm" => split,
            _ if command != "rm" => ("-", self.rest),
            _ => split_run(self.rest.trim_start(), |c| c.is_ascii_alphabetic()),
        };
        let word = inside.trim_matches([' ', '~']).trim_end_matches("\\,");
        let letters = word.bytes().filter(u8::is_ascii_alphabetic).count();
        let is_word = letters > 1
            && word.contains(|c: char| c.is_ascii_lowercase())
            && !word.contains(['\\', '^', '_'])
            && !(word.len() == 2 && word.starts_with('d'));
        let determinant = (word == "det" && self.observed.is_some()).then_some(Kind::Determinant);
        if self.in_subscript && command != "rm" && letters == word.len() {
            // A label, whose letters are all that there is to it.
            self.rest = rest;
            self.read(word)?;
        } else if self.in_subscript && command == "rm" {
            self.push(Kind::Switch(Font::Upright));
        } else if let Some(kind) = operator(word).or(determinant) {
            self.rest = rest;
            self.push(kind);
        } else if listed("and where with for , . ;", word.trim_start_matches(", ")) {
            self.rest = rest;
            self.push(Kind::Break(Break::Stop));
        } else if is_word && (command == "operatorname" || is_function(word)) {
            return refuse(self.at, no_function(&word.replace(|c: char| !c.is_alphabetic(), " ")));
        } else if is_word {
            let cause = "words are not read: write each equation out, and name each matrix or \
                scalar by a letter and perhaps a number";
            return refuse(self.at, cause);
        } else if command == "rm" {
            self.push(Kind::Switch(Font::Upright));
        } else {
            self.push(Kind::Font(Font::Upright));
        }
        Ok(())
    }
}

//! What each LaTeX command means. Most are layout, and give no token.

use alloc::format;

use super::lexer::{Lexer, split_run};
use super::token::{Break, Font, Gap, Kind};
use super::words::{is_function, no_function, operator, spelled_letter};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Flip;
use crate::symbolic::polynomial::NO_CONJUGATE;

enum Meaning {
    Token(Kind),
    Nothing,
    Space,
    /// The same as this character.
    Character(char),
    /// It sizes the bracket that follows, and a `.` there is no bracket at all.
    Size,
    /// Its argument is dropped with it, and perhaps it leaves a break.
    Drop(Option<Break>),
    /// Its argument may be a word, such as `tr` or `and`.
    Text,
    Row,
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
    ("label tag vspace phantom hphantom vphantom", Drop(None)),
    ("hspace", Drop(Some(Break::Quad))),
    ("quad qquad hfill eqno leqno", Token(Kind::Break(Break::Quad))),
    ("\\ cr newline", Meaning::Row),
    ("[ ] ( )", Token(Kind::Break(Break::Stop))),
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
    ("dd", Character('d')),
    ("frac tfrac dfrac cfrac", Token(Kind::Fraction)),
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

/// Environments that stand alone, that can be part of an equation, and that are tables.
const DISPLAYS: &str = "equation align alignat flalign eqnarray gather multline displaymath math \
    subequations dmath";
const PARTS: &str = "aligned alignedat gathered split multlined";
const TABLES: &str = "array cases dcases rcases";

pub(super) fn listed(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|other| other == word)
}

impl<'a> Lexer<'a> {
    /// What follows a backslash.
    pub(super) fn command(&mut self) -> Result<()> {
        let (mut name, mut rest) = split_run(self.rest, |c| c.is_ascii_alphabetic());
        if name.is_empty() {
            (name, rest) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
        }
        self.rest = rest;
        let meaning = match COMMANDS.iter().find(|(names, _)| listed(names, name)) {
            Some((_, meaning)) => meaning,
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
                self.eat("*");
                self.raw_argument()?;
                leaves.iter().for_each(|&strength| self.push(Kind::Break(strength)));
            }
            Meaning::Text => return self.text(name),
            Meaning::Row => {
                self.push(Kind::Break(Break::Row));
                self.skip_option(is_length);
            }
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

    /// Takes the text between the next pair of braces.
    fn raw_argument(&mut self) -> Result<&'a str> {
        let Some((inside, rest)) = braced(self.rest) else {
            return refuse(self.at, "this command needs an argument in braces");
        };
        self.rest = rest;
        Ok(inside)
    }

    /// Skips an argument in square brackets, if it is of the expected kind.
    fn skip_option(&mut self, expected: impl Fn(&str) -> bool) {
        let option = self.rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        if let Some((_, rest)) = option.filter(|(inside, _)| expected(inside.trim())) {
            self.rest = rest;
        }
    }

    fn environment(&mut self, begins: bool) -> Result<()> {
        let name = self.raw_argument()?.trim_end_matches('*');
        if listed(DISPLAYS, name) {
            self.push(Kind::Break(Break::Stop));
        } else if listed(TABLES, name) {
            self.push(if begins { Kind::Table } else { Kind::Break(Break::Stop) });
        } else if listed(PARTS, name) {
            self.push(Kind::Break(Break::Row));
        } else {
            let cause = "this environment is not supported: name each matrix by a letter, and use \
                `equation`, `align`, `aligned`, `eqnarray`, `cases` or `array`";
            return refuse(self.at, cause);
        }
        if begins {
            self.skip_option(|position| listed("t b c", position));
            if listed("array alignat alignedat", name) {
                self.raw_argument()?;
            }
        }
        Ok(())
    }

    /// Upright letters. Several of them are a word, which must not pass for a product.
    fn text(&mut self, command: &str) -> Result<()> {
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
        if let Some(kind) = operator(word) {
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

/// The text between the braces that `text` starts with, and the text after them.
fn braced(text: &str) -> Option<(&str, &str)> {
    let (inside, mut depth) = (text.trim_start().strip_prefix('{')?, 1);
    let end = inside.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}

fn is_length(text: &str) -> bool {
    let (number, unit) = split_run(text, |c| c.is_ascii_digit() || matches!(c, '.' | '-' | ' '));
    !number.is_empty() && listed("pt mm cm em ex in \\jot \\baselineskip", unit)
}

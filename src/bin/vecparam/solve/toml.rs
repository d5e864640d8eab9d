//! The syntax of values: TOML with no tables, in which names and expressions need no quotes.
//!
//! ```text
//! file  = { [ name "=" value ] [ comment ] line-end }
//! value = string | "[" [ value { "," value } [ "," ] ] "]" | any other text
//! ```

use std::io::{self, Write};
use std::iter::Peekable;

use toml_parser::decoder::ScalarKind;
use toml_parser::lexer::{Lexer, TokenKind};
use toml_parser::{ParseError, Raw, Source, Span};
use vecparam::symbolic::Value;

/// No array has more axes.
const DEEPEST: usize = 4;

pub struct Assignment {
    pub line: usize,
    pub name: String,
    pub value: Value,
}

/// The assignments in a text, or else a line and what is wrong there.
pub fn parse(text: &str) -> Result<Vec<Assignment>, (usize, String)> {
    let text = plain(text);
    let source = Source::new(&text);
    let mut parser = Parser { source, tokens: source.lex().peekable(), line: 1 };
    let mut assignments = Vec::new();
    while parser.skip_lines() != TokenKind::Eof {
        assignments.push(parser.assignment().map_err(|cause| (parser.line, cause))?);
    }
    Ok(assignments)
}

/// Undoes what editors and word processors do to line ends, spaces, quotes and minus signs.
fn plain(text: &str) -> String {
    let plain = |c: char| match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{feff}' | '\u{200b}' | '\u{1a}' => None,
        '“' | '”' | '„' => Some('"'),
        '‘' | '’' => Some('\''),
        '−' | '–' => Some('-'),
        _ if c.is_whitespace() && c != '\n' => Some(' '),
        _ => Some(c),
    };
    text.split("\r\n").flat_map(|line| line.chars().chain(['\n'])).filter_map(plain).collect()
}

struct Parser<'a> {
    source: Source<'a>,
    tokens: Peekable<Lexer<'a>>,
    line: usize,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> TokenKind {
        self.tokens.peek().map_or(TokenKind::Eof, |token| token.kind())
    }

    /// Passes white space and any comment, and says what follows.
    fn skip_spaces(&mut self) -> TokenKind {
        while matches!(self.peek(), TokenKind::Whitespace | TokenKind::Comment) {
            self.tokens.next();
        }
        self.peek()
    }

    fn skip_lines(&mut self) -> TokenKind {
        while self.skip_spaces() == TokenKind::Newline {
            self.tokens.next();
            self.line += 1;
        }
        self.peek()
    }

    /// The text up to the end of the line, a comment, or one of `ends`.
    fn bare(&mut self, ends: &[TokenKind]) -> Result<&'a str, String> {
        let goes_on = |kind| {
            !matches!(kind, TokenKind::Newline | TokenKind::Comment | TokenKind::Eof)
                && !ends.contains(&kind)
        };
        let mut span = None;
        while let Some(token) = self.tokens.next_if(|token| goes_on(token.kind())) {
            span = Some(span.unwrap_or(token.span()).append(token.span()));
        }
        let text =
            span.map_or("", |span: Span| self.source.input()[span.start()..span.end()].trim());
        readable(text).map(|()| text)
    }

    /// The text between quotes, if a string comes next.
    fn string(&mut self) -> Result<Option<String>, String> {
        let Some(token) = self.tokens.next_if(|token| token.kind().encoding().is_some()) else {
            return Ok(None);
        };
        let raw = self.source.get(token).expect("the token is from this source");
        let (mut text, mut error) = (String::new(), None::<ParseError>);
        _ = raw.decode_scalar(&mut text, &mut error);
        if error.is_some() {
            return Err("this string lacks its closing quote, or has a stray backslash: put LaTeX in single quotes".into());
        }
        self.line += raw.as_str().matches('\n').count();
        readable(&text).map(|()| Some(text))
    }

    fn assignment(&mut self) -> Result<Assignment, String> {
        if self.peek() == TokenKind::LeftSquareBracket {
            return Err("expected `NAME = VALUE`: there are no [tables], and a list must start on the line of its name".into());
        }
        let line = self.line;
        let name = match self.string()? {
            Some(name) => name,
            None => self.bare(&[TokenKind::Equals])?.into(),
        };
        if self.skip_spaces() != TokenKind::Equals || name.is_empty() {
            let shown: String = name.chars().take(40).collect();
            return Err(format!(
                "expected `NAME = VALUE`, and found `{shown}`. A comment starts with #"
            ));
        }
        self.tokens.next();
        let value = self.value(0).map_err(|cause| format!("`{name}`: {cause}"))?;
        match self.skip_spaces() {
            TokenKind::Newline | TokenKind::Eof => Ok(Assignment { line, name, value }),
            _ => Err(format!(
                "`{name}`: there is more after the value: give each value a line, and put brackets around all of a list"
            )),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value, String> {
        if self.skip_spaces() == TokenKind::LeftSquareBracket {
            return self.list(depth + 1);
        }
        if let Some(text) = self.string()? {
            return expression(text);
        }
        let in_list =
            [TokenKind::Comma, TokenKind::LeftSquareBracket, TokenKind::RightSquareBracket];
        let text = self.bare(if depth > 0 { &in_list } else { &[] })?;
        if let Some(number) = number(text) {
            return Ok(Value::Real(number));
        }
        // In `[1 -2]` the author meant two entries.
        let starts_entry = |word: &str| {
            word.trim_start_matches(['+', '-'])
                .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        };
        let mut pairs = text.split_whitespace().zip(text.split_whitespace().skip(1));
        if depth > 0
            && (text.contains(';')
                || pairs.any(|(a, b)| !a.ends_with(['+', '-', '*', '/']) && starts_entry(b)))
        {
            return Err(
                "separate the entries with commas, and give each row its own brackets".into()
            );
        }
        expression(text.into())
    }

    fn list(&mut self, depth: usize) -> Result<Value, String> {
        if depth > DEEPEST {
            return Err(format!("no value has more than {DEEPEST} levels of brackets"));
        }
        self.tokens.next();
        let (opened, mut items) = (self.line, Vec::new());
        while !matches!(self.skip_lines(), TokenKind::RightSquareBracket | TokenKind::Eof) {
            items.push(self.value(depth)?);
            match self.skip_lines() {
                TokenKind::Comma => _ = self.tokens.next(),
                TokenKind::RightSquareBracket | TokenKind::Eof => {}
                _ => {
                    return Err(format!(
                        "expected a comma, or the `]` of the list from line {opened}"
                    ));
                }
            }
        }
        if self.tokens.next_if(|token| token.kind() == TokenKind::RightSquareBracket).is_none() {
            self.line = opened;
            return Err("this list has no closing `]`".into());
        }
        items.shrink_to_fit();
        Ok(Value::List(items))
    }
}

fn readable(text: &str) -> Result<(), String> {
    if text.contains(char::REPLACEMENT_CHARACTER) {
        return Err("this is not UTF-8: save the file as UTF-8".into());
    }
    Ok(())
}

/// Text for the equation's reader, but for what that would take in a way that was not meant.
fn expression(text: String) -> Result<Value, String> {
    let is_date =
        text.split('-').map(str::len).eq([4, 2, 2]) && !text.contains(char::is_alphabetic);
    if text.is_empty() {
        Err("a value is missing".into())
    } else if is_date || ["true", "false"].contains(&&*text) {
        Err(format!("`{text}` is not a number"))
    } else {
        Ok(Value::Text(text))
    }
}

/// A real number as Rust or TOML writes it.
fn number(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| {
        let (mut digits, mut error) = (String::new(), None::<ParseError>);
        let raw = Raw::new_unchecked(text, None, Span::new_unchecked(0, text.len()));
        let is_plain =
            text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-._".contains(&byte));
        match is_plain.then(|| raw.decode_scalar(&mut digits, &mut error))? {
            _ if error.is_some() => None,
            ScalarKind::Float => digits.parse().ok(),
            ScalarKind::Integer(radix) => {
                i64::from_str_radix(&digits, radix.value()).ok().map(|n| n as f64)
            }
            _ => None,
        }
    })
}

/// Writes one assignment as strict TOML, with the shortest digits that read back exactly.
pub fn write(out: &mut dyn Write, name: &str, value: &Value) -> io::Result<()> {
    let quote = if name.is_ascii() { "" } else { "\"" };
    write!(out, "{quote}{name}{quote} = ")?;
    match value {
        Value::List(items) if matches!(items[..], [Value::List(_), _, ..]) => {
            writeln!(out, "[")?;
            for item in items {
                write!(out, "    ")?;
                write_value(out, item)?;
                writeln!(out, ",")?;
            }
            write!(out, "]")?;
        }
        _ => write_value(out, value)?,
    }
    writeln!(out)
}

fn write_value(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    match value {
        Value::Real(number) => write!(out, "{number:?}"),
        Value::Complex(number) => write!(out, "\"{:?}{:+?}i\"", number.re, number.im),
        Value::Text(text) => {
            let escape = |c: char| match c {
                '"' | '\\' => format!("\\{c}"),
                _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
                _ => c.into(),
            };
            write!(out, "\"{}\"", text.chars().map(escape).collect::<String>())
        }
        Value::List(items) => {
            write!(out, "[")?;
            for (index, item) in items.iter().enumerate() {
                write!(out, "{}", if index == 0 { "" } else { ", " })?;
                write_value(out, item)?;
            }
            write!(out, "]")
        }
    }
}

//! The syntax of values: TOML with no tables, in which names and expressions need no quotes.
//!
//! ```text
//! file  = { [ name "=" value ] [ comment ] line-end }
//! value = string | list | function "(" list [ "," options ] ")" | any other text
//! list  = "[" [ value { "," value } [ "," ] ] "]", or the same in braces
//! ```
//!
//! The functions and the braces are there for arrays as NumPy and Mathematica print them.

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
    let mut parser = Parser { source, tokens: source.lex().peekable(), line: 1, is_printed: false };
    let mut assignments = Vec::new();
    while parser.skip_lines() != TokenKind::Eof {
        assignments.push(parser.assignment().map_err(|cause| (parser.line, cause))?);
    }
    Ok(assignments)
}

/// Undoes what editors and word processors do to line ends, spaces, quotes and minus signs.
fn plain(text: &str) -> String {
    let mut in_comment = false;
    let plain = |c: char| {
        in_comment = (in_comment || c == '#') && !matches!(c, '\r' | '\n');
        match c {
            '\r' => Some('\n'),
            '\u{85}' | '\u{2028}' | '\u{2029}' if !in_comment => Some('\n'),
            '\u{feff}' | '\u{200b}' | '\u{1a}' => None,
            '“' | '”' | '„' => Some('"'),
            '‘' | '’' => Some('\''),
            '−' | '–' => Some('-'),
            _ if c.is_whitespace() && c != '\n' => Some(' '),
            _ => Some(c),
        }
    };
    text.split("\r\n").flat_map(|line| line.chars().chain(['\n'])).filter_map(plain).collect()
}

struct Parser<'a> {
    source: Source<'a>,
    tokens: Peekable<Lexer<'a>>,
    line: usize,
    /// Whether NumPy may have printed this list, which pads a complex number with spaces.
    is_printed: bool,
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

    /// The text that has not been read yet.
    fn rest(&mut self) -> &'a str {
        self.tokens.peek().map_or("", |token| &self.source.input()[token.span().start()..])
    }

    /// The text up to the end of the line, a comment, or one of `ends` outside braces.
    fn bare(&mut self, ends: &[TokenKind]) -> Result<&'a str, String> {
        let mut depth = 0;
        let mut goes_on = |kind| {
            let is_end = depth == 0 && ends.contains(&kind);
            depth += i32::from(kind == TokenKind::LeftCurlyBracket)
                - i32::from(kind == TokenKind::RightCurlyBracket);
            !matches!(kind, TokenKind::Newline | TokenKind::Comment | TokenKind::Eof) && !is_end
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
        let is_command = |rest: &str| {
            rest.starts_with(['b', 'e', 'f', 'n', 'r', 't'])
                && rest[1..].starts_with(char::is_alphabetic)
        };
        if raw.as_str().starts_with('"')
            && raw.as_str().replace("\\\\", "").split('\\').skip(1).any(is_command)
        {
            return Err("between double quotes a backslash starts an escape such as \\t: put LaTeX in single quotes".into());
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
        self.skip_spaces();
        if self.rest().starts_with('[') || is_braced_list(self.rest(), depth > 0) {
            return self.list(depth + 1);
        } else if depth == 0 && is_array_call(self.rest()) {
            return self.array_call();
        }
        if let Some(text) = self.string()? {
            return expression(text);
        }
        let in_list = [
            TokenKind::Comma,
            TokenKind::LeftSquareBracket,
            TokenKind::RightSquareBracket,
            TokenKind::RightCurlyBracket,
        ];
        let text = without_numpy_type(self.bare(if depth > 0 { &in_list } else { &[] })?);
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
            && !(self.is_printed && text.ends_with('j') && text.matches('j').count() == 1)
            && (text.contains(';')
                || pairs.any(|(a, b)| !a.ends_with(['+', '-', '*', '/']) && starts_entry(b)))
        {
            return Err(
                "separate the entries with commas, and give each row its own brackets".into()
            );
        }
        expression(text.into())
    }

    /// As in `array([1., 2.], dtype=float32)`.
    fn array_call(&mut self) -> Result<Value, String> {
        while !matches!(self.skip_lines(), TokenKind::LeftSquareBracket | TokenKind::Eof) {
            self.tokens.next();
        }
        self.is_printed = true;
        let list = self.list(1)?;
        self.is_printed = false;
        if self.skip_lines() == TokenKind::Comma {
            self.tokens.next();
            self.skip_lines();
        }
        let options = self.bare(&[])?.strip_suffix(')');
        let is_harmless = |options: &str| {
            options.is_empty() || options.starts_with("dtype=") && !options.contains(')')
        };
        options
            .filter(|options| is_harmless(options))
            .map(|_| list)
            .ok_or("expected the `)` of this array, and no more".into())
    }

    fn list(&mut self, depth: usize) -> Result<Value, String> {
        if depth > DEEPEST {
            return Err(format!("no value has more than {DEEPEST} levels of brackets"));
        }
        let (close, sign) = match self.tokens.next().map(|token| token.kind()) {
            Some(TokenKind::LeftCurlyBracket) => (TokenKind::RightCurlyBracket, '}'),
            _ => (TokenKind::RightSquareBracket, ']'),
        };
        let (opened, mut items) = (self.line, Vec::new());
        while ![close, TokenKind::Eof].contains(&self.skip_lines()) {
            items.push(self.value(depth)?);
            match self.skip_lines() {
                TokenKind::Comma => _ = self.tokens.next(),
                kind if kind == close || kind == TokenKind::Eof => {}
                _ => {
                    return Err(format!(
                        "expected a comma, or the `{sign}` of the list from line {opened}"
                    ));
                }
            }
        }
        if self.tokens.next_if(|token| token.kind() == close).is_none() {
            self.line = opened;
            return Err(format!("this list has no closing `{sign}`"));
        }
        items.shrink_to_fit();
        Ok(Value::List(items))
    }
}

/// Whether the braces that a text starts with are a list, and not a group of LaTeX: whether they
/// hold a comma, or are a whole item of a list in braces.
fn is_braced_list(text: &str, is_item: bool) -> bool {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0 || c == ','
    });
    let is_whole = |rest: &str| is_item && rest.trim_start().starts_with([',', '}']);
    text.starts_with('{')
        && end.is_some_and(|end| text[end..].starts_with(',') || is_whole(&text[end + 1..]))
}

/// Whether a text starts as NumPy, SymPy or PyTorch print an array.
fn is_array_call(text: &str) -> bool {
    let text =
        ["np.", "numpy."].iter().find_map(|module| text.strip_prefix(module)).unwrap_or(text);
    let inside =
        ["array(", "matrix(", "Matrix(", "tensor("].iter().find_map(|call| text.strip_prefix(call));
    inside.is_some_and(|inside| inside.trim_start().starts_with('['))
}

/// The number in `np.float64(1.5)`, as NumPy prints one.
fn without_numpy_type(text: &str) -> &str {
    let call = text.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    let is_type =
        |name: &str| ["float", "complex", "int"].contains(&name.trim_end_matches(char::is_numeric));
    call.filter(|(name, inside)| is_type(name) && !inside.contains(')')).map_or(text, |call| call.1)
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

//! Names, numbers and marks, without the comments of any of the languages.

use crate::error::{Error, Result};
use crate::input::cells::{locate, offset};
use crate::input::text::quoted;

const MAX_TOKENS: usize = 1 << 20;
const MARKS: [&str; 16] = [
    "<=", ":=", "^=", "|=", "&=", "+=", "==", "!=", "=>", "~^", "^~", "<<", ">>", "&&", "||", "::",
];

/// Writes what typesetting made of indices and of XOR as a program has it.
pub(super) fn plain(text: &str) -> String {
    let plain = |c: char| match c {
        '₀'..='₉' => char::from(b'0' + (u32::from(c) - u32::from('₀')) as u8),
        '⊕' | '⨁' | '⊻' => '^',
        '¬' => '!',
        _ => c,
    };
    let text: String =
        text.replace("\\oplus", "^").replace("(+)", "^").chars().map(plain).collect();
    let mut pieces = text.split("_{");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| text + "_" + &piece.replacen('}', "", 1))
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || "_$`".contains(c)) && !token.contains('"')
}

fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && !"_$`".contains(c)).unwrap_or(text.len())
}

/// The length of what is passed over at the start of a text: a comment, an attribute or a delay.
fn comment_length(text: &str, starts_line: bool) -> Option<usize> {
    let up_to = |end: &str| text[1..].find(end).map_or(text.len(), |at| 1 + at + end.len());
    let line = || text.find('\n').unwrap_or(text.len());
    match text.as_bytes() {
        [b'/', b'*', ..] => Some(up_to("*/")),
        [b'(', b'*', next, ..] if *next != b')' => Some(up_to("*)")),
        [b'/', b'/', ..] | [b'-', b'-', ..] | [b'`', b'`', b'`', ..] => Some(line()),
        [b'%', ..] if starts_line => Some(line()),
        [b'#', b'0'..=b'9', ..] if !starts_line => Some(1 + word_length(&text[1..])),
        [b'#', ..] => {
            let is_choice =
                ["if", "ifdef", "elif", "else"].contains(&&text[1..][..word_length(&text[1..])]);
            (!is_choice && !text[1..].trim_start_matches(' ').starts_with('(')).then(line)
        }
        _ => None,
    }
}

fn token_length(text: &str) -> usize {
    let string = |at: usize| {
        let end =
            text[at + 1..].find(['"', '\n']).filter(|end| text[at + 1 + end..].starts_with('"'));
        end.map_or(at.max(1), |end| at + end + 2)
    };
    let word = word_length(text);
    match (text.as_bytes(), text.as_bytes().get(word)) {
        ([b'"', ..], _) => string(0),
        ([b'x' | b'X', b'"', ..], _) => string(1),
        ([b'\'', b'0' | b'1', b'\'', ..], _) => 3,
        ([b'0'..=b'9' | b'\'', ..], Some(b'\'')) => word + 1 + word_length(&text[word + 1..]),
        ([b'#', ..], _) => 1 + word_length(&text[1..]),
        _ if word > 0 => word,
        _ if MARKS.iter().any(|mark| text.starts_with(mark)) => 2,
        _ => text.chars().next().map_or(0, char::len_utf8),
    }
}

/// A place among the tokens of a page.
pub(super) struct Tokens<'a> {
    pub page: &'a str,
    /// Each is a slice of the page, and says whether it is the first of its line.
    all: Vec<(&'a str, bool)>,
    pub at: usize,
    /// Names then know no case, and `&` joins.
    pub is_vhdl: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(page: &'a str) -> Result<Self> {
        let (mut all, mut rest, mut starts_line) = (Vec::new(), page, true);
        while let Some(start) = rest.find(|c: char| !c.is_whitespace()) {
            starts_line |= rest[..start].contains('\n');
            let comment = comment_length(&rest[start..], starts_line);
            let length = comment.unwrap_or_else(|| token_length(&rest[start..]));
            if comment.is_none() {
                all.push((&rest[start..start + length], std::mem::take(&mut starts_line)));
            }
            refuse_if!(all.len() > MAX_TOKENS, "the text is past the limit of {MAX_TOKENS} words")
                .hint("write the equations with masks")?;
            rest = &rest[start + length..];
        }
        let mut tokens = Self { page, all, at: 0, is_vhdl: false };
        tokens.is_vhdl = !tokens.has(&["^", "assign", "module"])
            && tokens.has(&["<=", ":=", "downto", "entity"]);
        Ok(tokens)
    }

    pub fn has(&self, words: &[&str]) -> bool {
        self.all.iter().any(|(token, _)| words.iter().any(|word| token.eq_ignore_ascii_case(word)))
    }

    /// The token so many places on, or back; empty outside the page.
    pub fn peek(&self, ahead: isize) -> &'a str {
        let token = self.at.checked_add_signed(ahead).and_then(|at| self.all.get(at));
        token.map_or(&self.page[self.page.len()..], |(token, _)| token)
    }

    pub fn is(&self, ahead: isize, words: &[&str]) -> bool {
        words.iter().any(|word| self.peek(ahead).eq_ignore_ascii_case(word))
    }

    pub fn starts_line(&self, ahead: usize) -> bool {
        self.all.get(self.at + ahead).is_none_or(|&(_, is_first)| is_first)
    }

    /// Whether no space stands before the next token.
    pub fn touches(&self) -> bool {
        offset(self.page, self.peek(-1)) + self.peek(-1).len() == offset(self.page, self.peek(0))
    }

    pub fn take(&mut self) -> &'a str {
        self.at += 1;
        self.peek(-1)
    }

    pub fn accept(&mut self, words: &[&str]) -> bool {
        self.is(0, words) && !self.take().is_empty()
    }

    pub fn expect(&mut self, words: &[&str]) -> Result<()> {
        if self.accept(words) { Ok(()) } else { Err(self.unexpected()) }
    }

    /// The tokens from a bracket so many places on to its partner; 0 where none opens.
    pub fn bracketed(&self, ahead: isize) -> isize {
        let mut depth = 0;
        let closes = |at: &isize| {
            depth += i32::from(self.is(ahead + at, &["(", "["]))
                - i32::from(self.is(ahead + at, &[")", "]"]));
            depth == 0
        };
        let opens = self.is(ahead, &["(", "["]);
        (0..if opens { 64 } else { 0 }).find(closes).map_or(0, |last| last + 1)
    }

    pub fn unexpected(&self) -> Error {
        match self.peek(0) {
            "" => self.refuse(self.peek(-1), "ends the text inside an equation"),
            token => self.refuse(token, "is not understood here"),
        }
    }

    /// An error of which a token is the subject.
    pub fn refuse(&self, token: &str, cause: &str) -> Error {
        let hint = "keep only equations such as p[0] = d[0] ^ d[2] or p[1] = ~^(d & 8'h5B), and \
                    begin other lines with #";
        locate(self.page, token, input_error!("{} {cause}", quoted(token)).hint(hint))
    }
}

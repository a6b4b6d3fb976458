//! The tokens of the infix and the prefix syntax.

use std::ops::Range;

use super::tree::{Binary, MOST_NESTING, Steps, Unary};
use crate::base::error::{Error, Location, Result};
use crate::format::text::source::printable;

/// How many characters of a long line an error shows before the place; it shows twice as many from there on.
const CONTEXT: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Constant(bool),
    /// A name without quotes. Where it stands, a parser may take it for an operator.
    Word,
    Quoted(String),
    Unary(Unary),
    Binary(Binary),
    Open,
    Close,
    End,
}

/// Where one spelling begins with another, the longer stands first.
const BINARY_SYMBOLS: [(Binary, &[&str]); 5] = [
    (Binary::Iff, &["<->", "<-->", "<=>", "↔", "⇔"]),
    (Binary::Implies, &["->", "-->", "=>", "→", "⇒", "⟶", "⟹"]),
    (Binary::And, &["&&", "&", "/\\", "*", "∧", "∩"]),
    (Binary::Or, &["||", "|", "\\/", "+", "∨", "∪"]),
    (Binary::Xor, &["^", "⊕"]),
];
const UNARY_SYMBOLS: [(Unary, &[&str]); 4] = [
    (Unary::Not, &["!", "~", "¬"]),
    (Unary::Next(1), &["()", "○", "◯", "Ⓧ"]),
    (Unary::Eventually(Steps::ALL), &["<>", "◇", "⋄", "♢"]),
    (Unary::Always(Steps::ALL), &["[]", "□", "⬜", "◻"]),
];
const PSL_SYMBOLS: [&str; 12] =
    ["[]->", "[]=>", "<>->", "<>=>", "|->", "|=>", "[*", "[+", "[=", "[->", "{", "}"];

/// The operator that a word is in both syntaxes.
fn keyword(word: &str) -> Option<Token> {
    Some(match word {
        "U" => Token::Binary(Binary::Until),
        "W" => Token::Binary(Binary::WeakUntil),
        "R" | "V" => Token::Binary(Binary::Release),
        "M" => Token::Binary(Binary::StrongRelease),
        "xor" => Token::Binary(Binary::Xor),
        "0" | "1" => Token::Constant(word == "1"),
        _ if word.eq_ignore_ascii_case("true") => Token::Constant(true),
        _ if word.eq_ignore_ascii_case("false") => Token::Constant(false),
        _ => return None,
    })
}

fn continues_word(character: char) -> bool {
    // Spot's sign for the strong next counts as a letter in Unicode.
    character.is_alphanumeric() && character != 'Ⓧ' || matches!(character, '_' | '.')
}

/// `GFa` is `G F a`, but `F1` is a name and `FALSE` a constant.
fn starts_with_operator(text: &str) -> bool {
    let is_false =
        |(head, rest): (&str, &str)| head.eq_ignore_ascii_case("false") && !rest.starts_with(continues_word);
    text.starts_with(['F', 'G', 'X'])
        && !text[1..].starts_with(|next: char| next.is_ascii_digit())
        && !text.split_at_checked("false".len()).is_some_and(is_false)
}

/// Whether a name is read as one [`Token::Word`].
pub(super) fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(continues_word)
        && !starts_with_operator(name)
        && keyword(name).is_none()
}

/// Holds the current token.
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub(super) token: Token,
    pub(super) span: Range<usize>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        if u32::try_from(text.len()).is_err() {
            return Err(Error::invalid("a formula is longer than 4 GiB"));
        }
        let mut lexer = Self { text, token: Token::End, span: 0..0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// The current token as it is written.
    pub(super) fn spelling(&self) -> &'a str {
        &self.text[self.span.clone()]
    }

    fn rest(&self) -> &'a str {
        &self.text[self.span.end..]
    }

    /// Adds `text` to the current token, if it comes next.
    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.span.end += if found { text.len() } else { 0 };
        found
    }

    fn eat_any(&mut self, spellings: &[&str]) -> bool {
        spellings.iter().any(|spelling| self.eat(spelling))
    }

    fn eat_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let eaten = &rest[..rest.find(|character| !test(character)).unwrap_or(rest.len())];
        self.span.end += eaten.len();
        eaten
    }

    pub(super) fn advance(&mut self) -> Result<()> {
        let end = self.span.end;
        self.eat_while(|character| character.is_whitespace() || character == '\u{feff}');
        self.span.start = self.span.end;
        self.token = match self.rest().chars().next() {
            None => {
                self.span = end..end;
                Token::End
            }
            Some('"') => self.quoted()?,
            Some(letter) if starts_with_operator(self.rest()) => self.temporal(letter)?,
            Some(first) if continues_word(first) => self.word()?,
            Some(first) => self.symbol(first)?,
        };
        Ok(())
    }

    /// Reads Spot's `=0` or `=1` if it follows the current token, and gives the value.
    pub(super) fn compared_value(&mut self) -> Option<bool> {
        let after = self.rest().trim_start().strip_prefix('=')?.trim_start();
        let rest = after.strip_prefix(['0', '1']).filter(|rest| !rest.starts_with(continues_word))?;
        self.span.end = self.text.len() - rest.len();
        Some(after.starts_with('1'))
    }

    fn word(&mut self) -> Result<Token> {
        let word = self.eat_while(continues_word);
        match keyword(word) {
            Some(token) => Ok(token),
            None if is_word(word) => Ok(Token::Word),
            None => {
                Err(self.error("a name must not start with a digit").with_help("put it in double quotes"))
            }
        }
    }

    fn quoted(&mut self) -> Result<Token> {
        let (mut name, mut characters) = (String::new(), self.rest().char_indices().skip(1).peekable());
        while let Some((offset, character)) = characters.next() {
            if character == '"' {
                self.span.end += offset + 1;
                return Ok(Token::Quoted(name));
            }
            let escaped = characters.next_if(|&(_, next)| character == '\\' && matches!(next, '"' | '\\'));
            name.push(escaped.map_or(character, |(_, next)| next));
        }
        self.span.end += 1;
        Err(self.error("this quote is never closed"))
    }

    /// `X`, `F` or `G`, with its steps in brackets if it has any.
    fn temporal(&mut self, letter: char) -> Result<Token> {
        self.span.end += 1;
        let bracketed = !self.rest().starts_with("[]") && self.eat("[");
        if letter == 'X' {
            // Over infinite words, the strong next `X[!]` is the same as the weak one.
            let steps = if bracketed { self.number().unwrap_or(1) } else { 1 };
            if bracketed {
                self.eat("!");
                self.close_bracket("`X[n]`")?;
            }
            return Ok(Token::Unary(Unary::Next(steps)));
        }
        let mut steps = Steps::ALL;
        if bracketed {
            let first = self.number();
            let last = if self.eat_any(&[":", "..", ","]) { self.number() } else { first };
            if last.is_none() {
                self.eat("$");
            }
            self.eat("!");
            self.close_bracket(&format!("`{letter}[n:m]` or `{letter}[n:]`"))?;
            steps = Steps { first: first.unwrap_or(0), last };
            if last.is_some_and(|last| last < steps.first) {
                return Err(self.error("this range ends before it begins"));
            }
        }
        Ok(Token::Unary(if letter == 'F' { Unary::Eventually(steps) } else { Unary::Always(steps) }))
    }

    /// A number too large to hold is too large for the limit on nesting as well.
    fn number(&mut self) -> Option<u32> {
        self.eat_while(|character| character == ' ');
        let digits = self.eat_while(|character| character.is_ascii_digit());
        self.eat_while(|character| character == ' ');
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    fn close_bracket(&mut self, form: &str) -> Result<()> {
        if self.eat("]") { Ok(()) } else { Err(self.error(format!("expected steps of the form {form}"))) }
    }

    fn symbol(&mut self, first: char) -> Result<Token> {
        if first != '(' && self.eat_any(&PSL_SYMBOLS) {
            let cause = format!("`{}` belongs to PSL, and only LTL is supported", self.spelling());
            return Err(self.error(cause));
        } else if !self.rest().starts_with("()") && self.eat("(") {
            return Ok(Token::Open);
        } else if self.eat(")") {
            return Ok(Token::Close);
        } else if let Some(&(operator, _)) = BINARY_SYMBOLS.iter().find(|(_, symbols)| self.eat_any(symbols))
        {
            return Ok(Token::Binary(operator));
        } else if let Some(&(operator, _)) = UNARY_SYMBOLS.iter().find(|(_, symbols)| self.eat_any(symbols)) {
            return Ok(Token::Unary(operator));
        }
        self.span.end += first.len_utf8();
        let error = self.error(format!("unexpected character `{}`", first.escape_debug()));
        Err(if "=<>[-".contains(first) {
            error.with_help("put an expression such as \"x > 2\" in double quotes to make it a proposition")
        } else {
            error
        })
    }

    /// Refuses the current token.
    pub(super) fn error(&self, cause: impl Into<String>) -> Error {
        self.error_at(self.span.clone(), cause)
    }

    pub(super) fn unexpected(&self, expected: &str) -> Error {
        let shown: String = self.spelling().chars().take(CONTEXT).collect();
        self.error(match self.token {
            Token::End => format!("expected {expected}, but the formula ends"),
            _ => format!("expected {expected}, found `{}`", printable(shown.as_bytes())),
        })
    }

    pub(super) fn too_deep(&self, span: Range<usize>) -> Error {
        self.error_at(span, format!("the formula is nested more than {MOST_NESTING} levels deep"))
    }

    /// The refusal of the word at `span`, if it is a past operator.
    pub(super) fn past_operator(&self, span: Range<usize>) -> Option<Error> {
        let word = &self.text[span.clone()];
        let name = match word {
            "Y" => "yesterday",
            "Z" => "weak yesterday",
            "O" => "once",
            "H" => "historically",
            "S" => "since",
            "T" => "triggered",
            _ => return None,
        };
        Some(self.error_at(
            span,
            format!("`{word}` ({name}) is a past operator, and only future LTL is supported"),
        ))
    }

    pub(super) fn error_at(&self, span: Range<usize>, cause: impl Into<String>) -> Error {
        let (before, after) = self.text.split_at(span.start);
        let line = 1 + before.matches('\n').count() as u64;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let from = before.char_indices().rev().nth(CONTEXT - 1).map_or(0, |(offset, _)| offset);
        let to = after.char_indices().nth(2 * CONTEXT).map_or(after.len(), |(offset, _)| offset);
        let (marked, after) = after[..to].split_at(span.len().min(to));
        let [head, marked, tail] = [&before[from..], marked, after].map(|part| printable(part.as_bytes()));
        Error::invalid(cause).at(Location {
            line,
            column: 1 + before.chars().count() as u64,
            span: head.len()..head.len() + marked.len(),
            excerpt: head + &marked + &tail,
        })
    }
}

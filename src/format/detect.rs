//! Tells the formats apart by how they start, and names what is none of them.

use super::text::encoding::decode;
use super::text::lexer::Tokens;
use super::text::source::is_line_end;
use super::warning::Warnings;
use super::{ba, dstar, hoa, lbtt, never};
use crate::automaton::Automaton;
use crate::base::error::{Error, Result};

/// How far to look for the ends of the first lines, in bytes.
const HORIZON: usize = 1 << 16;

pub(super) enum Input {
    Hoa,
    Never,
    Lbtt,
    Dstar,
    Ba,
}

impl Input {
    pub(super) fn read(self, tokens: &mut Tokens, warnings: &mut Warnings) -> Result<Automaton> {
        match self {
            Self::Hoa => hoa::read(tokens, warnings),
            Self::Never => never::read(tokens, warnings),
            Self::Lbtt => lbtt::read(tokens),
            Self::Dstar => dstar::read::read(tokens, warnings),
            Self::Ba => ba::read(tokens, warnings),
        }
    }
}

/// Looks at the input from the automaton's first byte on, and consumes nothing.
pub(super) fn detect(tokens: &mut Tokens) -> Result<Input> {
    if tokens.source.looks_at(b"HOA:")? || tokens.source.looks_at(b"--ABORT--")? {
        return Ok(Input::Hoa);
    }
    let first = span_while(tokens, 0, |byte| byte.is_ascii_alphanumeric())?;
    let gap = span_while(tokens, first, |byte| byte.is_ascii_whitespace())?;
    let second = span_while(tokens, gap, |byte| byte.is_ascii_alphanumeric() || byte == b'_')?;
    let (after, text) = (tokens.source.peek_at(second)?, tokens.source.buffered());
    let (first, second) = (&text[..first], &text[gap..second]);
    let is_number = |word: &[u8]| !word.is_empty() && word.iter().all(u8::is_ascii_digit);
    let suffix = second.iter().rev().take_while(|byte| b"st".contains(byte)).count();
    let counts = is_number(first)
        && is_number(&second[..second.len() - suffix])
        && after.is_none_or(|byte| byte.is_ascii_whitespace());
    let keyword = |keyword: &str| first.eq_ignore_ascii_case(keyword.as_bytes());
    // A wrong letter case is left to each reader to name.
    let is_dstar = keyword("DRA") || keyword("DSA");
    let by_keyword = match () {
        () if counts => return Ok(Input::Lbtt),
        () if keyword("never") && after == Some(b'{') => return Ok(Input::Never),
        () if is_dstar && second == b"v2" => return Ok(Input::Dstar),
        () if keyword("never") => Some(Input::Never),
        () if is_dstar => Some(Input::Dstar),
        () if keyword("HOA") => Some(Input::Hoa),
        () => None,
    };
    let line_end = span_while(tokens, 0, |byte| !is_line_end(byte))?;
    let next_line = span_while(tokens, line_end, |byte| byte.is_ascii_whitespace())?;
    let next_end = span_while(tokens, next_line, |byte| !is_line_end(byte))?;
    let text = tokens.source.buffered();
    let (line, next_line) = (decode(&text[..line_end]).into_owned(), decode(&text[next_line..next_end]));
    let is_graph = ["digraph", "strict digraph"].iter().any(|start| line.starts_with(start));
    if !is_graph && (ba::is_transition(&line) || ba::is_transition(&next_line)) {
        return Ok(Input::Ba);
    }
    match by_keyword {
        Some(input) => Ok(input),
        None => Err(foreign(tokens, &line, line_end, is_graph)),
    }
}

/// Where the run of bytes that pass `test` ends, counted like `from` from the current position.
fn span_while(tokens: &mut Tokens, mut from: usize, test: impl Fn(u8) -> bool) -> Result<usize> {
    while from < HORIZON && tokens.source.peek_at(from)?.is_some_and(&test) {
        from += 1;
    }
    Ok(from)
}

fn foreign(tokens: &mut Tokens, line: &str, length: usize, is_graph: bool) -> Error {
    let packed: [(&[u8], &str); 4] =
        [(b"PK\x03\x04", "zip"), (b"\xfd7zXZ", "xz"), (b"BZh", "bzip2"), (b"\x28\xb5\x2f\xfd", "zstd")];
    let packer = packed.iter().find(|(magic, _)| tokens.source.buffered().starts_with(magic));
    let (cause, mend) = if let Some((_, packer)) = packer {
        (format!("this is packed with {packer}"), "unpack it first; only gzip is read as it is")
    } else if line.chars().any(|character| character.is_ascii_control() && !"\t\x1b".contains(character)) {
        ("this is binary data, not text".into(), "save the automaton as plain text in UTF-8")
    } else if is_graph {
        (
            "this is a DOT graph, which is only a picture".into(),
            "have the tool that drew it write HOA instead",
        )
    } else if line.starts_with("<?xml") || line.starts_with("<svg") || line.starts_with("{\\rtf") {
        ("this is XML, SVG or rich text, not an automaton".into(), "save the automaton as plain text in HOA")
    } else if ["States:", "Start:", "AP:", "Acceptance:", "name:", "State:"]
        .iter()
        .any(|item| line.starts_with(item))
    {
        ("the automaton does not start with `HOA: v1`".into(), "put that line first")
    } else if looks_like_ltl(line) {
        (
            "this looks like an LTL formula, not an automaton".into(),
            "translate it first, for instance with `ltl2tgba -F FILE` or `spin -f FORMULA`",
        )
    } else {
        (
            "this line starts no automaton in HOA, never claim, LBTT, ltl2dstar or BA format".into(),
            "if a tool logged it, remove all lines above the header (`HOA: v1`) and after `--END--`",
        )
    };
    let start = tokens.source.span().start;
    Error::invalid(cause).at(tokens.source.locate(start..start + length as u64)).with_help(mend)
}

/// Whether a line has a temporal operator, and never two names in a row as prose has.
fn looks_like_ltl(line: &str) -> bool {
    let is_operator = |word: &str| word.chars().all(|letter| "FGXURWMV".contains(letter));
    let is_name = |word: &str| !is_operator(word) && word.chars().all(|letter| letter.is_alphanumeric());
    let words: Vec<&str> = line.split_whitespace().collect();
    let prose = words.windows(2).any(|pair| is_name(pair[0]) && is_name(pair[1]))
        && !line.starts_with(['&', '|', 'U']);
    // `GFa` is temporal, and `Finished` is not.
    let applied = |word: &str| {
        let operand = word.trim_start_matches(['F', 'G', 'X']);
        operand.len() < word.len() && (word.len() - operand.len() > 1 || operand.len() <= 2)
    };
    let mut names = line.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let temporal = names.any(|word| !word.is_empty() && (is_operator(word) || applied(word)));
    !prose && !line.contains([':', ',']) && (temporal || line.contains("[]") || line.contains("<>"))
}

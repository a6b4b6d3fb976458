//! Reads a stream of automata, telling their formats apart by content.

use std::io::Read;
use std::str::FromStr;
use std::{fmt, iter, mem};

use super::detect::{Input, detect};
use super::text::encoding::Decoded;
use super::text::gzip::Unpacked;
use super::text::lexer::{Dialect, Lexer, Token, Tokens};
use super::text::recovery::Skipped;
use super::warning::{Warning, Warnings};
use super::{ba, dstar, hoa, lbtt, never};
use crate::automaton::Automaton;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;

/// How far past a mistake to look for an `--ABORT--` that excuses it, in bytes.
const ABORT_DISTANCE: u64 = 1 << 20;

/// Reads automata in HOA, as never claims, and in the formats of LBTT, ltl2dstar and RABIT.
///
/// The format is told by content, and so are gzip and the encoding (UTF-8, UTF-16 or Latin-1). The
/// input needs no buffer. After a broken automaton has yielded its error, reading goes on with the next.
///
/// ```
/// let text = r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {0} --END--"#;
/// for automaton in omegadet::Reader::new(text.as_bytes()) {
///     assert_eq!(automaton?.propositions(), ["a"]);
/// }
/// # Ok::<(), omegadet::Error>(())
/// ```
pub struct Reader<R> {
    lexer: Lexer<Decoded<Unpacked<R>>>,
    stream: Stream,
}

/// The part of a [`Reader`] that does not depend on the type of its input.
#[derive(Default)]
struct Stream {
    warnings: Warnings,
    line: u64,
    /// The rest of a broken automaton comes next.
    broken: bool,
    ended: bool,
}

impl<R: Read> Reader<R> {
    /// Reads nothing until the first automaton is asked for.
    pub fn new(input: R) -> Self {
        let input = Decoded::new(Unpacked::Unopened(Some(input)));
        Self { lexer: Lexer::new(input, Dialect::Hoa), stream: Stream::default() }
    }

    /// Sets the limits on reading each automaton. Its time starts with its first byte.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.lexer.source.set_limits(limits);
        self
    }

    /// The warnings since the last call; the first hundred, if there were more.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        mem::take(&mut self.stream.warnings.0)
    }

    /// The line on which the last automaton began, counted from 1.
    pub fn line(&self) -> u64 {
        self.stream.line
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Automaton>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.stream.ended {
            return None;
        }
        let mut next = self.stream.next(&mut self.lexer);
        // The checksum follows the text, and a damaged automaton must not pass for a sound one.
        if matches!((&next, &self.lexer.source.input.input), (Ok(Some(_)), Unpacked::Gzip(_))) {
            let tokens: &mut Tokens = &mut self.lexer;
            tokens.source.stop_clock();
            next = tokens.skip_space().and(next);
        }
        self.stream.ended = match &next {
            Ok(automaton) => automaton.is_none(),
            Err(error) => matches!(error.kind(), ErrorKind::Io | ErrorKind::Cancelled),
        };
        next.transpose()
    }
}

impl<R: Read> iter::FusedIterator for Reader<R> {}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("line", &self.stream.line).finish_non_exhaustive()
    }
}

impl Stream {
    fn next(&mut self, tokens: &mut Tokens) -> Result<Option<Automaton>> {
        loop {
            tokens.source.stop_clock();
            (tokens.dialect, tokens.token) = (Dialect::Hoa, Token::EndOfInput);
            if mem::take(&mut self.broken) {
                tokens.skip_broken(u64::MAX)?;
            }
            if tokens.skip_blank()?.is_none() {
                return Ok(None);
            }
            tokens.source.start_clock();
            self.line = tokens.source.line();
            let (began, warnings) = (tokens.begin_automaton(), self.warnings.0.len());
            let error = match self.automaton(tokens) {
                Ok(automaton) => return Ok(Some(automaton)),
                Err(error) => error,
            };
            let skipped = match tokens.token {
                Token::Abort => Skipped::Aborted,
                Token::End => Skipped::Entirely,
                _ => {
                    tokens.rewind(began);
                    tokens.skip_broken(if error.kind() == ErrorKind::Invalid { ABORT_DISTANCE } else { 0 })?
                }
            };
            if skipped != Skipped::Aborted {
                self.broken = skipped == Skipped::Partly;
                return Err(error);
            }
            self.warnings.0.truncate(warnings);
        }
    }

    fn automaton(&mut self, tokens: &mut Tokens) -> Result<Automaton> {
        match detect(tokens)? {
            Input::Hoa => hoa::read(tokens, &mut self.warnings),
            Input::Never => never::read(tokens, &mut self.warnings),
            Input::Lbtt => lbtt::read(tokens),
            Input::Dstar => dstar::read::read(tokens, &mut self.warnings),
            Input::Ba => ba::read(tokens, &mut self.warnings),
        }
    }
}

/// Reads a text that holds one automaton, in any format that a [`Reader`] reads. Warnings are dropped.
impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut reader = Reader::new(text.as_bytes());
        let automaton =
            reader.next().unwrap_or_else(|| Err(Error::invalid("the text holds no automaton")))?;
        match reader.next().transpose()? {
            None => Ok(automaton),
            Some(_) => Err(Error::invalid(format!("a second automaton starts on line {}", reader.line()))
                .with_help("a `Reader` reads several")),
        }
    }
}

//! The infix syntaxes of Spot and Spin, read with a stack of waiting operators.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::tree::{Binary, Steps, Tree, Unary};
use crate::base::error::Result;

#[derive(Clone, Copy)]
enum Waiting {
    Open,
    Unary(Unary),
    Binary(Binary),
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    tree: Tree,
    waiting: Vec<(Waiting, Range<usize>)>,
}

/// Spin's words are operators only where a name cannot stand, so `next` and `release` can be propositions.
fn unary_word(word: &str) -> Option<Unary> {
    match word {
        "not" => Some(Unary::Not),
        "next" => Some(Unary::Next(1)),
        "eventually" => Some(Unary::Eventually(Steps::ALL)),
        "always" => Some(Unary::Always(Steps::ALL)),
        _ => None,
    }
}

fn binary_word(word: &str) -> Option<Binary> {
    match word {
        "until" | "stronguntil" => Some(Binary::Until),
        "weakuntil" => Some(Binary::WeakUntil),
        "release" => Some(Binary::Release),
        "implies" => Some(Binary::Implies),
        "equivalent" => Some(Binary::Iff),
        _ => None,
    }
}

pub(super) fn parse(text: &str) -> Result<Tree> {
    let mut parser = Parser { lexer: Lexer::new(text)?, tree: Tree::default(), waiting: Vec::new() };
    loop {
        parser.operand()?;
        while parser.lexer.token == Token::Close {
            parser.apply_waiting(|_| true)?;
            parser.waiting.pop().ok_or_else(|| parser.lexer.error("this `)` closes nothing"))?;
            parser.lexer.advance()?;
        }
        if parser.lexer.token == Token::End {
            parser.apply_waiting(|_| true)?;
            return match parser.waiting.pop() {
                Some((_, span)) => Err(parser.lexer.error_at(span, "this `(` is never closed")),
                None => Ok(parser.tree),
            };
        }
        let operator = parser.binary_operator()?;
        let least = operator.precedence() + u8::from(!operator.groups_leftwards());
        parser.apply_waiting(|earlier| earlier.precedence() >= least)?;
        parser.wait(Waiting::Binary(operator))?;
    }
}

impl Parser<'_> {
    fn wait(&mut self, waiting: Waiting) -> Result<()> {
        self.waiting.push((waiting, self.lexer.span.clone()));
        self.lexer.advance()
    }

    /// Reads up to and including the next constant or proposition.
    fn operand(&mut self) -> Result<()> {
        loop {
            match self.lexer.token.clone() {
                Token::Open => self.wait(Waiting::Open)?,
                Token::Unary(operator) => self.wait(Waiting::Unary(operator))?,
                Token::Constant(value) => {
                    self.tree.constant(value);
                    return self.lexer.advance();
                }
                Token::Quoted(name) => {
                    let value = self.lexer.compared_value();
                    self.proposition(&name, value);
                    return self.lexer.advance();
                }
                Token::Word if self.word_is_proposition()? => return Ok(()),
                Token::Word => {}
                Token::Binary(_) | Token::Close | Token::End => {
                    return Err(self.lexer.unexpected("a formula"));
                }
            }
        }
    }

    /// Takes a word as a unary operator if it is one and an operand follows, and else as a proposition.
    fn word_is_proposition(&mut self) -> Result<bool> {
        let (word, span) = (self.lexer.spelling(), self.lexer.span.clone());
        let value = self.lexer.compared_value();
        self.lexer.advance()?;
        if value.is_none() && !matches!(self.lexer.token, Token::Binary(_) | Token::Close | Token::End) {
            if let Some(operator) = unary_word(word) {
                self.waiting.push((Waiting::Unary(operator), span));
                return Ok(false);
            } else if let Some(refusal) = self.lexer.past_operator(span)
                && binary_word(self.lexer.spelling()).is_none()
            {
                return Err(refusal);
            }
        }
        self.proposition(word, value);
        Ok(true)
    }

    fn proposition(&mut self, name: &str, compared_with: Option<bool>) {
        self.tree.proposition(name);
        if compared_with == Some(false) {
            self.waiting.push((Waiting::Unary(Unary::Not), self.lexer.span.clone()));
        }
    }

    fn binary_operator(&self) -> Result<Binary> {
        let lexer = &self.lexer;
        if let Token::Binary(operator) = lexer.token {
            return Ok(operator);
        }
        binary_word(lexer.spelling()).ok_or_else(|| {
            lexer.past_operator(lexer.span.clone()).unwrap_or_else(|| lexer.unexpected("a binary operator"))
        })
    }

    /// Applies the waiting operators, back to a `(` or to a binary one that is not `due`.
    fn apply_waiting(&mut self, due: impl Fn(Binary) -> bool) -> Result<()> {
        while let Some((waiting, span)) = self.waiting.last() {
            let applied = match *waiting {
                Waiting::Unary(operator) => self.tree.unary(operator),
                Waiting::Binary(operator) if due(operator) => self.tree.binary(operator),
                _ => break,
            };
            applied.map_err(|_| self.lexer.too_deep(span.clone()))?;
            self.waiting.pop();
        }
        Ok(())
    }
}

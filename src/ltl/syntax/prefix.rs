//! The prefix syntax of LBT.

use super::lexer::{Lexer, Token};
use super::tree::{Binary, Tree, Unary};
use crate::base::error::Result;

/// An operator whose operands have not all been read.
enum Waiting {
    Unary(Unary),
    First(Binary),
    Second(Binary),
}

pub(super) fn parse(text: &str) -> Result<Tree> {
    let (mut lexer, mut tree, mut waiting) = (Lexer::new(text)?, Tree::default(), Vec::new());
    // The first name that may have been meant as a past operator, which explains a surplus of operands.
    let mut past = None;
    loop {
        let operator = match (&lexer.token, lexer.spelling()) {
            (&Token::Unary(operator), _) => Some(Waiting::Unary(operator)),
            (&Token::Binary(operator), _) => Some(Waiting::First(operator)),
            (Token::Word, "i") => Some(Waiting::First(Binary::Implies)),
            (Token::Word, "e") => Some(Waiting::First(Binary::Iff)),
            _ => None,
        };
        if let Some(operator) = operator {
            waiting.push((operator, lexer.span.clone()));
            lexer.advance()?;
            continue;
        }
        match (&lexer.token, lexer.spelling()) {
            (&Token::Constant(value), _) => tree.constant(value),
            (Token::Word, word @ ("t" | "f")) => tree.constant(word == "t"),
            (Token::Word, name) => {
                past = past.or_else(|| lexer.past_operator(lexer.span.clone()));
                tree.proposition(name);
            }
            (Token::Quoted(name), _) => tree.proposition(name),
            (Token::End, _) => return Err(lexer.unexpected("an operand")),
            _ => return Err(lexer.unexpected("an operand").with_help("prefix syntax has no parentheses")),
        }
        lexer.advance()?;
        while let Some((operator, span)) = waiting.pop() {
            let applied = match operator {
                Waiting::Unary(operator) => tree.unary(operator),
                Waiting::Second(operator) => tree.binary(operator),
                Waiting::First(operator) => {
                    waiting.push((Waiting::Second(operator), span));
                    break;
                }
            };
            applied.map_err(|_| lexer.too_deep(span))?;
        }
        if waiting.is_empty() {
            let surplus = || {
                lexer
                    .unexpected("the end")
                    .with_help("in prefix syntax an operator stands before its operands")
            };
            return if lexer.token == Token::End { Ok(tree) } else { Err(past.unwrap_or_else(surplus)) };
        }
    }
}

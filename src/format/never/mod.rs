//! Reads never claims, as far as LTL translators use Promela for them.

mod guard;

use super::formula::FormulaReader;
use super::symbolic::{SymbolicEdges, Target};
use super::text::lexer::{Dialect, Token, Tokens};
use super::warning::Warnings;
use crate::automaton::Automaton;
use crate::automaton::acceptance::Acceptance;
use crate::automaton::label::{LabelId, Labels};
use crate::base::error::Result;
use guard::Guards;

/// The name of the state that accepts everything, as a claim does that fails an assertion or ends.
/// No label can be spelled like this.
const MATCHED: &str = "(matched)";

struct Claim<'a> {
    formulas: FormulaReader,
    guards: Guards,
    edges: SymbolicEdges,
    warnings: &'a mut Warnings,
    matched_used: bool,
    matched_defined: bool,
}

/// Reads from `never` to its closing brace, and stays on that.
pub(super) fn read(tokens: &mut Tokens, warnings: &mut Warnings) -> Result<Automaton> {
    tokens.dialect = Dialect::Program;
    tokens.advance()?;
    let mut claim = Claim {
        formulas: FormulaReader::new(tokens),
        guards: Guards::default(),
        edges: SymbolicEdges::default(),
        warnings,
        matched_used: false,
        matched_defined: false,
    };
    tokens.expect("never")?;
    if tokens.token == Token::Identifier {
        claim.formulas.builder.set_name(tokens.name());
        tokens.advance()?;
    }
    tokens.expect("{")?;
    claim.state(tokens)?;
    while tokens.token != Token::Symbol(b'}') {
        claim.state(tokens)?;
    }
    if claim.matched_used && !claim.matched_defined {
        let state = claim.formulas.builder.add_state();
        claim.accept_all(state, tokens)?;
    }
    let mut builder = claim.formulas.builder;
    builder.add_initial(0);
    builder.draft.header.propositions = claim.guards.names.to_strings();
    claim.edges.resolve(&mut builder, tokens)?;
    builder.build_within(Acceptance::inf(0), &tokens.source.budget)
}

impl Claim<'_> {
    /// Reads some labels and the statement that they stand on.
    fn state(&mut self, tokens: &mut Tokens) -> Result<()> {
        join_spaced_label(tokens)?;
        tokens.require(Token::Heading, "a label such as `T0_init:`, or `}`")?;
        let state = self.formulas.builder.add_state();
        let (mut name, mut accepting, mut all) = (String::new(), false, false);
        while tokens.token == Token::Heading {
            name = tokens.name().trim_end_matches([':', ' ', '\t']).into();
            self.edges.define(&name, state, tokens)?;
            (accepting, all) = (accepting || name.starts_with("accept"), all || name == "accept_all");
            tokens.advance()?;
            join_spaced_label(tokens)?;
        }
        self.formulas.builder.mark_state(state, if accepting { &[0] } else { &[] });
        let own = self.edges.target(&name, tokens);
        self.formulas.builder.set_state_name(state, name);
        match tokens.text() {
            b"if" => self.options(state, None, "fi", tokens)?,
            b"do" => self.options(state, Some(own), "od", tokens)?,
            b"false" | b"0" => tokens.advance()?,
            b"skip" | b"}" => {
                if tokens.is("skip") {
                    tokens.advance()?;
                }
                tokens.accept(b';')?;
                if !all && tokens.token != Token::Symbol(b'}') {
                    return Err(tokens
                        .source
                        .error("`skip` is understood only at `accept_all:` or at the end"));
                }
                self.accept_all(state, tokens)?;
            }
            _ => return Err(tokens.unexpected("`if`, `do`, `skip` or `false`")),
        }
        tokens.accept(b';').map(drop)
    }

    fn accept_all(&mut self, state: u32, tokens: &mut Tokens) -> Result<()> {
        if !std::mem::replace(&mut self.matched_defined, true) {
            self.edges.define(MATCHED, state, tokens)?;
        }
        self.formulas.builder.mark_state(state, &[0]);
        self.formulas.builder.add_edge_by_id(state, LabelId::TRUE, state, &[]);
        Ok(())
    }

    /// Reads `if ... fi` or `do ... od`. In the latter, an option without `goto` leads to `again`.
    fn options(
        &mut self,
        state: u32,
        again: Option<Target>,
        closing: &str,
        tokens: &mut Tokens,
    ) -> Result<()> {
        tokens.advance()?;
        while !tokens.is(closing) {
            if tokens.token != Token::Symbol(b':') || !tokens.source.eat(b":")? {
                return Err(tokens.unexpected(&format!("`::` or `{closing}`")));
            }
            tokens.advance()?;
            let label =
                if tokens.is("atomic") { self.assertion(state, tokens)? } else { self.guard(tokens)? };
            let arrow = separator(tokens)?;
            let target = if arrow || tokens.is("goto") {
                tokens.expect("goto")?;
                tokens.require(Token::Identifier, "a label to go to")?;
                let target = self.edges.target(&tokens.name(), tokens);
                tokens.advance()?;
                tokens.accept(b';')?;
                Some(target)
            } else {
                again
            };
            match target {
                _ if label == LabelId::FALSE => {}
                Some(target) => self.edges.add(state, label, target, &[]),
                None => return Err(tokens.unexpected("`-> goto` and a label")),
            }
        }
        tokens.advance()
    }

    /// Reads `atomic { guard -> assert(condition) }`, and returns the letters that pass both.
    fn assertion(&mut self, state: u32, tokens: &mut Tokens) -> Result<LabelId> {
        tokens.advance()?;
        tokens.expect("{")?;
        let guard = self.guard(tokens)?;
        separator(tokens)?;
        tokens.expect("assert")?;
        let condition = self.guard(tokens)?;
        tokens.accept(b';')?;
        tokens.expect("}")?;
        let failing = self.formulas.apply(Labels::and_not, guard, condition, tokens)?;
        if failing != LabelId::FALSE {
            let matched = self.edges.target(MATCHED, tokens);
            self.edges.add(state, failing, matched, &[]);
            self.matched_used = true;
        }
        self.formulas.apply(Labels::and, guard, condition, tokens)
    }

    fn guard(&mut self, tokens: &mut Tokens) -> Result<LabelId> {
        self.guards.read(tokens, &mut self.formulas, self.warnings)
    }
}

/// ltl2ba writes `T0_init :`, with a space before the colon.
fn join_spaced_label(tokens: &mut Tokens) -> Result<()> {
    let is_keyword = ["if", "do", "skip", "false"].iter().any(|keyword| tokens.is(keyword));
    if tokens.token == Token::Identifier && !is_keyword {
        tokens.source.take_while(|byte| byte == b' ' || byte == b'\t')?;
        if tokens.source.eat(b":")? {
            tokens.token = Token::Heading;
        }
    }
    Ok(())
}

/// Passes `->` or `;`, which mean the same, and says whether it was the arrow.
fn separator(tokens: &mut Tokens) -> Result<bool> {
    let arrow = tokens.token == Token::Symbol(b'-') && tokens.source.eat(b">")?;
    if arrow || tokens.token == Token::Symbol(b';') {
        tokens.advance()?;
    }
    Ok(arrow)
}

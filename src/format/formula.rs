//! Reads Boolean formulas into labels, without recursion and within a bound on the work.

use super::text::lexer::{Token, Tokens};
use crate::automaton::label::{Label, Labels, Literal};
use crate::base::budget::Budget;
use crate::base::error::{Error, ErrorKind, Result};

/// Parentheses inside each other, in a label or a condition. Parity needs one level a colour.
const MOST_NESTING: usize = 1_000_000;
/// A short formula can have a huge decision diagram. The labels of one automaton may take this many
/// steps to build, and [`STEPS_PER_BYTE`] more for each byte of its text.
const FREE_STEPS: u64 = 1 << 20;
const STEPS_PER_BYTE: u64 = 16;
/// What [`Labels`] charges the budget for a step.
const WORK_PER_STEP: u64 = 4;

pub(super) type Operator = fn(&mut Labels, Label, Label, &Budget) -> Result<Label>;

/// To be called on opening a level while `depth` are open.
pub(super) fn check_nesting(tokens: &mut Tokens, depth: usize) -> Result<()> {
    if depth >= MOST_NESTING {
        return Err(tokens.source.error(format!("a formula is nested more than {MOST_NESTING} levels deep")));
    }
    Ok(())
}

pub(super) enum Atom {
    Proposition(u32),
    Label(Label),
}

/// An open parenthesis: where its parts start on the stacks of [`FormulaReader`].
#[derive(Clone, Copy)]
struct Level {
    negated: bool,
    literals: usize,
    disjuncts: usize,
    conjuncts: usize,
}

/// Builds the labels of one automaton or word.
pub(super) struct FormulaReader {
    /// The offset at which the automaton starts.
    began: u64,
    steps: u64,
    /// Of each open level, the literals of the conjunction being read.
    literals: Vec<Literal>,
    /// Of each open level, the finished disjuncts, then the other parts of the conjunction being read.
    operands: Vec<Label>,
    outer: Vec<Level>,
}

impl FormulaReader {
    pub(super) fn new(tokens: &Tokens) -> Self {
        let began = tokens.source.span().start;
        Self { began, steps: 0, literals: Vec::new(), operands: Vec::new(), outer: Vec::new() }
    }

    /// Reads a formula of `!`, `&`, `|` and parentheses, up to the first token that is not part of it.
    /// `atom` says what the current token stands for, and stays on it.
    pub(super) fn infix(
        &mut self,
        tokens: &mut Tokens,
        labels: &mut Labels,
        mut atom: impl FnMut(&mut Tokens) -> Result<Atom>,
    ) -> Result<Label> {
        let mut level = self.open(false);
        loop {
            let mut negated = false;
            while tokens.accept(b'!')? {
                negated = !negated;
            }
            if tokens.token == Token::Symbol(b'(') {
                check_nesting(tokens, self.outer.len())?;
                self.outer.push(level);
                level = self.open(negated);
                tokens.advance()?;
                continue;
            }
            match atom(tokens)? {
                Atom::Proposition(index) => self.literals.push((index, !negated)),
                Atom::Label(label) => self.push(label, negated, tokens, labels)?,
            }
            tokens.advance()?;
            while !tokens.accept(b'&')? {
                self.close_conjunction(&mut level, tokens, labels)?;
                if tokens.accept(b'|')? {
                    break;
                }
                let label = self.fold(Labels::or, level.disjuncts, tokens, labels)?;
                let Some(outer) = self.outer.pop() else { return Ok(label) };
                self.push(label, level.negated, tokens, labels)?;
                tokens.require(Token::Symbol(b')'), "`&`, `|` or `)`")?;
                tokens.advance()?;
                level = outer;
            }
        }
    }

    fn open(&self, negated: bool) -> Level {
        let operands = self.operands.len();
        Level { negated, literals: self.literals.len(), disjuncts: operands, conjuncts: operands }
    }

    fn push(
        &mut self,
        mut label: Label,
        negated: bool,
        tokens: &mut Tokens,
        labels: &mut Labels,
    ) -> Result<()> {
        if negated {
            label = self.apply(Labels::and_not, Label::TRUE, label, tokens, labels)?;
        }
        self.operands.push(label);
        Ok(())
    }

    fn close_conjunction(
        &mut self,
        level: &mut Level,
        tokens: &mut Tokens,
        labels: &mut Labels,
    ) -> Result<()> {
        self.operands.push(labels.cube(&mut self.literals[level.literals..]));
        self.literals.truncate(level.literals);
        let conjunction = self.fold(Labels::and, level.conjuncts, tokens, labels)?;
        self.operands.push(conjunction);
        level.conjuncts = self.operands.len();
        Ok(())
    }

    /// Takes the operands from `start` on and joins them in pairs: one by one would be quadratic.
    fn fold(
        &mut self,
        operator: Operator,
        start: usize,
        tokens: &mut Tokens,
        labels: &mut Labels,
    ) -> Result<Label> {
        let (end, mut stride) = (self.operands.len(), 1);
        while start + stride < end {
            for left in (start..end - stride).step_by(2 * stride) {
                let (a, b) = (self.operands[left], self.operands[left + stride]);
                self.operands[left] = self.apply(operator, a, b, tokens, labels)?;
            }
            stride *= 2;
        }
        let result = self.operands[start];
        self.operands.truncate(start);
        Ok(result)
    }

    /// One operation on labels, charged to the automaton's allowance.
    pub(super) fn apply(
        &mut self,
        operator: Operator,
        left: Label,
        right: Label,
        tokens: &mut Tokens,
        labels: &mut Labels,
    ) -> Result<Label> {
        let allowed = FREE_STEPS + STEPS_PER_BYTE * (tokens.source.span().end - self.began);
        labels.limit_steps(usize::try_from(allowed.saturating_sub(self.steps)).unwrap_or(usize::MAX));
        let budget = &tokens.source.budget;
        let before = budget.work();
        let result = operator(labels, left, right, budget);
        self.steps += (budget.work() - before) / WORK_PER_STEP;
        labels.limit_steps(usize::MAX);
        result.map_err(|error| too_complex(error, tokens))
    }
}

fn too_complex(error: Error, tokens: &mut Tokens) -> Error {
    if error.kind() != ErrorKind::Invalid {
        return error;
    }
    (tokens.source.error("the labels are too complex: their decision diagram outgrows the limit"))
        .with_help("number the propositions so that those that occur together are neighbours")
}

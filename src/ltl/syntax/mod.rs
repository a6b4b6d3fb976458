//! LTL formulas as they are written.

mod display;
mod infix;
mod lexer;
mod prefix;
mod tree;

use std::str::FromStr;

use crate::base::HashMap;
use crate::base::error::{Error, Result};
pub(super) use tree::{Binary, Node, Steps, Unary};

/// A formula of linear temporal logic, to be [translated](crate::translate).
///
/// It is printed in Spot's infix syntax, which [`parse`](Self::parse) reads back as the same formula.
///
/// ```
/// use omegadet::Formula;
///
/// let formula = Formula::parse("[](request -> <>grant)")?;
/// assert_eq!(formula.to_string(), "G(request -> Fgrant)");
/// assert_eq!(formula, Formula::parse_lbt(r#"G i "request" F "grant""#)?);
/// # Ok::<(), omegadet::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Formula {
    /// Operands stand before their operator, so the whole formula is last.
    pub(super) nodes: Vec<Node>,
    pub(super) propositions: Vec<String>,
    /// Sorted.
    pub(super) controllable: Option<Vec<u32>>,
}

impl Formula {
    fn new(tree: tree::Tree) -> Self {
        Self { nodes: tree.nodes, propositions: tree.propositions, controllable: None }
    }

    /// Reads the infix syntax of Spot or Spin.
    ///
    /// # Errors
    /// With the place and the cause, if the text is not one formula of future LTL, or if its operators
    /// are nested more than 100,000 levels deep.
    pub fn parse(text: &str) -> Result<Self> {
        infix::parse(text).map(Self::new)
    }

    /// Reads the prefix syntax of LBT, which PRISM and Storm write.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_lbt(text: &str) -> Result<Self> {
        prefix::parse(text).map(Self::new)
    }

    /// The names of the propositions, in the order of their first appearance.
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }

    /// Names the propositions that a controller sets, for the `controllable-AP:` of the translation.
    /// Those that the formula does not mention are added to its propositions.
    #[must_use]
    pub fn controllable(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut numbers = Vec::new();
        let mut known: HashMap<String, u32> = self.propositions.iter().cloned().zip(0..).collect();
        for name in names {
            numbers.push(*known.entry(name.as_ref().into()).or_insert_with_key(|name| {
                self.propositions.push(name.clone());
                self.propositions.len() as u32 - 1
            }));
        }
        numbers.sort_unstable();
        numbers.dedup();
        Self { controllable: Some(numbers), ..self }
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}

impl std::fmt::Display for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        display::write(&self.nodes, &self.propositions, f)
    }
}

impl std::fmt::Debug for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Formula({self})")
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(mut self) -> Self {
        self.nodes.push(Node::Unary(Unary::Not, self.nodes.len() as u32 - 1));
        self
    }
}

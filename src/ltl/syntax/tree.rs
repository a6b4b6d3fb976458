//! The nodes of a written formula, and how both parsers put them together.

use crate::base::HashMap;

/// How deep operators may be nested. A step of `X[n]` counts as a level; a chain `a & b & c` is one.
pub(super) const MOST_NESTING: u32 = 100_000;

/// The positions that `F` or `G` ranges over, counted from the current one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Steps {
    pub(crate) first: u32,
    /// At least `first`; `None` for no end.
    pub(crate) last: Option<u32>,
}

impl Steps {
    pub(crate) const ALL: Self = Self { first: 0, last: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Not,
    /// That many steps ahead.
    Next(u32),
    Eventually(Steps),
    Always(Steps),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

impl Binary {
    /// Higher binds tighter. Unary operators bind tighter than all of these.
    pub(super) fn precedence(self) -> u8 {
        match self {
            Self::Implies | Self::Iff => 0,
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
            Self::Until | Self::WeakUntil | Self::Release | Self::StrongRelease => 4,
        }
    }

    pub(crate) fn is_temporal(self) -> bool {
        matches!(self, Self::Until | Self::WeakUntil | Self::Release | Self::StrongRelease)
    }

    pub(super) fn groups_leftwards(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }
}

/// Operands are the numbers of earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(bool),
    Proposition(u32),
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
}

/// A formula under construction, in postfix order.
#[derive(Default)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    pub(super) propositions: Vec<String>,
    numbers: HashMap<String, u32>,
    /// The subformulas that wait for their operator, each with its depth of nesting.
    operands: Vec<(u32, u32)>,
}

/// The formula has passed [`MOST_NESTING`].
pub(super) struct TooDeep;

impl Tree {
    pub(super) fn constant(&mut self, value: bool) {
        self.push(Node::Constant(value), 0);
    }

    pub(super) fn proposition(&mut self, name: &str) {
        let number = self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.into(), self.propositions.len() as u32);
            self.propositions.push(name.into());
            self.propositions.len() as u32 - 1
        });
        self.push(Node::Proposition(number), 0);
    }

    pub(super) fn unary(&mut self, operator: Unary) -> Result<(), TooDeep> {
        let (operand, depth) = self.pop();
        let levels = match operator {
            Unary::Not => 1,
            Unary::Next(steps) => steps,
            Unary::Eventually(steps) | Unary::Always(steps) => steps.last.unwrap_or(steps.first),
        };
        self.push_checked(Node::Unary(operator, operand), depth.saturating_add(levels.max(1)))
    }

    pub(super) fn binary(&mut self, operator: Binary) -> Result<(), TooDeep> {
        let ((right, right_depth), (left, left_depth)) = (self.pop(), self.pop());
        let chained = operator.groups_leftwards()
            && matches!(self.nodes[left as usize], Node::Binary(inner, ..) if inner == operator);
        let depth = (left_depth + u32::from(!chained)).max(right_depth + 1);
        self.push_checked(Node::Binary(operator, left, right), depth)
    }

    fn pop(&mut self) -> (u32, u32) {
        self.operands.pop().expect("a parser gives each operator its operands first")
    }

    fn push(&mut self, node: Node, depth: u32) {
        self.operands.push((self.nodes.len() as u32, depth));
        self.nodes.push(node);
    }

    fn push_checked(&mut self, node: Node, depth: u32) -> Result<(), TooDeep> {
        self.push(node, depth);
        if depth > MOST_NESTING { Err(TooDeep) } else { Ok(()) }
    }
}

//! A trace in a form that is the same for all constructions, and the words that all formats use for it.

/// The first and the last of some consecutive numbers.
pub(super) type Run = (u32, u32);

/// What the parent of a node in a [`Trace`](crate::Trace) waits for in that node's runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wait {
    /// A visit to this state.
    State(u32),
    /// A grant of this Streett pair, counted from 1.
    Pair(u32),
    /// An edge outside this stage, counted from 0.
    Stage(u32),
    /// Nothing is left to wait for.
    Nothing,
}

/// Where a node of a [`Trace`](crate::Trace) hopes that its runs will stay.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hope {
    /// Among these states.
    States(Vec<u32>),
    /// On the edges between some states that have only certain marks.
    Cycles {
        /// The states.
        states: Vec<u32>,
        /// The marks that are allowed.
        marks: Vec<u32>,
    },
    /// The Streett pairs that are still to be served, as the first and the last of each run of consecutive
    /// numbers: a tree can be a thousand nodes deep with a thousand pairs in each.
    Pairs(Vec<(u32, u32)>),
}

/// A node of a tree in a [`Trace`](crate::Trace).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Node {
    /// 0 for a root.
    pub depth: usize,
    /// Its name, which no other node of the step has.
    pub name: u32,
    /// `None` for a root.
    pub wait: Option<Wait>,
    /// The states that it holds, as numbers in [`Trace::state_names`](crate::Trace::state_names).
    pub states: Vec<u32>,
    /// In hope trees: the stages that each state has passed, and how many there are.
    pub progress: Option<(Vec<u32>, u32)>,
    /// What it hopes for.
    pub hope: Hope,
    /// Its name in the tree before; `None` if it is new.
    pub former_name: Option<u32>,
    /// Whether it has just lost its children because they held all its states.
    pub reset: bool,
    /// Whether its reset counts towards acceptance.
    pub succeeded: bool,
}

/// The outcome of one letter in a [`Trace`](crate::Trace).
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Step {
    /// The letter as it is written in a word; empty at the start.
    pub letter: String,
    /// The states that some run has reached.
    pub reachable: Vec<u32>,
    /// In preorder.
    pub nodes: Vec<Node>,
    /// The nodes of the tree before that are gone, by their names there.
    pub died: Vec<u32>,
    /// Under `min even`. The start has none, and neither has Safra's construction.
    pub priority: Option<u32>,
    /// In the textbook constructions: the least name that was removed, and the least that succeeded.
    pub e_and_f: Option<(u32, u32)>,
}

/// Why the trace ends. A loop consists of the steps from `start` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Ending {
    NoRun,
    Parity {
        start: usize,
        least: u32,
    },
    /// `witness` names a node that stays throughout the loop and is a leaf in it.
    Rabin {
        start: usize,
        witness: Option<u32>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Record {
    pub(super) state_names: Vec<String>,
    /// The start, then one for each letter.
    pub(super) steps: Vec<Step>,
    pub(super) ending: Ending,
}

impl Ending {
    pub(super) fn accepts(self) -> bool {
        match self {
            Self::NoRun => false,
            Self::Parity { least, .. } => least % 2 == 0,
            Self::Rabin { witness, .. } => witness.is_some(),
        }
    }

    pub(super) fn repeats(self, step: usize) -> bool {
        matches!(self, Self::Parity { start, .. } | Self::Rabin { start, .. } if step >= start)
    }

    pub(super) fn verdict(self) -> &'static str {
        if self.accepts() { "accepted" } else { "rejected" }
    }
}

impl Step {
    /// The place of each node's parent among the nodes.
    pub fn parents(&self) -> Vec<Option<usize>> {
        let mut path = Vec::new();
        let parent = |(place, node): (usize, &Node)| {
            path.truncate(node.depth);
            path.push(place);
            node.depth.checked_sub(1).map(|depth| path[depth])
        };
        self.nodes.iter().enumerate().map(parent).collect()
    }
}

impl Node {
    /// What the step did to the node, if anything.
    pub(super) fn event(&self) -> Option<&'static str> {
        match (self.former_name.is_none(), self.succeeded, self.reset) {
            (false, true, _) => Some("succeeds"),
            (true, true, _) => Some("new, succeeds"),
            (false, false, true) => Some("reset"),
            (true, false, true) => Some("new, reset"),
            (true, false, false) => Some("new"),
            (false, false, false) => None,
        }
    }

    /// Its background in pictures.
    pub(super) fn fill(&self) -> &'static str {
        match (self.succeeded, self.reset, self.former_name) {
            (true, ..) => "#cdeccb",
            (_, true, _) => "#fde3b8",
            (.., None) => "#e1ecfa",
            _ => "#ffffff",
        }
    }
}

fn braced(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("{{{}}}", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

/// Runs of more than two are written like `3-9`.
fn runs(runs: impl IntoIterator<Item = Run>) -> String {
    braced(runs.into_iter().map(|(first, last)| match last - first {
        0 => first.to_string(),
        1 => format!("{first},{last}"),
        _ => format!("{first}-{last}"),
    }))
}

fn ranges(ascending: &[u32]) -> String {
    runs(ascending.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])))
}

impl Record {
    pub(super) fn name(&self, state: u32) -> &str {
        &self.state_names[state as usize]
    }

    fn set(&self, states: &[u32]) -> String {
        braced(states.iter().map(|&state| self.name(state)))
    }

    /// The letter, then what came of it.
    pub(super) fn heading(&self, number: usize) -> Vec<String> {
        let step = &self.steps[number];
        let mut parts =
            vec![if number == 0 { "start".into() } else { format!("step {number}: {}", step.letter) }];
        // Elsewhere the root shows them.
        if step.nodes.iter().all(|node| node.states != step.reachable) {
            parts.push(format!("reachable {}", self.set(&step.reachable)));
        }
        parts.extend(step.e_and_f.map(|(e, f)| format!("e = {e}, f = {f}")));
        parts.extend(step.priority.map(|priority| format!("priority {priority}")));
        parts.extend((!step.died.is_empty()).then(|| format!("died {}", ranges(&step.died))));
        parts
    }

    /// The node's name and states, each with the stages that it has passed.
    pub(super) fn holding(&self, node: &Node) -> String {
        let states = match &node.progress {
            Some((passed, stages)) if *stages > 0 => braced(
                node.states
                    .iter()
                    .zip(passed)
                    .map(|(&state, passed)| format!("{}:{passed}/{stages}", self.name(state))),
            ),
            _ => self.set(&node.states),
        };
        format!("#{} {states}", node.name)
    }

    pub(super) fn hoping(&self, node: &Node) -> String {
        match &node.hope {
            Hope::States(states) => format!("hope {}", self.set(states)),
            Hope::Cycles { states, marks } => format!("hope {} marks {}", self.set(states), ranges(marks)),
            Hope::Pairs(pairs) => format!("hope pairs {}", runs(pairs.iter().copied())),
        }
    }

    /// The lines of a node's box in pictures.
    pub(super) fn box_lines(&self, node: &Node) -> Vec<String> {
        [self.holding(node), self.hoping(node)].into_iter().chain(node.event().map(String::from)).collect()
    }

    /// The label of the edge that leads to a node.
    pub(super) fn waiting(&self, wait: Wait) -> String {
        match wait {
            Wait::State(state) => self.name(state).into(),
            Wait::Pair(pair) => format!("pair {pair}"),
            Wait::Stage(stage) => format!("stage {stage}"),
            Wait::Nothing => "done".into(),
        }
    }

    /// The reason for the verdict, then the verdict.
    pub(super) fn conclusion(&self) -> String {
        let repeating = |start: usize| match self.steps.len() - 1 {
            last if last == start => format!("step {last} repeats for ever"),
            last => format!("steps {start} to {last} repeat for ever"),
        };
        let reason = match self.ending {
            Ending::NoRun => "no run is left".into(),
            Ending::Parity { start, least } => format!("{}, with least priority {least}", repeating(start)),
            Ending::Rabin { start, witness: Some(name) } => {
                format!("{}, and #{name} stays and succeeds", repeating(start))
            }
            Ending::Rabin { start, witness: None } => {
                format!("{}, and no node stays and succeeds", repeating(start))
            }
        };
        format!("{reason}: {}", self.ending.verdict())
    }
}

//! Joins the classes that have the same language.

use super::comparison::{Comparison, compare};
use super::samples::Sampler;
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::numbering::Numbering;
use crate::base::union_find::UnionFind;
use crate::minimize::partition::blocks::{Block, Partition};
use crate::minimize::partition::refiner::refine;
use crate::minimize::priorities::Normalized;
use crate::working::context::Context;
use crate::working::dpa::ClassAutomaton;
use crate::working::ids::{Class, Priority, State};

/// Words are drawn so many at a time, until a batch tells nothing new.
const BATCH: usize = 8;
/// With at most this many states, comparing is as quick as sampling.
const FEW_STATES: usize = 12;

/// What [`classify`] has found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Classified {
    /// Whether any classes were joined.
    pub(crate) joined: bool,
    /// Whether states with the same language now surely share a class.
    pub(crate) exact: bool,
}

/// Joins classes with the same language. Past `allowance` steps it stops, and keeps what it has found.
pub(crate) fn classify(dpa: &mut Normalized, allowance: usize, cx: Context) -> Result<Classified> {
    let until = cx.budget.work().saturating_add(allowance as u64);
    let classes = dpa.class_automaton(cx)?;
    // Classes in different blocks have different languages, and those joined in `equal` have the same.
    let mut blocks = close(&classes, vec![Block::FIRST; classes.graph.len()].into(), cx)?;
    let (mut equal, mut joined) = (UnionFind::new(classes.graph.len()), false);
    let mut sampler = Sampler::new(dpa, cx)?;
    let exact = loop {
        if dpa.len() > FEW_STATES {
            blocks = split_by_samples(&classes, blocks, &mut sampler, until, cx)?;
        }
        let leaders: IdVec<State, State> = classes.graph.states().map(|node| equal.find(node)).collect();
        let first_of = |node: State| leaders[blocks.members(blocks.blocks()[node])[0]];
        let open: Vec<State> =
            classes.graph.states().filter(|&node| leaders[node] == node && first_of(node) != node).collect();
        if open.is_empty() || cx.budget.work() > until {
            break open.is_empty();
        }
        let pairs = open.iter().map(|&node| (classes.examples[node], classes.examples[first_of(node)]));
        let known_equal = |a: State, b: State| leaders[classes.nodes[a]] == leaders[classes.nodes[b]];
        let Comparison { pairs, equal: is_equal } = compare(dpa.graph(), pairs, known_equal, until, cx)?;
        for (&(a, b), _) in pairs.iter().zip(is_equal.iter()).filter(|(_, is_equal)| **is_equal) {
            joined |= equal.join(classes.nodes[a], classes.nodes[b]);
        }
        if is_equal.iter().all(|&is_equal| is_equal) || cx.budget.work() > until {
            break !is_equal.contains(&false);
        }
        let like_first = |node: State| equal.find(node) == equal.find(first_of(node));
        blocks = split(&classes, &blocks, like_first, cx)?;
    };
    if joined {
        dpa.set_classes(classes.nodes.iter().map(|&node| Class::new(equal.find(node).index())).collect());
    }
    Ok(Classified { joined, exact })
}

/// Splits blocks until the classes in each can read the same letters, and go to one block on each.
fn close(classes: &ClassAutomaton, blocks: IdVec<State, Block>, cx: Context) -> Result<Partition> {
    refine(&classes.graph, blocks, Priority::NONE, cx)
}

/// Splits blocks by a `key` that depends only on the language, and closes them again.
fn split<K: Copy + Eq + std::hash::Hash>(
    classes: &ClassAutomaton,
    blocks: &Partition,
    mut key: impl FnMut(State) -> K,
    cx: Context,
) -> Result<Partition> {
    let mut numbers = Numbering::default();
    let finer: IdVec<State, Block> =
        blocks.blocks().entries().map(|(node, &block)| numbers.number((block, key(node)))).collect();
    cx.budget.spend(finer.len())?;
    if numbers.len() == blocks.len() { Ok(Partition::new(finer)) } else { close(classes, finer, cx) }
}

fn split_by_samples(
    classes: &ClassAutomaton,
    mut blocks: Partition,
    sampler: &mut Sampler,
    until: u64,
    cx: Context,
) -> Result<Partition> {
    let mut idle_words = 0;
    while idle_words < BATCH {
        let crowded: Vec<State> = classes.graph.states().filter(|&node| !blocks.is_alone(node)).collect();
        if crowded.is_empty() || cx.budget.work() > until {
            return Ok(blocks);
        }
        let mut verdicts = IdVec::filled(0u32, classes.graph.len(), cx.budget)?;
        let words = if Cutoff::BatchedClasses.is_exceeded_by(crowded.len()) { 1 } else { BATCH };
        for _ in 0..words {
            let start = classes.examples[sampler.choose(&crowded)];
            sampler.draw_from(start, cx)?;
            for &node in &crowded {
                verdicts[node] =
                    verdicts[node] << 1 | u32::from(sampler.accepts(classes.examples[node], cx)?);
            }
        }
        let before = blocks.len();
        blocks = split(classes, &blocks, |node| verdicts[node], cx)?;
        idle_words = if blocks.len() == before { idle_words + words } else { 0 };
    }
    Ok(blocks)
}

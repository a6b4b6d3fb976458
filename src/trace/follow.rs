//! Runs a construction along a word until it is where it was before.

use super::record::{Ending, Record, Step};
use super::trees::{Forests, Traced};
use crate::analysis::alphabet::{Alphabet, Letters};
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::automaton::Automaton;
use crate::automaton::acceptance::Term;
use crate::automaton::label::{LabelId, Labels};
use crate::automaton::word::Word;
use crate::base::HashMap;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::construct::cycle_guide::CycleGuide;
use crate::construct::forest::UNEVENTFUL;
use crate::construct::state_guide::StateGuide;
use crate::construct::state_marked::{StateMarked, colours_of_mark_sets, sorted_set};
use crate::construct::subsets::Subsets;
use crate::construct::textbook::{self, Textbook};
use crate::options::Algorithm;

/// The word, with a value for each proposition of the automaton in each letter.
struct Lasso {
    /// Each letter, and how it is shown.
    letters: Vec<(LabelId, String)>,
    cycle_start: usize,
    /// The automaton's labels and the letters.
    labels: Labels,
}

impl Lasso {
    fn new(word: &Word, automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let (names, mut labels, mut letters) =
            (automaton.propositions(), automaton.labels.clone(), Vec::new());
        let numbers: HashMap<&String, usize> = names.iter().zip(0..).collect();
        for &formula in word.prefix.iter().chain(&word.cycle) {
            budget.spend(names.len() + word.propositions.len() + 1)?;
            let mut literals: Vec<_> = (0..names.len() as u32).map(|number| (number, false)).collect();
            for (proposition, value) in word.labels.first_cube(formula) {
                if let Some(&number) = numbers.get(&word.propositions[proposition as usize]) {
                    literals[number].1 = value;
                }
            }
            let shown: Vec<String> = (names.iter().zip(&literals))
                .map(|(name, &(_, value))| format!("{}{}", if value { "" } else { "!" }, quoted_if_odd(name)))
                .collect();
            letters.push((
                labels.cube(&mut literals),
                if shown.is_empty() { "1".into() } else { shown.join(" & ") },
            ));
        }
        Ok(Self { letters, cycle_start: word.prefix.len(), labels })
    }
}

fn quoted_if_odd(name: &str) -> String {
    let plain =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if plain { name.into() } else { format!("{name:?}") }
}

pub(super) fn follow(
    automaton: &Automaton,
    word: &Word,
    algorithm: Algorithm,
    budget: &Budget,
) -> Result<Record> {
    let lasso = Lasso::new(word, automaton, budget)?;
    let alphabet = Alphabet::new(&lasso.labels);
    let cx = Context { alphabet: &alphabet, budget, threads: 1 };
    let nfa = Nfa::with_letters(automaton, |label| alphabet.letters(&lasso.labels, label), cx)?;
    let marks = marks_of_colours(automaton, cx)?;
    let name = |state: u32| automaton.state_name(state).map_or_else(|| state.to_string(), String::from);
    if algorithm == Algorithm::Auto {
        let forests = Forests::new(CycleGuide::new(&nfa, budget)?, &nfa.graph, Some(&marks), budget)?;
        return run(forests, &nfa, &lasso, (0..nfa.len() as u32).map(name).collect(), cx);
    }

    let input = &StateMarked::new(automaton, nfa, cx)?;
    let mut copies = vec![0; automaton.state_count()];
    input.origins.iter().for_each(|&origin| copies[origin as usize] += 1);
    let copy_name = |(&origin, &colour): (&u32, &u32)| match copies[origin as usize] {
        1 => name(origin),
        _ => format!("{}{:?}", name(origin), marks[colour as usize]).replace(", ", " "),
    };
    let (nfa, names) = (&input.nfa, input.origins.iter().zip(&input.colours).map(copy_name).collect());
    match algorithm {
        Algorithm::Auto | Algorithm::Cgs => {
            run(Forests::new(StateGuide::new(input), &nfa.graph, None, budget)?, nfa, &lasso, names, cx)
        }
        Algorithm::CgsPublished => run(Textbook::published(input), nfa, &lasso, names, cx),
        Algorithm::Piterman => run(Textbook::piterman(input, budget)?, nfa, &lasso, names, cx),
        Algorithm::Safra => run(Textbook::safra(input, budget)?, nfa, &lasso, names, cx),
    }
}

/// For each colour of the working form, the acceptance sets that it stands for in the user's numbering.
fn marks_of_colours(automaton: &Automaton, cx: Context) -> Result<Vec<Vec<u32>>> {
    let set_of = |term: &Term| if let Term::Atom { set, .. } = *term { Some(set) } else { None };
    let named = sorted_set(automaton.acceptance.terms().iter().filter_map(set_of));
    let mut marks = vec![Vec::new(); automaton.mark_sets.len()];
    for (colour, sets) in
        colours_of_mark_sets(automaton, cx)?.into_iter().zip(automaton.mark_sets.slices().iter())
    {
        marks[colour as usize] =
            sets.iter().copied().filter(|set| named.binary_search(set).is_ok()).collect();
    }
    Ok(marks)
}

fn run(
    mut construction: impl Traced,
    nfa: &Nfa,
    lasso: &Lasso,
    state_names: Vec<String>,
    cx: Context,
) -> Result<Record> {
    let (mut tree, mut reachable, mut position) = (Vec::new(), nfa.initial.clone(), 0);
    construction.start(&reachable, &mut tree, cx.budget)?;
    let mut steps = vec![construction.show(&reachable, &tree, None, cx.budget)?];
    let (mut visited, mut one_letter) = (HashMap::default(), nfa.graph.clone());
    let start = loop {
        if let Some(next_step) = visited.insert((position, reachable.clone(), tree.clone()), steps.len()) {
            break Some(next_step);
        }
        cx.budget.check_states(steps.len())?;
        cx.budget.spend(nfa.len() + nfa.graph.items().len() + tree.len())?;
        // With each label cut down to "all" or "none", there is one move instead of one per class of letters.
        let (label, shown) = &lasso.letters[position];
        let letter = cx.alphabet.letters(&lasso.labels, *label);
        for (edge, original) in one_letter.items_mut().iter_mut().zip(nfa.graph.items()) {
            let disabled = cx.alphabet.and(original.letters, letter, cx.budget)?.is_empty();
            edge.letters = if disabled { Letters::NONE } else { cx.alphabet.all() };
        }
        let mut subsets = Subsets::new(&one_letter, true);
        let set = subsets.number(&reachable);
        subsets.prepare(set, cx)?;
        for only in subsets.moves(set) {
            let priority = construction.step(&std::mem::take(&mut tree), &only, &mut tree, cx.budget)?;
            reachable = only.to.to_vec();
            let mut step = construction.show(&reachable, &tree, Some(priority), cx.budget)?;
            (step.letter, step.died) = (shown.clone(), died(&steps[steps.len() - 1], &step));
            steps.push(step);
        }
        if reachable.is_empty() && !construction.follows_dead_runs() {
            break None;
        }
        position = if position + 1 < lasso.letters.len() { position + 1 } else { lasso.cycle_start };
    };
    shorten_uneventful(&mut steps);
    let ending = start.map_or(Ending::NoRun, |start| {
        match steps[start..].iter().filter_map(|step| step.priority).min() {
            Some(least) => Ending::Parity { start, least },
            None => Ending::Rabin { start, witness: lasting_success(&steps[start..]) },
        }
    });
    Ok(Record { state_names, steps, ending })
}

fn died(before: &Step, after: &Step) -> Vec<u32> {
    let kept = sorted_set(after.nodes.iter().filter_map(|node| node.former_name));
    sorted_set(before.nodes.iter().map(|node| node.name).filter(|name| kept.binary_search(name).is_err()))
}

/// Gives steps in which nothing happens the lowest priority that can stand for that in this trace.
fn shorten_uneventful(steps: &mut [Step]) {
    let mut quiet = 1;
    for step in &*steps {
        let by_the_paper = step.e_and_f.map_or(0, |(e, f)| textbook::priority(e, f));
        quiet = quiet.max(2 * step.nodes.len() as u32 + 1).max(by_the_paper | 1);
    }
    steps
        .iter_mut()
        .filter(|step| step.priority == Some(UNEVENTFUL))
        .for_each(|step| step.priority = Some(quiet));
}

/// The least name that is in all trees of a loop and succeeds in one.
fn lasting_success(cycle: &[Step]) -> Option<u32> {
    let mut seen: HashMap<u32, (usize, bool)> = HashMap::default();
    for node in cycle.iter().flat_map(|step| &step.nodes) {
        let (trees, succeeded) = seen.entry(node.name).or_default();
        (*trees, *succeeded) = (*trees + 1, *succeeded || node.succeeded);
    }
    seen.into_iter().filter(|&(_, found)| found == (cycle.len(), true)).map(|(name, _)| name).min()
}

//! Holds the output to what the tools of `docs/recipes.md` need. The text is taken apart here, not by the
//! library's reader, which forgives more than they do.
#![cfg(feature = "cli")]

use std::process::Command;

use omegadet::{AcceptanceKind as Kind, Limits, RandomOptions, random_automaton};

/// No word, every word, two initial states and an unknown header, and no proposition at all.
const CORNERS: &str = r#"
HOA: v1 AP: 1 "a" Acceptance: 1 Inf(0) --BODY-- --END--
HOA: v1 Start: 0 AP: 1 "a" Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--
HOA: v1 Start: 0 Start: 1 AP: 1 "a" extra: 1 Acceptance: 0 t --BODY-- State: 0 [0] 0 State: 1 [!0] 1 --END--
HOA: v1 Start: 0 AP: 0 Acceptance: 1 Fin(0) --BODY-- State: 0 [t] 0 {0} --END--
"#;
const CAPITALIZED_HEADERS: [&str; 5] = ["HOA", "States", "Start", "AP", "Acceptance"];

struct Printed {
    header: Vec<String>,
    /// Each `State:` line with the lines of its edges.
    states: Vec<(String, Vec<String>)>,
}

impl Printed {
    fn new(text: &str) -> Self {
        let (header, body) = text.split_once("--BODY--\n").unwrap();
        let states = body.split("State: ").skip(1).map(|state| {
            let mut lines = state.lines().map(String::from);
            (lines.next().unwrap(), lines.collect())
        });
        Self { header: header.lines().map(String::from).collect(), states: states.collect() }
    }

    fn value(&self, name: &str) -> &str {
        let mut values = self.header.iter().filter_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        let value = values.next().unwrap_or_else(|| panic!("no {name} in {:?}", self.header));
        assert_eq!(values.next(), None, "{name} comes twice");
        value
    }

    fn first_number(&self, name: &str) -> usize {
        self.value(name).split(' ').next().unwrap().parse().unwrap()
    }

    fn edges(&self) -> impl Iterator<Item = &String> {
        self.states.iter().flat_map(|(_, edges)| edges)
    }

    /// What all the consumers need, with the `properties` that one of them looks for.
    fn assert_is_complete_dpa(&self, properties: &[&str]) {
        for name in self.header.iter().map(|line| line.split_once(':').unwrap().0) {
            assert!(name.starts_with(char::is_lowercase) || CAPITALIZED_HEADERS.contains(&name), "{name}");
        }
        for property in properties.iter().chain(&["deterministic", "complete"]) {
            assert!(self.value("properties").split(' ').any(|word| word == *property), "{:?}", self.header);
        }
        assert!(self.value("acc-name").starts_with("parity "));
        assert_eq!(self.first_number("States"), self.states.len());
        assert!(self.first_number("Start") < self.states.len());
        for (state, edges) in &self.states {
            for letter in 0..1 << self.first_number("AP") {
                assert_eq!(edges.iter().filter(|edge| reads(edge, letter)).count(), 1, "{state}: {edges:?}");
            }
        }
    }
}

/// Panics unless the edge has a label in disjunctive normal form.
fn reads(edge: &str, letter: u32) -> bool {
    let (label, _) = edge.strip_prefix('[').unwrap().split_once(']').unwrap();
    let holds = |literal: &str| {
        let (number, wanted) = literal.strip_prefix('!').map_or((literal, 1), |number| (number, 0));
        literal == "t" || (letter >> number.parse::<u32>().unwrap()) & 1 == wanted
    };
    label.split('|').any(|conjunction| conjunction.trim().split('&').all(holds))
}

fn marks(line: &str) -> Vec<usize> {
    let inside = line.split_once('{').map_or("", |(_, rest)| rest.trim_end_matches('}'));
    inside.split_whitespace().map(|mark| mark.parse().unwrap()).collect()
}

/// Determinizes the corner cases and random automata, all with proposition 0 controllable if there is one.
fn determinized(options: &[&str]) -> Vec<Printed> {
    let mut input = CORNERS.to_owned();
    for kind in [Kind::Buchi, Kind::CoBuchi, Kind::Streett, Kind::Rabin, Kind::EmersonLei] {
        for seed in 0..10 {
            let options = RandomOptions::new().acceptance(kind).seed(seed).states(3).propositions(2);
            input += &random_automaton(&options, &Limits::new()).unwrap().to_string();
        }
    }
    let input = input.replace(r#"AP: 1 "a""#, r#"AP: 1 "a" controllable-AP: 0"#);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input.replace("\n--BODY--", "\ncontrollable-AP: 0\n--BODY--")).unwrap();
    let mut program = Command::new(env!("CARGO_BIN_EXE_omegadet"));
    let done = program.arg("determinize").args(options).arg(file.path()).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    let text = String::from_utf8(done.stdout).unwrap();
    let results: Vec<_> = text.split_terminator("--END--\n").map(Printed::new).collect();
    assert_eq!(results.len(), input.matches("--END--").count());
    results
}

#[test]
fn prism_and_storm_get_marks_on_states() {
    for result in determinized(&["-S", "-C"]) {
        result.assert_is_complete_dpa(&["state-acc"]);
        assert!(result.edges().all(|edge| marks(edge).is_empty()));
    }
}

#[test]
fn synthesis_solvers_get_one_colour_an_edge_and_the_controllable_propositions() {
    for kind in ["min even", "min odd", "max even", "max odd"] {
        for result in determinized(&[&format!("-p{kind}"), "-C"]) {
            result.assert_is_complete_dpa(&["colored", "trans-acc"]);
            let colours = result.first_number("Acceptance");
            assert_eq!(result.value("acc-name"), format!("parity {kind} {colours}"));
            assert!(result.edges().all(|edge| matches!(marks(edge)[..], [colour] if colour < colours)));
            if result.first_number("AP") > 0 {
                assert_eq!(result.value("controllable-AP"), "0");
            }
        }
    }
}

#[test]
fn mungojerrie_gets_marks_and_labels_on_edges() {
    for result in determinized(&["-Pmax odd", "-C"]) {
        result.assert_is_complete_dpa(&["trans-labels", "trans-acc"]);
        assert!(result.states.iter().all(|(state, _)| !state.contains(['[', '{'])));
    }
}

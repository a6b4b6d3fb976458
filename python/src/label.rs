//! The class `Label`.

use std::collections::HashSet;
use std::sync::Arc;

use omegadet::{Acceptance, Automaton, Builder};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::arguments::{Items, Letter, numbers_of};
use crate::call::Call;

/// A set of letters, as on an edge. `str` gives it as a formula, and labels are `==` when those are.
#[pyclass(module = "omegadet", frozen)]
#[derive(Clone)]
pub struct Label {
    pub automaton: Arc<Automaton>,
    pub label: omegadet::Label,
}

impl Label {
    pub fn text(&self, py: Python<'_>) -> PyResult<String> {
        Call::new(None)?.run(py, |limits| self.automaton.label_text(self.label, &limits))
    }

    /// A label that is worked out in a builder over these names.
    fn made(
        py: Python<'_>,
        names: Vec<&String>,
        make: impl FnOnce(&mut Builder) -> omegadet::Label + Send,
    ) -> PyResult<Self> {
        Call::new(None)?.run(py, |limits| {
            let mut builder = Builder::new(names);
            builder.set_limits(&limits);
            let label = make(&mut builder);
            Ok(Self { automaton: Arc::new(builder.build(Acceptance::constant(true))?), label })
        })
    }
}

#[pymethods]
impl Label {
    /// Whether it holds a letter, given as the names that are true or as a mapping from names to truth values.
    fn holds(&self, letter: Letter) -> bool {
        self.automaton.label_holds(self.label, &letter.seen_by(&self.automaton))
    }

    /// The label as a union of disjoint cubes, each a dictionary that gives some propositions a value.
    fn cubes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (names, cubes) = (self.automaton.propositions(), PyList::empty(py));
        for literals in self.automaton.label_cubes(self.label) {
            py.check_signals()?;
            let cube = PyDict::new(py);
            literals
                .into_iter()
                .try_for_each(|(number, value)| cube.set_item(&names[number as usize], value))?;
            cubes.append(cube)?;
        }
        Ok(cubes)
    }

    /// The names that make it true when they alone are. Over an explicit alphabet, these are its letters.
    fn letters(&self) -> Vec<&String> {
        let names = self.automaton.propositions();
        self.automaton.label_letters(self.label).into_iter().map(|letter| &names[letter as usize]).collect()
    }

    /// Whether it shares a letter with another label, which may be of another automaton.
    fn meets(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        if Arc::ptr_eq(&self.automaton, &other.automaton) {
            return Ok(self.automaton.labels_meet(self.label, other.label));
        }
        let (all, mut seen) =
            (self.automaton.propositions().iter().chain(other.automaton.propositions()), HashSet::new());
        let both = Self::made(py, all.filter(|&name| seen.insert(name)).collect(), |builder| {
            let [left, right] = [self, other].map(|side| builder.import(&side.automaton, side.label));
            builder.and(left, right)
        })?;
        Ok(both.label != omegadet::Label::FALSE)
    }

    /// The letters that some choice of values for these propositions turns into one of the label.
    fn exists(&self, py: Python<'_>, propositions: Items<String>) -> PyResult<Self> {
        let hidden = numbers_of(&propositions.0, self.automaton.propositions())?;
        Self::made(py, self.automaton.propositions().iter().collect(), |builder| {
            let label = builder.import(&self.automaton, self.label);
            builder.exists(label, hidden)
        })
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        self.text(py)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("<Label {}>", self.text(py)?))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok(self.text(py)? == other.text(py)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.text(py)?.into_pyobject(py)?.hash()
    }
}

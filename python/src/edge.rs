//! Edges, one by one and as a table.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::errors::bad_input;
use crate::label::Label;

/// An edge of an automaton.
#[pyclass(module = "omegadet", frozen)]
pub struct Edge {
    /// The state that it leaves.
    #[pyo3(get)]
    source: u32,
    label: Label,
    targets: Vec<u32>,
    pub marks: Vec<u32>,
}

impl Edge {
    pub fn new(automaton: &Arc<omegadet::Automaton>, source: u32, edge: omegadet::Edge) -> Self {
        let label = Label { automaton: automaton.clone(), label: edge.label };
        Self { source, label, targets: edge.targets.into(), marks: edge.marks.into() }
    }
}

#[pymethods]
impl Edge {
    /// The letters on which it can be taken.
    #[getter]
    fn label(&self) -> Label {
        self.label.clone()
    }

    /// The state that it leads to. If it leads to several at once, this raises; see `targets`.
    #[getter]
    fn target(&self) -> PyResult<u32> {
        match self.targets[..] {
            [only] => Ok(only),
            _ => Err(bad_input("the edge leads to several states at once; `targets` has them")),
        }
    }

    /// The states that it leads to at once. Only in an alternating automaton are there several.
    #[getter]
    fn targets<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.targets)
    }

    /// The acceptance sets that hold it, those of its source state included.
    #[getter]
    fn marks<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.marks)
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok((self.source, &self.targets, &self.marks) == (other.source, &other.targets, &other.marks)
            && self.label.text(py)? == other.label.text(py)?)
    }

    fn __hash__(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::new().hash_one((self.source, &self.targets, &self.marks))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let targets = Vec::from_iter(self.targets.iter().map(u32::to_string)).join("&");
        let marks = if self.marks.is_empty() { String::new() } else { format!(" {:?}", self.marks) };
        Ok(format!("<Edge {} -({})-> {targets}{marks}>", self.source, self.label.text(py)?))
    }
}

/// Numbers values in the order of their first appearance.
#[derive(Default)]
struct Distinct<T> {
    numbers: HashMap<T, u32>,
    values: Vec<T>,
}

impl<T: Copy + Eq + Hash> Distinct<T> {
    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}

/// An `omegadet.EdgeTable`.
pub fn table<'py>(py: Python<'py>, automaton: &Arc<omegadet::Automaton>) -> PyResult<Bound<'py, PyAny>> {
    if automaton.is_alternating() {
        return Err(bad_input("a table cannot hold an alternating automaton (`remove_alternation` helps)"));
    }
    let (mut columns, mut labels, mut marks) =
        (<[Vec<u8>; 4]>::default(), Distinct::default(), Distinct::default());
    for source in 0..automaton.state_count() as u32 {
        py.check_signals()?;
        for edge in automaton.edges(source) {
            let row = [source, edge.target, labels.number(edge.label), marks.number(edge.marks)];
            columns.iter_mut().zip(row).for_each(|(column, number)| column.extend(number.to_ne_bytes()));
        }
    }
    let array = py.import("array")?.getattr("array")?;
    let [source, target, label, mark_set] = columns.map(|bytes| array.call1(("I", PyBytes::new(py, &bytes))));
    let labels =
        Vec::from_iter(labels.values.into_iter().map(|label| Label { automaton: automaton.clone(), label }));
    let marks = marks.values.into_iter().map(|set| PyTuple::new(py, set)).collect::<PyResult<Vec<_>>>()?;
    py.import("omegadet.data")?
        .call_method1("EdgeTable", (source?, target?, label?, mark_set?, labels, marks))
}

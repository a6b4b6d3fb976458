//! The class `ParityView`.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyRange;

use crate::arguments::{Given, Letter, state_among};
use crate::call::Call;
use crate::edge::Edge;
use crate::reading::Input;

/// A deterministic parity automaton, seen as priorities and successors. Any other automaton is refused.
#[pyclass(module = "omegadet", frozen)]
pub struct ParityView {
    automaton: Arc<omegadet::Automaton>,
    view: omegadet::ParityView<Arc<omegadet::Automaton>>,
}

#[pymethods]
impl ParityView {
    #[new]
    #[pyo3(signature = (automaton, **limits))]
    fn new(py: Python<'_>, automaton: Input, limits: Option<&Given>) -> PyResult<Self> {
        let view =
            Call::new(limits)?.run(py, |limits| omegadet::ParityView::new(automaton.0.clone(), &limits))?;
        Ok(Self { automaton: automaton.0, view })
    }

    /// "min even", "min odd", "max even" or "max odd".
    #[getter]
    fn kind(&self) -> String {
        self.view.kind().to_string()
    }

    /// The priorities that an edge can have.
    #[getter]
    fn priorities<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyRange>> {
        let (lowest, highest) = self.view.priorities().into_inner();
        PyRange::new(py, lowest as isize, highest as isize + 1)
    }

    /// The initial state. Without one, the language is empty.
    #[getter]
    fn initial_state(&self) -> Option<u32> {
        self.view.initial_state()
    }

    /// The colour of an edge. As in HOA, one without a colour has -1 under "max", and under "min" the number
    /// of colours.
    fn priority(&self, edge: &Edge) -> i32 {
        self.view.priority_of(&edge.marks)
    }

    /// Whether a run accepts if this priority decides it.
    fn is_accepting(&self, priority: i32) -> bool {
        self.view.is_accepting(priority)
    }

    /// The edge that a state takes on a letter, given as for `Label.holds`. Without one, the run rejects.
    fn successor(&self, state: u32, letter: Letter) -> PyResult<Option<Edge>> {
        let state = state_among(state, self.automaton.state_count())?;
        let edge = self.view.successor(state, &letter.seen_by(&self.automaton));
        Ok(edge.map(|edge| Edge::new(&self.automaton, state, edge)))
    }
}

//! The class `Word`.

use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyTuple, PyType};

use crate::arguments::{Items, Letter, numbers_of};
use crate::errors::{bad_input, raised};

/// A prefix, then a cycle for ever, written as in Spot: "a & !b; cycle{a; !a}".
///
/// A letter that leaves a proposition open stands for all ways to fill it in.
#[pyclass(module = "omegadet", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub struct Word(pub omegadet::Word);

fn sets<'a, 'py>(
    py: Python<'py>,
    letters: impl Iterator<Item = omegadet::Letter<'a>>,
) -> PyResult<Vec<Bound<'py, PyFrozenSet>>> {
    letters.map(|letter| PyFrozenSet::new(py, letter.true_names())).collect()
}

#[pymethods]
impl Word {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(raised)
    }

    /// The word whose letters are given as the propositions that are true. The other ones are false.
    #[classmethod]
    fn of(
        _class: &Bound<'_, PyType>,
        propositions: Items<String>,
        prefix: Items<Letter>,
        cycle: Items<Letter>,
    ) -> PyResult<Self> {
        let names = &propositions.0;
        let all = prefix.0.iter().chain(&cycle.0).flat_map(|letter| &letter.0);
        if let Some(name) = all.filter(|name| !names.contains(name)).min() {
            return Err(bad_input(format!("there is no proposition {name:?}")));
        }
        let [prefix, cycle] = [&prefix, &cycle].map(|part| part.0.iter().map(|letter| letter.values(names)));
        omegadet::Word::new(names, prefix, cycle).map(Self).map_err(raised)
    }

    /// The word over an explicit alphabet, with the name of one letter for each step.
    #[classmethod]
    fn over_letters(
        _class: &Bound<'_, PyType>,
        letters: Items<String>,
        prefix: Items<String>,
        cycle: Items<String>,
    ) -> PyResult<Self> {
        let (prefix, cycle) = (numbers_of(&prefix.0, &letters.0)?, numbers_of(&cycle.0, &letters.0)?);
        omegadet::Word::over_letters(letters.0, prefix, cycle).map(Self).map_err(raised)
    }

    /// The names that it speaks of.
    #[getter]
    fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    /// The letters that are read once, each as the set of true propositions. Open ones count as false.
    #[getter]
    fn prefix<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyFrozenSet>>> {
        sets(py, self.0.prefix())
    }

    /// The letters that are repeated, as for `prefix`.
    #[getter]
    fn cycle<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyFrozenSet>>> {
        sets(py, self.0.cycle())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Word({})", self.0.to_string().into_pyobject(py)?.repr()?))
    }

    /// The text of a word over letters would be read back with the other names left open.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let class = py.get_type::<Self>().into_any();
        let Some(letters) = self.0.letters() else {
            return Ok((class, PyTuple::new(py, [self.0.to_string()])?));
        };
        let prefix = Vec::from_iter(self.0.prefix().map(|letter| letter.true_names()));
        let cycle = Vec::from_iter(self.0.cycle().map(|letter| letter.true_names()));
        Ok(match prefix.iter().chain(&cycle).any(Vec::is_empty) {
            true => (class.getattr("of")?, (letters, prefix, cycle).into_pyobject(py)?),
            false => (
                class.getattr("over_letters")?,
                (letters, prefix.concat(), cycle.concat()).into_pyobject(py)?,
            ),
        })
    }
}

/// A word, or its text.
pub struct WordInput(pub omegadet::Word);

impl FromPyObject<'_, '_> for WordInput {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(match value.cast::<Word>() {
            Ok(word) => word.get().0.clone(),
            Err(_) => Word::new(value.extract()?)?.0,
        }))
    }
}

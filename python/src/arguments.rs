//! Takes Python's values apart: keyword options, collections and letters.

use std::collections::HashSet;
use std::str::FromStr;

use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping, PyString};

use crate::errors::{bad_input, raised};

/// What `**keywords` gathers.
pub type Given<'py> = Bound<'py, PyDict>;

/// The `**keywords` of one call, which Python has gathered in a dictionary of their own.
pub struct Keywords<'a, 'py>(pub Option<&'a Given<'py>>);

impl<'py> Keywords<'_, 'py> {
    /// Removes a keyword. `None` counts as not given.
    pub fn take<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(given) = self.0.filter(|given| !given.is_empty()) else { return Ok(None) };
        let Some(value) = given.get_item(name)? else { return Ok(None) };
        given.del_item(name)?;
        value.extract::<Option<T>>().map_err(|error| {
            let error: PyErr = error.into();
            let cause = format!("{name}: {}", error.value(value.py()));
            if error.is_instance_of::<PyTypeError>(value.py()) {
                PyTypeError::new_err(cause)
            } else {
                bad_input(cause)
            }
        })
    }

    /// Passes the value of a keyword, if it is given, to a setter of `options`.
    pub fn set<O, T: FromPyObjectOwned<'py>>(
        &self,
        options: O,
        name: &str,
        set: fn(O, T) -> O,
    ) -> PyResult<O> {
        Ok(match self.take(name)? {
            Some(value) => set(options, value),
            None => options,
        })
    }

    /// The same for a choice that is spelled as on the command line.
    pub fn choose<O, T>(&self, options: O, name: &str, set: fn(O, T) -> O) -> PyResult<O>
    where
        T: FromStr<Err = omegadet::Error>,
    {
        Ok(match self.take::<String>(name)? {
            Some(text) => set(options, text.parse().map_err(raised)?),
            None => options,
        })
    }

    /// Refuses what nobody has taken.
    pub fn finish(self) -> PyResult<()> {
        match self.0.and_then(|given| given.iter().next()) {
            Some((name, _)) => Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'"))),
            None => Ok(()),
        }
    }
}

/// Any iterable but a string, whose characters nobody means.
#[derive(Default)]
pub struct Items<T>(pub Vec<T>);

impl<'py, T: FromPyObjectOwned<'py>> FromPyObject<'_, 'py> for Items<T> {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if value.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("expected a collection, not a string"));
        }
        let item = |item: PyResult<Bound<'py, PyAny>>| {
            value.py().check_signals()?;
            item?.extract::<T>().map_err(Into::into)
        };
        value.try_iter()?.map(item).collect::<PyResult<_>>().map(Self)
    }
}

/// A letter as the names that are true in it: a collection of them, one alone, or a mapping to truth values.
pub struct Letter(pub HashSet<String>);

impl Letter {
    pub fn values(&self, names: &[String]) -> Vec<bool> {
        names.iter().map(|name| self.0.contains(name)).collect()
    }

    /// Other names do not matter, except that with one of them no named letter is read.
    pub fn seen_by(&self, automaton: &omegadet::Automaton) -> Vec<bool> {
        if automaton.letters().is_some() && self.0.len() > 1 {
            Vec::new()
        } else {
            self.values(automaton.propositions())
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for Letter {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(name) = value.cast::<PyString>() {
            return Ok(Self([name.extract()?].into()));
        }
        let (mapping, mut names) = (value.cast::<PyMapping>().ok(), HashSet::new());
        for name in value.extract::<Items<String>>()?.0 {
            if mapping.as_ref().map_or(Ok(true), |mapping| mapping.get_item(&name)?.is_truthy())? {
                names.insert(name);
            }
        }
        Ok(Self(names))
    }
}

/// The numbers of `wanted` among `names`.
pub fn numbers_of(wanted: &[String], names: &[String]) -> PyResult<Vec<u32>> {
    let numbers: std::collections::HashMap<&String, u32> = names.iter().zip(0..).collect();
    let number = |name| {
        numbers.get(name).copied().ok_or_else(|| bad_input(format!("there is no proposition {name:?}")))
    };
    wanted.iter().map(number).collect()
}

/// Checks the number of a state.
pub fn state_among(state: u32, count: usize) -> PyResult<u32> {
    if (state as usize) < count { Ok(state) } else { Err(bad_input(format!("there is no state {state}"))) }
}

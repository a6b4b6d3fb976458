//! The native part of the Python package. It uses only the public API of the library.
//!
//! Doc comments on what Python sees become its docstrings. `omegadet/_native.pyi` gives the types.

mod acceptance;
mod arguments;
mod automaton;
mod builder;
mod call;
mod edge;
mod errors;
mod generate;
mod label;
mod operations;
mod parity;
mod reading;
mod trace;
mod word;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        acceptance::Acceptance,
        automaton::Automaton,
        builder::Builder,
        edge::Edge,
        generate::{many_pairs, michel, rabin_index, random_automaton},
        label::Label,
        operations::{
            accepted_word, accepts, complement, determinize, equivalent, included, index, intersect,
            remove_alternation, translate, trim, unite,
        },
        parity::ParityView,
        reading::{parse, read, read_all},
        trace::{Trace, trace},
        word::Word,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}

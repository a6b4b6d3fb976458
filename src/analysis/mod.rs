//! The working form of automata, and what can be found out about them: components, cycles, simulation.

pub(crate) mod alphabet;
pub(crate) mod clauses;
pub(crate) mod components;
pub(crate) mod condition;
pub(crate) mod cycles;
pub(crate) mod decomposition;
pub(crate) mod dpa;
pub(crate) mod emptiness;
pub(crate) mod graph;
pub(crate) mod inclusion;
pub(crate) mod joint;
pub(crate) mod lasso;
pub(crate) mod letter_classes;
pub(crate) mod nfa;
pub(crate) mod pairs;
pub(crate) mod product;
pub(crate) mod residuals;
pub(crate) mod simulation;

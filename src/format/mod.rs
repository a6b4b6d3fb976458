//! Automata, words and conditions as text: a reader or a writer for each format.

mod condition;
mod condition_name;
mod cover;
mod formula;
mod hints;
mod hoa;
mod listing;
mod names;
mod output;
pub(crate) mod reader;
mod text;
pub(crate) mod warning;
mod word;
pub(crate) mod writer;

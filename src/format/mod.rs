//! Automata, words and conditions as text: a reader or a writer for each format.

mod ba;
mod condition;
mod condition_name;
mod cover;
mod detect;
mod dstar;
pub(crate) mod escape;
mod formula;
mod hints;
mod hoa;
mod label_texts;
mod lbtt;
mod listing;
mod names;
mod never;
mod output;
mod picture;
pub(crate) mod reader;
mod symbolic;
mod text;
pub(crate) mod warning;
mod word;
pub(crate) mod writer;

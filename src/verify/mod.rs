//! Compares languages with none of the constructions that make results.

pub(crate) mod audit;
mod difference;
mod history_trees;
pub(crate) mod result;
#[cfg(test)]
mod tests;

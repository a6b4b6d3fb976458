//! Rebuilds a parity automaton from what its language needs at each priority.
//!
//! A run whose least recurring priority is *x* ends up among the edges from *x* up. What matters of
//! those edges is only which words can stay among them; where an edge of lower priority leads is
//! bookkeeping of whichever construction made the automaton. So each [`layer`] is minimized as an automaton
//! on finite words, parts of it that allow no more than others are dropped ([`dominance`]), and
//! [`rebuild`] adds the least bookkeeping that it can. `docs/construction.md` has the proof.
//!
//! The layers are those of Casares, Löding and Walukiewicz, who extend Abu Radi and Kupferman's
//! minimization of co-Büchi automata. Theirs are not deterministic; the last step makes them so.

mod dominance;
mod layer;
pub(crate) mod rebuild;

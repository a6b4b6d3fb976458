//! What tells the three constructions apart.

use super::streett::Streett;

#[derive(Clone, Debug)]
pub(crate) enum Rules {
    Safra(Streett),
    Piterman(Streett),
    /// `GeneralizedNext` as printed, with its faults.
    Published,
}

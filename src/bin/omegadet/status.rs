//! Exit statuses.

use omegadet::{Error, ErrorKind};

/// How some work ended. A run ends with the greatest status of its automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Done, or the answer is yes.
    Done,
    /// The answer is no, no result of the kind asked for exists, or a result failed verification.
    No,
    /// A limit was hit.
    Limit,
    /// Bad input or usage. It outranks a limit because trying again will not help.
    Bad,
}

impl From<&Error> for Status {
    fn from(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::VerificationFailed | ErrorKind::Inexpressible => Self::No,
            _ if error.is_limit() => Self::Limit,
            _ => Self::Bad,
        }
    }
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::No => 1,
            Self::Bad => 2,
            Self::Limit => 3,
        }
    }
}

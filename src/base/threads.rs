//! Shares work among threads that live only as long as the work.
//!
//! There is no pool: a caller that runs many operations in a pool of its own must not have one
//! operation's waiting time filled with another's work, and small inputs must not pay for threads.

use std::sync::{Mutex, PoisonError};
use std::thread;

use super::cutoff::Lowered;
use super::error::Result;

/// Runs `work` on each of `items`, with one of `workers` as its scratch space, on a thread for each
/// worker. The calling thread is among them, and does `meanwhile` first.
pub(crate) fn share<W: Send, T>(
    workers: &mut [W],
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(&mut W, T) -> Result<()> + Sync,
    meanwhile: impl FnOnce() -> Result<()>,
) -> Result<()> {
    let items = Mutex::new(items);
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = |worker: &mut W| std::iter::from_fn(next).try_for_each(|item| work(worker, item));
    let lowered = Lowered::current();
    thread::scope(|scope| {
        let mut workers = workers.iter_mut();
        let own = workers.next();
        // A thread that cannot be started leaves its share to the others.
        let others: Vec<_> = workers
            .map(|worker| move || lowered.apply(|| drain(worker)))
            .filter_map(|work| thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let outcome = meanwhile().and_then(|()| own.map_or(Ok(()), drain));
        others.into_iter().fold(outcome, |outcome, other| {
            outcome.and(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}

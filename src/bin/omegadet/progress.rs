//! The progress line that a terminal shows during long work.

use std::io::Write;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(200);
const ERASE_LINE: &str = "\r\x1b[K";

/// When the line on the screen was drawn, if there is one.
static DRAWN: Mutex<Option<Instant>> = Mutex::new(None);

/// Shows how work that began at `started` is going, unless it is young or the line is fresh.
pub fn show(started: Instant, states: usize, memory: Option<u64>) {
    let (elapsed, mut drawn) = (started.elapsed(), DRAWN.lock().unwrap_or_else(PoisonError::into_inner));
    if elapsed >= DELAY && drawn.is_none_or(|drawn| drawn.elapsed() >= INTERVAL) {
        let (seconds, memory) = (elapsed.as_secs_f64(), memory.map(|bytes| format!(", {} MiB", bytes >> 20)));
        let line = format!(
            "{ERASE_LINE}{seconds:.0} s: {states} states, {:.0} states/s{}",
            states as f64 / seconds,
            memory.unwrap_or_default()
        );
        _ = std::io::stderr().write_all(line.as_bytes());
        *drawn = Some(Instant::now());
    }
}

pub fn clear() {
    if DRAWN.lock().unwrap_or_else(PoisonError::into_inner).take().is_some() {
        _ = std::io::stderr().write_all(ERASE_LINE.as_bytes());
    }
}

//! Ends the program quietly and tidily when it is interrupted or nobody reads its output.

use std::path::PathBuf;
use std::sync::{Mutex, Once, PoisonError};

use crate::progress;

/// What a shell reports for a program that SIGINT or SIGPIPE ended.
const INTERRUPTED: i32 = 130;
pub const PIPE_CLOSED: i32 = 141;

static UNFINISHED_FILE: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Has Ctrl-C clean up. Without this it ends the program at once, which needs no thread.
pub fn watch() {
    static WATCHING: Once = Once::new();
    // Failing to watch only means that an interrupt leaves something behind.
    WATCHING.call_once(|| _ = ctrlc::set_handler(|| quit(INTERRUPTED)));
}

/// Names a file that must not outlive an early end.
pub fn remove_on_quit(path: PathBuf) {
    *UNFINISHED_FILE.lock().unwrap_or_else(PoisonError::into_inner) = Some(path);
}

pub fn quit(status: i32) -> ! {
    progress::clear();
    if let Some(path) = &*UNFINISHED_FILE.lock().unwrap_or_else(PoisonError::into_inner) {
        _ = std::fs::remove_file(path);
    }
    std::process::exit(status)
}

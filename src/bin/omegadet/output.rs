//! Where results go: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::diagnostics::refuse;
use crate::status::Status;
use crate::{input, interrupt, progress};

enum Sink {
    Standard(io::Stdout),
    /// A device or a pipe, which cannot be replaced.
    Special(File),
    /// Renamed to the path when all is written.
    Replacement(NamedTempFile, PathBuf),
}

pub struct Output {
    sink: Sink,
    name: String,
    is_empty: bool,
}

impl Output {
    pub fn standard() -> Self {
        Self { sink: Sink::Standard(io::stdout()), name: "standard output".into(), is_empty: true }
    }

    /// Opens the file at `path`, or standard output. It must not be among the `inputs`.
    pub fn open(path: Option<&Path>, inputs: &[&Path]) -> Result<Self, Status> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self::standard());
        };
        let name = path.display().to_string();
        let sink = Sink::for_file(path, inputs)
            .map_err(|error| refuse(format!("cannot write to {name}: {error}")))?;
        Ok(Self { sink, name, is_empty: true })
    }

    /// Prints a text on standard output.
    pub fn print(mut text: &[u8]) -> Status {
        let mut output = Self::standard();
        output.append(&mut text);
        output.finish(Status::Done)
    }

    /// Adds one whole result. If that fails, no later result can be delivered either, so the program ends.
    pub fn append(&mut self, result: &mut impl Read) {
        progress::clear();
        let sink: &mut dyn Write = match &mut self.sink {
            Sink::Standard(stdout) => stdout,
            Sink::Special(file) => file,
            Sink::Replacement(file, _) => file.as_file_mut(),
        };
        match io::copy(result, sink).and_then(|bytes| sink.flush().map(|()| bytes)) {
            Ok(bytes) => self.is_empty &= bytes == 0,
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                interrupt::quit(interrupt::PIPE_CLOSED)
            }
            Err(error) => {
                interrupt::quit(refuse(format!("cannot write to {}: {error}", self.name)).code().into())
            }
        }
    }

    /// Puts the file in place, unless the run failed without any result. Gives the status of the run.
    pub fn finish(self, status: Status) -> Status {
        progress::clear();
        match self.sink {
            Sink::Replacement(file, path) if status == Status::Done || !self.is_empty => {
                file.persist(path).map_or_else(
                    |failure| refuse(format!("cannot write to {}: {}", self.name, failure.error)),
                    |_| status,
                )
            }
            _ => status,
        }
    }
}

impl Sink {
    fn for_file(path: &Path, inputs: &[&Path]) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return File::options().append(true).open(path).map(Self::Special);
        }
        if let Some(target) = existing.as_ref().and_then(|_| Handle::from_path(path).ok()) {
            let is_target = |input: &&Path| {
                // Opening a named pipe only to compare it would take bytes from its writer.
                let handle = if input::is_standard_input(input) {
                    Handle::stdin().ok()
                } else {
                    input.is_file().then(|| Handle::from_path(input).ok()).flatten()
                };
                handle.as_ref() == Some(&target)
            };
            if inputs.iter().any(is_target) {
                return Err(io::Error::other("it is also an input; name another file"));
            }
            if Handle::stdout().is_ok_and(|stdout| stdout == target) {
                return Ok(Self::Standard(io::stdout()));
            }
        }
        // A symbolic link stays, and its target is replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        interrupt::watch();
        let create = |path: &Path| File::create_new(path);
        let file =
            tempfile::Builder::new().prefix(".omegadet-").make_in(path.parent().unwrap_or(&path), create)?;
        interrupt::remove_on_quit(file.path().to_owned());
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self::Replacement(file, path))
    }
}

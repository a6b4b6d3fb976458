//! The lines of a file of formulas, however an editor or a shell has saved it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use crate::diagnostics::warn;
use crate::input::is_standard_input;

/// More than this is refused before it fills the memory: in one line, or in a file of UTF-16.
const MOST_BYTES: usize = 64 << 20;

type Text = Box<dyn BufRead + Send>;

/// The numbered lines, without blank ones and those that start with `#`. An error is the last item.
pub struct Lines {
    text: Option<io::Result<Text>>,
    name: String,
    number: u64,
    /// Whether the last line ended with a carriage return, to which a line feed may belong.
    after_return: bool,
    is_empty: bool,
}

impl Lines {
    pub fn open(path: &Path) -> Self {
        let (text, name) = if is_standard_input(path) {
            (in_utf8(io::stdin()), "standard input".into())
        } else {
            (File::open(path).and_then(in_utf8), path.display().to_string())
        };
        Self { text: Some(text), name, number: 0, after_return: false, is_empty: true }
    }

    fn next_line(&mut self, text: &mut Text) -> io::Result<Option<String>> {
        let (mut line, mut has_ended) = (Vec::new(), false);
        self.number += 1;
        for byte in text.bytes() {
            let byte = byte?;
            match (byte, std::mem::replace(&mut self.after_return, byte == b'\r')) {
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => {
                    has_ended = true;
                    break;
                }
                _ if line.len() == MOST_BYTES => return Err(too_long(&format!("line {}", self.number))),
                _ => line.push(byte),
            }
        }
        let not_text = |_| io::Error::other(format!("line {} is not UTF-8", self.number));
        (has_ended || !line.is_empty()).then(|| String::from_utf8(line).map_err(not_text)).transpose()
    }

    fn next_formula(&mut self, text: &mut Text) -> io::Result<Option<String>> {
        while let Some(line) = self.next_line(text)? {
            let line = line.trim_start_matches('\u{feff}').trim_end();
            if !line.is_empty() && !line.trim_start().starts_with('#') {
                return Ok(Some(line.into()));
            }
        }
        Ok(None)
    }
}

impl Iterator for Lines {
    type Item = io::Result<(u64, String)>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = self.text.take()?.and_then(|mut text| {
            let formula = self.next_formula(&mut text)?;
            self.text = formula.is_some().then_some(Ok(text));
            Ok(formula)
        });
        if std::mem::take(&mut self.is_empty) && matches!(found, Ok(None)) {
            warn(format!("{} holds no formula", self.name));
        }
        found.map(|formula| formula.map(|formula| (self.number, formula))).transpose()
    }
}

fn too_long(what: &str) -> io::Error {
    io::Error::other(format!("{what} is longer than {} MiB", MOST_BYTES >> 20))
}

/// PowerShell's `>` writes UTF-16, which starts with a byte-order mark.
fn in_utf8(mut input: impl Read + Send + 'static) -> io::Result<Text> {
    let mut bytes = Vec::new();
    input.by_ref().take(2).read_to_end(&mut bytes)?;
    let unit = match bytes[..] {
        [0xff, 0xfe] => u16::from_le_bytes,
        [0xfe, 0xff] => u16::from_be_bytes,
        _ => return Ok(Box::new(BufReader::new(Cursor::new(bytes).chain(input)))),
    };
    if input.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)? > MOST_BYTES {
        return Err(too_long("a file in UTF-16"));
    }
    let (pairs, odd_byte) = bytes.as_chunks();
    let text = String::from_utf16(&Vec::from_iter(pairs.iter().copied().map(unit)))
        .ok()
        .filter(|_| odd_byte.is_empty());
    Ok(Box::new(Cursor::new(text.ok_or_else(|| io::Error::other("the UTF-16 of the file is damaged"))?)))
}

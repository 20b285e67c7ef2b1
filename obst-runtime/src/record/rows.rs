//! The rows of a recorded file, in the clean form of `obst-weights`.
//!
//! Adding to a file needs only its counts. Keys and kinds are compared and kept as they are spelled,
//! so none can be misread.

use core::fmt;
use std::borrow::ToOwned;
use std::collections::BTreeMap;
use std::string::{String, ToString};
use std::{format, io};

use crate::__escape::{Escaped, as_literal};

pub(super) const HEADER: &str = "key\tweight\tobst-kind\n";

/// The counts by kind and then by key, which is the order that they are written in.
#[derive(Default)]
pub(super) struct Rows(BTreeMap<(String, String), u64>);

impl Rows {
    pub(super) fn add_key(&mut self, kind: &str, key: &[u8], count: u64) {
        match as_literal(key) {
            Some(key) => self.add(kind, key, count),
            None => {
                let kind = format!("{kind} escaped");
                self.add(kind.trim_start(), &Escaped(key).to_string(), count);
            }
        }
    }

    /// Adds the rows of a file, which must have a header and whole counts.
    pub(super) fn add_file(&mut self, file: &str) -> io::Result<()> {
        let lines = (1..).zip(file.trim_start_matches('\u{FEFF}').lines());
        let mut columns = 0;
        for (number, line) in lines.filter(|(_, line)| !line.is_empty()) {
            let mut cells = line.splitn(3, '\t');
            match (cells.next(), cells.next().map(str::parse), cells.next()) {
                _ if line == "key\tweight" => columns = 2,
                _ if line == HEADER.trim_end() => columns = 3,
                (Some(key), Some(Ok(count)), None) if columns >= 2 => self.add("", key, count),
                (Some(key), Some(Ok(count)), Some(kind)) if columns == 3 => {
                    self.add(kind, key, count);
                }
                _ => return Err(foreign(number)),
            }
        }
        Ok(())
    }

    fn add(&mut self, kind: &str, key: &str, count: u64) {
        let total = self.0.entry((kind.to_owned(), key.to_owned())).or_default();
        *total = total.saturating_add(count);
    }
}

pub(super) fn foreign(line: usize) -> io::Error {
    let message = format!(
        "line {line} is not part of a recording, so the file was left as it is; \
         mend it or move it away"
    );
    io::Error::new(io::ErrorKind::InvalidData, message)
}

impl fmt::Display for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for ((kind, key), count) in &self.0 {
            let tab = if kind.is_empty() { "" } else { "\t" };
            writeln!(f, "{key}\t{count}{tab}{kind}")?;
        }
        Ok(())
    }
}

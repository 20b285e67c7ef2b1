//! The contents of a recorded file.
//!
//! This is the clean form of `obst-weights`, which the runtime cannot depend on. The parser is
//! strict where that crate's is forgiving: whatever it misread, saving would destroy.

use core::fmt;
use std::collections::BTreeMap;
use std::vec::Vec;
use std::{format, io};

use crate::__escape::{Escaped, as_literal, unescape};

const HEADER: &str = "key\tweight\tobst-kind";

/// What a row counts. Rows are written in this order, so that files compare well.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Key(Vec<u8>),
    FirstGap,
    GapAfter(Vec<u8>),
    MissLength(u32),
}

#[derive(Default)]
pub(super) struct Tally(BTreeMap<Subject, u64>);

impl Tally {
    pub(super) fn add(&mut self, subject: Subject, count: u64) {
        let total = self.0.entry(subject).or_default();
        *total = total.saturating_add(count);
    }

    pub(super) fn parse(file: &[u8]) -> io::Result<Tally> {
        let file = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
        let mut tally = Tally::default();
        let mut has_header = false;
        for (index, line) in file.split(|&byte| byte == b'\n').enumerate() {
            let foreign = || {
                let message = format!(
                    "line {} is not part of a recording, so the file was left as it is; \
                     mend it or move it away",
                    index + 1
                );
                io::Error::new(io::ErrorKind::InvalidData, message)
            };
            let line = core::str::from_utf8(line).map_err(|_| foreign())?;
            match line.trim_end_matches('\r') {
                "" => {}
                HEADER | "key\tweight" => has_header = true,
                row if has_header => {
                    let (subject, count) = parse_row(row).ok_or_else(foreign)?;
                    tally.add(subject, count);
                }
                _ => return Err(foreign()),
            }
        }
        Ok(tally)
    }
}

fn parse_row(row: &str) -> Option<(Subject, u64)> {
    let mut cells = row.splitn(3, '\t');
    let (key, count) = (cells.next()?, cells.next()?.parse().ok()?);
    let words = cells.next().unwrap_or("");
    let (kind, key) = match words.strip_suffix("escaped") {
        Some(kind) => (kind.trim_end(), unescape::<Vec<u8>>(key.as_bytes())?),
        None => (words, as_literal(key.as_bytes())?.into()),
    };
    let subject = match kind {
        "" | "query" => Subject::Key(key),
        "first-gap" if key.is_empty() => Subject::FirstGap,
        "gap-after" => Subject::GapAfter(key),
        "miss-length" => Subject::MissLength(core::str::from_utf8(&key).ok()?.parse().ok()?),
        _ => return None,
    };
    Some((subject, count))
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}")?;
        for (subject, count) in &self.0 {
            match subject {
                Subject::Key(key) => match as_literal(key) {
                    Some(key) => writeln!(f, "{key}\t{count}"),
                    None => writeln!(f, "{}\t{count}\tescaped", Escaped(key)),
                },
                Subject::FirstGap => writeln!(f, "\t{count}\tfirst-gap"),
                Subject::GapAfter(key) => match as_literal(key) {
                    Some(key) => writeln!(f, "{key}\t{count}\tgap-after"),
                    None => writeln!(f, "{}\t{count}\tgap-after escaped", Escaped(key)),
                },
                Subject::MissLength(length) => writeln!(f, "{length}\t{count}\tmiss-length"),
            }?;
        }
        Ok(())
    }
}

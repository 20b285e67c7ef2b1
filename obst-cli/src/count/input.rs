//! Finds the files to count, and opens them as UTF-8.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use indicatif::ProgressBar;
use walkdir::{DirEntry, WalkDir};

/// How much of a file decides its encoding, and whether it is binary.
const HEAD_BYTES: u64 = 8192;

pub enum Input {
    Stdin,
    /// Named on the command line, and so read whatever it holds.
    Named(PathBuf),
    /// Found in a folder.
    Found(PathBuf),
}

/// The inputs that `paths` stand for, in an order that does not depend on the file system.
pub fn collect(
    paths: &[PathBuf],
    extensions: &[String],
    output: Option<&Path>,
) -> Result<Vec<Input>> {
    if paths.is_empty() {
        return Ok(vec![Input::Stdin]);
    }
    // A second run must not count the first one's result.
    let output = output.and_then(|path| fs::canonicalize(path).ok());
    let is_output = |path: &Path| {
        output.as_ref().is_some_and(|output| {
            path.file_name() == output.file_name()
                && fs::canonicalize(path).is_ok_and(|path| path == *output)
        })
    };
    let mut inputs = Vec::new();
    for path in paths {
        if path.as_os_str() == "-" {
            inputs.push(Input::Stdin);
            continue;
        }
        let context = || format!("cannot read {}", path.display());
        if fs::metadata(path).with_context(context)?.is_dir() {
            let files = walk(path, extensions)?.into_iter();
            inputs.extend(files.filter(|file| !is_output(file)).map(Input::Found));
        } else {
            ensure!(
                !is_output(path),
                "{} is both an input and the output; write to another file",
                path.display()
            );
            inputs.push(Input::Named(path.clone()));
        }
    }
    ensure!(
        !inputs.is_empty(),
        "found no files to count; check the folder{}",
        if extensions.is_empty() {
            ""
        } else {
            " and `--ext`"
        }
    );
    Ok(inputs)
}

fn walk(folder: &Path, extensions: &[String]) -> Result<Vec<PathBuf>> {
    let is_skipped = |entry: &DirEntry| {
        let name = entry.file_name().as_encoded_bytes();
        entry.depth() > 0
            && entry.file_type().is_dir()
            && (name.starts_with(b".") || name == b"target")
    };
    let suffixes: Vec<_> = extensions
        .iter()
        .map(|extension| format!(".{}", extension.trim_start_matches(['*', '.'])).to_lowercase())
        .collect();
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        suffixes.is_empty() || suffixes.iter().any(|suffix| name.ends_with(suffix))
    };
    let mut files = Vec::new();
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| !is_skipped(entry)) {
        let entry = entry.map_err(|error| {
            let context = format!("cannot read {}", error.path().unwrap_or(folder).display());
            let cause = error.into_io_error().unwrap_or(io::ErrorKind::Other.into());
            anyhow::Error::new(cause).context(context)
        })?;
        if entry.file_type().is_file() && is_wanted(&entry) {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}

impl Input {
    /// The size in bytes, which a pipe does not have.
    pub fn size(&self) -> Option<u64> {
        let metadata = fs::metadata(self.path()?).ok()?;
        metadata.is_file().then_some(metadata.len())
    }

    pub fn is_keyboard(&self) -> bool {
        matches!(self, Input::Stdin) && io::stdin().is_terminal()
    }

    /// The text without its byte-order mark, or `None` for a binary file found in a folder.
    /// UTF-16 is converted, and all else is passed on as it is.
    pub fn open(&self, progress: &ProgressBar) -> io::Result<Option<impl BufRead + use<>>> {
        let source: Box<dyn Read> = match self.path() {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        };
        let mut source = progress.wrap_read(source);
        let mut head = Vec::new();
        source.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;

        let utf16 = detect_utf16(&head);
        if utf16.is_none() && head.contains(&0) && matches!(self, Input::Found(_)) {
            progress.inc(self.size().unwrap_or(0).saturating_sub(head.len() as u64));
            return Ok(None);
        }
        // A terminal would wait for more after its first end of input.
        let has_ended = (head.len() as u64) < HEAD_BYTES;
        let rest = source.take(if has_ended { 0 } else { u64::MAX });
        let text = DecodeReaderBytesBuilder::new()
            .encoding(utf16)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(io::Cursor::new(head).chain(rest));
        Ok(Some(BufReader::with_capacity(1 << 16, text)))
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Input::Stdin => None,
            Input::Named(path) | Input::Found(path) => Some(path),
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            Some(path) => path.display().fmt(f),
            None => f.write_str("standard input"),
        }
    }
}

/// Recognises UTF-16 by its mark, or else by being largely ASCII with no control characters,
/// which binary data is not.
fn detect_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head.chunks_exact(2);
    let is_text = |unit: fn([u8; 2]) -> u16| {
        let units = || pairs.clone().map(|pair| unit([pair[0], pair[1]]));
        let ascii = units().filter(|&unit| unit < 0x80).count();
        units().next() == Some(0xFEFF)
            || (ascii > pairs.len() / 2 && !units().any(|unit| matches!(unit, 0..=8 | 14..=25)))
    };
    if is_text(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else {
        is_text(u16::from_be_bytes).then_some(UTF_16BE)
    }
}

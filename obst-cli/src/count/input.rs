//! Finds the files to count.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use ignore::gitignore::GitignoreBuilder;
use ignore::{DirEntry, WalkBuilder};

use crate::output::Output;

pub enum Input {
    Stdin,
    /// Named on the command line, and so never left out.
    Named(PathBuf),
    /// Found in a folder.
    Found(PathBuf),
}

/// The inputs that `paths` stand for, in an order that does not depend on the file system.
pub fn collect(paths: &[PathBuf], extensions: &[String], output: &Output) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for path in paths {
        if !path.is_dir() {
            output.check_against(path)?;
            inputs.push(match path.as_os_str() == "-" {
                true => Input::Stdin,
                false => Input::Named(path.clone()),
            });
            continue;
        }
        let files = walk(path, extensions, output);
        for file in files.with_context(|| format!("cannot search {}", path.display()))? {
            // A second run must not count the first one's result.
            if !(output.is_same_file(&file) && may_be_a_result(&file)) {
                output.check_against(&file)?;
                inputs.push(Input::Found(file));
            }
        }
    }
    Ok(inputs)
}

/// Whether the file starts with the header that this command writes, or is empty.
fn may_be_a_result(path: &Path) -> bool {
    const HEADER: &str = "key\tweight";
    let head = File::open(path).and_then(|file| io::read_to_string(file.take(HEADER.len() as u64)));
    head.is_ok_and(|head| head.is_empty() || head == HEADER)
}

/// The files that ripgrep would search, but that `.gitignore` holds outside a checkout too.
fn walk(folder: &Path, extensions: &[String], output: &Output) -> Result<Vec<PathBuf>> {
    let suffixes: Vec<_> = extensions
        .iter()
        .map(|extension| format!(".{}", extension.trim_start_matches(['*', '.'])).to_lowercase())
        .collect();
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        suffixes.is_empty() || suffixes.iter().any(|suffix| name.ends_with(suffix))
    };
    let full_path = fs::canonicalize(folder)?;
    let checkout = (full_path.ancestors()).position(|above| above.join(".git").exists());
    for above in full_path
        .ancestors()
        .take(checkout.map_or(usize::MAX, |steps| steps + 1))
    {
        check_rules(above, output)?;
    }
    let entries = WalkBuilder::new(folder)
        // In a checkout, this keeps out the rules of the folders above it.
        .require_git(checkout.is_some())
        // A rule such as `!*/` would let hidden names back in, and with them `.git/config`.
        .filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .sort_by_file_name(Ord::cmp)
        .build();
    let mut files = Vec::new();
    for entry in entries {
        let entry = entry?;
        match entry.file_type() {
            Some(kind) if kind.is_dir() => check_rules(entry.path(), output)?,
            Some(kind) if kind.is_file() && is_wanted(&entry) => files.push(entry.into_path()),
            _ => {}
        }
    }
    Ok(files)
}

/// The walker passes over the rules that it cannot read, and so would count what they hide.
fn check_rules(folder: &Path, output: &Output) -> Result<()> {
    for file in [".gitignore", ".ignore", ".git/info/exclude"].map(|name| folder.join(name)) {
        output.check_against(&file)?;
        if let Some(Some(error)) = file
            .is_file()
            .then(|| GitignoreBuilder::new(folder).add(&file))
        {
            bail!("{error}; mend that line, or name the files to count");
        }
    }
    Ok(())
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

    pub fn open(&self) -> io::Result<Box<dyn Read>> {
        Ok(match self.path() {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        })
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

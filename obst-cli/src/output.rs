//! Where results and messages go. Subcommands use this and never `println!`, which panics on a
//! closed pipe.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;

/// The `-o` option, to flatten into a subcommand's arguments.
#[derive(clap::Args)]
pub struct Output {
    /// Write to FILE, wholly or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// The file to write, unless that is standard output.
    pub fn path(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| path.as_os_str() != "-")
    }

    /// Catches a mistyped path before long work is spent on it.
    pub fn check(&self) -> Result<()> {
        let Some(path) = self.path() else {
            return Ok(());
        };
        let shown = path.display();
        ensure!(
            !path.is_dir(),
            "cannot write {shown}: it is a folder; name a file"
        );
        ensure!(
            folder_of(path).is_dir(),
            "cannot write {shown}: its folder does not exist; create it first"
        );
        Ok(())
    }

    /// Refuses to replace `input`.
    pub fn check_against(&self, input: &Path) -> Result<()> {
        match self.path() {
            Some(path) if self.is_same_file(input) => bail!(
                "{} is both the input and the output; name another file with `-o`",
                path.display()
            ),
            _ => Ok(()),
        }
    }

    /// Whether the output is `input` under any name. `-` is the file behind standard input.
    pub fn is_same_file(&self, input: &Path) -> bool {
        // Opening a named pipe to compare it would use it up.
        let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
        let open_input = || match input.as_os_str() == "-" {
            true => Handle::stdin().ok(),
            false => open(input),
        };
        (self.path().and_then(open)).is_some_and(|output| open_input() == Some(output))
    }

    /// Writes what `contents` produces. If that fails or changes nothing, a file stays as it was.
    pub fn write(&self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match self.path() {
            None => stream(io::stdout().lock(), contents).context("cannot write the output"),
            Some(path) => write_file(path, contents)
                .with_context(|| format!("cannot write {}", path.display())),
        }
    }
}

/// Reports something that the user should know, though the command goes on.
pub fn warning(message: impl Display) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}

/// Reports why the command failed.
pub fn error(message: impl Display) {
    let _ = writeln!(io::stderr(), "error: {message}");
}

/// Reports lines that start with their place, as editors expect of a compiler.
pub fn faults(lines: impl Display) {
    let _ = writeln!(io::stderr(), "{lines}");
}

fn stream(
    sink: impl Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    match contents(&mut sink).and_then(|()| sink.flush()) {
        // The reader, such as `head`, has all that it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

fn write_file(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // Renaming over a device or a named pipe would destroy it.
        return stream(File::create(path)?, contents);
    }
    let mut bytes = Vec::new();
    contents(&mut bytes)?;
    // A new time stamp would make Cargo rebuild all that uses the file.
    let is_as_long = (existing.as_ref()).is_some_and(|file| file.len() == bytes.len() as u64);
    if is_as_long && fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    // Replace what a symbolic link points to, and not the link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // `File::create_new` gives the usual permissions, where a temporary file's are private.
    let mut draft = tempfile::Builder::new()
        .prefix(".obst-")
        .make_in(folder_of(&path), |draft| File::create_new(draft))?;
    draft.write_all(&bytes)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

/// The folder that holds `path`, which may be a bare name.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

//! Tables in and out of source text: the builder for build scripts, and what the `obst` command
//! needs. The macros compile none of this.

mod builder;
mod derived;
mod explain;
mod file;
mod generate;
mod lints;
mod literal;
mod markers;
mod paths;
mod predicate;
mod primitives;
mod print;
mod rows;
mod scope;
mod spots;

use std::fmt;
use std::path::Path;

use proc_macro2::{Span, TokenStream};

pub use builder::TableBuilder;
pub use explain::{Explanation, KeyExplanation, Overrides, explain_builder, explain_source};
pub use generate::generate;
pub use literal::{Expression, ToKey, ToWeight};
pub use paths::input_files;
pub use rows::set_of_rows;

use crate::compile::{Settings, Standalone};
use crate::errors::Errors;

/// The error for a path into `obst` or its runtime.
const NEEDS_THE_CRATE: &str = "a standalone file cannot use obst's traits, types or recorder: call the \
    tables' own methods and record with the macros, or depend on `obst-runtime` and leave out `standalone`";

/// Everything that is wrong with a table. It displays as one line for each fault.
///
/// ```
/// use obst_codegen::TableBuilder;
///
/// let error = TableBuilder::set("PORTS", "u8").key(443, 1).build().unwrap_err();
/// assert!(error.to_string().starts_with("`443`: this key is outside `u8`"));
/// ```
#[derive(Clone)]
pub struct Error {
    messages: Vec<String>,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.messages.join("\n"))
    }
}

/// As `Display`, because a build script's `main` prints its error this way.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}

/// A fault, and the tokens that it is about.
pub type Fault = (Span, String);

/// A result with its warnings, or the errors.
pub type Outcome<T> = Result<(T, Vec<Fault>), Vec<Fault>>;

fn outcome<T>(value: Option<T>, mut errors: Errors) -> Outcome<T> {
    let warnings = errors.take_warnings();
    let faults: Vec<_> = errors
        .into_vec()
        .into_iter()
        .flatten()
        .map(|error| (error.span(), error.to_string()))
        .collect();
    value
        .filter(|_| faults.is_empty())
        .map(|value| (value, warnings))
        .ok_or(faults)
}

/// Where a file's code finds the primitives.
#[derive(Clone, Copy)]
pub enum Kernels<'a> {
    /// In the crate of this name.
    Crate(&'a str),
    /// In the file itself.
    Copied(Standalone),
}

fn file_settings(
    root: TokenStream,
    standalone: Option<Standalone>,
    manifest_dir: &Path,
) -> Settings {
    Settings {
        manifest_dir: manifest_dir.to_owned(),
        is_file: true,
        records: false,
        standalone,
        ..Settings::new(root)
    }
}

fn abridged(text: &str) -> &str {
    start_of(text, 60)
}

/// As many whole characters as fit in `bytes`.
fn start_of(text: &str, bytes: usize) -> &str {
    (0..=bytes)
        .rev()
        .find_map(|end| text.get(..end))
        .unwrap_or_default()
}

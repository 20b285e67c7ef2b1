//! Finds and reads the sources of the crates that the lock file pins.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::cargo;

pub struct Pinned {
    metadata: Value,
}

impl Pinned {
    /// Downloads whatever is missing, so that later builds can run offline.
    pub fn locate() -> Result<Self> {
        let mut command = cargo::command(cargo::bench_root(), "metadata");
        let json = cargo::output(command.args(["--format-version", "1"]))?;
        let metadata = serde_json::from_str(&json).context("cannot read `cargo metadata`")?;
        Ok(Self { metadata })
    }

    /// The text of one file under a crate's `src`.
    pub fn file(&self, package: &str, path: &str) -> Result<String> {
        read(&self.folder(package)?.join("src").join(path))
    }

    /// The text of a crate's Rust files in order of path, without generated Unicode tables.
    pub fn rust_files(&self, package: &str) -> Result<Vec<String>> {
        self.files(package, "src", ".rs")
    }

    /// The same for the files under any folder whose names have this ending.
    pub fn files(&self, package: &str, folder: &str, ending: &str) -> Result<Vec<String>> {
        let mut paths = Vec::new();
        let mut folders = vec![self.folder(package)?.join(folder)];
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(folder)? {
                let path = entry?.path();
                if path.is_dir() && !path.ends_with("unicode_tables") {
                    folders.push(path);
                } else if path.to_string_lossy().ends_with(ending) {
                    paths.push(path);
                }
            }
        }
        paths.sort();
        paths.iter().map(|path| read(path)).collect()
    }

    /// Where the lock file has several versions, the benchmark's own is the one that its manifest pins.
    fn folder(&self, name: &str) -> Result<PathBuf> {
        let pin = cargo::dependency(name);
        let is_pinned = |version: &str| pin.contains(&format!("\"={version}\""));
        let mut packages = self.metadata["packages"].as_array().into_iter().flatten();
        let package = packages.find(|package| {
            package["name"] == name && package["version"].as_str().is_some_and(is_pinned)
        });
        let manifest = package.and_then(|package| package["manifest_path"].as_str());
        let manifest = manifest.with_context(|| format!("{name} is not in the lock file"))?;
        Ok(Path::new(manifest).with_file_name(""))
    }
}

fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

//! Runs a linked program's lookup under the Unicorn emulator, which it installs from PyPI.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use object::{Object, ObjectSection, ObjectSegment, ObjectSymbol, SectionKind};
use serde_json::{Value, json};

use crate::cargo::{self, Project};
use crate::workload::{Domain, Key};

const UNICORN: &str = "unicorn==2.1.4";

pub struct Run {
    /// Code and constants.
    pub flash: u64,
    pub can_panic: bool,
    /// The answer of each query, and the instructions of the first `counted`.
    pub results: Vec<(u32, u32)>,
}

pub fn run(
    project: &Project,
    binary: &Path,
    core: &str,
    domain: Domain,
    queries: &[&str],
    counted: usize,
) -> Result<Run> {
    let data = fs::read(binary).with_context(|| format!("cannot read {}", binary.display()))?;
    let file = object::File::parse(&*data)
        .ok()
        .context("the linker wrote no ELF file")?;
    let segments = file
        .segments()
        .map(|segment| json!([segment.address(), segment.data().unwrap_or_default()]));
    let job = json!({
        "core": core,
        "counted": counted,
        "entry": file.entry(),
        "segments": Vec::from_iter(segments),
        "queries": Vec::from_iter(queries.iter().map(|query| registers(domain, query))),
    });
    project.write("job.json", &job.to_string())?;

    let modules = project.root.join(UNICORN);
    if !modules.exists() {
        cargo::output(
            Command::new("python3")
                .args(["-m", "pip", "install", "--quiet", UNICORN, "--target"])
                .arg(&modules),
        )?;
    }
    let mut python = Command::new("python3");
    python
        .args(["-c", include_str!("emulate.py")])
        .env("PYTHONPATH", modules);
    let output = cargo::output(python.stdin(File::open(project.root.join("job.json"))?))?;
    let is_flash = |section: &object::Section| {
        matches!(
            section.kind(),
            SectionKind::Text
                | SectionKind::ReadOnlyData
                | SectionKind::ReadOnlyString
                | SectionKind::Data
        )
    };
    Ok(Run {
        flash: file
            .sections()
            .filter(is_flash)
            .map(|section| section.size())
            .sum(),
        can_panic: file.symbols().any(|symbol| symbol.name() == Ok("panicked")),
        results: serde_json::from_str(&output)?,
    })
}

/// A number as two registers. A string stays one.
fn registers(domain: Domain, query: &str) -> Value {
    match domain.key(query) {
        Some(Key::Number(bits)) => json!([bits as u32, (bits >> 32) as u32]),
        _ => json!(query),
    }
}

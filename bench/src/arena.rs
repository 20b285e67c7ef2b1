//! The scratch project in which lookups are checked, timed and sized.
//!
//! Each contender on each workload is a crate, so Cargo rebuilds only what changed. One `runner`
//! binary links them all; each also has a minimal binary of its own, for its size.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::{Context, Result};
use harness::runner::TERMINATOR;
use harness::{MISS, Mode};

use crate::cargo::{self, Project};
use crate::contender::{Contender, Role};
use crate::elf;
use crate::workload::Workload;
use crate::workload::oracle::Oracle;

const WARM_UP_LENGTH: usize = 10_000;

/// A workload and the contenders chosen for it.
pub struct Heat<'a> {
    pub workload: &'a Workload,
    pub contenders: Vec<Contender>,
    /// Those that would take too long to compile.
    pub left_out: Vec<&'static str>,
}

/// One figure of a contender on a workload.
pub struct Measurement {
    pub workload: String,
    pub contender: String,
    /// `None` for the bytes that it keeps on the heap.
    pub mode: Option<Mode>,
    /// Those bytes, or else the nanoseconds of a typical pass over the test stream.
    pub figure: f64,
}

pub struct Arena {
    project: Project,
    /// Held so that a second run cannot rewrite the project under this one.
    _lock: File,
}

impl Arena {
    /// Writes the project and builds the runner, and the minimal binaries if `with_sizes`.
    pub fn build(heats: &[Heat], with_sizes: bool, is_wasm: bool) -> Result<Self> {
        let project = Project {
            is_wasm,
            ..Project::open("lookups")?
        };
        let arena = Self {
            _lock: project.lock()?,
            project,
        };
        let mut crates = Vec::new();
        for heat in heats {
            let oracle = Oracle::new(heat.workload);
            arena.write_streams(heat.workload, &oracle)?;
            let commonest = oracle.commonest_value();
            for contender in &heat.contenders {
                crates.push(arena.write_contender(heat.workload, contender, commonest)?);
            }
        }
        arena.write_runner(heats, &crates)?;

        arena
            .project
            .build_runner(with_sizes.then_some("--bins").as_slice())?;
        Ok(arena)
    }

    /// Checks every answer, then times `rounds` rounds.
    pub fn run(&self, rounds: usize) -> Result<Vec<Measurement>> {
        let output = self.project.run("streams", rounds)?;
        let parse = |row| parse_row(row).with_context(|| format!("the runner printed {row:?}"));
        output.lines().map(parse).collect()
    }

    /// How much a contender's lookup adds to a binary that looks nothing up.
    pub fn bytes(&self, workload: &Workload, contender: &Contender) -> Result<Option<u64>> {
        if self.project.is_wasm {
            return Ok(None);
        }
        let footprint = |name: &str| elf::footprint(&self.project.release_binary(name));
        let with = footprint(&format!("{}_size", crate_name(workload, contender)))?;
        let without = footprint("baseline")?;
        Ok(with
            .zip(without)
            .map(|(with, without)| with.bytes.saturating_sub(without.bytes)))
    }

    fn write_streams(&self, workload: &Workload, oracle: &Oracle) -> Result<()> {
        let warm_up = workload.train.iter().take(WARM_UP_LENGTH);
        let warm_up: String = warm_up
            .map(|query| format!("{query}{TERMINATOR}"))
            .collect();
        self.project
            .write(&format!("streams/{}.warm-up", workload.name), &warm_up)?;
        for (prefix, queries) in [("", &workload.test), ("edge-", &oracle.edge_queries())] {
            let (mut text, mut answers) = (String::new(), String::new());
            for query in queries {
                text += &format!("{query}{TERMINATOR}");
                answers += &format!("{}{TERMINATOR}", oracle.answer(query).unwrap_or(MISS));
            }
            let stem = format!("streams/{}.{prefix}", workload.name);
            self.project.write(&format!("{stem}queries"), &text)?;
            self.project.write(&format!("{stem}answers"), &answers)?;
        }
        Ok(())
    }

    fn write_contender(
        &self,
        workload: &Workload,
        contender: &Contender,
        commonest: Option<u32>,
    ) -> Result<String> {
        let name = crate_name(workload, contender);
        let write = |path: &str, text: &str| self.project.write(&format!("{name}/{path}"), text);
        let dependencies = [&["harness"], &contender.dependencies[..]].concat();
        let mut manifest = cargo::manifest(&name, &dependencies) + "[build-dependencies]\n";
        manifest.extend(
            contender
                .build_dependencies
                .iter()
                .map(|name| cargo::dependency(name) + "\n"),
        );
        write("Cargo.toml", &manifest)?;
        write(
            &format!("src/bin/{name}_size.rs"),
            &minimal_main(&format!("{name}::probe")),
        )?;
        for (path, text) in &contender.files {
            write(path, text)?;
        }
        self.project.write_library(
            &name,
            &library(workload, contender, commonest),
            contender.standalone,
            str::to_owned,
        )?;
        Ok(name)
    }

    fn write_runner(&self, heats: &[Heat], crates: &[String]) -> Result<()> {
        // Path dependencies of a member are members too.
        let workspace = "[workspace]\nmembers = [\"runner\"]\nresolver = \"3\"\n";
        self.project.write("Cargo.toml", workspace)?;
        let dependencies: Vec<_> = crates
            .iter()
            .map(String::as_str)
            .chain(["harness"])
            .collect();
        self.project.write(
            "runner/Cargo.toml",
            &cargo::manifest("runner", &dependencies),
        )?;
        let entries: String = heats.iter().map(runner_entry).collect();
        let main = format!(
            "#[global_allocator]\nstatic HEAP: harness::heap::Counting = harness::heap::Counting;\n\n\
             fn main() -> std::process::ExitCode {{\n\
             harness::runner::main(|runner| {{\n{entries}Ok(())\n}})\n}}\n"
        );
        self.project.write("runner/src/main.rs", &main)?;
        self.project.write(
            "runner/src/bin/baseline.rs",
            &minimal_main("std::convert::identity::<u32>"),
        )
    }
}

/// The hash keeps workloads of one name from different folders out of each other's build cache.
fn crate_name(workload: &Workload, contender: &Contender) -> String {
    let mut hasher = DefaultHasher::new();
    (&workload.name, &workload.source).hash(&mut hasher);
    let name = format!(
        "{}_{}_{:04x}",
        contender.name,
        workload.name,
        hasher.finish() as u16
    );
    name.to_ascii_lowercase().replace(['-', '.'], "_")
}

fn library(workload: &Workload, contender: &Contender, commonest: Option<u32>) -> String {
    let Contender {
        name, items, body, ..
    } = contender;
    let query = workload.kind.domain().rust_type();
    let answer = if workload.is_set() {
        "bool"
    } else {
        "Option<u32>"
    };
    format!(
        "#![allow(dead_code, unreachable_patterns)]

{items}

#[inline(always)]
fn lookup(query: {query}) -> {answer} {{
{body}
}}

struct Subject;

impl harness::Table for Subject {{
    type Query = {query};
    type Answer = {answer};
    const COMMONEST: Option<u32> = {commonest:?};

    #[inline(always)]
    fn lookup(query: {query}) -> {answer} {{
        lookup(query)
    }}
}}

#[inline(never)]
pub fn probe(query: {query}) -> {answer} {{
    <Subject as harness::Table>::lookup(query)
}}

// Never inlined, so that the loops are compiled here and not in the runner.
#[inline(never)]
pub fn contender() -> harness::Contender<{query}> {{
    harness::Contender::new::<Subject>({name:?}, |query| harness::Answer::value(probe(query)))
}}
"
    )
}

/// Takes only the function's address, so the linker keeps what that reaches and no timing loop.
fn minimal_main(function: &str) -> String {
    format!("fn main() {{\n    std::hint::black_box({function} as fn(_) -> _);\n}}\n")
}

fn runner_entry(heat: &Heat) -> String {
    let Heat {
        workload,
        contenders,
        ..
    } = heat;
    let list = |keep: fn(&&Contender) -> bool| -> String {
        let call = |contender| format!("{}::contender(), ", crate_name(workload, contender));
        contenders.iter().filter(keep).map(call).collect()
    };
    // A specialist has its own edition of the table, which need agree only on the test stream.
    let general = list(|contender| contender.role != Role::Specialist);
    let all = list(|_| true);
    let (name, query) = (&workload.name, workload.kind.domain().rust_type());
    let modes = workload.kind.modes().iter();
    let modes: String = modes
        .map(|mode| format!("harness::Mode::{mode:?}, "))
        .collect();
    format!(
        "runner.add({name:?}, &[{modes}], vec![{all}])?;\n\
         runner.check_edges::<{query}>({name:?}, &[{general}])?;\n"
    )
}

fn parse_row(row: &str) -> Option<Measurement> {
    let mut fields = row.split('\t');
    let (workload, contender, mode) = (fields.next()?, fields.next()?, fields.next()?);
    Some(Measurement {
        workload: workload.into(),
        contender: contender.into(),
        mode: Mode::ALL.into_iter().find(|it| it.name() == mode),
        figure: fields.next()?.parse().ok()?,
    })
}

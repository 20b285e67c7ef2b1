//! The `firmware` subcommand: flash and instructions on a Cortex-M4 and an M0.

mod emulator;
mod report;

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use harness::MISS;

use crate::arena::Heat;
use crate::cargo::{self, Project};
use crate::contender::{
    AUTO, AUTO_SIZE, AUTO_UNWEIGHTED, BINARY_SEARCH, BuildTime, Contender, GPERF, HASHIFY, MATCH,
    PARTITION_POINT, gperf,
};
use crate::lookups;
use crate::options::Options;
use crate::workload::oracle::Oracle;
use crate::workload::{Ask, Kind, Workload};

const CORES: [(&str, &str); 2] = [("M4", "thumbv7em-none-eabi"), ("M0", "thumbv6m-none-eabi")];
const CONTENDERS: [&str; 11] = [
    MATCH,
    BINARY_SEARCH,
    PARTITION_POINT,
    "phf",
    HASHIFY,
    GPERF,
    AUTO,
    AUTO_UNWEIGHTED,
    AUTO_SIZE,
    "unrolled",
    "array",
];
/// A larger table is seldom firmware's, and runs only if it is named.
const MOST_KEYS: usize = 600;
const QUERIES: usize = 1000;
const LOWER_CASE: &str = include_str!("../../harness/src/lower_case.rs");

/// Makes gperf's C the entry point of its programs. They link the same `memcmp` as the others.
const BUILD_SCRIPT: &str = r#"
use std::{env, process::Command};

fn main() {
    println!("cargo::rustc-link-arg=--entry=entry\ncargo::rerun-if-changed=build.rs");
    let (out, target) = (env::var("OUT_DIR").unwrap(), env::var("TARGET").unwrap());
    let run = |command: &mut Command| assert!(command.status().unwrap().success(), "{command:?} failed");
    for (name, iterations) in GPERFS {
        let (keys, source, object) = (format!("{name}/keys.gperf"), format!("{out}/{name}.c"), format!("{out}/{name}.o"));
        run(Command::new("gperf").args(["--multiple-iterations", iterations, "--output-file", &source, &keys]));
        let flags = ["-Os", "-nostdlibinc", "-fomit-frame-pointer", "-DLOOKUP=entry", "-target", &target];
        run(Command::new("clang").args(flags).args(["-c", &source, "-o", &object]));
        println!("cargo::rustc-link-arg-bin={name}={object}\ncargo::rerun-if-changed={keys}");
    }
}
"#;

pub struct Score {
    pub name: &'static str,
    pub flash: u64,
    pub can_panic: bool,
    pub mean: f64,
    pub worst: u32,
}

pub fn measure(options: &Options) -> Result<()> {
    let library = cargo::bench_root().join("../.ci/lib.sh");
    let install = ["-c", "source \"$0\"; need gperf clang >&2"];
    cargo::output(Command::new("bash").args(install).arg(library))?;
    let workloads = lookups::workloads(options)?;
    let mut heats = lookups::select(&workloads, options, BuildTime::Long)?;
    heats.retain(|Heat { workload, .. }| {
        let is_plain = matches!(
            workload.kind,
            Kind::Str
                | Kind::StrIgnoreCase
                | Kind::U32
                | Kind::U32Ranges
                | Kind::Ordered(_, Ask::Floor | Ask::Ceiling)
        );
        is_plain && (workload.entries.len() <= MOST_KEYS || options.only.contains(&workload.name))
    });
    for heat in heats.iter_mut().filter(|_| options.contenders.is_empty()) {
        heat.contenders
            .retain(|contender| CONTENDERS.contains(&contender.name));
    }
    let project = Project::open("firmware")?;
    let _lock = project.lock()?;
    write(&project, &heats)?;

    println!(
        "# Firmware\n\nFlash bytes; instructions a lookup, mean / worst. `!` marks a lookup that can panic.\n"
    );
    for (core, target) in CORES {
        let mut build = Command::new(cargo::bench_root().join("../.ci/bare-metal"));
        cargo::output(
            build
                .args(["build", "--release", "--target", target])
                .current_dir(&project.root),
        )?;
        let scores = |heat: &'_ Heat| -> Result<Vec<_>> {
            heat.contenders
                .iter()
                .map(|contender| score(&project, (core, target), heat.workload, contender))
                .collect()
        };
        let outcomes = heats.iter().map(|heat| Ok((heat.workload, scores(heat)?)));
        print!(
            "## Cortex-{core}\n\n{}",
            report::render(&outcomes.collect::<Result<Vec<_>>>()?)
        );
    }
    Ok(())
}

/// A package with a program for each contender on each workload.
fn write(project: &Project, heats: &[Heat]) -> Result<()> {
    let dependencies = cargo::manifest("firmware", &["obst", "phf", "hashify"]).replace(
        "features = [\"macros\"",
        "default-features = false, features = [\"macros\"",
    );
    let mut manifest = dependencies
        + "[workspace]\n[profile.release]\nopt-level = 's'\nlto = true\ncodegen-units = 1\n";
    let mut gperfs = Vec::new();
    for Heat {
        workload,
        contenders,
        ..
    } in heats
    {
        for contender in contenders {
            let name = program_name(workload, contender);
            let mut program = program(workload, contender);
            for (path, text) in &contender.files {
                project.write(&format!("{name}/{path}"), text)?;
                program = program.replace(path, &format!("{name}/{path}"));
            }
            if contender.name == GPERF {
                gperfs.push((name.clone(), gperf::iterations(workload).to_string()));
            }
            project.write(&format!("{name}/main.rs"), &program)?;
            manifest += &format!("[[bin]]\nname = '{name}'\npath = '{name}/main.rs'\n");
        }
    }
    let script = format!("const GPERFS: &[(&str, &str)] = &{gperfs:?};{BUILD_SCRIPT}");
    project.write("build.rs", &script)?;
    Ok(fs::write(project.root.join("Cargo.toml"), manifest)?)
}

fn program_name(workload: &Workload, contender: &Contender) -> String {
    format!("{}-{}", workload.name, contender.name).replace('.', "-")
}

fn program(workload: &Workload, contender: &Contender) -> String {
    let Contender { items, body, .. } = contender;
    let query = workload.kind.domain().rust_type();
    let (answer, number) = if workload.is_set() {
        ("bool", ".then_some(0)")
    } else {
        ("Option<u32>", "")
    };
    let entry = format!(
        "mod harness {{\n{LOWER_CASE}}}\n{items}\n\
         #[inline(always)]\nfn lookup(query: {query}) -> {answer} {{\n{body}\n}}\n\
         #[unsafe(no_mangle)]\nextern \"C\" fn entry(query: {query}) -> u32 {{ lookup(query){number}.unwrap_or({MISS}) }}\n"
    );
    let entry = if contender.name == GPERF { "" } else { &entry };
    format!(
        "#![no_std]\n#![no_main]\n#![allow(warnings)]\n{entry}\
         #[unsafe(no_mangle)]\n#[inline(never)]\nfn panicked() -> ! {{ loop {{ core::hint::black_box(()); }} }}\n\
         #[panic_handler]\nfn panic(_: &core::panic::PanicInfo) -> ! {{ panicked() }}\n"
    )
}

/// Counts on queries from all over the test stream, and checks the answers on those and on near misses.
fn score(
    project: &Project,
    (core, target): (&str, &str),
    workload: &Workload,
    contender: &Contender,
) -> Result<Score> {
    let name = program_name(workload, contender);
    let oracle = Oracle::new(workload);
    let edges = oracle.edge_queries();
    let sample = |stream: &'_ [String]| {
        Vec::from_iter(
            stream
                .iter()
                .step_by(stream.len().div_ceil(QUERIES))
                .cloned(),
        )
    };
    let (timed, edges) = (sample(&workload.test), sample(&edges));
    let queries = Vec::from_iter(timed.iter().chain(&edges).map(String::as_str));
    let binary = project.target().join(target).join("release").join(&name);
    let run = emulator::run(
        project,
        &binary,
        core,
        workload.kind.domain(),
        &queries,
        timed.len(),
    )?;
    for (query, (answer, _)) in queries.iter().zip(&run.results) {
        ensure!(
            *answer == oracle.answer(query).unwrap_or(MISS),
            "{name} on the {core} gave {answer} for {query:?}"
        );
    }
    let counts = || run.results[..timed.len()].iter().map(|(_, count)| *count);
    Ok(Score {
        name: contender.name,
        flash: run.flash,
        can_panic: run.can_panic,
        mean: counts().map(f64::from).sum::<f64>() / timed.len() as f64,
        worst: counts().max().unwrap_or(0),
    })
}

//! Writes scratch Cargo projects under `target`, and runs Cargo and other tools on them.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use obst_codegen::__tools::{Kernels, Standalone, generate};

pub fn bench_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A generated workspace, with its own build folder.
pub struct Project {
    pub root: PathBuf,
    /// Whether its runner is WebAssembly, under node.
    pub is_wasm: bool,
}

impl Project {
    /// Opens `target/scratch/NAME`, and gives it the benchmark's own lock file.
    pub fn open(name: &str) -> Result<Self> {
        let project = Self {
            root: bench_root().join("target/scratch").join(name),
            is_wasm: false,
        };
        let lock = fs::read_to_string(bench_root().join("Cargo.lock"));
        project.write("Cargo.lock", &lock.context("cannot read Cargo.lock")?)?;
        Ok(project)
    }

    /// Leaves an unchanged file alone, so that Cargo does not rebuild it.
    pub fn write(&self, path: &str, text: &str) -> Result<()> {
        let path = self.root.join(path);
        if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        fs::create_dir_all(path.parent().unwrap_or(&self.root))
            .and_then(|()| fs::write(&path, text))
            .with_context(|| format!("cannot write {}", path.display()))
    }

    /// Waits until no other run holds the project.
    pub fn lock(&self) -> Result<File> {
        let file = File::create(self.root.join("in-use"))?;
        if file.try_lock().is_err() {
            eprintln!("waiting for another run of the benchmark");
            file.lock()?;
        }
        Ok(file)
    }

    /// Writes a member's `lib.rs`, with its tables generated if they are to be standalone. `edit` has the last word.
    pub fn write_library(
        &self,
        member: &str,
        source: &str,
        form: Option<Standalone>,
        edit: fn(&str) -> String,
    ) -> Result<()> {
        let generated =
            form.map(|form| generate(source, &self.root.join(member), Kernels::Copied(form)));
        let generated = generated
            .transpose()
            .map_err(|faults| anyhow!("{member}: {faults:?}"))?;
        self.write(
            &format!("{member}/src/lib.rs"),
            &edit(generated.as_ref().map_or(source, |(code, _)| code)),
        )
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = command(&self.root, subcommand);
        command
            .arg("--offline")
            .arg("--target-dir")
            .arg(self.target());
        command
    }

    /// Builds the binary `runner`, and these other targets unless they are for WebAssembly.
    pub fn build_runner(&self, others: &[&str]) -> Result<()> {
        let mut build = if self.is_wasm {
            self.for_wasm("build")
        } else {
            self.cargo("build")
        };
        build.args([
            "--release",
            "--keep-going",
            "--workspace",
            "--bin",
            "runner",
        ]);
        output(build.args(others.iter().filter(|_| !self.is_wasm))).map(drop)
    }

    /// What the runner prints for a folder of the project and a number of rounds.
    pub fn run(&self, folder: &str, rounds: usize) -> Result<String> {
        let mut runner = Command::new(self.release_binary("runner"));
        if self.is_wasm {
            runner = self.for_wasm("run");
            runner.args(["--release", "--quiet", "--bin", "runner"]);
        }
        output(runner.arg(self.root.join(folder)).arg(rounds.to_string()))
    }

    fn for_wasm(&self, subcommand: &str) -> Command {
        let mut command = Command::new(bench_root().join("../.ci/wasm"));
        command.current_dir(&self.root).arg(subcommand);
        command
    }

    pub fn target(&self) -> PathBuf {
        self.root.join("target")
    }

    pub fn release_binary(&self, name: &str) -> PathBuf {
        self.target()
            .join(format!("release/{name}{}", env::consts::EXE_SUFFIX))
    }
}

/// The start of a generated package's manifest, up to and including its dependencies.
pub fn manifest(name: &str, dependencies: &[&str]) -> String {
    let mut manifest =
        format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[dependencies]\n");
    for name in dependencies {
        manifest += &dependency(name);
        manifest.push('\n');
    }
    manifest
}

/// A dependency as the benchmark's manifest declares it. Any other name is a generated crate.
pub fn dependency(name: &str) -> String {
    let at = |path: &Path| format!("{name} = {{ path = {:?} }}", path.to_string_lossy());
    let mut lines = include_str!("../Cargo.toml").lines();
    match name {
        "obst" => at(&bench_root().join("..")),
        "obst/data" | "obst/unicode-case" => {
            let features = format!(", features = [{:?}] }}", &name["obst/".len()..]);
            dependency("obst").replace(" }", &features)
        }
        "harness" => at(&bench_root().join("harness")),
        _ => match lines.find(|line| line.starts_with(&format!("{name} = "))) {
            Some(line) => line.to_owned(),
            None => at(&Path::new("..").join(name)),
        },
    }
}

pub fn command(folder: &Path, subcommand: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder).arg(subcommand);
    command
}

/// Runs a command to success and gives its standard output. Its errors reach the terminal.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {program}"))?;
    ensure!(
        output.status.success(),
        "{program} failed ({})",
        output.status
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn is_installed(program: &str) -> bool {
    let output = Command::new(program).arg("--version").output();
    output.is_ok_and(|output| output.status.success())
}

//! A crate that holds tables of seeded string keys, and the ways to rebuild it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::cargo::{self, Project};
use crate::elf;

pub const GNU_TIME: &str = "/usr/bin/time";

#[derive(Clone, Copy)]
pub enum Table {
    Hashify,
    /// obst with these `#[tree]` options and no weights.
    Unweighted(&'static str),
    /// The same with Zipf weights.
    Zipf(&'static str),
    /// obst with keys that only the compiler can evaluate, in no order.
    Variants,
    NamedIntegers,
    NamedStrings,
    /// An enum with `#[derive(Keywords)]`, whose `from_key` and `key` are both called.
    Derive,
    /// As many tables of eight strings as there would be keys.
    Many(Form),
    /// obst with `methods(get)`, and values of this type: `u32`, or a word as `str` or `&str`.
    Pairs(&'static str),
    /// The pairs of words, pooled, from a CSV file.
    Rows,
    /// URLs that share their start, of which one may be a named constant.
    Urls {
        has_named_key: bool,
    },
}

/// How each of many small tables is written.
#[derive(Clone, Copy)]
pub enum Form {
    Hashify,
    /// With this attribute.
    Table(&'static str),
    Match,
}

#[derive(Clone, Copy)]
pub enum Build {
    Release,
    Debug,
    Check,
    /// A check with nothing kept from the last one of this crate.
    WholeCheck,
}

pub struct Subject {
    project: Project,
    source: String,
    edits: u32,
}

impl Subject {
    /// Subjects of one `slot` share a project, and so its compiled dependencies.
    pub fn new(slot: &str, table: Table, keys: usize) -> Result<Self> {
        let project = Project::open(&format!("builds-{slot}"))?;
        let dependency = match table {
            Table::Hashify | Table::Many(Form::Hashify) => "hashify",
            Table::Rows => "obst/data",
            _ => "obst",
        };
        if let Table::Rows = table {
            let rows = pairs(keys).map(|(key, value)| format!("{key},{value}\n"));
            project.write(
                "rows.csv",
                &format!("Key,Value\n{}", String::from_iter(rows)),
            )?;
        }
        project.write(
            "Cargo.toml",
            &(cargo::manifest("subject", &[dependency]) + "\n[workspace]\n"),
        )?;
        Ok(Self {
            project,
            source: source(table, keys),
            edits: 0,
        })
    }

    /// Seconds to build from nothing, dependencies included.
    pub fn cold_build(&mut self, build: Build) -> Result<f64> {
        if self.project.target().exists() {
            fs::remove_dir_all(self.project.target()).context("cannot clear the build folder")?;
        }
        self.rebuild(build)
    }

    /// Seconds to build after an edit outside the table.
    pub fn rebuild(&mut self, build: Build) -> Result<f64> {
        self.edit(build)?;
        let start = Instant::now();
        cargo::output(&mut self.cargo(build))?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// The largest resident set of any process in a rebuild, in megabytes, and its seconds.
    pub fn peak_memory(&mut self, build: Build) -> Result<(f64, f64)> {
        self.edit(build)?;
        peak_memory(&self.cargo(build), &self.project)
    }

    /// The same for a run of `obst generate`, which is the program `command`, on the table.
    pub fn peak_memory_of_generate(&self, command: &Path) -> Result<(f64, f64)> {
        self.project.write("tables.rs", &self.source)?;
        let mut generate = Command::new(command);
        generate.args([
            "generate",
            "tables.rs",
            "--standalone",
            "-o",
            "generated.rs",
        ]);
        peak_memory(&generate, &self.project)
    }

    /// What an obst table's `stats().optimal` says.
    pub fn is_optimal(&self) -> Result<bool> {
        let report = "fn main() {\n    print!(\"{}\", TABLE.stats().optimal);\n}\n";
        self.project
            .write("src/main.rs", &format!("{}{report}", self.source))?;
        Ok(cargo::output(self.project.cargo("run").arg("--quiet"))? == "true")
    }

    /// In a release binary that calls an obst table's `get` and `iter`.
    pub fn dynamic_relocations(&self) -> Result<Option<usize>> {
        let main = "fn main() {\n    std::hint::black_box(lookup as fn(_) -> _);\n    \
                    TABLE.iter().for_each(|entry| println!(\"{entry:?}\"));\n}\n";
        self.project
            .write("src/main.rs", &format!("{}{main}", self.source))?;
        cargo::output(&mut self.cargo(Build::Release))?;
        let footprint = elf::footprint(&self.project.release_binary("subject"))?;
        Ok(footprint.map(|footprint| footprint.dynamic_relocations))
    }

    /// That of a release binary that calls the table's lookup.
    pub fn footprint(&mut self) -> Result<Option<elf::Footprint>> {
        self.rebuild(Build::Release)?;
        elf::footprint(&self.project.release_binary("subject"))
    }

    fn edit(&mut self, build: Build) -> Result<()> {
        if matches!(build, Build::WholeCheck) {
            _ = fs::remove_dir_all(self.project.target().join("debug/incremental"));
        }
        self.edits += 1;
        let main = format!(
            "fn main() {{\n    for word in std::env::args().skip({}) {{\n        \
             println!(\"{{:?}}\", lookup(&word));\n    }}\n}}\n",
            self.edits
        );
        // Removed first, so that the file is new to Cargo even if an earlier run left the same text.
        _ = fs::remove_file(self.project.root.join("src/main.rs"));
        self.project
            .write("src/main.rs", &format!("{}{main}", self.source))
    }

    fn cargo(&self, build: Build) -> Command {
        let mut command = match build {
            Build::Release | Build::Debug => self.project.cargo("build"),
            Build::Check | Build::WholeCheck => self.project.cargo("check"),
        };
        command
            .arg("--quiet")
            .args(matches!(build, Build::Release).then_some("--release"));
        command
    }
}

fn peak_memory(command: &Command, project: &Project) -> Result<(f64, f64)> {
    let log = project.root.join("peak-memory");
    let mut time = Command::new(GNU_TIME);
    time.current_dir(&project.root)
        .args(["--format=%M", "--output"])
        .arg(&log);
    let start = Instant::now();
    cargo::output(time.arg(command.get_program()).args(command.get_args()))?;
    let kibibytes: f64 = fs::read_to_string(log)?
        .trim()
        .parse()
        .context("cannot read GNU time")?;
    Ok((kibibytes * 1024.0 / 1e6, start.elapsed().as_secs_f64()))
}

/// The table, and a function `lookup` that uses it.
fn source(table: Table, count: usize) -> String {
    let row = |(index, key): (usize, String)| match table {
        Table::Zipf(_) => format!("{key:?} @ {} => {index},\n", count / (index + 1)),
        _ => format!("{key:?} => {index},\n"),
    };
    let lines = |line: &dyn Fn(usize, String) -> String| -> String {
        keys(count)
            .into_iter()
            .enumerate()
            .map(|(index, key)| line(index, key) + "\n")
            .collect()
    };
    let variants = || {
        format!(
            "#[allow(dead_code)]\nenum Word {{\n{}}}\n",
            lines(&|_, key| format!("V{key},"))
        )
    };
    // 7,919 is prime, so this shuffles the keys.
    let named = |key_type: &str, key: &dyn Fn(usize) -> String| {
        let entries = lines(&|index, _| format!("{} => {index},", key(index * 7_919 % count)));
        format!(
            "obst::static_search_tree! {{\nstatic TABLE: Map<{key_type}, u32> = {{\n{entries}}};\n}}\n"
        )
    };
    let rows: String = keys(count).into_iter().enumerate().map(row).collect();
    let lookup = "#[allow(dead_code)]\nfn lookup(word: &str) -> Option<&'static u32>";
    match table {
        Table::Many(form) => small_tables(form, count),
        Table::Pairs(value_type) => {
            let entry = |(index, (key, value)): (usize, (String, String))| match value_type {
                "u32" => format!("{key:?} => {index},\n"),
                _ => format!("{key:?} => {value:?},\n"),
            };
            with_only_get(
                value_type,
                &String::from_iter(pairs(count).enumerate().map(entry)),
            )
        }
        Table::Rows => with_only_get(
            "str",
            r#"for (key, value) in "rows.csv" { #key => #value }"#,
        ),
        Table::Hashify => {
            format!("{lookup} {{\nhashify::map! {{ word.as_bytes(), u32,\n{rows}}}\n}}\n")
        }
        Table::Variants => {
            let names = keys(count);
            let table = named("Word", &|index| format!("Word::V{}", names[index]));
            let query = format!("std::hint::black_box((word, Word::V{})).1", names[0]);
            format!(
                "#[derive(Clone, Copy)]\n{}{table}{lookup} {{ TABLE.get({query}) }}\n",
                variants()
            )
        }
        Table::NamedIntegers => {
            let constants = lines(&|index, _| {
                format!(
                    "const K{index}: u32 = {};",
                    (index as u32).wrapping_mul(0x9e37_79b9)
                )
            });
            let table = named("u32", &|index| format!("K{index}"));
            format!("{constants}{table}{lookup} {{ TABLE.get(word.parse().ok()?) }}\n")
        }
        Table::NamedStrings => {
            let constants = lines(&|index, key| format!("const K{index}: &str = {key:?};"));
            let table = named("&str", &|index| format!("K{index}"));
            format!("{constants}{table}{lookup} {{ TABLE.get(word) }}\n")
        }
        Table::Urls { has_named_key } => {
            let urls =
                Vec::from_iter((keys(count).into_iter().enumerate()).map(|(index, key)| {
                    format!("\"https://example.org/api/v2/{key}/items/{index}\"")
                }));
            let table = named("&str", &|index| match index {
                0 if has_named_key => "FIRST".to_owned(),
                _ => urls[index].clone(),
            });
            format!(
                "pub const FIRST: &str = {};\n{table}{lookup} {{ TABLE.get(word) }}\n",
                urls[0]
            )
        }
        Table::Derive => format!(
            "#[derive(obst::Keywords)]\n{}fn lookup(word: &str) -> Option<&'static str> {{\n\
             Some(std::hint::black_box(Word::from_key(word)?).key())\n}}\n",
            variants()
        ),
        Table::Unweighted(options) | Table::Zipf(options) => {
            let attribute = if options.is_empty() {
                String::new()
            } else {
                format!("#[tree({options})]\n")
            };
            format!(
                "obst::static_search_tree! {{\n{attribute}static TABLE: Map<&str, u32> = {{\n{rows}}};\n}}\n\
                 {lookup} {{\n    TABLE.get(word)\n}}\n"
            )
        }
    }
}

fn with_only_get(value_type: &str, entries: &str) -> String {
    format!(
        "obst::static_search_tree! {{\n#[tree(methods(get))]\nstatic TABLE: Map<&str, {value_type}> = {{\n{entries}}};\n}}\n\
         fn lookup(word: &str) -> impl std::fmt::Debug {{ TABLE.get(word) }}\n"
    )
}

/// Each of the keys, and that word in upper case.
pub fn pairs(count: usize) -> impl Iterator<Item = (String, String)> {
    keys(count)
        .into_iter()
        .map(|key| (key.clone(), key.to_uppercase()))
}

/// A function for each table, and a `lookup` that calls them all.
fn small_tables(form: Form, count: usize) -> String {
    let function = |(index, keys): (usize, &[String])| {
        let rows: String = keys
            .iter()
            .zip(0..)
            .map(|(key, value): (_, u32)| format!("{key:?} => {value}, "))
            .collect();
        let body = match form {
            Form::Hashify => {
                format!("hashify::map! {{ word.as_bytes(), u32, {rows} }}.copied().unwrap_or(8)")
            }
            Form::Table(attribute) => format!(
                "obst::static_search_tree! {{ {attribute} static TABLE: Map<&str, u32> = {{ {rows} }}; }}\n\
                 TABLE.get(word).copied().unwrap_or(8)"
            ),
            Form::Match => format!("obst::search_match!(match word {{ {rows} _ => 8 }})"),
        };
        format!("fn lookup_{index}(word: &str) -> u32 {{\n{body}\n}}\n")
    };
    let functions: String = keys(8 * count)
        .chunks(8)
        .enumerate()
        .map(function)
        .collect();
    let calls: String = (0..count)
        .map(|index| format!("lookup_{index}(word), "))
        .collect();
    format!("{functions}fn lookup(word: &str) -> u32 {{\n[{calls}].iter().sum()\n}}\n")
}

/// Distinct words of 3 to 16 letters, in random order.
fn keys(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(3);
    let mut keys = BTreeSet::new();
    while keys.len() < count {
        keys.insert(
            (0..rng.u32(3..=16))
                .map(|_| rng.lowercase())
                .collect::<String>(),
        );
    }
    let mut keys = Vec::from_iter(keys);
    rng.shuffle(&mut keys);
    keys
}

//! The `lexers` subcommand: whole lexers, which differ only in their words and operators.

mod contender;
mod language;
mod logos;

use anyhow::{Context, Result, ensure};
use harness::runner::TERMINATOR;

use crate::cargo::{self, Project};
use crate::contender::obst::weights_file;
use crate::options::Options;
use crate::report;
use crate::workload::Pinned;
use contender::Contender;
use language::Language;

const DEFAULT_ROUNDS: usize = 301;

pub fn measure(options: &Options) -> Result<()> {
    let mut languages = language::all(&Pinned::locate()?)?;
    languages
        .retain(|it| options.only.is_empty() || options.only.iter().any(|name| name == it.name));
    ensure!(!languages.is_empty(), "the languages are rust, c and sql");
    let is_wanted = |it: &Contender| {
        let names = [it.name, if it.is_peer { "peers" } else { "obst" }];
        options.contenders.is_empty()
            || options
                .contenders
                .iter()
                .any(|name| names.contains(&name.as_str()))
    };
    let mut heats = Vec::new();
    for mut language in languages {
        if options.is_tuning {
            language.test.clone_from(&language.train);
        }
        let field = Vec::from_iter(contender::field(&language).into_iter().filter(is_wanted));
        ensure!(!field.is_empty(), "no contender has such a name");
        heats.push((language, field));
    }

    let project = Project {
        is_wasm: options.is_wasm,
        ..Project::open("lexers")?
    };
    let _lock = project.lock()?;
    build(&project, &heats)?;
    let rounds = options.rounds.unwrap_or(DEFAULT_ROUNDS);
    let output = project.run("sources", rounds)?;
    if rounds == 0 {
        println!(
            "all lexers on {} languages agree with the oracle",
            heats.len()
        );
        return Ok(());
    }
    println!(
        "# Lexers\n\n{}. Each time is a median share of {rounds} rounds.\n",
        report::machine() + report::runtime(options.is_wasm)
    );
    print!("{}", render(&heats, &output)?);
    Ok(())
}

fn build(project: &Project, heats: &[(Language, Vec<Contender>)]) -> Result<()> {
    let (mut crates, mut entries) = (vec!["harness".to_owned()], String::new());
    for (language, field) in heats {
        let files: String = language
            .test
            .iter()
            .map(|file| format!("{file}{TERMINATOR}"))
            .collect();
        let tokens = language.test.iter().flat_map(|file| language.tokens(file));
        let tokens: String = tokens
            .map(|(token, _)| format!("{} {}\n", token.kind, token.end))
            .collect();
        project.write(&format!("sources/{}.files", language.name), &files)?;
        project.write(&format!("sources/{}.tokens", language.name), &tokens)?;
        let streams = language.training_streams();
        let both = weights_file(&streams.concat());
        let [words, operators] = streams.map(|stream| weights_file(&stream));

        entries += &format!("({:?}, vec![", language.name);
        for contender in field {
            let name = format!("{}_{}", language.name, contender.name.replace('-', "_"));
            let write = |path: &str, text: &str| project.write(&format!("{name}/{path}"), text);
            let dependencies = [&["harness"], &contender.dependencies[..]].concat();
            write("Cargo.toml", &cargo::manifest(&name, &dependencies))?;
            write("words.tsv", &words)?;
            write("operators.tsv", &operators)?;
            write("both.tsv", &both)?;
            project.write_library(
                &name,
                &contender.library,
                contender.standalone,
                contender.edit,
            )?;
            entries += &format!("({:?}, {name}::forms()), ", contender.name);
            crates.push(name);
        }
        entries += "]),\n";
    }
    let crates = Vec::from_iter(crates.iter().map(String::as_str));
    project.write(
        "Cargo.toml",
        "[workspace]\nmembers = [\"runner\"]\nresolver = \"3\"\n",
    )?;
    project.write("runner/Cargo.toml", &cargo::manifest("runner", &crates))?;
    let main = format!(
        "fn main() -> Result<(), String> {{\nharness::lexer::race::main(&[\n{entries}])\n}}\n"
    );
    project.write("runner/src/main.rs", &main)?;
    project.build_runner(&[])
}

/// A table of each contender's best form for each language, and one of speeds over the best peer.
fn render(heats: &[(Language, Vec<Contender>)], output: &str) -> Result<String> {
    let mut text = String::new();
    let mut speeds = vec![Vec::new(); heats[0].1.len()];
    for (language, field) in heats {
        let best_form = |contender: &Contender| {
            let start = format!("{}\t{}\t", language.name, contender.name);
            let forms = output
                .lines()
                .filter_map(|row| row.strip_prefix(&start)?.split_once('\t'));
            let forms = forms.filter_map(|(form, time)| Some((form, time.parse::<f64>().ok()?)));
            forms
                .min_by(|left, right| left.1.total_cmp(&right.1))
                .context("the runner left out a contender")
        };
        let best = field.iter().map(best_form).collect::<Result<Vec<_>>>()?;
        let peers = field
            .iter()
            .zip(&best)
            .filter(|(contender, _)| contender.is_peer);
        let best_peer = peers.map(|(_, (_, time))| *time).min_by(f64::total_cmp);
        let mut rows = Vec::new();
        for ((contender, (form, time)), speeds) in field.iter().zip(best).zip(&mut speeds) {
            rows.push(vec![
                label(contender),
                form.to_owned(),
                format!("{time:.2}"),
            ]);
            speeds.push(best_peer.map(|peer| peer / time));
        }
        text += &format!(
            "## {}\n\n{} keywords, {} operators, {} kB in {} files. Source: {}.\n\n{}",
            language.name,
            language.keywords.len(),
            language.operators.len(),
            language.test.iter().map(String::len).sum::<usize>() / 1000,
            language.test.len(),
            language.source,
            report::markdown(&["contender", "best form", "ns a token"], &rows)
        );
    }
    let row = |(contender, speeds): (&Contender, Vec<Option<f64>>)| {
        let product: Option<f64> = speeds.iter().copied().product();
        let mean = product.map(|product| product.powf(1.0 / speeds.len() as f64));
        let cells = speeds.into_iter().chain([mean]).map(report::ratio);
        [label(contender)].into_iter().chain(cells).collect()
    };
    let rows: Vec<Vec<String>> = heats[0].1.iter().zip(speeds).map(row).collect();
    let names = heats.iter().map(|(language, _)| language.name);
    let header = Vec::from_iter(
        ["contender"]
            .into_iter()
            .chain(names)
            .chain(["geometric mean"]),
    );
    Ok(text + "## Speed over the fastest peer\n\n" + &report::markdown(&header, &rows))
}

fn label(contender: &Contender) -> String {
    format!(
        "{}{}",
        if contender.is_peer { "" } else { "obst " },
        contender.name
    )
}

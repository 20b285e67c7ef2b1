//! Runs both lexers, and prints their tokens and their speed.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fs, io};

use crate::{Kind, lex, operator, rivals, tree, word};

const ROUNDS: usize = if cfg!(debug_assertions) { 1 } else { 31 };

type Lexer = fn(&[u8], &mut Vec<(Kind, u32)>);

const BY_OBST: Lexer = |source, tokens| lex(source, tokens, word, operator);
const BY_MATCH: Lexer = |source, tokens| lex(source, tokens, rivals::word, rivals::operator);

pub fn main() -> ExitCode {
    let mut paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        paths.push(env!("CARGO_MANIFEST_DIR").into());
    }
    let mut sources = Vec::new();
    if let Err(error) = paths
        .iter()
        .try_for_each(|path| read_sources(path, &mut sources))
    {
        eprintln!("lexer: {error}");
        return ExitCode::FAILURE;
    }

    let (mut tokens, mut expected, mut words) = (Vec::new(), Vec::new(), Vec::new());
    for source in &sources {
        BY_OBST(source, &mut tokens);
        let kept = |rest| {
            let (length, kind) = rivals::word(rest);
            words.push(&rest[..length]);
            (length, kind)
        };
        lex(source, &mut expected, kept, rivals::operator);
    }
    assert!(tokens == expected, "the two lexers disagree");

    println!("{} tokens in {} files\n", tokens.len(), sources.len());
    let mut counts = BTreeMap::new();
    for (kind, _) in &tokens {
        *counts.entry(kind).or_insert(0_u64) += 1;
    }
    for (kind, count) in counts {
        println!("{:<14}{count:>7}", format!("{kind:?}"));
    }
    if !tokens.is_empty() {
        print_speed(&sources, tokens.len());
    }
    tree::print(&words);
    ExitCode::SUCCESS
}

fn read_sources(path: &Path, sources: &mut Vec<Vec<u8>>) -> io::Result<()> {
    let named = |error: io::Error| io::Error::other(format!("{}: {error}", path.display()));
    if !path.is_dir() {
        let bytes = fs::read(path).map_err(named)?;
        sources.push(
            bytes
                .strip_prefix("\u{feff}".as_bytes())
                .unwrap_or(&bytes)
                .to_vec(),
        );
        return Ok(());
    }
    for entry in fs::read_dir(path).map_err(named)? {
        let entry = entry.map_err(named)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_folder = entry.file_type()?.is_dir() && name != "target" && !name.starts_with('.');
        if is_folder || name.ends_with(".rs") {
            read_sources(&entry.path(), sources)?;
        }
    }
    Ok(())
}

/// The lexers take turns, and the round with the median ratio is shown.
fn print_speed(sources: &[Vec<u8>], count: usize) {
    let mut tokens = Vec::with_capacity(count);
    let mut time = |lexer: Lexer| {
        let start = Instant::now();
        for source in sources {
            tokens.clear();
            lexer(black_box(source), black_box(&mut tokens));
        }
        start.elapsed().as_nanos() as f64 / count as f64
    };
    let mut rounds = [(); ROUNDS].map(|()| (time(BY_OBST), time(BY_MATCH)));
    rounds.sort_by(|left, right| (left.1 / left.0).total_cmp(&(right.1 / right.0)));
    let (ours, theirs) = rounds[ROUNDS / 2];
    println!("\n{:<26}{:>10}{:>8}", "lexer", "ns a token", "speed");
    for (name, time) in [("scan and longest_prefix", ours), ("match", theirs)] {
        println!("{name:<26}{time:>10.2}{:>7.2}x", theirs / time);
    }
    if cfg!(debug_assertions) {
        println!("This is a debug build: add --release for times that mean something.");
    }
}

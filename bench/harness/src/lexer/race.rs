//! The generated binary's `main`: checks each lexer's tokens, then times the lexers in turns.
//!
//! Its arguments are the folder of sources and the number of rounds. It prints a row of
//! `language, contender, form, nanoseconds a token` for each lexer, separated by tabs.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;
use std::{env, fs};

use super::Lexer;
use crate::runner::{TERMINATOR, typical_times};

/// A contender's name and forms.
pub type Entrant = (&'static str, Vec<(&'static str, Lexer)>);

pub fn main(languages: &[(&str, Vec<Entrant>)]) -> Result<(), String> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [folder, rounds] = &arguments[..] else {
        return Err("usage: runner SOURCES_DIR ROUNDS".into());
    };
    let rounds: usize = rounds.parse().map_err(|_| "ROUNDS must be a number")?;
    for (language, entrants) in languages {
        let read = |part: &str| {
            let path = Path::new(folder).join(format!("{language}.{part}"));
            fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))
        };
        let (text, expected) = (read("files")?, read("tokens")?);
        let files: Vec<&str> = text.split_terminator(TERMINATOR).collect();
        let mut lexers = Vec::new();
        for (name, forms) in entrants {
            for &(form, lexer) in forms {
                check(lexer, &files, &expected)
                    .map_err(|error| format!("{language}: {name} {form}: {error}"))?;
                lexers.push((format!("{language}\t{name}\t{form}"), lexer));
            }
        }
        let mut tokens = Vec::new();
        let round = |round: usize| {
            let mut times = vec![0.0; lexers.len()];
            for turn in 0..lexers.len() {
                let index = (turn + round) % lexers.len();
                let start = Instant::now();
                for file in &files {
                    tokens.clear();
                    lexers[index].1(black_box(file.as_bytes()), black_box(&mut tokens));
                }
                times[index] = start.elapsed().as_nanos() as f64;
            }
            times
        };
        let times = typical_times(&Vec::from_iter((0..rounds).map(round)));
        for ((label, _), time) in lexers.iter().zip(times) {
            println!("{label}\t{}", time / expected.lines().count() as f64);
        }
    }
    Ok(())
}

/// `expected` has a line `kind end` for each token of each file.
fn check(lexer: Lexer, files: &[&str], expected: &str) -> Result<(), String> {
    let (mut tokens, mut lines) = (Vec::new(), expected.lines());
    for (index, file) in files.iter().enumerate() {
        lexer(file.as_bytes(), &mut tokens);
        for token in tokens.drain(..) {
            let line = lines.next();
            if line != Some(&format!("{} {}", token.kind, token.end)) {
                return Err(format!("file {index} gave {token:?}, expected {line:?}"));
            }
        }
    }
    lines
        .next()
        .map_or(Ok(()), |line| Err(format!("no token for {line:?}")))
}

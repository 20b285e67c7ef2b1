//! The generated binary's `main`: checks every answer, then times the contenders in turns.
//!
//! Its arguments are the folder of streams and the number of rounds. It prints a row of
//! `workload, contender, mode, nanoseconds a pass` for each measurement, separated by tabs, and
//! one of `workload, contender, "heap", bytes` for each contender.

use std::fmt::Debug;
use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fs};

use crate::{Contender, MISS, Mode, heap};

/// Ends each query in a stream's file. A lexer's query is a whole file, so it is not a newline.
pub const TERMINATOR: char = '\0';

/// A query, as read from a stream's file.
pub trait Query: Copy + Debug + 'static {
    fn parse(text: &'static str) -> Option<Self>;
}

impl Query for &'static str {
    fn parse(text: &'static str) -> Option<Self> {
        Some(text)
    }
}

macro_rules! numeric_queries {
    ($($number:ty),*) => {$(
        impl Query for $number {
            fn parse(text: &'static str) -> Option<Self> {
                text.parse().ok()
            }
        }
    )*};
}
numeric_queries!(u32, u64, u128, i64, f64);

/// The workloads of one run.
pub struct Runner<'a> {
    streams: &'a Path,
    heats: Vec<Box<dyn Race>>,
}

/// Runs the workloads that `enter` adds.
pub fn main(enter: fn(&mut Runner) -> Result<(), String>) -> ExitCode {
    match run(enter) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(enter: fn(&mut Runner) -> Result<(), String>) -> Result<(), String> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [streams, rounds] = &arguments[..] else {
        return Err("usage: runner STREAMS_DIR ROUNDS".into());
    };
    let rounds = rounds.to_str().and_then(|text| text.parse().ok());
    let rounds: usize = rounds.ok_or("ROUNDS must be a number")?;
    let mut runner = Runner {
        streams: Path::new(streams),
        heats: Vec::new(),
    };
    enter(&mut runner)?;
    // Rounds are outermost, so all other work runs between two passes of one loop.
    for round in 0..rounds {
        for heat in &mut runner.heats {
            heat.run_round(round);
        }
    }
    runner.heats.iter().for_each(|heat| heat.print());
    Ok(())
}

impl Runner<'_> {
    /// Loads a workload's test stream, and checks each contender on it.
    pub fn add<Q: Query>(
        &mut self,
        workload: &'static str,
        modes: &'static [Mode],
        contenders: Vec<Contender<Q>>,
    ) -> Result<(), String> {
        let queries: Vec<Q> = self.read(workload, "queries")?;
        let answers = self.read_answers(workload, "answers")?;
        for contender in &contenders {
            // A lazy table is built by its first lookup.
            let bytes = heap::kept_by(|| _ = (contender.answer)(queries[0]));
            println!("{workload}\t{}\theap\t{bytes}", contender.name);
            check_answers(contender, &queries, &answers)
                .and_then(|()| check_loops(contender, &queries, &answers))
                .map_err(|error| format!("{workload}: {}: {error}", contender.name))?;
        }
        let warm_up = self.read(workload, "warm-up")?;
        self.heats.push(Box::new(Heat {
            workload,
            modes,
            warm_up,
            queries,
            contenders,
            rounds: Default::default(),
        }));
        Ok(())
    }

    /// Checks the contenders on a workload's keys and near misses, which its stream may lack.
    pub fn check_edges<Q: Query>(
        &self,
        workload: &str,
        contenders: &[Contender<Q>],
    ) -> Result<(), String> {
        let queries: Vec<Q> = self.read(workload, "edge-queries")?;
        let answers = self.read_answers(workload, "edge-answers")?;
        contenders.iter().try_for_each(|contender| {
            check_answers(contender, &queries, &answers)
                .map_err(|error| format!("{workload}: {}: {error}", contender.name))
        })
    }

    fn read<Q: Query>(&self, workload: &str, part: &str) -> Result<Vec<Q>, String> {
        let path = self.streams.join(format!("{workload}.{part}"));
        let fail = |error: String| format!("{}: {error}", path.display());
        let text = fs::read_to_string(&path).map_err(|error| fail(error.to_string()))?;
        let text: &'static str = text.leak();
        text.split_terminator(TERMINATOR)
            .map(|item| Q::parse(item).ok_or_else(|| fail(format!("cannot read {item:?}"))))
            .collect()
    }

    fn read_answers(&self, workload: &str, part: &str) -> Result<Vec<Option<u32>>, String> {
        let codes = self.read::<u32>(workload, part)?;
        Ok(codes
            .into_iter()
            .map(|code| (code != MISS).then_some(code))
            .collect())
    }
}

fn check_answers<Q: Query>(
    contender: &Contender<Q>,
    queries: &[Q],
    answers: &[Option<u32>],
) -> Result<(), String> {
    for (&query, &expected) in queries.iter().zip(answers) {
        let found = (contender.answer)(query);
        if found != expected {
            let query = format!("{query:?}");
            return Err(format!("{query:.80} gave {found:?}, expected {expected:?}"));
        }
    }
    Ok(())
}

/// Each loop holds its own copy of the lookup, so each is checked too.
fn check_loops<Q>(
    contender: &Contender<Q>,
    queries: &[Q],
    answers: &[Option<u32>],
) -> Result<(), String> {
    for (mode, pass) in Mode::ALL.into_iter().zip(contender.passes) {
        if pass(queries) != (contender.checksum)(mode, answers) {
            return Err(format!("the {} loop gave a wrong checksum", mode.name()));
        }
    }
    Ok(())
}

/// A [`Heat`] of any query type.
trait Race {
    fn run_round(&mut self, round: usize);
    fn print(&self);
}

/// The contenders that share a stream of queries.
struct Heat<Q> {
    workload: &'static str,
    modes: &'static [Mode],
    /// Training queries: they bring a table into the cache without rehearsing the test stream.
    warm_up: Vec<Q>,
    queries: Vec<Q>,
    contenders: Vec<Contender<Q>>,
    /// Nanoseconds by mode, then by round, then by contender.
    rounds: [Vec<Vec<f64>>; 3],
}

impl<Q> Race for Heat<Q> {
    fn run_round(&mut self, round: usize) {
        for &mode in self.modes {
            let mut times = vec![0.0; self.contenders.len()];
            for turn in 0..self.contenders.len() {
                // The first to run pays for bringing the stream into the cache, so the order rotates.
                let index = (turn + round) % self.contenders.len();
                let pass = self.contenders[index].passes[mode as usize];
                black_box(pass(black_box(&self.warm_up)));
                let start = Instant::now();
                black_box(pass(black_box(&self.queries)));
                times[index] = start.elapsed().as_nanos() as f64;
            }
            self.rounds[mode as usize].push(times);
        }
    }

    fn print(&self) {
        for &mode in self.modes {
            let times = typical_times(&self.rounds[mode as usize]);
            for (contender, time) in self.contenders.iter().zip(times) {
                println!(
                    "{}\t{}\t{}\t{time}",
                    self.workload,
                    contender.name,
                    mode.name()
                );
            }
        }
    }
}

/// Each contender's median share of a round, times the median round. Whatever slows a whole round
/// down cancels in the share. A round's length is the geometric mean of its times, so that one slow
/// contender's noise does not move the others' shares.
pub(crate) fn typical_times(rounds: &[Vec<f64>]) -> Vec<f64> {
    let median = |values: &mut dyn Iterator<Item = f64>| {
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let length = |times: &Vec<f64>| {
        (times.iter().map(|time| time.ln()).sum::<f64>() / times.len() as f64).exp()
    };
    let typical = |index: usize| {
        let share = median(&mut rounds.iter().map(|times| times[index] / length(times)));
        share * median(&mut rounds.iter().map(length))
    };
    (0..rounds.first().map_or(0, Vec::len))
        .map(typical)
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn slow_rounds_and_one_disturbed_pass_leave_the_ratio_alone() {
        let times = super::typical_times(&[vec![1.0, 4.0], vec![3.0, 12.0], vec![0.5, 90.0]]);
        assert!((times[1] / times[0] - 4.0).abs() < 1e-9, "{times:?}");
    }
}

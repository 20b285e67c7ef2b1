//! The `lookups` and `check` subcommands.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::arena::{Arena, Heat, Measurement};
use crate::contender::{self, BuildTime, Contender};
use crate::options::Options;
use crate::report::{self, Outcome, Score};
use crate::workload::{
    Pinned, Workload, derived, folder, habits, hard, large, ordered, spelled, synthetic, tally,
};

const DEFAULT_ROUNDS: usize = 31;

pub fn check(options: &Options) -> Result<()> {
    let workloads = workloads(options)?;
    let heats = select(&workloads, options, BuildTime::Short)?;
    Arena::build(&heats, false, options.is_wasm)?.run(0)?;
    let tables: usize = heats.iter().map(|heat| heat.contenders.len()).sum();
    println!(
        "{tables} tables on {} workloads agree with the oracle",
        heats.len()
    );
    Ok(())
}

pub fn measure(options: &Options) -> Result<()> {
    let workloads = workloads(options)?;
    let heats = select(&workloads, options, BuildTime::Long)?;
    let arena = Arena::build(&heats, true, options.is_wasm)?;
    let rounds = options.rounds.unwrap_or(DEFAULT_ROUNDS);
    let timings = arena.run(rounds)?;
    let outcomes = heats.iter().map(|heat| outcome(heat, &arena, &timings));
    let outcomes = outcomes.collect::<Result<Vec<_>>>()?;

    let machine = report::machine() + report::runtime(options.is_wasm);
    println!("# Lookups\n\n{machine}. Each time is a median share of {rounds} rounds.\n");
    print!("{}", report::tables::render(&outcomes));
    print!("{}", report::targets::render(&outcomes));
    print!("{}", report::beside_match::render(&outcomes));
    print!("{}", report::beside_slice::render(&outcomes));
    print!("{}", report::habits::render(&outcomes));
    print!("{}", report::large::render(&outcomes));
    if let Some(path) = &options.chart {
        fs::write(path, report::chart::render(&outcomes, &machine)?)
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

pub fn workloads(options: &Options) -> Result<Vec<Workload>> {
    let given = options.workloads.as_deref().map(folder::load).transpose()?;
    let pinned = Pinned::locate()?;
    let mut workloads = match given {
        Some(given) => given,
        None => {
            let mut workloads = derived::lookups(&pinned)?;
            workloads.extend(ordered::all(&pinned)?);
            workloads.extend(synthetic::floors());
            workloads.extend(spelled::all(&pinned)?);
            workloads.extend(hard::all());
            workloads.extend(habits::all(&pinned, &workloads)?);
            workloads.extend(large::all(&pinned)?);
            workloads
        }
    };
    for workload in workloads.iter_mut().filter(|_| options.is_tuning) {
        workload.test.clone_from(&workload.train);
    }
    Ok(workloads)
}

pub fn select<'a>(
    all: &'a [Workload],
    options: &Options,
    patience: BuildTime,
) -> Result<Vec<Heat<'a>>> {
    let is_named = |workload: &Workload, name: &str| {
        name == workload.name || name == workload.kind.family().name()
    };
    for name in &options.only {
        let names = all.iter().map(|workload| workload.name.as_str());
        ensure!(
            all.iter().any(|workload| is_named(workload, name)),
            "no workload is named `{name}`; there are {}",
            names.collect::<Vec<_>>().join(", ")
        );
    }
    let mut heats: Vec<_> = all
        .iter()
        .filter(|it| options.only.is_empty() || options.only.iter().any(|name| is_named(it, name)))
        .map(|workload| Heat {
            workload,
            contenders: contender::field(workload, all),
            left_out: Vec::new(),
        })
        .collect();

    let wanted = &options.contenders;
    for name in wanted {
        let contenders = || heats.iter().flat_map(|heat| &heat.contenders);
        ensure!(
            contenders().any(|contender| contender.answers_to(name)),
            "no contender on these workloads is named `{name}`; there are {}",
            Vec::from_iter(tally(contenders().map(|it| it.name)).into_keys()).join(", ")
        );
    }
    let is_wanted =
        |it: &Contender| wanted.is_empty() || wanted.iter().any(|name| it.answers_to(name));
    let is_too_slow =
        |it: &mut Contender| it.build_time > patience && !wanted.iter().any(|name| name == it.name);
    for heat in &mut heats {
        heat.contenders.retain(is_wanted);
        heat.left_out = heat
            .contenders
            .extract_if(.., is_too_slow)
            .map(|it| it.name)
            .collect();
    }
    heats.retain(|heat| !heat.contenders.is_empty());
    Ok(heats)
}

fn outcome<'a>(heat: &'a Heat, arena: &Arena, timings: &[Measurement]) -> Result<Outcome<'a>> {
    let workload = heat.workload;
    let operations = workload.test.len() as f64;
    let score = |contender: &'a Contender| {
        let own = timings
            .iter()
            .filter(|it| it.workload == workload.name && it.contender == contender.name);
        let heap = own
            .clone()
            .find(|it| it.mode.is_none())
            .map_or(0, |it| it.figure as u64);
        Ok(Score {
            contender,
            nanoseconds: own
                .clone()
                .filter_map(|it| Some((it.mode?, it.figure / operations)))
                .collect(),
            bytes: arena.bytes(workload, contender)?.map(|bytes| bytes + heap),
        })
    };
    Ok(Outcome {
        left_out: &heat.left_out,
        workload,
        scores: heat.contenders.iter().map(score).collect::<Result<_>>()?,
    })
}

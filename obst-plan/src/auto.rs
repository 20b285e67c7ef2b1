//! `layout = auto`: prices the candidates, and builds the cheapest that fits the height limit.

use std::rc::Rc;

use obst_solver::Effort;

use super::candidates;
use super::chain::{Candidate, Chain};
use super::cost::{self, Cost};
use super::node::compiled::Compiled;
use super::search::{self, Priced};
use super::shape::Shape;
use super::traffic::Traffic;
use crate::{Optimize, sorting};

pub struct Choice {
    pub chain: Chain,
    pub cost: Cost,
    /// What the chain falls back on, or else what finds the ranks that it lacks, or else the bisection.
    pub search: Rc<Priced>,
    /// The chosen candidate and the dearer ones, with their cycles a lookup.
    pub considered: Vec<(Vec<Shape>, f64)>,
}

/// Unless a method reaches `get`, only a search is planned.
pub fn choose(
    traffic: &Traffic<'_>,
    height_limit: u32,
    effort: Option<Effort>,
) -> Result<Choice, obst_solver::Error> {
    let table = traffic.table;
    let searches = search::for_get(traffic, height_limit, effort.unwrap_or(cost::TREE_EFFORT))?;
    let searches = Vec::from_iter(searches.into_iter().map(Rc::new));
    let total = |search: &Priced| traffic.cycles(search.cost + cost::memory(search.bytes));
    let best = searches
        .iter()
        .min_by(|left, right| total(left).total_cmp(&total(right)));
    let best = best.expect("the bisection fits any limit");

    let alone = |search: &Rc<Priced>| Candidate {
        outlines: Vec::new(),
        search: Some(Rc::clone(search)),
    };
    let mut all: Vec<_> = searches.iter().map(alone).collect();
    let has_own_code = traffic.goal.is_for_a_small_core() && table.has_known_strings();
    let compiled = Compiled::new(traffic, height_limit).filter(|_| !has_own_code);
    let mut wanted = Vec::new();
    if !traffic.methods.reach_get() {
        all = vec![alone(best)];
    } else if let Some(compiled) = compiled {
        all.push(Candidate {
            outlines: vec![Rc::new(compiled)],
            search: None,
        });
    } else if table.has_known_strings() {
        wanted = traffic.heaviest_first(usize::from(table.has_empty_key())..table.len());
        all.extend(match traffic.goal.is_for_a_small_core() {
            _ if wanted.is_empty() => Vec::new(),
            true => candidates::for_strings_on_a_small_core(traffic, &wanted, height_limit),
            false => candidates::for_strings(traffic, &wanted),
        });
    } else if table.has_known_words() || table.packing().is_some() {
        all.extend(candidates::for_words(
            traffic,
            height_limit,
            best,
            &searches[0],
        ));
    }

    let costs = Vec::from_iter(
        all.iter()
            .map(|candidate| candidate.price(traffic, wanted.len())),
    );
    let smallest = costs
        .iter()
        .filter(|_| traffic.goal == Optimize::Size)
        .min_by(|left, right| left.bytes().total_cmp(&right.bytes()));
    let cycles =
        |cost: &Cost| traffic.cycles(smallest.map_or(*cost, |&smallest| cost.beside(smallest)));
    let cycles = Vec::from_iter(costs.iter().map(cycles));
    let order = sorting::ascending(all.len(), &|left, right| {
        cycles[left].total_cmp(&cycles[right])
    });
    let priced = Vec::from_iter(order.iter().map(|&index| (&all[index], cycles[index])));
    let fitting = priced
        .iter()
        .enumerate()
        .find_map(|(index, (candidate, _))| {
            let chain = candidate.build(traffic, &wanted)?;
            (chain.visits.height() <= height_limit).then_some((index, chain))
        });
    let (index, chain) = fitting.expect("the bisection fits any limit");
    let spare = if chain.without_ranks().is_some() || traffic.goal.is_for_a_small_core() {
        best
    } else {
        &searches[0]
    };
    Ok(Choice {
        chain,
        cost: priced[index].0.price(traffic, wanted.len()),
        search: Rc::clone(priced[index].0.search.as_ref().unwrap_or(spare)),
        considered: priced[index..]
            .iter()
            .map(|(candidate, cycles)| (candidate.shapes(), *cycles))
            .collect(),
    })
}

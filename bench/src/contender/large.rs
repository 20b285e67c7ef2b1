//! The maps that take 100,000 strings.

use super::obst::{standalone, table};
use super::peers::{fx_hash_map, hashify, phf};
use super::{AUTO, AUTO_UNWEIGHTED, Contender, QUICKPHF, texts};
use crate::workload::Workload;

pub fn contenders(workload: &Workload) -> Vec<Contender> {
    let mut field = vec![
        table(workload, AUTO, "methods(get)", Some(workload)),
        table(workload, AUTO_UNWEIGHTED, "methods(get)", None),
    ];
    field.extend(standalone(workload, None));
    field.extend([
        quickphf(workload),
        phf(workload),
        hashify(workload),
        fx_hash_map(workload),
    ]);
    field
}

fn quickphf(workload: &Workload) -> Contender {
    let (keys, values): (Vec<_>, Vec<_>) = texts(workload).unzip();
    let map = quickphf_codegen::build_map(&keys, &values);
    Contender::peer(
        QUICKPHF,
        &["quickphf"],
        format!("static MAP: quickphf::PhfMap<&str, u32> = {map};"),
        "MAP.get(query).copied()".into(),
    )
}

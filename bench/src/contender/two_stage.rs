//! The two-stage table that Unicode crates generate for themselves: a code point's high bits pick a
//! block, of which equal ones are stored once, and its low bits a value or a bit in that.

use std::collections::BTreeMap;

use super::{Contender, TWO_STAGE};
use crate::workload::Workload;

/// A miss has the cell zero.
pub fn contender(workload: &Workload, mut cells: Vec<u32>) -> Option<Contender> {
    let (unit, answer) = if workload.is_set() {
        let byte = |bits: &[u32]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit);
        cells = cells.chunks(8).map(byte).collect();
        (8, "cell >> (query % 8) & 1 != 0")
    } else {
        (1, "(cell as u32).checked_sub(1)")
    };

    // The smallest of the block sizes, which all take the same instructions.
    let (index, blocks, size) =
        (3..=9)
            .map(|shift| stages(&cells, 1 << shift))
            .min_by_key(|(index, blocks, _)| {
                index.len() * width(index) + blocks.len() * width(blocks)
            })?;
    let array = |name: &str, cells: &[u32]| {
        format!(
            "static {name}: [u{}; {}] = {cells:?};\n",
            8 * width(cells),
            cells.len()
        )
    };
    let body = format!(
        "let place = query as usize / {unit};\n\
         let block = INDEX.get(place / {size}).map_or(0, |&block| block as usize);\n\
         // SAFETY: the index names only blocks that there are.\n\
         let cell = unsafe {{ *BLOCKS.get_unchecked(block * {size} + place % {size}) }};\n{answer}"
    );
    Some(Contender::peer(
        TWO_STAGE,
        &[],
        array("INDEX", &index) + &array("BLOCKS", &blocks),
        body,
    ))
}

/// The index, the distinct blocks, of which the first is empty, and their size.
fn stages(cells: &[u32], size: usize) -> (Vec<u32>, Vec<u32>, usize) {
    let mut blocks = vec![0; size];
    let mut numbers = BTreeMap::from([(blocks.clone(), 0)]);
    let mut number = |block: &[u32]| {
        let mut block = block.to_vec();
        block.resize(size, 0);
        *numbers.entry(block).or_insert_with_key(|block| {
            blocks.extend(block);
            (blocks.len() / size - 1) as u32
        })
    };
    (cells.chunks(size).map(&mut number).collect(), blocks, size)
}

pub fn width(cells: &[u32]) -> usize {
    match cells.iter().max() {
        None | Some(..=0xff) => 1,
        Some(..=0xffff) => 2,
        Some(_) => 4,
    }
}

//! Arrays of ranks and offsets, in the narrowest type that holds them.

/// The bytes of the narrowest unsigned integer that holds `greatest`.
pub fn cell_bytes(greatest: usize) -> usize {
    match greatest {
        ..=0xff => 1,
        0x100..=0xffff => 2,
        _ => 4,
    }
}

pub fn cells_bytes(cells: &[u32]) -> usize {
    cells.len() * cell_bytes(cells.iter().max().map_or(0, |&greatest| greatest as usize))
}

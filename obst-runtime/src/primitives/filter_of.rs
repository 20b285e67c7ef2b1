/// What `admits` takes, for keys that only the compiler knows.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn filter_of(keys: &[&[u8]]) -> [[u32; 64]; 2] {
    let (mut filter, mut rank) = ([[0; 64]; 2], 0);
    while rank < keys.len() {
        let key = keys[rank];
        if !key.is_empty() {
            filter[0][key[0] as usize % 64] |= 1 << (key.len() % 32);
            filter[1][key[key.len() - 1] as usize % 64] |= 1 << (key.len() % 32);
        }
        rank += 1;
    }
    filter
}

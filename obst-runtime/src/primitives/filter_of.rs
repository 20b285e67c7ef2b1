/// What `admits` takes, for keys that only the compiler knows.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn filter_of<const FOLD: bool>(keys: &[&[u8]]) -> [[u32; 64]; 2] {
    let (mut filter, mut rank) = ([[0; 64]; 2], 0);
    while rank < keys.len() {
        let key = keys[rank];
        if !key.is_empty() {
            let (ends, mut end) = ([key[0], key[key.len() - 1]], 0);
            while end < 2 {
                let byte = ends[end];
                let case =
                    if FOLD && byte.is_ascii_alphabetic() { 0x20 } else { 0 };
                filter[end][byte as usize % 64] |= 1 << (key.len() % 32);
                filter[end][(byte ^ case) as usize % 64] |=
                    1 << (key.len() % 32);
                end += 1;
            }
        }
        rank += 1;
    }
    filter
}

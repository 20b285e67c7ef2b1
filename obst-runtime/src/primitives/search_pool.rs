/// The position of `query` among strings that lie end to end in `text`, for const code.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn search_pool<const FOLD: bool>(
    text: &[u8],
    offsets: &[u32],
    query: &[u8],
) -> (usize, bool) {
    /// The end of a string is -1, and so sorts before any byte.
    const fn byte<const FOLD: bool>(
        text: &[u8],
        place: usize,
        end: usize,
    ) -> i32 {
        match place < end && place < text.len() {
            true if FOLD => text[place].to_ascii_lowercase() as i32,
            true => text[place] as i32,
            false => -1,
        }
    }
    let (mut low, mut high) = (0, offsets.len().saturating_sub(1));
    while low < high {
        let (rank, mut place) = ((low + high) / 2, 0);
        if rank >= offsets.len() || rank + 1 >= offsets.len() {
            break;
        }
        let (start, end) = (offsets[rank] as usize, offsets[rank + 1] as usize);
        while byte::<FOLD>(query, place, usize::MAX)
            == byte::<FOLD>(text, start + place, end)
        {
            if place == query.len() {
                return (rank, true);
            }
            place += 1;
        }
        match byte::<FOLD>(query, place, usize::MAX)
            < byte::<FOLD>(text, start + place, end)
        {
            true => high = rank,
            false => low = rank + 1,
        }
    }
    (low, false)
}

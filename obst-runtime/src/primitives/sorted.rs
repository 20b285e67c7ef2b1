use super::const_compare;

/// The indexes of `order`, by their `numbers` or else their `texts`, one of which is
/// empty. It is a stable merge sort. The first `known` ascend already.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn sorted<const FOLD: bool, const N: usize>(
    mut order: [u16; N],
    known: usize,
    numbers: &[i128],
    texts: &[&[u8]],
) -> [u16; N] {
    const fn is_less<const FOLD: bool>(
        numbers: &[i128],
        texts: &[&[u8]],
        left: u16,
        right: u16,
    ) -> bool {
        match texts.is_empty() {
            true => numbers[left as usize] < numbers[right as usize],
            false => {
                const_compare::<FOLD>(
                    texts[left as usize],
                    texts[right as usize],
                ) < 0
            }
        }
    }
    // Keys that ascend as they are written take one comparison each.
    let mut known = known + (known == 0) as usize;
    while known < N
        && !is_less::<FOLD>(numbers, texts, order[known], order[known - 1])
    {
        known += 1;
    }
    let (mut width, mut is_last) = (1, known >= N);
    while !is_last {
        // The last pass merges the known keys with all others.
        is_last = width >= N - known;
        let runs = order;
        let (mut place, run) = if is_last { (0, known) } else { (known, width) };
        while place + run < N {
            let (mut left, mut right, middle) =
                (place, place + run, place + run);
            let end = if middle + width < N { middle + width } else { N };
            while left < middle {
                if right < end
                    && is_less::<FOLD>(numbers, texts, runs[right], runs[left])
                {
                    order[place] = runs[right];
                    right += 1;
                } else {
                    order[place] = runs[left];
                    left += 1;
                }
                place += 1;
            }
            // What is left of the second run is in its place.
            place = end;
        }
        width *= 2;
    }
    order
}

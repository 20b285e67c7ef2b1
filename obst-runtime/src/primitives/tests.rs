use super::*;

#[test]
fn loads_give_the_slices_or_zeros() {
    let bytes: [u8; 40] = core::array::from_fn(|index| index as u8 + 1);
    for length in 0..=bytes.len() {
        let query = &bytes[..length];
        let word = |chunk: Option<&[u8; 8]>| u64::from_le_bytes(*chunk.unwrap_or(&[0; 8]));
        let words = (word(query.first_chunk()), word(query.last_chunk()));
        assert_eq!([ends::<8>(query), portable::ends::<8>(query)], [words; 2]);
        assert_eq!(portable::end_words(query), end_words(query));
        assert_eq!(portable::nth(&bytes, length / 2), nth(&bytes, length / 2));
        let last = *query.last_chunk().unwrap_or(&[0; 16]);
        assert_eq!(const_end_words(query), end_words(query));
        assert_eq!(const_head::<false>(query), head::<false>(query));
        for start in (0..=length + 1).chain([usize::MAX]) {
            let rest = query.get(start..).unwrap_or_default();
            let moved = u128::from_le_bytes(*rest.first_chunk().unwrap_or(&last));
            let moved = (moved as u64, (moved >> 64) as u64);
            assert_eq!(
                [window(query, start), portable::window(query, start)],
                [moved; 2]
            );
            let word = u64::from_le_bytes(*rest.first_chunk().unwrap_or(&[0; 8]));
            assert_eq!(
                [
                    word_at(query, start),
                    const_word_at(query, start),
                    portable::const_word_at(query, start)
                ],
                [word; 3]
            );
            assert_eq!(
                [piece::<8>(query, start), portable::piece::<8>(query, start)],
                [word; 2]
            );
            let half = u32::from_le_bytes(*rest.first_chunk().unwrap_or(&[0; 4])).into();
            assert_eq!(
                [piece::<4>(query, start), portable::piece::<4>(query, start)],
                [half; 2]
            );
        }
    }
}

#[test]
fn folding_matches_the_standard_library_beside_any_neighbour() {
    for byte in 0..=255 {
        for other in 0..=255 {
            let bytes = [byte, other, byte, byte, other, other, byte, other];
            let word = folded::<true>(u64::from_le_bytes(bytes));
            let ends = (u64::from_le_bytes(bytes), u64::from_be_bytes(bytes));
            assert_eq!(
                [folded_ends(ends), portable::folded_ends(ends)],
                [(word, word.swap_bytes()); 2]
            );
            assert_eq!(
                word.to_le_bytes(),
                bytes.map(|byte: u8| byte.to_ascii_lowercase())
            );
        }
    }
}

#[test]
fn vectors_and_words_find_a_difference_in_any_place() {
    let words = |place: usize, byte: u8| {
        let mut bytes = [[b'k'; 8]; 4];
        bytes[place / 8][place % 8] = byte;
        bytes.map(u64::from_le_bytes)
    };
    for place in [0, 7, 15, 24, 31] {
        for (own, wanted) in (0..=255).flat_map(|own| (0..=255).map(move |key| (own, key))) {
            let (query, key) = (words(place, own), words(place, wanted));
            let exact = words_differ::<false, 4>(query, key);
            assert_eq!(exact == 0, own == wanted);
            assert_eq!(
                vectors_differ::<false, 4>(query, key).unwrap_or(exact) == 0,
                own == wanted
            );
            let lower = words_differ::<true, 4>(query, key);
            let is_same = own.to_ascii_lowercase() == wanted;
            assert_eq!(lower == 0, is_same);
            assert_eq!(
                vectors_differ::<true, 4>(query, key).unwrap_or(lower) == 0,
                is_same
            );
        }
    }
}

#[test]
fn vectors_and_the_portable_loop_count_alike() {
    let edges = [
        i32::MIN,
        i32::MIN + 1,
        -65536,
        -1,
        0,
        1,
        255,
        65536,
        i32::MAX - 1,
        i32::MAX,
    ];
    for (index, &low) in edges.iter().enumerate() {
        for &high in &edges[index..] {
            for split in 0..=16 {
                let lanes = core::array::from_fn(|place| if place < split { low } else { high });
                for lane in edges {
                    let expected = lanes.partition_point(|&other| other < lane);
                    assert_eq!(lanes_below(&lanes, lane), expected);
                    assert_eq!(portable::lanes_below(&lanes, lane), expected);
                }
            }
        }
    }
}

#[test]
fn every_range_takes_its_own_bytes_in_every_place() {
    let ends = [
        0, 1, b'0', b'@', b'A', b'Z', b'`', b'z', 0x7e, 0x7f, 0x80, 0x81, 0xfe, 0xff,
    ];
    for (index, &first) in ends.iter().enumerate() {
        for (&last, has_letters) in ends[index..]
            .iter()
            .flat_map(|last| [(last, false), (last, true)])
        {
            let word = (has_letters, [(first, last)]);
            let belongs = |byte: u8| {
                (first..=last).contains(&byte) || has_letters && byte.is_ascii_alphabetic()
            };
            for byte in 0..=255 {
                let (mut text, place) = ([first; 37], usize::from(byte) % 37);
                text[place] = byte;
                let length = if belongs(byte) { 37 } else { place };
                assert_eq!(length_by_vectors(word, &text, belongs), length);
                let bytes = u128::from_le_bytes(*text.first_chunk().unwrap());
                for (found, folded) in [classify(word, bytes), portable::classify(word, bytes)] {
                    assert_eq!(found, (length < 16).then_some(length));
                    let lower = text.iter().map(u8::to_ascii_lowercase).take(length.min(16));
                    assert!(lower.eq(folded.to_le_bytes().into_iter().take(length)));
                }
            }
        }
    }
}

#[test]
fn keys_end_up_sorted_after_any_known_run() {
    fn check<const N: usize>() {
        for (stride, known) in (0..40).flat_map(|stride| (0..=N).map(move |known| (stride, known)))
        {
            let mut keys: [i128; N] =
                core::array::from_fn(|index| ((index * stride + index / 3) % 23) as i128);
            keys[..known].sort_unstable();
            let mut expected: [u16; N] = core::array::from_fn(|index| index as u16);
            let order = sorted::<false, N>(expected, known, &keys, &[]);
            expected.sort_unstable_by_key(|&index| (keys[usize::from(index)], index));
            assert_eq!(order, expected);
        }
    }
    for check in [
        check::<1>,
        check::<2>,
        check::<3>,
        check::<7>,
        check::<16>,
        check::<37>,
    ] {
        check();
    }
}

#[test]
fn each_key_gets_a_slot_of_its_own_at_the_highest_loads() {
    fn check<const KEYS: usize, const ROWS: usize, const SLOTS: usize>() {
        for stride in 1..50 {
            let hash = |key: usize| {
                mix(
                    (key as u64 * stride) ^ 0x243f_6a88_85a3_08d3,
                    0x9e37_79b9_7f4a_7c15,
                )
            };
            let hashes: [u64; KEYS] = core::array::from_fn(hash);
            let (pilots, ranks) = piloted::<ROWS, SLOTS, KEYS>(&hashes);
            let rank = |&hash: &u64| ranks[piloted_slot(hash, pilots[hash as usize % ROWS], SLOTS)];
            assert!(hashes.iter().map(rank).eq(0..KEYS as u16));
        }
    }
    check::<42, 1, 256>();
    check::<64, 1, 512>();
    check::<4096, 4096, 8192>();
}

#[test]
fn a_selection_gives_the_value_of_a_hit_alone() {
    portable::keep_branch();
    for miss in [0, 1, 1 << 40] {
        assert_eq!(
            select_loaded(hidden(miss), Some(&7_u16)),
            (miss == 0).then_some(&7)
        );
        assert_eq!(
            select_loaded(miss, Some(&"wide")),
            (miss == 0).then_some(&"wide")
        );
    }
}

//! Code that an earlier release generated must keep compiling and answering, so the runtime's
//! signatures and hash functions must not drift.

mod generated;

use generated::{MANY, RANGES, SPARSE, WORDS};

#[test]
fn hashed_strings_are_found() {
    let long = "A key that is too long for any packed node";
    let found = ["IF", "else", "while", "for", "Return", long].map(|word| WORDS.get(word).copied());
    assert_eq!(found, [0, 1, 2, 3, 4, 5].map(Some));
    for number in 0..70 * 70_u32 {
        let is_square = number.isqrt().pow(2) == number;
        assert_eq!(MANY.contains(&format!("key-{number}")), is_square);
    }
}

#[test]
fn scalars_are_found() {
    for key in (1..13_u64).map(|base| base.pow(9)) {
        assert!(SPARSE.contains(key) && !SPARSE.contains(key + 1));
        assert_eq!(SPARSE.floor(key + 1), Some(key));
    }
    assert_eq!(RANGES.floor('é'), Some('a'..='z'));
}

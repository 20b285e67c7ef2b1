#![deny(deprecated, unfulfilled_lint_expectations)]

macro_rules! forwarded {
    ($key:pat) => { obst::static_search_tree! { static FORWARDED: Set<u8> = { $key }; } };
}
forwarded!(1 | 2);

const READ: u8 = 1;

obst::static_search_tree! {
    static PAIRS: Set<(char, u8)> = { ('p', 2 | 4), ('q', READ | 4) };
    static MISSES: Set<u8> = { 5, 20..30, miss 0..9 @ 3, miss 25..40 @ 3, miss 6..20 @ 3 };
    #[unsafe(link_section = "fast")]
    static PLACED: Set<u8> = { 1 };
    #[expect(deprecated)]
    static UNMET: Set<u8> = { 1 };
    #[allow(deprecated)]
    static SILENCED: Set<u8> = { (1 | 2) };
}

macro_rules! one_or_two {
    () => { 1 | 2 };
}

obst::static_search_tree! {
    #[tree(word = 'a'..='z', ignore_ascii_case)]
    static ONE_CASE: Set<&str> = { "IN" };
}

fn main() {
    obst::search_match!(match 1_u8 { one_or_two!() @ 2 => (), _ => () });
    obst::search_match!(match 1_u8 { { one_or_two!() } => (), _ => () });
    obst::search_match!(match &b"a"[..] { b"xy" @ 2 => (), &[0, (one_or_two!())] => (), _ => () });
}

macro_rules! forwarded {
    ($key:pat) => { obst::static_search_tree! { static FORWARDED: Set<u8> = { $key }; } };
}
forwarded!(1 | 2);

const READ: u8 = 1;

obst::static_search_tree! {
    static PAIRS: Set<(char, u8)> = { ('p', 2 | 4), ('q', READ | 4), ('r', { READ | 4 }) };
    static NUMBERS: Set<u8> = { (1 | 2), miss (8 | 9) @ 3, (READ | 4) + 1 };
    static BYTES: Set<&[u8]> = { &[0, 1 | 2] };
}

fn main() {}

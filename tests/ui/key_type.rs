obst::static_search_tree! {
    static TEXT: Set<&str> = { 1, 'a', b"a" };
    static BYTES: Set<&[u8]> = { "a" };
    static NUMBERS: Set<u8> = { "a", 'a', 1.5, 1_u16 };
    static PAIRS: Set<(u8, char)> = { (1, 2), (1, 'a', 3) };
}

fn main() {}

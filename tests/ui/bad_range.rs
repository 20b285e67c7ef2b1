obst::static_search_tree! {
    static OVERLAP: Set<char> = { 'a'..='m', 'm'..='z', 'c' };
    static EMPTY: Set<u8> = { 5..5, 9..=8, ..0 };
    static TEXT: Set<&str> = { "a"..="z" };
}

fn main() {}

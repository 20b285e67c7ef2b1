obst::static_search_tree! {
    static BYTES: Set<u8> = { 256, -1 };
    static SIGNED: Set<i8> = { -129, 0..=128 };
}

fn main() {}

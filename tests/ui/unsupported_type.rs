obst::static_search_tree! {
    static OWNED: Set<String> = { "a" };
    static OTHER: HashMap<u8, u8> = { 1 => 2 };
}

fn main() {}

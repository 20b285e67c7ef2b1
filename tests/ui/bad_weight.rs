obst::static_search_tree! {
    static WORDS: Set<&str> = { "a" @ -1, "b" @ HEAVY, "c" @ 12k, "d" @ -0.5 };
}

fn main() {}

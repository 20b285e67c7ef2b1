obst::static_search_tree! {
    #[tree(gaps = [1, 2])]
    static TWO: Set<u8> = { 1, 5 };
}

fn main() {}

obst::static_search_tree! {
    #[tree(max_height = 2)]
    static FOUR: Set<u8> = { 1, 2, 3, 4 };
}

fn main() {}

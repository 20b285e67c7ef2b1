const TRIPLE: (u8, u8, u8) = (1, 2, 3);

obst::static_search_tree! {
    static SINGLES: Set<(u8,)> = { TRIPLE };
}

fn main() {}

obst::static_search_tree! {
    #[unsafe(link_section = "fast")]
    static PLACED: Set<u8> = { 1 };
    #[cfg_attr(all(), unsafe(link_section = "fast"))]
    static PLACED_HERE: Set<u8> = { 1 };
    #[cfg_attr(any(), unsafe(link_section = "fast"))]
    static PLACED_ELSEWHERE: Set<u8> = { 1 };
}

fn main() {}

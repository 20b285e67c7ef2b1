obst::static_search_tree! {
    #[tree(slak = 1)]
    static UNKNOWN: Set<u8> = { 1 };
    #[tree(slack = 1, slack = 2)]
    static REPEATED: Set<u8> = { 1 };
    #[tree(slack = 1, max_height = 4)]
    static CONFLICTING: Set<u8> = { 1 };
    #[tree(layout = "array", slack = -1, exact = true, ignore_ascii_case)]
    static MISTAKEN: Set<u8> = { 1 };
    #[tree(optimize = speed)]
    static NO_GOAL: Set<u8> = { 1 };
    #[tree(optimize = size, layout = array)]
    static ONE_SHAPE: Set<u8> = { 1 };
}

fn main() {}

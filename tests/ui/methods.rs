obst::static_search_tree! {
    #[tree(methods(get, flor))]
    static UNKNOWN: Set<u8> = { 1 };

    #[tree(methods(scan, levels, longest_prefix))]
    static UNSUITED: Map<u8, u8> = { 1 => 2 };

    #[tree(methods = "get")]
    static QUOTED: Set<u8> = { 1 };
}

#[derive(obst::Keywords)]
#[tree(methods(get))]
enum Word {
    A,
}

fn main() {
    obst::search_match!(#[tree(methods(get))] match UNKNOWN.floor(1) { _ => () });
}

obst::static_search_tree! {
    static DIGITS: Set<char> = { '0'..='9', miss '5' @ 3 };
}

fn main() {}

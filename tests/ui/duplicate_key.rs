obst::static_search_tree! {
    static SAME: Set<&str> = { "if", "else", "if" };
    static RADIX: Set<u8> = { 16, 0x10 };
    #[tree(ignore_ascii_case)]
    static FOLDED: Set<&str> = { "if", "IF" };
    static ENABLED: Set<u8> = { #[cfg(true)] 1, #[cfg(not(false))] 1 };
}

fn main() {}

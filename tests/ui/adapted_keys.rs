const LENGTH: usize = 4;
const NAME: &str = "name";

obst::static_search_tree! {
    static SHORT: Set<[u8; 4]> = { b"IHD" };
    static NAMED: Set<[u8; LENGTH]> = { b"IHDR", b"IHD" };
    #[tree(word)]
    static WORDS: Set<[u8; 1]> = { b"a" };
    #[tree(ignore_case)]
    static TWICE: Set<&str> = { "Maß", "MASS", NAME };
    #[tree(ignore_case)]
    static BYTES: Set<&[u8]> = { b"a" };
    #[tree(ignore_case, ignore_ascii_case)]
    static BOTH: Set<&str> = { "a" };
}

fn main() {}

macro_rules! concat {
    ($($part:literal),*) => { "other" };
}
mod u8 {
    pub const MAX: u8 = 127;
}

obst::static_search_tree! {
    static WORDS: Set<&str> = { concat!("a", "b") };
    static BYTES: Set<(bool, core::primitive::u8)> = { (true, u8::MAX) };
}

fn main() {}

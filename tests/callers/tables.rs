// A use of each front end and each kind of key, with no name that a caller might lack or shadow.
// `LAYOUT` and `OBST` are replaced.

/// A string key that the macro cannot evaluate.
pub const __TEXT: &::core::primitive::str = "text";
/// An integer key that the macro cannot evaluate.
pub const __FOUR: ::core::primitive::u32 = 4;

/// Keywords.
#[derive(OBST::Keywords, ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
#[tree(layout = LAYOUT, word, operators, display, crate = OBST)]
pub enum __Word {
    /// The first.
    #[key("a" @ 9 | "b" | "+" | "+++")]
    First,
    /// The second.
    Second,
}

/// Keywords with the methods that must be named.
#[derive(OBST::Keywords, ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
#[tree(layout = LAYOUT, methods(keys, from_key_bytes), crate = OBST)]
pub enum __Listed {
    /// The only one.
    Only,
}

OBST::static_search_tree! {
    /// Strings, mostly missed.
    #[tree(layout = LAYOUT, ignore_ascii_case)]
    pub static __WORDS: Map<&str, __Word> = {
        "" | "fn" @ 9 => __Word::First,
        #[cfg(all())]
        "a key that is longer than the reach of a packed node" => __Word::Second,
        miss @ 900,
    };
    /// Byte strings.
    #[tree(layout = LAYOUT, word = 1..0xff, operators)]
    pub const __BYTES: Set<&[u8]> = { b"\xff", b"ab" };
    /// Ranges from the type's least value to its greatest.
    #[tree(layout = LAYOUT)]
    pub static __RANGES: Set<u64> = { 0..9 @ 99, 20, 4_000_000_000.. };
    /// Sparse integers.
    #[tree(layout = LAYOUT)]
    pub static __SPARSE: Set<isize> = { -70_000, 0, 9, 1_000_000_000 };
    /// Characters.
    #[tree(layout = LAYOUT)]
    pub static __CHARS: Set<char> = { '\0'..='9', 'a'..='z', 'é' };
    /// Floats.
    #[tree(layout = LAYOUT)]
    pub static __FLOATS: Set<f32> = { ..-0.5, 0.1, 2.5..1e9 };
    /// Arrays.
    #[tree(layout = LAYOUT)]
    pub static __ARRAYS: Set<[u8; 2]> = { b"ab", [0, 1] };
    /// Booleans.
    #[tree(layout = LAYOUT)]
    pub static __TRUTHS: Set<bool> = { false, true };
    /// Listed tuples.
    #[tree(layout = LAYOUT)]
    pub static __TUPLES: Set<(__Word, &str)> = { (__Word::First, __TEXT), (__Word::Second, "") };
    /// Pooled strings.
    #[tree(layout = LAYOUT, word)]
    pub static __POOLED: Map<&str, str> = { "a" | "b" => "one", "c" => "" };
    /// Pooled bytes that ranges share, and the way back.
    #[tree(layout = LAYOUT, methods(get, iter, key_of))]
    pub const __SHARED: Map<u8, [u8]> = { 0..=9 | 20..=29 => b"\xff", 10..=19 => [1, 2] };
    /// The way back from named values.
    #[tree(layout = LAYOUT, methods(iter, key_of))]
    pub static __BACK: Map<u32, (__Word, &::core::primitive::str)> = { __FOUR => (__Word::First, __TEXT), 5 => (__Word::First, "text") };
    /// Nothing.
    #[tree(layout = LAYOUT, word)]
    pub static __EMPTY: Set<&str> = {};
    #[tree(layout = LAYOUT)]
    static __PRIVATE: Set<u8> = { 1 };
}

/// Whether every front end finds its key.
#[must_use]
pub fn __finds(__text: &::core::primitive::str, __number: ::core::primitive::u32) -> ::core::primitive::bool {
    let __first = OBST::search_match! {
        #[tree(layout = LAYOUT)]
        match __text {
            "fn" @ 3 | "if" if __number > 0 => true,
            #[cfg(any())]
            "no" => 0,
            __other => __other.is_empty(),
        }
    };
    let __second = OBST::search_match!(#[tree(layout = LAYOUT)] match __number { 0 => false, 1.. => true });
    let __third = OBST::search_match!(#[tree(layout = LAYOUT)] match __number { __FOUR => true, _ => false });
    __first && __second && __third && __PRIVATE.contains(1) && __WORDS.contains_key(__text) && __Word::from_key("b").is_some()
}

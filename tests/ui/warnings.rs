#![deny(deprecated, unfulfilled_lint_expectations)]

obst::static_search_tree! {
    static MISSES: Set<u8> = { 5, 20..30, miss 0..9 @ 3, miss 25..40 @ 3, miss 6..20 @ 3 };
    #[expect(deprecated)]
    static UNMET: Set<u8> = { 1 };
    #[allow(deprecated)]
    static SILENCED: Set<u8> = { 5, miss 0..9 @ 3 };
}

fn main() {}

//! Under `ignore_case`, a query that is not ASCII keeps to the height too.

macro_rules! within_the_height {
    ($($option:meta),*) => {$({
        obst::static_search_tree! {
            #[tree(ignore_case, slack = 0, $option)]
            static WORDS: Set<&str> = {
                "alpha", "beta", "éclair", "Öl", "straße", "ΣΟΦΟΣ", "привет", "мир", "ǆ", "ﬃ", "k", "zeta"
            };
        }
        let hits = ["ALPHA", "ÉCLAIR", "öL", "STRAẞE", "σοφος", "ПРИВЕТ", "Ǆ", "FFI", "\u{212a}"];
        let misses = ["", "É", "МИРЫ", "straßen", "ÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖÖ"];
        for query in hits.into_iter().chain(misses) {
            assert_eq!(WORDS.contains(query), hits.contains(&query), "{query}");
            let visits = crate::check::visits(&|| _ = WORDS.contains(query));
            assert!(visits <= Some(WORDS.stats().height), "{query}: {visits:?}");
        }
    })*};
}

pub fn check() {
    within_the_height!(layout = auto, optimize = size, layout = unrolled, layout = array, layout = multiway);
}

//! The keywords as the paper's tree, beside a balanced one.
//!
//! `rust-keywords.tsv` is a recording of the words in the sources of syn 3, regex-automata 0.4 and
//! serde_json 1 (each MIT OR Apache-2.0).

obst::static_search_tree! {
    #[tree(layout = unrolled, weights = "examples/rust-keywords.tsv")]
    static KEYWORDS: Set<&str> = {
        "Self", "abstract", "as", "async", "await", "become", "box", "break", "const",
        "continue", "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn",
        "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut",
        "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super",
        "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual",
        "where", "while", "yield",
    };
}

pub fn print(words: &[&[u8]]) {
    let hits = words.iter().filter(|word| KEYWORDS.contains_bytes(word));
    println!("\n{} of {} words are keywords", hits.count(), words.len());
    let mut balanced = [0; KEYWORDS.len()];
    balance(&mut balanced, 0);
    println!(
        "\n{:<14}{:>7}{:>23}",
        "keyword tree", "height", "expected comparisons"
    );
    print_tree("optimal", KEYWORDS.levels(), words);
    print_tree("balanced", &balanced, words);
    let stats = KEYWORDS.stats();
    println!(
        "\nThose are means over this input. The table's weights predict {:.3}, in a height of at \
         most {}.",
        stats.expected_comparisons, stats.height_limit
    );
}

/// Gives each key its level in the tree that always splits in the middle.
fn balance(levels: &mut [u8], level: u8) {
    let (left, rest) = levels.split_at_mut(levels.len() / 2);
    if let Some((middle, right)) = rest.split_first_mut() {
        *middle = level;
        balance(left, level + 1);
        balance(right, level + 1);
    }
}

/// A hit ends at its key, and a miss at the deeper of the two keys beside it.
fn print_tree(name: &str, levels: &[u8], words: &[&[u8]]) {
    let keys: Vec<&[u8]> = KEYWORDS.keys().map(str::as_bytes).collect();
    let depth = |rank: usize| levels.get(rank).map_or(0, |&level| u32::from(level) + 1);
    let comparisons = words.iter().map(|word| match keys.binary_search(word) {
        Ok(rank) => depth(rank),
        Err(gap) => depth(gap.wrapping_sub(1)).max(depth(gap)),
    });
    let mean = comparisons.map(u64::from).sum::<u64>() as f64 / words.len().max(1) as f64;
    let height = (0..levels.len()).map(depth).max().unwrap_or(0);
    println!("{name:<14}{height:>7}{mean:>23.3}");
}

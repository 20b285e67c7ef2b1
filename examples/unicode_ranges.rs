//! Names the Unicode blocks of a text, with range keys.
//!
//! `cargo run --example unicode_ranges -- "naïve λ"`

obst::static_search_tree! {
    /// A few of the blocks, weighted for text that is mostly Latin.
    static BLOCKS: Map<char, &str> = {
        ..='\u{7f}' @ 900 => "Basic Latin",
        '\u{80}'..='\u{ff}' @ 30 => "Latin-1 Supplement",
        '\u{100}'..='\u{17f}' @ 5 => "Latin Extended-A",
        '\u{370}'..='\u{3ff}' => "Greek and Coptic",
        '\u{400}'..='\u{4ff}' @ 20 => "Cyrillic",
        '\u{590}'..='\u{5ff}' => "Hebrew",
        '\u{600}'..='\u{6ff}' @ 5 => "Arabic",
        '\u{2000}'..='\u{206f}' @ 10 => "General Punctuation",
        '\u{3040}'..='\u{309f}' @ 5 => "Hiragana",
        '\u{30a0}'..='\u{30ff}' => "Katakana",
        '\u{4e00}'..='\u{9fff}' @ 20 => "CJK Unified Ideographs",
        '\u{1f600}'..='\u{1f64f}' => "Emoticons",
        miss @ 2,
    };
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or("aïλж→木😀".to_owned());
    for character in text.chars() {
        let code = u32::from(character);
        match BLOCKS.floor(character) {
            Some((block, name)) if block.contains(&character) => println!("U+{code:04X} {name}"),
            Some((_, name)) => println!("U+{code:04X} in a block after {name}"),
            None => unreachable!("the first block starts at U+0000"),
        }
    }
}

//! Puts the keywords of an SQL statement in upper case, with `#[derive(Keywords)]`.
//!
//! `cargo run --example sql_keywords -- "select name from users"`

/// The weights are guesses. A weights file would give real ones.
#[derive(obst::Keywords)]
#[tree(ignore_ascii_case, rename_all = "SCREAMING_SNAKE_CASE")]
#[key(miss @ 600)]
enum Keyword {
    #[key(@ 90)]
    Select,
    #[key(@ 90)]
    From,
    #[key(@ 70)]
    Where,
    #[key(@ 50)]
    And,
    #[key("ASC" | "ASCENDING")]
    Ascending,
    #[key("DESC" @ 10 | "DESCENDING")]
    Descending,
    As,
    By,
    CurrentDate,
    Group,
    Join,
    Limit,
    Not,
    Null,
    On,
    Or,
    Order,
}

const SAMPLE: &str = "select name from users where joined < current_date order by age descending";

fn main() {
    let statement = std::env::args().nth(1).unwrap_or(SAMPLE.to_owned());
    let words: Vec<_> = statement
        .split_whitespace()
        .map(|word| Keyword::from_key(word).map_or(word, |keyword| keyword.key()))
        .collect();
    println!("{}", words.join(" "));
}

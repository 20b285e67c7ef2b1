//! Splits C's operators by maximal munch, with `longest_prefix`.
//!
//! `cargo run --example operators -- "a+++b"`

#[derive(Debug)]
enum Kind {
    Arithmetic,
    Assignment,
    Bitwise,
    Comparison,
    Logical,
    Member,
    Step,
}

obst::static_search_tree! {
    static OPERATORS: Map<&str, Kind> = {
        "+" @ 10 | "-" @ 10 | "*" @ 30 | "/" | "%" => Kind::Arithmetic,
        "=" @ 60 | "+=" | "-=" | "*=" | "/=" | "%=" => Kind::Assignment,
        "&=" | "|=" | "^=" | "<<=" | ">>=" => Kind::Assignment,
        "&" @ 15 | "|" | "^" | "~" | "<<" | ">>" => Kind::Bitwise,
        "==" @ 15 | "!=" @ 8 | "<" @ 8 | "<=" | ">" | ">=" => Kind::Comparison,
        "&&" @ 8 | "||" @ 5 | "!" @ 8 => Kind::Logical,
        "." @ 20 | "->" @ 50 => Kind::Member,
        "++" @ 5 | "--" => Kind::Step,
    };
}

const SAMPLE: &str = "p->mask >>= a+++b <= ~c && !d";

fn main() {
    let source = std::env::args().nth(1).unwrap_or(SAMPLE.to_owned());
    let mut rest = source.as_str();
    while let Some(next) = rest.chars().next() {
        let length = match OPERATORS.longest_prefix(rest) {
            Some((operator, kind)) => {
                println!("{operator:4}{kind:?}");
                operator.len()
            }
            None => next.len_utf8(),
        };
        rest = &rest[length..];
    }
}

//! What the writer chooses from.

#[rustfmt::skip]
pub const KEY_TYPES: &[&str] = &[
    "&str", "&[u8]", "u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize",
    "isize", "char", "bool", "Color", "(u8, &str)", "(bool, i64, &[u8])", "(Color, char)", "(u8,)",
    "[u8; 2]",
];

#[rustfmt::skip]
pub const OPTIONS: &[&str] = &[
    "layout = auto", "layout = unrolled", "layout = array", "layout = multiway", "slack = 0",
    "slack = 1", "slack = unbounded", "slack = 4294967295", "max_height = 0", "max_height = 1",
    "max_height = 3", "max_height = 4294967295", "ignore_ascii_case", "exact", "crate = a::b",
    "ignore_case", "from_str = false", "word", "word , operators", "operators", "display",
    "methods(get , key_of)", "methods(get_const , iter , key_of)",
    "gaps = [1]", "gaps = [1, 0]", "gaps = [0, 0, 0]", "gaps = [1e30, 0, 3, 0.1]",
    "rename_all = \"camelCase\"", "rename_all = \"Train-Case\"", "rename_all = \"title_case\"",
];

#[rustfmt::skip]
pub const WEIGHTS: &[&str] = &[
    "0", "1", "2", "1000", "0.5", "1e-30", "1e30", "0x10", "1_000u32", "18446744073709551615",
    "340282366920938463463374607431768211455",
];

#[rustfmt::skip]
pub const VALUES: &[&str] = &[
    "1", "Token::Fn", "f(1, 2)", "-1", "\"text\"", "{ 1 }", "S { a: 1 }", "|a, b| a | b", "1 + 2",
    "f::<A, B>()", "if a { 1 } else { 2 }", "match a { _ => 1 }", "&[1, 2]", "..", "return",
    "b\"text\"",
];

#[rustfmt::skip]
pub const VALUE_TYPES: &[&str] = &[
    "u8", "&str", "fn(&u8) -> u8", "[u8; 1 + 2]", "&(dyn Fn() + Sync)", "Cow<'_, str>", "()",
    "str", "[u8]", "Color",
];

#[rustfmt::skip]
pub const VARIANTS: &[&str] = &["V", "GroupBy", "HTTPServer", "_", "__a", "É", "ß", "r#type"];

/// Keys that few tables accept, and tokens for any place.
#[rustfmt::skip]
pub const ODDITIES: &[&str] = &[
    "", ",", ";", ":", "::", "@", "|", "#", "!", "-", "&", "=", "<", ">", "..", "..=", "...", "_",
    "'a", "$", "()", "[]", "{}", "(,)", "[,]", "miss", "skip", "static", "const", "pub", "mut",
    "key", "tree", "Self", "r#fn", "name", "NAME", "a::B", "true", "0", "-0", "1.", "1e999999999999",
    "1e-999999999999", "12k", "1f32", "256u8", "0b2", "999999999999999999999999999999999999999999",
    "u8::MAX", "i8::MIN", "i128::MIN", "u128::MAX", "usize::MAX", "<i64>::MIN", "char::MAX",
    "'\\0'", "'\\u{d7ff}'", "'\\u{e000}'", "b'a'", "\"\"", "\"a\"x", "r#\"\"\"#", "b\"\"", "c\"a\"",
    "[1, 2]", "&[0; 4]", "concat!(\"a\", 1, -2, 'c', true)", "concat!(,)", "stringify!(a)",
    "stringify!(+=)", "stringify!(a b)", "(A | B)", "{ A | B }", "#[cfg()]", "#[cfg(a,)]",
    "#[doc = \"a\"]", "#[tree]", "#[key]", "#[key()]", "#[key = 1]", "#![a]",
];

/// After one of these, any tokens may count as the user's own code.
pub const OPENERS: &[&str] = &["=>", "if", "match"];

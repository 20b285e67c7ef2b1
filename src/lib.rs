//! Static lookup tables, built at compile time from keys and their weights.
//!
//! ```
//! #[derive(Debug, PartialEq)]
//! enum Token { Fn, Let, Bool }
//!
//! obst::static_search_tree! {
//!     static KEYWORDS: Map<&str, Token> = {
//!         "fn" @ 120 => Token::Fn,
//!         "let" @ 95 => Token::Let,
//!         "true" @ 8 | "false" @ 4 => Token::Bool,
//!         miss @ 500,
//!     };
//! }
//!
//! assert_eq!(KEYWORDS.get("fn"), Some(&Token::Fn));
//! assert_eq!(KEYWORDS.floor("fo"), Some(("fn", &Token::Fn)));
//! assert!(KEYWORDS.stats().height <= KEYWORDS.stats().height_limit);
//! ```
//!
//! There are three ways in, with one grammar and one set of options:
//!
//! - [`static_search_tree!`] declares maps and sets;
//! - [`search_match!`] wraps a `match`, and finds its arms the same way where that is quicker;
//! - [`Keywords`] derives the lookup of an enum's variants by name.
//!
//! [`Map`] and [`Set`] hold any table, and their pages show each method.
//!
// These hide the reference's own links, which lead to the files beside it.
//! [data]: https://docs.rs/crate/obst/latest/source/docs/data.md
//! [explain]: https://docs.rs/crate/obst/latest/source/docs/cli.md
//! [firmware]: https://docs.rs/crate/obst/latest/source/docs/firmware.md
//! [lexers]: https://docs.rs/crate/obst/latest/source/docs/lexers.md
//! [measuring]: https://docs.rs/crate/obst/latest/source/docs/measuring.md
//! [performance]: https://docs.rs/crate/obst/latest/source/docs/performance.md
//! [standalone]: https://docs.rs/crate/obst/latest/source/docs/standalone.md
//! [weights]: weights_files
//! [weights warnings]: weights_files#warnings
//!
#![doc = include_str!("../docs/reference.md")]
#![no_std]

#[cfg(feature = "record")]
pub use obst_runtime::record;
pub use obst_runtime::{
    AsWritten, EnumKey, Items, Iter, Keys, Lookup, Map, Methods, OrderedLookup, Prefixes, Query,
    Set, Stats, UnknownKeyword, Values,
};

/// The macros with the target's default. The condition is that of the runtime's `IS_SMALL_CORE`.
mod for_the_core {
    #[cfg(any(
        target_pointer_width = "64",
        target_family = "wasm",
        target_os = "android",
        target_os = "linux",
        windows
    ))]
    pub use obst_macros::{Keywords, Resolve, search_match, static_search_tree};
    #[cfg(not(any(
        target_pointer_width = "64",
        target_family = "wasm",
        target_os = "android",
        target_os = "linux",
        windows
    )))]
    pub use obst_macros::{
        SmallKeywords as Keywords, SmallResolve as Resolve, small_match as search_match,
        small_tree as static_search_tree,
    };
}

#[doc(hidden)]
pub use for_the_core::{
    Resolve as __Resolve, search_match as __search_match,
    static_search_tree as __static_search_tree,
};
#[doc(hidden)]
pub use obst_macros::hint as __hint;
#[doc(hidden)]
pub use obst_runtime::{__private, __v1};

/// Declares maps and sets. The [crate's page](crate) has the grammar, options and methods.
///
/// ```
/// obst::static_search_tree! {
///     /// Attributes and visibility pass through.
///     #[tree(ignore_ascii_case)]
///     pub static METHODS: Map<&str, u8> = { "GET" @ 90 => 0, "POST" @ 9 => 1, "PUT" => 2 };
///
///     const WORD: Set<char> = { 'a'..='z' @ 0.8, '0'..='9' @ 0.15, '_' @ 0.05 };
/// }
///
/// assert_eq!(METHODS.get("post"), Some(&1));
/// assert!(WORD.contains('q'));
/// const { assert!(!WORD.contains_const('-')) };
/// ```
#[macro_export]
macro_rules! static_search_tree {
    // Entries alone, as phf takes them. They would stand where the struct below cannot.
    ($key:literal $($rest:tt)*) => { $crate::static_search_tree! { @entries } };
    ($key:tt => $($rest:tt)*) => { $crate::static_search_tree! { @entries } };
    ($key:tt , $($rest:tt)*) => { $crate::static_search_tree! { @entries } };
    ($key:ident :: $($rest:tt)*) => { $crate::static_search_tree! { @entries } };
    (@entries) => {
        ::core::compile_error! {
            "this macro declares the static itself, and is no expression: write \
             `static_search_tree! { static NAME: Map<K, V> = { key => value }; }`"
        }
    };
    // `$crate` finds this crate under any name, and behind any facade.
    // The tables replace a struct, so that where none can stand, as in an `impl`, the compiler says
    // so once and expands nothing.
    ($($tables:tt)*) => {
        #[$crate::__static_search_tree($crate; $($tables)*)]
        struct Tables;
    };
}

/// A `match`, with weights on its patterns. A table finds the arm where that is quicker.
///
/// ```
/// fn statement(word: &str, in_loop: bool) -> Result<u8, String> {
///     Ok(obst::search_match! {
///         #[tree(ignore_ascii_case)]
///         match word {
///             "let" @ 90 | "const" @ 5 => 0,
///             "break" @ 3 if in_loop => 1,
///             other @ 30 => return Err(format!("unexpected `{other}`")),
///         }
///     })
/// }
///
/// assert_eq!(statement("LET", false), Ok(0));
/// assert_eq!(statement("break", false), Err("unexpected `break`".to_owned()));
/// ```
#[macro_export]
macro_rules! search_match {
    ($($match:tt)*) => {
        $crate::__search_match! { $crate; $($match)* }
    };
}

/// Derives `from_key`, `key` and `FromStr` for an enum.
///
/// ```
/// #[derive(obst::Keywords, Debug, PartialEq)]
/// #[tree(ignore_ascii_case, rename_all = "lowercase")]
/// enum Keyword {
///     #[key("select" @ 900)]
///     Select,
///     #[key("temp" | "temporary")]
///     Temp,
///     From,
///     #[key(skip)]
///     Identifier(String),
/// }
///
/// assert_eq!(Keyword::from_key("TEMPORARY"), Some(Keyword::Temp));
/// assert_eq!("from".parse(), Ok(Keyword::From));
/// assert_eq!(Keyword::Temp.key(), "temp");
/// ```
///
pub use for_the_core::Keywords;

/// The format that `#[tree(weights = "...")]` reads.
///
/// [count]: https://docs.rs/crate/obst/latest/source/docs/cli.md
/// [keys]: crate#keys
/// [measuring]: https://docs.rs/crate/obst/latest/source/docs/measuring.md
///
#[doc = include_str!("../docs/weights-files.md")]
#[cfg(doc)]
pub mod weights_files {}

#[cfg(doctest)]
#[doc = include_str!("../docs/migrating.md")]
struct Migrating;

#[cfg(doctest)]
#[doc = include_str!("../docs/lexers.md")]
struct Lexers;

#[cfg(doctest)]
#[doc = include_str!("../docs/firmware.md")]
struct Firmware;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

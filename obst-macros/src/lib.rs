//! The procedural macros of [obst](https://docs.rs/obst), which documents and re-exports them.
//!
//! A macro cannot see the target. So each has a twin with the default of a small core, and `obst`, which is
//! built for the target, picks one.

use obst_codegen::__macros as expand;
use obst_codegen::Optimize::{Instructions, Throughput};
use proc_macro::TokenStream;

macro_rules! entry_points {
    ($goal:ident: $tables:ident, $match:ident, $Keywords:ident $keywords:ident, $Resolve:ident $resolve:ident) => {
        #[doc(hidden)]
        #[proc_macro_attribute]
        pub fn $tables(input: TokenStream, _stand_in: TokenStream) -> TokenStream {
            expand::static_search_tree(input.into(), $goal).into()
        }

        #[doc(hidden)]
        #[proc_macro]
        pub fn $match(input: TokenStream) -> TokenStream {
            expand::search_match(input.into(), $goal).into()
        }

        /// Its helper attributes are `#[tree(...)]` and `#[key(...)]`.
        #[proc_macro_derive($Keywords, attributes(tree, key))]
        pub fn $keywords(input: TokenStream) -> TokenStream {
            expand::derive_keywords(input.into(), $goal).into()
        }

        #[doc(hidden)]
        #[proc_macro_derive($Resolve, attributes(obst_source))]
        pub fn $resolve(input: TokenStream) -> TokenStream {
            expand::resolve(input.into(), $goal).into()
        }
    };
}
entry_points!(Throughput: static_search_tree, search_match, Keywords keywords, Resolve resolve);
entry_points!(Instructions: small_tree, small_match, SmallKeywords small_keywords, SmallResolve small_resolve);

#[doc(hidden)]
#[proc_macro]
pub fn hint(input: TokenStream) -> TokenStream {
    expand::hint(input.into()).into()
}

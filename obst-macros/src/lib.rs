//! The procedural macros of [obst](https://docs.rs/obst), which documents and re-exports them.

use obst_codegen::__macros as expand;
use proc_macro::TokenStream;

#[doc(hidden)]
#[proc_macro_attribute]
pub fn static_search_tree(input: TokenStream, _stand_in: TokenStream) -> TokenStream {
    expand::static_search_tree(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn search_match(input: TokenStream) -> TokenStream {
    expand::search_match(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn hint(input: TokenStream) -> TokenStream {
    expand::hint(input.into()).into()
}

/// Its helper attributes are `#[tree(...)]` and `#[key(...)]`.
#[proc_macro_derive(Keywords, attributes(tree, key))]
pub fn derive_keywords(input: TokenStream) -> TokenStream {
    expand::derive_keywords(input.into()).into()
}

#[doc(hidden)]
#[proc_macro_derive(Resolve, attributes(obst_source))]
pub fn resolve(input: TokenStream) -> TokenStream {
    expand::resolve(input.into()).into()
}

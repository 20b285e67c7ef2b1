//! What users write, compiled under every layout.

/// Repeats the tests in a module for each layout. Inside, `table!`, `search!` and `keywords!` are
/// the three front ends with that layout.
macro_rules! every_layout {
    (@$dollar:tt $layout:ident $($tests:tt)*) => {
        mod $layout {
            #[allow(unused_imports)]
            use super::*;

            front_end!($dollar table: obst::static_search_tree { #[tree(layout = $layout)] });
            front_end!($dollar search: obst::search_match { #[tree(layout = $layout)] });
            front_end!($dollar keywords: items { #[derive(obst::Keywords)] #[tree(layout = $layout)] });

            $($tests)*
        }
    };
    ($($tests:tt)*) => {
        every_layout!(@$ auto $($tests)*);
        every_layout!(@$ unrolled $($tests)*);
        every_layout!(@$ array $($tests)*);
        every_layout!(@$ multiway $($tests)*);
    };
}

/// Defines `$name!`, which puts `$prefix` before its input and passes both on.
macro_rules! front_end {
    ($d:tt $name:ident: $($path:ident)::+ { $($prefix:tt)* }) => {
        #[allow(unused_macros)]
        macro_rules! $name {
            ($d($d input:tt)*) => { $($path)::+! { $($prefix)* $d($d input)* } };
        }
    };
}

macro_rules! items {
    ($($items:tt)*) => { $($items)* };
}

mod adapted_keys;
mod any_match;
mod any_table;
mod api;
mod attributes;
mod data;
mod derive;
mod floats;
mod fragments;
mod key_of;
mod keys;
mod match_queries;
mod operators;
mod optimize;
mod pooled;
mod scan;
mod search_match;
mod weights;

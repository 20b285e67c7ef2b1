//! The code generator of [obst](https://docs.rs/obst), and its API for build scripts.
//!
//! Where a table's keys come from data, build it with [`TableBuilder`] in `build.rs`:
//!
//! ```no_run
//! use std::{env, error::Error, fs, path::Path};
//!
//! fn main() -> Result<(), Box<dyn Error>> {
//!     let mut words = obst_codegen::TableBuilder::set("STOP_WORDS", "&str");
//!     for word in fs::read_to_string("stop-words.txt")?.lines() {
//!         words.key(word, 1);
//!     }
//!     fs::write(Path::new(&env::var("OUT_DIR")?).join("words.rs"), words.build()?)?;
//!     println!("cargo::rerun-if-changed=stop-words.txt");
//!     Ok(())
//! }
//! ```
//!
//! The crate then depends on `obst-runtime`, and includes the file with
//! `include!(concat!(env!("OUT_DIR"), "/words.rs"));`.

extern crate proc_macro;

mod compile;
#[cfg(feature = "data")]
mod data;
mod emit;
mod errors;
mod expand;
mod grouping;
mod key_type;
mod limits;
mod matches;
mod parse;
#[cfg(test)]
mod plans;
#[cfg(feature = "source")]
mod source;
mod table;
mod tokens;
mod value;

pub use parse::{Layout, Optimize};
#[cfg(feature = "source")]
pub use source::{Error, Expression, TableBuilder, ToKey, ToWeight};

/// The macros' entry points. They are not public API.
#[doc(hidden)]
pub mod __macros {
    pub use crate::expand::{derive_keywords, hint, resolve, search_match, static_search_tree};
}

/// What the `obst` command runs. It is not public API.
#[cfg(feature = "source")]
#[doc(hidden)]
pub mod __tools {
    pub use crate::compile::Standalone;
    pub use crate::matches::Reason;
    pub use crate::parse::{Folding, Tuning};
    pub use crate::source::{
        Explanation, Fault, Kernels, KeyExplanation, Outcome, Overrides, explain_builder,
        explain_source, generate, input_files, set_of_rows,
    };
    pub use obst_plan::shape::{Holds, Measure, QueryPlan, Shape, Slots, Step, Windows};
}

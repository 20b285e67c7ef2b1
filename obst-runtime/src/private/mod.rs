//! What the code of the macros and of generated files calls, besides the primitives.

mod generated;
mod impls;
mod operand;
mod recording;
#[cfg(feature = "unicode-case")]
pub mod unicode_case;
mod value;

pub use self::{generated::*, impls::*, operand::*, value::*};
pub use crate::api::handle::{as_map, as_set};
pub use crate::api::keys::{Borrowed, Keys, no_pointer};
pub use crate::api::methods::Prefixed;
pub use crate::api::offers::*;
pub use crate::api::table::{Facts, Table, get, value_of};
pub use crate::primitives::*;
pub use crate::{
    __obst_basics as basics, __obst_draft as draft, __obst_generated as generated,
    __obst_generated_by as generated_by, __obst_implement as implement,
    __obst_match_name as match_name, __obst_named_key as named_key, __obst_recording as recording,
    __obst_shown as shown, __obst_tally as tally, __obst_value_alias as value_alias,
};
#[cfg(feature = "record")]
pub use recording::hooks::*;

use crate::{Stats, UnknownKeyword};

pub const fn stats(height: u32, height_limit: u32, expected: f64, optimal: bool) -> Stats {
    Stats {
        height,
        height_limit,
        expected_comparisons: expected,
        optimal,
    }
}

pub const fn unknown_keyword(enum_name: &'static str) -> UnknownKeyword {
    UnknownKeyword { enum_name }
}

/// Generated code imports this into a block of its own, where it hides whatever the caller has
/// defined under the same names.
pub mod prelude {
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{
        bool, char, f32, f64, i8, i16, i32, i64, i128, isize, str, u8, u16, u32, u64, u128, usize,
    };

    pub use super::AnyValue as _;
    pub use super::core;
    pub use super::free::*;
    pub use crate::__private as primitives;
}

// A caller's `const query` would turn every `query` binding into a pattern, macro hygiene or not. A
// function of that name hides the const, and a binding may hide a function.
macro_rules! free_names {
    ($($name:ident)*) => {
        /// The names that generated code may give its variables.
        pub const FREE_NAMES: &str = stringify!($($name)*);

        mod free { $(pub fn $name() {})* }
    };
}
free_names! {
    bound bounds byte cell count end first formatter found hash high key last length low miss next offset option order
    own page place probe query rank rest slot start state value word words
}

//! The sizes past which a table is refused. `docs/reference.md` states them.

pub const KEYS: usize = 2_000_000;
pub const KEY_BYTES: usize = 65_535;
pub const ALL_KEYS_BYTES: usize = 64 << 20;
pub const POOL_BYTES: usize = 64 << 20;
pub const TUPLE_FIELDS: usize = 12;

/// Each node is code to check and to optimise.
pub const UNROLLED_KEYS: usize = 25_000;

pub use obst_plan::table::LISTED_KEYS;

/// Parentheses and macros around a key. Evaluation recurses on them.
pub const KEY_NESTING: usize = 64;

/// The optimiser takes quadratic time in the arms of a `match`, so the derive cuts a larger one into functions.
pub const ARMS_A_FUNCTION: usize = 2048;

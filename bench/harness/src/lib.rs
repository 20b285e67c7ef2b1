//! What the generated crates share: the timing loops, the lexer, and the runners that take turns.
//!
//! Nothing here depends on obst, so a change to obst recompiles no peer.

pub mod heap;
pub mod lexer;
mod loops;
mod lower_case;
pub mod runner;

pub use loops::{Answer, Contender, MISS, Mode, Table};
pub use lower_case::lower_case;

//! All that the tokens say of the type of a key. The planner has the facts about each type.

mod atom;
mod constant;
mod field;
pub mod row;
mod syntax;

pub use atom::{Atom, atom, limit};
pub use constant::{Constant, rests_on_a_name};
pub use field::Field;
pub use obst_plan::table::{Column, FloatType, IntType, SIGN, signed};
pub use syntax::{KeyType, SUPPORTED, bare, pooled_column};

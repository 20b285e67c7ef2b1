//! All that depends on the type of a key. A new type is added here, and other phases ask.

mod atom;
mod column;
mod constant;
mod field;
pub mod row;
mod syntax;

pub use atom::{Atom, atom, limit, signed};
pub use column::{Column, IntType, KeyType, SIGN};
pub use constant::{Constant, rests_on_a_name};
pub use field::Field;
pub use syntax::bare;

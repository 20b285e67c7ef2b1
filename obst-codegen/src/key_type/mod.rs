//! All that depends on the type of a key. A new type is added here, and other phases ask.

mod atom;
mod column;
mod constant;
mod field;
mod float;
mod ordinal;
pub mod row;
mod syntax;

pub use atom::{Atom, atom, limit};
pub use column::{Column, IntType, KeyType};
pub use constant::{Constant, rests_on_a_name};
pub use field::{Field, text_type};
pub use float::FloatType;
pub use ordinal::{SIGN, signed};
pub use syntax::{SUPPORTED, bare};

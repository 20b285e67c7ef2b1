// Edition 2015 can import from `core` only by this name.
#[doc(hidden)]
pub extern crate core;

//! What only the generated files of earlier releases call. The generator uses none of it, so it needs no
//! reading, and its behaviour must not change. `tests/released` has code that calls it.

mod adapters;
mod api;
mod borrowed;
mod buckets;
mod indexed;
mod rest;
mod strings;
mod tree;

pub use self::{borrowed::*, buckets::*, indexed::*, rest::*, strings::*, tree::*};
pub use crate::{
    __obst_v1_array_keys as array_keys, __obst_v1_map as map_api, __obst_v1_record as record,
    __obst_v1_recorder as recorder, __obst_v1_set as set_api,
    __obst_v1_unicode_keys as unicode_keys,
};

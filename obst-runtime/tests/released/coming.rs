// Generated from `tables.rs`, one module a line, without comments and lint attributes.

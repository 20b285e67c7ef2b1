//! Static lookup tables built at compile time from weighted keys.

//! The no_std runtime of obst: lookup traits, iterators and search kernels.

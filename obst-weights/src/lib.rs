//! Reads and writes the weights files of obst.

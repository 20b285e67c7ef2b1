/// What is read in place of a string that is too short.
pub static ZEROS: [u8; 32] = [0; 32];

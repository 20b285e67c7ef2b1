/// Aligns the arrays that it is paired with, so that no key straddles a cache line. One
/// static keeps them within reach of one register.
#[repr(align(32))]
pub struct Aligned;

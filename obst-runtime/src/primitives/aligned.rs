/// One static keeps arrays within reach of one register, and no key straddles a cache
/// line.
#[repr(align(32))]
pub struct Aligned<T>(pub T);

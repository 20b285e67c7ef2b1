/// Whether the target is taken to be a microcontroller. It predicts no branches and
/// pays twice for 64 bits, so plain loops over bytes are its quickest code.
pub const IS_SMALL_CORE: bool = core::cfg!(not(any(
    target_pointer_width = "64",
    target_family = "wasm",
    target_os = "android",
    target_os = "linux",
    windows
)));

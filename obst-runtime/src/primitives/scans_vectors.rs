/// A target with neither vectors nor 64-bit registers scans a byte at a time.
pub const SCANS_VECTORS: bool = core::cfg!(any(
    target_pointer_width = "64",
    target_family = "wasm",
    target_feature = "sse2"
));

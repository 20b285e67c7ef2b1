/// For a path that no query takes. It links no panic.
#[cold]
pub const fn never() -> ! {
    loop {}
}

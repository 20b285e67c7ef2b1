/// Loads a value that fits a register, and keeps the optimiser from dropping the load.
///
/// # Safety
///
/// `V` has no interior mutability.
#[inline(always)]
// `black_box`, which is all that WebAssembly has, also spills the caller's state.
#[allow(unsafe_code)]
pub unsafe fn keep_loaded<V>(value: &V) {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    #[allow(asm_sub_register)]
    // SAFETY: each read has the size of `V`, and `MaybeUninit` allows for padding.
    // Nothing writes meanwhile, and the assembly is a comment.
    unsafe {
        type Bits<T> = core::mem::MaybeUninit<T>;
        match size_of::<V>() {
            1 => {
                let bits: Bits<u8> = core::mem::transmute_copy(value);
                #[cfg(target_arch = "x86_64")]
                core::arch::asm!(
                    "/* {} */", in(reg_byte) bits,
                    options(nomem, nostack, preserves_flags)
                );
                #[cfg(target_arch = "aarch64")]
                core::arch::asm!(
                    "/* {} */", in(reg) bits,
                    options(nomem, nostack, preserves_flags)
                );
            }
            2 => {
                let bits: Bits<u16> = core::mem::transmute_copy(value);
                core::arch::asm!(
                    "/* {} */", in(reg) bits,
                    options(nomem, nostack, preserves_flags)
                );
            }
            4 => {
                let bits: Bits<u32> = core::mem::transmute_copy(value);
                core::arch::asm!(
                    "/* {} */", in(reg) bits,
                    options(nomem, nostack, preserves_flags)
                );
            }
            8 => {
                let bits: Bits<u64> = core::mem::transmute_copy(value);
                core::arch::asm!(
                    "/* {} */", in(reg) bits,
                    options(nomem, nostack, preserves_flags)
                );
            }
            _ => {}
        }
    }
    if core::cfg!(target_family = "wasm") && size_of::<V>() <= 8 {
        // SAFETY: nothing writes meanwhile, and the copy is never used or dropped.
        _ = core::hint::black_box(core::mem::ManuallyDrop::new(unsafe {
            core::ptr::read(value)
        }));
    }
}

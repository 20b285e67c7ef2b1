//! From a position to its value.

use core::marker::PhantomData;

use super::Position;

/// For a table whose lookups nearly all hit, or nearly all miss.
#[inline(always)]
pub fn value<V>(found: Position, values: &'static [V]) -> Option<&'static V> {
    values.get(found.ok()?)
}

/// For a table whose hits and misses mix: `ValueOf::<V>::preloaded(found, values)`.
///
/// `get(word).copied().unwrap_or(other)` loads the value only on a hit, and since the compiler
/// cannot tell that the load is harmless, it branches. If the value is loaded beforehand, it
/// selects instead. Only `Copy` values may be read like that, so the inherent function serves
/// those, and [`Preload`] the rest.
pub struct ValueOf<V>(PhantomData<V>);

impl<V: Copy> ValueOf<V> {
    #[inline(always)]
    pub fn preloaded(found: Position, values: &'static [V]) -> Option<&'static V> {
        let (Ok(rank) | Err(rank)) = found;
        let value = values.get(rank)?;
        keep_loaded(value);
        core::hint::select_unpredictable(found.is_ok(), Some(value), None)
    }
}

pub trait Preload<V> {
    #[inline(always)]
    fn preloaded(found: Position, values: &'static [V]) -> Option<&'static V> {
        value(found, values)
    }
}

impl<V> Preload<V> for ValueOf<V> {}

/// Loads a value that fits a register, and keeps the optimiser from dropping the load.
#[inline(always)]
#[allow(unsafe_code)] // `black_box` would also spill the value and the caller's state to memory.
fn keep_loaded<V: Copy>(value: &V) {
    core::cfg_select! {
        all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)) => {
            macro_rules! load_as {
                ($integer:ty, $class:ident) => {
                    // SAFETY: the read has the size of `V`, and `MaybeUninit` allows for padding.
                    // A `Copy` type has no interior mutability, so nothing writes meanwhile. The
                    // assembly is a comment.
                    unsafe {
                        let bits: core::mem::MaybeUninit<$integer> = core::mem::transmute_copy(value);
                        #[allow(asm_sub_register)]
                        {
                            core::arch::asm!(
                                "/* {} */", in($class) bits, options(nomem, nostack, preserves_flags),
                            );
                        }
                    }
                };
            }
            match size_of::<V>() {
                #[cfg(target_arch = "x86_64")]
                1 => load_as!(u8, reg_byte),
                #[cfg(target_arch = "aarch64")]
                1 => load_as!(u8, reg),
                2 => load_as!(u16, reg),
                4 => load_as!(u32, reg),
                8 => load_as!(u64, reg),
                _ => {}
            }
        }
        _ => {
            let _ = value;
        }
    }
}

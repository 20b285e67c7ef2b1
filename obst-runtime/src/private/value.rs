//! What only the compiler knows of a table's values: whether they are `Copy`, and their size.

use core::marker::PhantomData;

use crate::primitives::{keep_loaded, select};

/// What may be done with values that are `Copy`. For any other `V`, the same paths resolve to
/// [`AnyValue`]'s items, whose names no trait of the user's has.
pub struct ValueOf<V>(PhantomData<V>);

impl<V: Copy> ValueOf<V> {
    pub const __OBST_IS_COPY: bool = true;

    /// One if an `Option` of a value fits a byte, as that of most enums does.
    pub const __OBST_OPTIONS: usize = (size_of::<Option<V>>() == 1) as usize;

    /// How often a slot repeats its value: once if that is small.
    pub const __OBST_COPIES: usize = (size_of::<V>() <= 8) as usize;

    pub const __OBST_COPIER: Copier<V> = Copier(PhantomData);

    /// The primitive `select_loaded`, for any type that is `Copy`.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn __obst_select(miss: u64, value: Option<&V>) -> Option<&V> {
        let value = value?;
        // SAFETY: a `Copy` type has no interior mutability.
        unsafe { keep_loaded(value) };
        select(miss == 0, Some(value), None)
    }

    /// A value for the caller to own. Only one that is not `Copy` needs to be made anew.
    #[inline(always)]
    pub fn __obst_owned(value: &V, _anew: impl Fn(&V) -> V) -> V {
        *value
    }
}

pub trait AnyValue<V> {
    const __OBST_IS_COPY: bool = false;
    const __OBST_OPTIONS: usize = 0;
    const __OBST_COPIES: usize = 0;
    const __OBST_COPIER: NoCopier<V> = NoCopier(PhantomData);

    #[inline(always)]
    fn __obst_select(miss: u64, value: Option<&V>) -> Option<&V> {
        if miss == 0 { value } else { None }
    }

    #[inline(always)]
    fn __obst_owned(value: &V, anew: impl Fn(&V) -> V) -> V {
        anew(value)
    }
}

impl<V> AnyValue<V> for ValueOf<V> {}

/// Copies values in const code. Evaluating a value's expression again would make a second of any static in it.
pub struct Copier<V>(PhantomData<V>);

impl<V: Copy> Copier<V> {
    /// A place past the last may have any value.
    pub const fn gather<const N: usize>(self, values: &[V], places: &[u32]) -> [V; N] {
        let (mut copies, mut slot) = ([values[0]; N], 0);
        while slot < N {
            copies[slot] = values[places[slot] as usize % values.len()];
            slot += 1;
        }
        copies
    }

    /// The value that each cell names, or `None` for a cell past the last.
    pub const fn options<const N: usize>(self, values: &[V], cells: &[u8]) -> [Option<V>; N] {
        let (mut options, mut place) = ([None; N], 0);
        while place < N {
            if (cells[place] as usize) < values.len() {
                options[place] = Some(values[cells[place] as usize]);
            }
            place += 1;
        }
        options
    }
}

/// The same calls for values that cannot be copied. A trait's functions cannot be `const`.
pub struct NoCopier<V>(PhantomData<V>);

impl<V> NoCopier<V> {
    pub const fn gather(self, _values: &[V], _places: &[u32]) -> [V; 0] {
        []
    }

    pub const fn options(self, _values: &[V], _cells: &[u8]) -> [Option<V>; 0] {
        []
    }
}

/// Puts each value at the rank of its key. It need not be `Copy`.
pub const fn by_rank<V, const N: usize>(mut values: [V; N], order: &[u16]) -> [V; N] {
    let (mut ranks, mut index) = (crate::primitives::inverse::<N>(order), 0);
    while index < N {
        let rank = ranks[index] as usize;
        if rank == index {
            index += 1;
        } else {
            values.swap(index, rank);
            ranks.swap(index, rank);
        }
    }
    values
}

/// The value in a table whose cells are its values, if `cell` is one. Those are below `MISS`.
#[inline(always)]
#[allow(unsafe_code)] // Otherwise the caller loads the value from the reference, and waits for that.
pub fn numbered<V: Numbered<MISS>, const MISS: usize>(cell: u32) -> Option<&'static V> {
    let value = V::NUMBERS.get(cell as usize)?;
    // SAFETY: no other crate can name the trait, and here each element is its own index.
    unsafe { core::hint::assert_unchecked(*value == V::of_cell(cell)) };
    Some(value)
}

use sealed::Numbered;

mod sealed {
    /// An integer type, with its first `COUNT` values for references to point to.
    pub trait Numbered<const COUNT: usize>: Copy + PartialEq + 'static {
        const NUMBERS: &'static [Self; COUNT];

        fn of_cell(cell: u32) -> Self;
    }
}

macro_rules! numbered_types {
    ($($integer:ty),*) => {$(
        impl<const COUNT: usize> Numbered<COUNT> for $integer {
            const NUMBERS: &'static [Self; COUNT] = &{
                let (mut numbers, mut index) = ([0; COUNT], 0);
                while index < COUNT {
                    numbers[index] = index as Self;
                    index += 1;
                }
                numbers
            };

            #[inline(always)]
            fn of_cell(cell: u32) -> Self {
                cell as usize as Self
            }
        }
    )*};
}
numbered_types!(
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
);

//! Arrays that an integer's own bits index, in stages. A cell of the last stage says what the integer's key
//! has, and any other cell where a page of the next stage starts.

use super::{Cell, Found, nth};

/// An offset for a table whose `last` cell stands for all that are beyond it.
#[inline(always)]
pub fn clamped(offset: u64, last: u32) -> u32 {
    offset.min(last.into()) as u32
}

#[inline(always)]
pub fn read_cell<C: Cell>(cells: &[C], place: u32) -> u32 {
    super::visit();
    nth(cells, place as usize).get() as u32
}

/// A cell of 1, 2 or 4 bits. The first of a byte is in its low bits.
#[inline(always)]
pub fn read_bits<const BITS: u32>(bytes: &[u8], place: u32) -> u32 {
    read_cell(bytes, place / (8 / BITS)) >> (place % (8 / BITS) * BITS) & ((1 << BITS) - 1)
}

/// The answer that stands in place of a cell. There are no `options` if they would be wider than cells.
#[inline(always)]
pub fn option_at<V>(options: &[Option<V>], place: u32) -> Option<&Option<V>> {
    if options.is_empty() {
        None
    } else {
        Some(nth(options, place as usize))
    }
}

/// What is found in a table whose cells are its values. Those are below `MISS`.
#[inline(always)]
#[allow(unsafe_code)] // Otherwise the caller loads the value from the reference, and waits for that.
pub fn numbered<V: Numbered<MISS>, const MISS: usize>(cell: u32) -> Found<V> {
    let number = V::of_cell(cell);
    if let Some(value) = V::NUMBERS.get(cell as usize) {
        // SAFETY: no other crate can name the trait, and here each element is its own index.
        unsafe { core::hint::assert_unchecked(*value == number) };
    }
    Found::ranked(cell as usize, V::NUMBERS)
}

/// What is found in a table whose cells are its values. Those are below `MISS`.
#[cfg(test)]
#[inline(always)]
pub fn numbered_portably<V: Numbered<MISS>, const MISS: usize>(cell: u32) -> Found<V> {
    Found::ranked(cell as usize, V::NUMBERS)
}

/// An integer type, with its first `COUNT` values for references to point to.
pub trait Numbered<const COUNT: usize>: Copy + PartialEq + 'static {
    const NUMBERS: &'static [Self; COUNT];

    fn of_cell(cell: u32) -> Self;
}

macro_rules! numbered_types {
    (Numbered for $($integer:ty),*) => {$(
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
numbered_types!(Numbered for u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_found_as_itself() {
        for cell in 0..300 {
            let found = [
                numbered::<i8, 200>(cell),
                numbered_portably::<i8, 200>(cell),
            ];
            assert_eq!(
                found.map(|found| found.value().copied()),
                [(cell < 200).then_some(cell as i8); 2]
            );
        }
    }
}

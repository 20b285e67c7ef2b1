//! From a node's answer to a rank or a value.

use core::any::TypeId;
use core::marker::PhantomData;
use core::mem::size_of;

use super::compat::{first_cfg, select_unpredictable};
use super::{Cell, Position};

/// What `find` learns. It is inlined, so a caller pays only for the part that it reads.
pub struct Found<V: 'static> {
    /// Zero for a hit. Where paths merge, a number spares a node the instructions that make a `bool` of it.
    miss: usize,
    rank: usize,
    /// After a miss, any value or none.
    candidate: Option<&'static V>,
}

/// A [`Found`] without its rank, which a call returns in registers.
pub type Candidate<V> = (Option<&'static V>, bool);

impl<V> Found<V> {
    pub const MISS: Self = Self {
        miss: 1,
        rank: 0,
        candidate: None,
    };

    #[inline(always)]
    pub fn at(position: Position, values: &'static [V]) -> Self {
        let (Ok(rank) | Err(rank)) = position;
        Self {
            miss: position.is_err().into(),
            rank,
            candidate: any(values, rank),
        }
    }

    /// For a lookup that has branched already. A `rank` past the last is a miss.
    #[inline(always)]
    pub fn ranked(rank: usize, values: &'static [V]) -> Self {
        Self {
            miss: (rank >= values.len()).into(),
            rank,
            candidate: values.get(rank),
        }
    }

    /// `position` names a slot. `copies`, if there are any, are the values by slot, which saves
    /// waiting for the rank.
    #[inline(always)]
    pub fn in_slot<C: Cell>(
        position: Position,
        ranks: &[C],
        values: &'static [V],
        copies: Option<&'static [V]>,
    ) -> Self {
        let (Ok(slot) | Err(slot)) = position;
        let rank = any(ranks, slot).map_or(0, |rank| rank.get());
        let candidate = copies.map_or(any(values, rank), |copies| any(copies, slot));
        Self {
            miss: position.is_err().into(),
            rank,
            candidate,
        }
    }

    /// The same, or a miss if a node has left a `difference` between the query and its slot.
    #[inline(always)]
    pub fn unless(self, difference: u64) -> Self {
        let miss = if usize::BITS < 64 {
            (difference != 0).into()
        } else {
            difference as usize
        };
        Self {
            miss: self.miss | miss,
            ..self
        }
    }

    /// A staged node's `cell` is the index of a value, or past the last for a miss.
    #[inline(always)]
    pub fn by_cell(cell: u32, values: &'static [V]) -> Self {
        let rank = cell as usize;
        Self {
            miss: (rank >= values.len()).into(),
            rank,
            candidate: any(values, rank),
        }
    }

    /// The same from the `copies` of the values by cell, if there are any, which saves waiting for the cell.
    #[inline(always)]
    pub fn or_copy(self, place: u32, copies: &'static [V]) -> Self {
        if copies.is_empty() {
            return self;
        }
        Self {
            candidate: copies.get(place as usize),
            ..self
        }
    }

    /// The same from an `option` that stands in place of the cell, if there is one.
    #[inline(always)]
    pub fn or_option(self, option: Option<&'static Option<V>>) -> Self {
        match option {
            Some(option) => Self {
                miss: option.is_none().into(),
                candidate: option.as_ref(),
                ..self
            },
            None => self,
        }
    }

    /// What is found in `values` that stand as they are written. `order` has the place of each rank.
    #[inline(always)]
    pub fn reordered(self, order: &[u16], values: &'static [V]) -> Self {
        let place = any(order, self.rank).map_or(0, |&place| usize::from(place));
        Self {
            candidate: any(values, place),
            ..self
        }
    }

    #[inline(always)]
    pub fn is_ok(&self) -> bool {
        self.miss == 0
    }

    /// Unless the caller `selects`, a miss has no value, so that it branches on that.
    #[inline(always)]
    pub fn candidate(self, selects: bool) -> Candidate<V> {
        (
            self.candidate.filter(|_| selects || self.is_ok()),
            self.is_ok(),
        )
    }

    #[inline(always)]
    pub(crate) fn of((candidate, hit): Candidate<V>) -> Self {
        Self {
            miss: (!hit).into(),
            rank: 0,
            candidate,
        }
    }

    /// The key's rank.
    #[inline(always)]
    pub fn ok(&self) -> Option<usize> {
        self.is_ok().then_some(self.rank)
    }

    /// For a table whose lookups nearly all hit, or nearly all miss.
    #[inline(always)]
    pub fn value(self) -> Option<&'static V> {
        if self.is_ok() { self.candidate } else { None }
    }

    /// [`ValueOf::__obst_preloaded`] in generic code, for the types that can be told to allow it.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn value_of_any(self) -> Option<&'static V> {
        macro_rules! is_one_of {
            ($($scalar:ty),*) => { $(TypeId::of::<V>() == TypeId::of::<$scalar>())||* };
        }
        let is_small_enum = size_of::<V>() == 1 && size_of::<Option<V>>() == 1;
        if is_small_enum
            || is_one_of!(
                u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, char, f32, f64
            )
        {
            // SAFETY: scalars have no interior mutability. Nor has a byte with a niche, which
            // `UnsafeCell` would hide.
            unsafe { self.select_loaded::<false>() }
        } else {
            self.value()
        }
    }

    /// # Safety
    ///
    /// `V` has no interior mutability.
    #[inline(always)]
    #[allow(unsafe_code)]
    unsafe fn select_loaded<const MERGED: bool>(self) -> Option<&'static V> {
        let value = self.candidate?;
        // SAFETY: the caller's promise.
        unsafe { keep_loaded(value) };
        let miss = if MERGED { hidden(self.miss) } else { self.miss };
        select_unpredictable(miss == 0, Some(value), None)
    }
}

impl Found<()> {
    /// A set's cell is one for a member.
    #[inline(always)]
    pub fn member(cell: u32) -> Self {
        Self {
            miss: (cell & 1 == 0).into(),
            rank: 0,
            candidate: Some(&()),
        }
    }
}

/// The copies of a table's values, as [`Found::in_slot`] takes them.
#[inline(always)]
pub fn copies<V>(values: &[V]) -> Option<&[V]> {
    if values.is_empty() {
        None
    } else {
        Some(values)
    }
}

/// The item at `index`, or else any. A path that knows it has no value would lead the compiler to
/// turn the caller's select back into a branch.
#[inline(always)]
fn any<T>(items: &[T], index: usize) -> Option<&T> {
    items.get(if index < items.len() { index } else { 0 })
}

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

    /// For a table whose hits and misses mix.
    ///
    /// `get(word).copied().unwrap_or(other)` loads the value only on a hit, and since the compiler
    /// cannot tell that the load is harmless, it branches. If the value is loaded beforehand, it
    /// selects instead. With `MERGED`, `found` comes from more than one node.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn __obst_preloaded<const MERGED: bool>(found: Found<V>) -> Option<&'static V> {
        // SAFETY: a `Copy` type has no interior mutability.
        unsafe { found.select_loaded::<MERGED>() }
    }

    /// For a table whose hits and misses mix.
    #[cfg(test)]
    #[inline(always)]
    pub fn __obst_preloaded_portably<const MERGED: bool>(found: Found<V>) -> Option<&'static V> {
        select_unpredictable(found.is_ok(), found.candidate, None)
    }

    #[inline(always)]
    pub fn __obst_select(found: Found<V>) -> Option<&'static V> {
        Self::__obst_preloaded::<false>(found)
    }

    /// A value for the caller to own. Only one that is not `Copy` needs to be made anew.
    #[inline(always)]
    pub fn __obst_owned(value: &V, _anew: impl Fn(&V) -> V) -> V {
        *value
    }

    /// `select` for a table whose cells may be `OPTIONS`. The test of an option has loaded the value already.
    #[inline(always)]
    pub fn __obst_select_unless_option(found: Found<V>) -> Option<&'static V> {
        if Self::__OBST_OPTIONS > 0 {
            found.value()
        } else {
            Self::__obst_select(found)
        }
    }
}

pub trait AnyValue<V> {
    const __OBST_IS_COPY: bool = false;
    const __OBST_OPTIONS: usize = 0;
    const __OBST_COPIES: usize = 0;
    const __OBST_COPIER: NoCopier<V> = NoCopier(PhantomData);

    #[inline(always)]
    fn __obst_preloaded<const MERGED: bool>(found: Found<V>) -> Option<&'static V> {
        found.value()
    }

    #[inline(always)]
    fn __obst_select(found: Found<V>) -> Option<&'static V> {
        found.value()
    }

    #[inline(always)]
    fn __obst_owned(value: &V, anew: impl Fn(&V) -> V) -> V {
        anew(value)
    }

    #[inline(always)]
    fn __obst_select_unless_option(found: Found<V>) -> Option<&'static V> {
        found.value()
    }
}

impl<V> AnyValue<V> for ValueOf<V> {}

/// Copies values into the order of a node's slots, in const code. Evaluating a value's expression
/// again would make a second of any static in it.
pub struct Copier<V>(PhantomData<V>);

/// The same calls for values that cannot be copied. A trait's functions cannot be `const`.
pub struct NoCopier<V>(PhantomData<V>);

macro_rules! copiers {
    (Copier with $($name:ident: $cell:ty),*) => {$(
        impl<V: Copy> Copier<V> {
            pub const fn $name<const N: usize>(self, values: &[V], ranks: &[$cell]) -> [V; N] {
                let (mut copies, mut slot) = ([values[0]; N], 0);
                while slot < N {
                    // A miss may have any value.
                    copies[slot] = values[ranks[slot] as usize % values.len()];
                    slot += 1;
                }
                copies
            }
        }

        impl<V> NoCopier<V> {
            pub const fn $name(self, _values: &[V], _ranks: &[$cell]) -> [V; 0] {
                []
            }
        }
    )*};
}
copiers!(Copier with at_u8: u8, at_u16: u16, at_u32: u32);

impl<V: Copy> Copier<V> {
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

impl<V> NoCopier<V> {
    pub const fn options(self, _values: &[V], _cells: &[u8]) -> [Option<V>; 0] {
        []
    }
}

/// Loads a value that fits a register, and keeps the optimiser from dropping the load.
///
/// # Safety
///
/// `V` has no interior mutability.
#[inline(always)]
#[allow(unsafe_code)] // `black_box`, which is all that WebAssembly has, also spills the value and the caller's state.
unsafe fn keep_loaded<V>(value: &V) {
    first_cfg! {
        all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)) => {
            macro_rules! load_as {
                ($integer:ty, $class:ident) => {
                    // SAFETY: the read has the size of `V`, and `MaybeUninit` allows for padding.
                    // Nothing writes meanwhile, and the assembly is a comment.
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
        target_family = "wasm" => {
            if size_of::<V>() <= 8 {
                // SAFETY: nothing writes meanwhile, and the copy is never used or dropped.
                core::hint::black_box(core::mem::ManuallyDrop::new(unsafe { core::ptr::read(value) }));
            }
        }
        _ => {
            let _ = value;
        }
    }
}

/// Hides which node `miss` came from, or each would get its own copy of the caller's test, as a
/// branch.
#[inline(always)]
#[allow(unsafe_code)] // `black_box` would take `miss` through memory.
fn hidden(miss: usize) -> usize {
    first_cfg! {
        all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)) => {
            let mut miss = miss;
            // SAFETY: the assembly is a comment.
            unsafe {
                core::arch::asm!("/* {} */", inout(reg) miss, options(nomem, nostack, preserves_flags));
            }
            miss
        }
        target_family = "wasm" => { core::hint::black_box(miss) }
        _ => miss,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::__private::compat::select_unpredictable_portably;

    #[test]
    fn each_way_to_select_gives_the_value_of_a_hit_alone() {
        for position in [Ok(0), Ok(1), Err(0), Err(2)] {
            let found = || Found::at(position, &[7_u16, 8]);
            let expected = position.ok().map(|rank| &[7, 8][rank]);
            let (hit, candidate) = (position.is_ok(), found().candidate);
            let selected = [
                ValueOf::__obst_preloaded::<true>(found()),
                ValueOf::__obst_preloaded_portably::<true>(found()),
                select_unpredictable(hit, candidate, None),
                select_unpredictable_portably(hit, candidate, None),
            ];
            assert_eq!(selected, [expected; 4]);
        }
    }
}

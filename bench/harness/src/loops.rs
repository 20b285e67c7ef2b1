//! The timing loops. Each is generic, so every contender is inlined into a copy of its own.

use std::hint::black_box;

/// Stands for a miss wherever an answer is held as a number.
pub const MISS: u32 = u32::MAX;

/// One contender's lookup on one workload.
pub trait Table {
    type Query: Copy;
    type Answer: Answer;

    /// When set, the branching loop asks whether the answer is this value, and not whether it hit.
    const COMMONEST: Option<u32> = None;

    fn lookup(query: Self::Query) -> Self::Answer;
}

/// What a map or a set gives back.
pub trait Answer: Copy {
    fn from_value(value: Option<u32>) -> Self;

    /// The value found. Members of a set have the value 0.
    fn value(self) -> Option<u32>;

    /// The cheapest number that depends on the whole answer.
    fn summand(self) -> usize;
}

impl Answer for Option<u32> {
    fn from_value(value: Option<u32>) -> Self {
        value
    }

    #[inline(always)]
    fn value(self) -> Option<u32> {
        self
    }

    #[inline(always)]
    fn summand(self) -> usize {
        self.unwrap_or(MISS) as usize
    }
}

impl Answer for bool {
    fn from_value(value: Option<u32>) -> Self {
        value.is_some()
    }

    #[inline(always)]
    fn value(self) -> Option<u32> {
        self.then_some(0)
    }

    #[inline(always)]
    fn summand(self) -> usize {
        usize::from(self)
    }
}

/// How the caller uses each answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// Adds it to a sum, so lookups overlap.
    Independent,
    /// Needs it to find the next query.
    Dependent,
    /// Branches on it.
    Branching,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Independent, Self::Dependent, Self::Branching];

    pub fn name(self) -> &'static str {
        match self {
            Self::Independent => "independent",
            Self::Dependent => "dependent",
            Self::Branching => "branching",
        }
    }
}

/// A [`Table`] with its type erased, once its loops are compiled.
pub struct Contender<Q> {
    pub(crate) name: &'static str,
    pub(crate) answer: fn(Q) -> Option<u32>,
    /// One pass over a stream for each [`Mode`], giving a checksum.
    pub(crate) passes: [fn(&[Q]) -> usize; 3],
    /// The checksum that a pass must give, from the right answers.
    pub(crate) checksum: fn(Mode, &[Option<u32>]) -> usize,
}

impl<Q> Contender<Q> {
    pub fn new<T: Table<Query = Q>>(name: &'static str, answer: fn(Q) -> Option<u32>) -> Self {
        Self {
            name,
            answer,
            passes: [independent::<T>, dependent::<T>, branching::<T>],
            checksum: checksum::<T>,
        }
    }
}

#[inline(never)]
fn independent<T: Table>(queries: &[T::Query]) -> usize {
    let mut sum = 0_usize;
    for &query in queries {
        sum = sum.wrapping_add(T::lookup(query).summand());
    }
    sum
}

#[inline(never)]
fn dependent<T: Table>(queries: &[T::Query]) -> usize {
    let zero = black_box(0);
    let (mut sum, mut next) = (0_usize, 0);
    while let Some(&query) = queries.get(next) {
        let summand = T::lookup(query).summand();
        sum = sum.wrapping_add(summand);
        next += 1 + (summand & zero);
    }
    sum
}

macro_rules! side_effect {
    ($comment:literal, $counter:ident) => {
        #[cfg(not(target_family = "wasm"))]
        // SAFETY: the assembly is only a comment.
        unsafe { std::arch::asm!($comment, inout(reg) $counter, options(nomem, nostack)) };
        // WebAssembly has no stable inline assembly.
        #[cfg(target_family = "wasm")]
        black_box($comment.len());
    };
}

#[inline(never)]
fn branching<T: Table>(queries: &[T::Query]) -> usize {
    let (mut sum, mut others) = (0_usize, 0_usize);
    for &query in queries {
        // Each arm holds a different side effect, so the arms can be neither merged nor turned
        // into a select.
        match T::lookup(query).value() {
            Some(value) if T::COMMONEST.is_none_or(|commonest| value == commonest) => {
                sum = sum.wrapping_add(value as usize);
                side_effect!("/* taken {} */", sum);
            }
            _ => {
                others += 1;
                side_effect!("/* other {} */", others);
            }
        }
    }
    sum.wrapping_add(others)
}

fn checksum<T: Table>(mode: Mode, answers: &[Option<u32>]) -> usize {
    let summand = |&answer: &Option<u32>| match (mode, answer) {
        (Mode::Branching, Some(value)) if T::COMMONEST.is_none_or(|it| value == it) => {
            value as usize
        }
        (Mode::Branching, _) => 1,
        _ => T::Answer::from_value(answer).summand(),
    };
    answers.iter().map(summand).fold(0, usize::wrapping_add)
}

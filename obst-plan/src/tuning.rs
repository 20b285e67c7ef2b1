//! The options that say how a table searches, as plain values. The builder and the `obst` command hold
//! them in this form.

use obst_solver::HeightLimit;

/// How a table's `get` searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// The fastest plan for the weights, within the height limit.
    #[default]
    Auto,
    /// The optimal binary tree, as nested comparisons.
    Unrolled,
    /// The same tree, as an array and a bounded loop.
    Array,
    /// The optimal tree of 15-key nodes, each searched with vector instructions.
    Multiway,
}

impl Layout {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Unrolled, Self::Array, Self::Multiway];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Unrolled => "unrolled",
            Self::Array => "array",
            Self::Multiway => "multiway",
        }
    }
}

/// What [`Layout::Auto`] aims for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimize {
    /// Lookups that overlap, in any order.
    #[default]
    Throughput,
    /// A caller that waits for each answer, on input whose order is fairly regular.
    Latency,
    /// Little code and data, and no wide multiplication.
    Size,
    /// Few instructions on a small core, in about the flash of a `match`. The macros take it for the default
    /// on such a core.
    Instructions,
}

impl Optimize {
    pub const ALL: [Self; 4] = [
        Self::Throughput,
        Self::Latency,
        Self::Size,
        Self::Instructions,
    ];

    /// Whether plans are priced in a small core's instructions and flash.
    pub fn is_for_a_small_core(self) -> bool {
        matches!(self, Self::Size | Self::Instructions)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Throughput => "throughput",
            Self::Latency => "latency",
            Self::Size => "size",
            Self::Instructions => "instructions",
        }
    }
}

/// The letters whose case a table ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    /// The option `ignore_ascii_case`.
    Ascii,
    /// The option `ignore_case`.
    Unicode,
}

impl Folding {
    pub fn option(self) -> &'static str {
        match self {
            Self::Ascii => "ignore_ascii_case",
            Self::Unicode => "ignore_case",
        }
    }
}

/// Each field is the option of its name, if that is given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// `slack` or `max_height`.
    pub limit: Option<HeightLimit>,
    /// `layout`.
    pub layout: Option<Layout>,
    /// `optimize`.
    pub optimize: Option<Optimize>,
    /// `ignore_ascii_case` or `ignore_case`.
    pub folding: Option<Folding>,
    /// `exact`.
    pub exact: bool,
}

impl Tuning {
    /// Whether it names a layout, or a goal for `auto`.
    pub fn shapes_the_search(&self) -> bool {
        self.optimize.is_some() || self.layout.is_some_and(|layout| layout != Layout::Auto)
    }
}

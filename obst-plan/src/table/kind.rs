//! What the macro knows of a table's keys, which decides the plans that are open to it.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Each key is one string, whose bytes the macro knows.
    Strings(Case),
    /// Each key is one scalar or range, whose value the macro knows.
    Scalars(Extent),
    /// Tuples of such strings and scalars.
    Tuples(Case),
    /// The macro can sort the keys, but some value depends on the target or on an alias.
    Sorted(Case, Extent),
    /// Only the compiler can evaluate some key. They stand as listed, and it sorts them or checks their order.
    Listed(Case, Extent),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Kept,
    Ignored,
}

/// Whether any key is a range, disabled ones too: `cfg` must not change the table's types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Points,
    Ranges,
}

impl Kind {
    pub fn ignores_case(self) -> bool {
        self.parts().0 == Case::Ignored
    }

    pub fn has_ranges(self) -> bool {
        self.parts().1 == Extent::Ranges
    }

    pub fn is_listed(self) -> bool {
        matches!(self, Self::Listed(..))
    }

    /// Whether the macro knows every key's value on every target.
    pub fn is_known(self) -> bool {
        !matches!(self, Self::Sorted(..) | Self::Listed(..))
    }

    /// The kind of the table once it has a key that only the compiler can evaluate.
    pub fn listed(self) -> Self {
        let (case, extent) = self.parts();
        Self::Listed(case, extent)
    }

    /// The kind of the table once it has a key whose value depends on the target.
    pub fn sorted(self) -> Self {
        let (case, extent) = self.parts();
        if self.is_listed() {
            self
        } else {
            Self::Sorted(case, extent)
        }
    }

    fn parts(self) -> (Case, Extent) {
        match self {
            Self::Strings(case) | Self::Tuples(case) => (case, Extent::Points),
            Self::Scalars(extent) => (Case::Kept, extent),
            Self::Sorted(case, extent) | Self::Listed(case, extent) => (case, extent),
        }
    }
}

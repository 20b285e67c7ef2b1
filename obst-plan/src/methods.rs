//! The methods of a table, by the names that `methods(...)` takes.

use crate::Table;

/// What has the methods.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Front {
    Map,
    Set,
    Derive,
}

macro_rules! methods {
    ($($method:ident $name:literal: $($front:ident)|+,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Method { $($method,)* }

        impl Method {
            /// In the order in which they are printed.
            pub const ALL: &[Self] = &[$(Self::$method,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$method => $name,)* }
            }

            pub fn is_for(self, front: Front) -> bool {
                match self { $(Self::$method => matches!(front, $(Front::$front)|+),)* }
            }
        }
    };
}

methods! {
    Get "get": Map | Set,
    GetBytes "get_bytes": Map | Set,
    GetConst "get_const": Map,
    GetKeyValue "get_key_value": Map | Set,
    KeyOf "key_of": Map,
    Contains "contains": Set,
    ContainsKey "contains_key": Map | Set,
    ContainsBytes "contains_bytes": Map | Set,
    ContainsConst "contains_const": Set,
    FromKey "from_key": Derive,
    FromKeyBytes "from_key_bytes": Derive,
    FromStr "from_str": Derive,
    Key "key": Derive,
    Scan "scan": Map | Set | Derive,
    ScanBytes "scan_bytes": Map | Set | Derive,
    IndexOf "index_of": Map | Set,
    Position "position": Map | Set,
    Floor "floor": Map | Set,
    Ceiling "ceiling": Map | Set,
    LongestPrefix "longest_prefix": Map | Set | Derive,
    LongestPrefixBytes "longest_prefix_bytes": Map | Set | Derive,
    Prefixes "prefixes": Map | Set | Derive,
    PrefixesBytes "prefixes_bytes": Map | Set | Derive,
    Range "range": Map | Set,
    Iter "iter": Map | Set,
    IterAsWritten "iter_as_written": Map | Set,
    Keys "keys": Map | Set | Derive,
    Values "values": Map,
    Stats "stats": Map | Set,
    Levels "levels": Map | Set,
    AsMap "as_map": Map,
    AsSet "as_set": Set,
    Len "len": Map | Set,
    IsEmpty "is_empty": Map | Set,
}

impl Method {
    /// Those that look for the keys that a text starts with.
    pub const ON_PREFIXES: &[Self] = &[
        Self::LongestPrefix,
        Self::LongestPrefixBytes,
        Self::Prefixes,
        Self::PrefixesBytes,
    ];

    /// The method that naming this one brings too, where the table can have it.
    pub fn on_bytes(self) -> Option<Self> {
        Some(match self {
            Self::Get => Self::GetBytes,
            Self::Contains | Self::ContainsKey => Self::ContainsBytes,
            Self::FromKey => Self::FromKeyBytes,
            Self::Scan => Self::ScanBytes,
            Self::LongestPrefix => Self::LongestPrefixBytes,
            Self::Prefixes => Self::PrefixesBytes,
            _ => return None,
        })
    }
}

/// A set of methods.
#[derive(Clone, Copy)]
pub struct Methods(u64);

impl Methods {
    /// What a `search_match!` asks of its table.
    pub const GET: Self = Self(1 << Method::Get as u64);

    pub fn has(self, method: Method) -> bool {
        self.0 >> method as u64 & 1 == 1
    }

    /// Whether any method looks for a key that equals its query, or describes that lookup.
    pub fn reach_get(self) -> bool {
        use Method::*;
        let others = [
            GetConst,
            ContainsConst,
            Key,
            KeyOf,
            Position,
            Floor,
            Ceiling,
            Range,
            Iter,
            IterAsWritten,
            Keys,
            Values,
            Levels,
            Len,
            IsEmpty,
        ];
        self.0 & !Self::from_iter(others).0 != 0
    }

    /// Whether any method needs only the value of a query, or only whether it has one.
    pub fn want_values(self, table: &Table) -> bool {
        use Method::*;
        self.has_any(&[Contains, ContainsKey, AsMap, AsSet]) || self.has(Get) && !table.is_set()
    }

    /// Whether all methods are such, or need nothing of the table.
    pub fn are_only_for_values(self, table: &Table) -> bool {
        use Method::*;
        let own = [Contains, ContainsKey, Len, IsEmpty, Stats].into_iter();
        self.0 & !Self::from_iter(own.chain((!table.is_set()).then_some(Get))).0 == 0
    }

    pub fn has_any(self, methods: &[Method]) -> bool {
        methods.iter().any(|&method| self.has(method))
    }
}

impl FromIterator<Method> for Methods {
    fn from_iter<I: IntoIterator<Item = Method>>(methods: I) -> Self {
        Self(
            methods
                .into_iter()
                .fold(0, |bits, method| bits | 1 << method as u64),
        )
    }
}

//! Values of which a table has few distinct ones, so that a node may share them.

/// The types that those values need.
pub const TYPES: &str = "\
#[allow(dead_code)]\n#[derive(Clone, Copy)]\npub enum Kind { V0, V1, V2, V3, V4, V5, V6, V7, V8, V9 }
#[allow(dead_code)]\npub struct Owned(pub u32);\n\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Values {
    Members,
    SmallNumbers,
    LargeNumbers,
    Variants,
    Texts,
    Uncopied,
    Atomics,
    Statics,
}
use Values::*;

impl Values {
    pub const ALL: [Self; 8] = [
        Members,
        SmallNumbers,
        LargeNumbers,
        Variants,
        Texts,
        Uncopied,
        Atomics,
        Statics,
    ];

    /// `None` for a set.
    pub fn rust_type(self) -> Option<&'static str> {
        Some(match self {
            Members => return None,
            SmallNumbers => "u8",
            LargeNumbers => "i32",
            Variants => "Kind",
            Texts => "&str",
            Uncopied => "Owned",
            Atomics => "core::sync::atomic::AtomicU32",
            Statics => "&u32",
        })
    }

    /// `class` is a digit.
    pub fn spelled(self, class: usize) -> String {
        match self {
            Members | SmallNumbers => class.to_string(),
            LargeNumbers => format!("-100{class}"),
            Variants => format!("Kind::V{class}"),
            Texts => format!("{:?}", "a".repeat(class)),
            Uncopied => format!("Owned {{ 0: {class} }}"),
            Atomics => format!("core::sync::atomic::AtomicU32::new({class})"),
            Statics => format!("{{ static VALUE: u32 = {class}; &VALUE }}"),
        }
    }

    /// An expression for the class of a `value`, and for its address if each key must have its own.
    pub fn reading(self) -> &'static str {
        match self {
            Members => "",
            SmallNumbers | Variants => "(*value as u32, None)",
            LargeNumbers => "((-1000 - *value) as u32, None)",
            Texts => "(value.len() as u32, None)",
            // A standalone file cannot ask whether plain data is `Copy`, and shares it.
            Uncopied => {
                "(value.0, Some(value as *const Owned as usize).filter(|_| !cfg!(standalone)))"
            }
            Atomics => {
                "(value.load(core::sync::atomic::Ordering::Relaxed), Some(value as *const _ as usize))"
            }
            Statics => "(**value, Some(*value as *const u32 as usize))",
        }
    }
}

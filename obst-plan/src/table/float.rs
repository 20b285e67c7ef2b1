//! `f32` and `f64` keys, which the macro and the searches hold as integers that sort alike.

use super::ordinal::SIGN;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FloatType {
    F32,
    F64,
}

impl FloatType {
    pub fn named(name: &str) -> Option<Self> {
        [Self::F32, Self::F64]
            .into_iter()
            .find(|float| float.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::F32 => "f32",
            Self::F64 => "f64",
        }
    }

    pub fn bits(self) -> usize {
        match self {
            Self::F32 => 32,
            Self::F64 => 64,
        }
    }

    /// The ordinal of the value nearest to decimal `text`, unless that is no number.
    pub fn ordinal(self, text: &str) -> Option<u128> {
        let (is_negative, magnitude) = match self {
            Self::F32 => {
                let value: f32 = text.parse().ok().filter(|value: &f32| !value.is_nan())?;
                (value < 0.0, value.abs().to_bits().into())
            }
            Self::F64 => {
                let value: f64 = text.parse().ok().filter(|value: &f64| !value.is_nan())?;
                (value < 0.0, u128::from(value.abs().to_bits()))
            }
        };
        Some(if is_negative {
            SIGN - magnitude
        } else {
            SIGN + magnitude
        })
    }

    /// The ordinals of the two infinities.
    pub fn domain(self) -> (u128, u128) {
        let infinity = match self {
            Self::F32 => f32::INFINITY.to_bits().into(),
            Self::F64 => u128::from(f64::INFINITY.to_bits()),
        };
        (SIGN - infinity, SIGN + infinity)
    }

    /// The decimal text of an associated constant.
    pub fn constant(self, name: &str) -> Option<String> {
        let greatest = || self.label(self.domain().1 - 1);
        Some(match name {
            "INFINITY" => "inf".to_owned(),
            "NEG_INFINITY" => "-inf".to_owned(),
            "NAN" => "NaN".to_owned(),
            "EPSILON" if self == Self::F32 => format!("{:?}", f32::EPSILON),
            "EPSILON" => format!("{:?}", f64::EPSILON),
            "MIN_POSITIVE" if self == Self::F32 => format!("{:?}", f32::MIN_POSITIVE),
            "MIN_POSITIVE" => format!("{:?}", f64::MIN_POSITIVE),
            "MAX" => greatest(),
            "MIN" => format!("-{}", greatest()),
            _ => return None,
        })
    }

    /// As Rust would write it.
    pub fn label(self, ordinal: u128) -> String {
        let sign = if ordinal < SIGN { "-" } else { "" };
        let bits = ordinal.abs_diff(SIGN) as u64;
        match self {
            _ if ordinal == self.domain().0 => format!("{}::NEG_INFINITY", self.name()),
            _ if ordinal == self.domain().1 => format!("{}::INFINITY", self.name()),
            Self::F32 => format!("{sign}{:?}", f32::from_bits(bits as u32)),
            Self::F64 => format!("{sign}{:?}", f64::from_bits(bits)),
        }
    }
}

//! Weights, and the integers that the solver gets for them.
//!
//! Only addition, multiplication, rounding and decimal conversion are used. IEEE 754 fixes their
//! results, so every host builds the same tree.

use std::fmt;
use std::ops::{Add, AddAssign};
use std::str::FromStr;

use crate::error::shown;

/// A finite, non-negative number, held as an `f64`: counts are exact up to 2⁵³.
///
/// It parses from the text of a decimal Rust number without a suffix. Addition saturates.
///
/// ```
/// use obst_weights::Weight;
///
/// let sum = "1_000".parse::<Weight>()? + "5e-1".parse()?;
/// assert_eq!(sum.to_string(), "1000.5");
/// # Ok::<(), obst_weights::ParseWeightError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weight(f64);

// A weight is never NaN.
impl Eq for Weight {}

impl Weight {
    /// The weight of what is never looked up.
    pub const ZERO: Weight = Weight(0.0);

    /// The weight of one lookup.
    pub const ONE: Weight = Weight(1.0);

    /// Whether this is zero.
    ///
    /// ```
    /// assert!(obst_weights::Weight::ZERO.is_zero());
    /// ```
    pub const fn is_zero(&self) -> bool {
        self.0 == 0.0
    }

    /// Integers in the same proportions as `weights`.
    ///
    /// Whole numbers that all fit come back unchanged. Otherwise the decimal point moves until
    /// all are whole or the largest has 15 digits, and what is not zero stays at least 1. The sum
    /// of the results may exceed `u64`.
    ///
    /// ```
    /// use obst_weights::Weight;
    ///
    /// let weights = ["0.8".parse()?, "0.15".parse()?, Weight::ZERO];
    /// assert_eq!(Weight::to_integers(&weights), [80, 15, 0]);
    /// # Ok::<(), obst_weights::ParseWeightError>(())
    /// ```
    pub fn to_integers(weights: &[Weight]) -> Vec<u64> {
        if weights.iter().all(|weight| weight.is_count()) {
            return weights.iter().map(|weight| weight.0 as u64).collect();
        }
        let largest = weights.iter().map(|weight| weight.0).fold(0.0, f64::max);
        let shift = DECIMAL_DIGITS - 1 - decimal_exponent(largest);
        // One factor would overflow for the smallest weights.
        let first_factor = power_of_ten(shift / 2);
        let second_factor = power_of_ten(shift - shift / 2);
        let scale = |weight: &Weight| {
            let units = (weight.0 * first_factor * second_factor).round() as u64;
            units.max(u64::from(!weight.is_zero()))
        };
        let mut integers: Vec<u64> = weights.iter().map(scale).collect();
        while integers.iter().all(|integer| integer % 10 == 0) {
            integers.iter_mut().for_each(|integer| *integer /= 10);
        }
        integers
    }

    pub(crate) fn value(self) -> f64 {
        self.0
    }

    pub(crate) fn is_count(self) -> bool {
        self.0 as u64 as f64 == self.0
    }
}

/// Any decimal of this many digits survives being an `f64`, so rounding to them makes
/// `0.1 + 0.2` tie with `0.3`.
const DECIMAL_DIGITS: i32 = f64::DIGITS as i32;

/// `log10` would do, but its last bit depends on the host.
fn decimal_exponent(value: f64) -> i32 {
    let text = format!("{value:e}");
    let (_, exponent) = text.split_once('e').expect("a finite value has one");
    exponent.parse().expect("an exponent is an integer")
}

/// `powi` would do, but its last bit depends on the host.
fn power_of_ten(exponent: i32) -> f64 {
    format!("1e{exponent}").parse().expect("it is a float")
}

impl From<u64> for Weight {
    fn from(count: u64) -> Weight {
        Weight(count as f64)
    }
}

impl Add for Weight {
    type Output = Weight;

    fn add(self, other: Weight) -> Weight {
        Weight((self.0 + other.0).min(f64::MAX))
    }
}

impl AddAssign for Weight {
    fn add_assign(&mut self, other: Weight) {
        *self = *self + other;
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() || (1e-20..1e20).contains(&self.0) {
            fmt::Display::fmt(&self.0, f)
        } else {
            fmt::LowerExp::fmt(&self.0, f)
        }
    }
}

impl FromStr for Weight {
    type Err = ParseWeightError;

    fn from_str(text: &str) -> Result<Weight, ParseWeightError> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        // `f64` alone would also take `inf` and `NaN`.
        let starts_with_digit = matches!(unsigned.as_bytes(), [b'0'..=b'9', ..]);
        let is_zero = || {
            let mut digits = text.chars().take_while(|c| !matches!(c, 'e' | 'E'));
            !digits.any(|c| matches!(c, '1'..='9'))
        };
        let parsed = unsigned
            .parse::<f64>()
            .or_else(|_| unsigned.replace('_', "").parse());
        let cause = match parsed {
            Ok(value) if starts_with_digit => {
                if unsigned != text {
                    "is negative; use zero or more"
                } else if value.is_infinite() || (value == 0.0 && !is_zero()) {
                    "is out of range; scale the weights towards 1"
                } else {
                    return Ok(Weight(value));
                }
            }
            _ => "is not a number; write one such as `12` or `0.5`",
        };
        let message = format!("the weight {} {cause}", shown(text));
        Err(ParseWeightError { message })
    }
}

/// Why a text is not a [`Weight`].
///
/// ```
/// let error = "-3".parse::<obst_weights::Weight>().unwrap_err();
/// assert_eq!(error.to_string(), "the weight `-3` is negative; use zero or more");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseWeightError {
    message: String,
}

impl fmt::Display for ParseWeightError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ParseWeightError {}

//! Exact decimal weights. No floats, so that every host builds the same tree.

use std::fmt;
use std::ops::{Add, AddAssign};
use std::str::FromStr;

use crate::error::shown;

/// `digits` stays below this, so that the sum of two fits a `u128`.
const DIGITS_LIMIT: u128 = 10u128.pow(38);

/// The largest exponent that may be written. Arithmetic on exponents then cannot overflow.
const MAX_EXPONENT: i64 = 10i64.pow(15);

/// A non-negative decimal number, exact to 38 significant digits.
///
/// It parses from the text of a Rust number without a suffix. Parsing and addition never
/// overflow: they drop the lowest digits.
///
/// ```
/// use obst_weights::Weight;
///
/// let sum = "0.1".parse::<Weight>()? + "2e-1".parse()?;
/// assert_eq!(sum, "0.30".parse()?);
/// assert_eq!(sum.to_string(), "0.3");
/// # Ok::<(), obst_weights::ParseWeightError>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Weight {
    digits: u128,
    exponent: i64,
}

impl Weight {
    /// The weight of what is never looked up.
    pub const ZERO: Weight = Weight::new(0, 0);

    /// The weight of one lookup.
    pub const ONE: Weight = Weight::new(1, 0);

    /// Whether this is zero.
    ///
    /// ```
    /// assert!(obst_weights::Weight::ZERO.is_zero());
    /// ```
    pub const fn is_zero(&self) -> bool {
        self.digits == 0
    }

    /// Integers in the same proportions as `weights`.
    ///
    /// The proportions are exact wherever `u64` can hold them, and whole numbers that all fit
    /// come back unchanged. Otherwise the largest keeps 19 digits, and what is not zero stays
    /// at least 1. The sum of the results may exceed `u64`.
    ///
    /// ```
    /// use obst_weights::Weight;
    ///
    /// let weights = ["0.8".parse()?, "0.15".parse()?, Weight::ZERO];
    /// assert_eq!(Weight::to_integers(&weights), [80, 15, 0]);
    /// # Ok::<(), obst_weights::ParseWeightError>(())
    /// ```
    pub fn to_integers(weights: &[Weight]) -> Vec<u64> {
        without_fractions(weights)
            .or_else(|| in_lowest_terms(weights))
            .unwrap_or_else(|| scaled_down(weights))
    }

    const fn new(digits: u128, exponent: i64) -> Weight {
        Weight { digits, exponent }
    }

    pub(crate) fn times_ten_to(self, power: i64) -> Weight {
        Weight::new(self.digits, self.exponent + power)
    }

    /// The one spelling of this value: no trailing zeros in the digits.
    fn normalized(mut self) -> Weight {
        if self.digits == 0 {
            return Weight::ZERO;
        }
        while self.digits % 10 == 0 {
            self.digits /= 10;
            self.exponent += 1;
        }
        self
    }

    /// How many whole units of `10^exponent` this holds, if a `u128` can say.
    fn in_units_of(self, exponent: i64) -> Option<u128> {
        if self.digits == 0 || self.exponent == exponent {
            return Some(self.digits);
        }
        let factor = power(10, (self.exponent - exponent).abs());
        if self.exponent > exponent {
            self.digits.checked_mul(factor?)
        } else {
            Some(factor.map_or(0, |factor| self.digits / factor))
        }
    }
}

fn power(base: u128, exponent: i64) -> Option<u128> {
    base.checked_pow(u32::try_from(exponent).ok()?)
}

/// Moves the decimal point just far enough to make every weight whole.
fn without_fractions(weights: &[Weight]) -> Option<Vec<u64>> {
    let mut unit = 0;
    for weight in weights {
        if weight.exponent < unit {
            unit = unit.min(weight.normalized().exponent);
        }
    }
    let mut integers = Vec::with_capacity(weights.len());
    for weight in weights {
        integers.push(u64::try_from(weight.in_units_of(unit)?).ok()?);
    }
    Some(integers)
}

/// Divides by the greatest common divisor. Powers of 2 and 5 are kept as exponents, because
/// multiplying them out first could overflow where the result does not.
fn in_lowest_terms(weights: &[Weight]) -> Option<Vec<u64>> {
    let factor = |weight: &Weight| {
        let twos = weight.digits.trailing_zeros();
        let (mut rest, mut fives) = (weight.digits >> twos, 0);
        while rest % 5 == 0 {
            rest /= 5;
            fives += 1;
        }
        (
            rest,
            weight.exponent + i64::from(twos),
            weight.exponent + fives,
        )
    };
    let (divisor, least_twos, least_fives) = weights
        .iter()
        .filter(|weight| !weight.is_zero())
        .map(factor)
        .reduce(|a, b| (gcd(a.0, b.0), a.1.min(b.1), a.2.min(b.2)))?;
    let reduce = |weight: &Weight| {
        if weight.is_zero() {
            return Some(0);
        }
        let (rest, twos, fives) = factor(weight);
        let reduced = (rest / divisor)
            .checked_mul(power(2, twos - least_twos)?)?
            .checked_mul(power(5, fives - least_fives)?)?;
        u64::try_from(reduced).ok()
    };
    weights.iter().map(reduce).collect()
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn scaled_down(weights: &[Weight]) -> Vec<u64> {
    let magnitude = weights
        .iter()
        .filter_map(|weight| Some(i64::from(weight.digits.checked_ilog10()?) + weight.exponent))
        .max();
    let unit = magnitude.unwrap_or(0) - 18;
    let scale = |weight: &Weight| {
        let units = weight.in_units_of(unit).expect("at most 19 digits") as u64;
        units.max(u64::from(!weight.is_zero()))
    };
    weights.iter().map(scale).collect()
}

impl From<u64> for Weight {
    fn from(count: u64) -> Weight {
        Weight::new(count as u128, 0)
    }
}

impl PartialEq for Weight {
    fn eq(&self, other: &Weight) -> bool {
        let (a, b) = (self.normalized(), other.normalized());
        a.digits == b.digits && a.exponent == b.exponent
    }
}

impl Eq for Weight {}

impl Add for Weight {
    type Output = Weight;

    fn add(self, other: Weight) -> Weight {
        if self.digits == 0 {
            return other;
        }
        if other.digits == 0 {
            return self;
        }
        let (mut coarse, fine) = if self.exponent >= other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        while coarse.exponent > fine.exponent && coarse.digits < DIGITS_LIMIT / 10 {
            coarse.digits *= 10;
            coarse.exponent -= 1;
        }
        let addend = fine.in_units_of(coarse.exponent);
        let digits = coarse.digits + addend.expect("a coarser unit only divides");
        if digits < DIGITS_LIMIT {
            Weight::new(digits, coarse.exponent)
        } else {
            Weight::new(digits / 10, coarse.exponent + 1)
        }
    }
}

impl AddAssign for Weight {
    fn add_assign(&mut self, other: Weight) {
        *self = *self + other;
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Weight { digits, exponent } = self.normalized();
        let places = exponent.unsigned_abs() as usize;
        let text = match exponent {
            0..=20 => format!("{digits}{}", "0".repeat(places)),
            -40..0 => {
                let mut text = format!("{digits:0width$}", width = places + 1);
                text.insert(text.len() - places, '.');
                text
            }
            _ => format!("{digits}e{exponent}"),
        };
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Weight {
    type Err = ParseWeightError;

    fn from_str(text: &str) -> Result<Weight, ParseWeightError> {
        let parsed = match text.as_bytes() {
            [b'-', rest @ ..] => parse_unsigned(rest).and(Err(Cause::Negative)),
            [b'0', b'x', rest @ ..] => parse_in_radix(rest, 16),
            [b'0', b'o', rest @ ..] => parse_in_radix(rest, 8),
            [b'0', b'b', rest @ ..] => parse_in_radix(rest, 2),
            bytes => parse_unsigned(bytes),
        };
        parsed.map_err(|cause| ParseWeightError {
            shown: shown(text),
            cause,
        })
    }
}

fn parse_unsigned(bytes: &[u8]) -> Result<Weight, Cause> {
    if !matches!(bytes, [b'0'..=b'9', ..]) {
        return Err(Cause::NotANumber);
    }
    let (mut digits, mut exponent) = (0, 0);
    let mut in_fraction = false;
    let mut at = 0;
    while at < bytes.len() {
        match bytes[at] {
            digit @ b'0'..=b'9' if digits < DIGITS_LIMIT / 10 => {
                digits = digits * 10 + (digit - b'0') as u128;
                exponent -= in_fraction as i64;
            }
            b'0'..=b'9' => exponent += !in_fraction as i64,
            b'_' => {}
            b'.' if !in_fraction => in_fraction = true,
            b'e' | b'E' => {
                exponent += parse_exponent(&bytes[at + 1..])?;
                break;
            }
            _ => return Err(Cause::NotANumber),
        }
        at += 1;
    }
    Ok(Weight::new(digits, exponent))
}

fn parse_exponent(bytes: &[u8]) -> Result<i64, Cause> {
    let (sign, digits) = match bytes {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] => (1, rest),
        _ => (1, bytes),
    };
    match i64::try_from(parse_integer(digits, 10)?) {
        Ok(exponent @ ..=MAX_EXPONENT) => Ok(sign * exponent),
        _ => Err(Cause::OutOfRange),
    }
}

fn parse_in_radix(bytes: &[u8], radix: u32) -> Result<Weight, Cause> {
    Ok(match parse_integer(bytes, radix)? {
        digits @ ..DIGITS_LIMIT => Weight::new(digits, 0),
        digits => Weight::new(digits / 10, 1),
    })
}

fn parse_integer(bytes: &[u8], radix: u32) -> Result<u128, Cause> {
    let mut value = None;
    for &byte in bytes.iter().filter(|&&byte| byte != b'_') {
        let digit = char::from(byte).to_digit(radix).ok_or(Cause::NotANumber)?;
        let next = u128::checked_mul(value.unwrap_or(0), radix.into())
            .and_then(|shifted| shifted.checked_add(digit.into()));
        value = Some(next.ok_or(Cause::OutOfRange)?);
    }
    value.ok_or(Cause::NotANumber)
}

/// Why a text is not a [`Weight`].
///
/// ```
/// let error = "-3".parse::<obst_weights::Weight>().unwrap_err();
/// assert_eq!(error.to_string(), "the weight `-3` is negative; use zero or more");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseWeightError {
    shown: String,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Negative,
    NotANumber,
    OutOfRange,
}

impl ParseWeightError {
    /// The same error about `text`, of which the parser saw a tidied copy.
    pub(crate) fn about(mut self, text: &str) -> ParseWeightError {
        self.shown = shown(text);
        self
    }
}

impl fmt::Display for ParseWeightError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self.cause {
            Cause::Negative => "is negative; use zero or more",
            Cause::NotANumber => "is not a number; write one such as `12` or `0.5`",
            Cause::OutOfRange => "is out of range; scale the weights towards 1",
        };
        write!(f, "the weight {} {cause}", self.shown)
    }
}

impl std::error::Error for ParseWeightError {}

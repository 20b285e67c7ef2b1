//! Floats as integers that sort as they do. Both zeros are 0, neighbours are one apart, and a NaN
//! lies beyond an infinity, where no key is.

macro_rules! float {
    ($module:ident: $float:ident as $signed:ty $(, $constness:ident)?) => {
        pub mod $module {
            #[inline(always)]
            pub $($constness)? fn number(value: $float) -> $signed {
                let bits = value.to_bits() as $signed;
                let sign = bits >> (<$signed>::BITS - 1);
                (bits & <$signed>::MAX ^ sign) - sign
            }

            $(
                // A standalone file calls the macros of `core` by this name.
                extern crate core;

                /// The number of a key that only the compiler can evaluate.
                pub $constness fn key(value: $float) -> $signed {
                    assert!(!value.is_nan(), "NaN is no key: nothing equals it");
                    number(value)
                }
            )?

            #[inline(always)]
            pub $($constness)? fn value(number: $signed) -> $float {
                $float::from_bits((number.abs() | number & <$signed>::MIN) as _)
            }
        }
    };
}

#[clippy::msrv = "1.83"]
float!(float32: f32 as i32, const);
#[cfg(test)]
float!(float32_portably: f32 as i32);
#[clippy::msrv = "1.83"]
float!(float64: f64 as i64, const);
#[cfg(test)]
float!(float64_portably: f64 as i64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_are_one_apart() {
        for value in [f32::MIN, -1.5, -0.0, 0.0, f32::MIN_POSITIVE, 7.0, f32::MAX] {
            let (narrow, wide) = (float32::number(value), float64::number(value.into()));
            assert_eq!(float32_portably::number(value), narrow);
            assert_eq!(float64_portably::number(value.into()), wide);
            assert_eq!(
                [float32::value(narrow), float32_portably::value(narrow)],
                [value; 2]
            );
            assert_eq!(
                [float64::value(wide), float64_portably::value(wide)],
                [value.into(); 2]
            );
            assert_eq!(
                float32::value(narrow + 1).to_bits(),
                if value < 0.0 {
                    value.to_bits() - 1
                } else {
                    value.abs().to_bits() + 1
                }
            );
        }
    }
}

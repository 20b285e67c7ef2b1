use core::fmt;

/// The error of the `FromStr` that `#[derive(Keywords)]` implements.
///
/// ```
/// #[derive(obst::Keywords, Debug)]
/// enum Method {
///     Get,
/// }
///
/// let error: obst::UnknownKeyword = "Brew".parse::<Method>().unwrap_err();
/// assert_eq!(error.to_string(), "not a keyword of `Method`");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownKeyword {
    pub(crate) enum_name: &'static str,
}

impl fmt::Display for UnknownKeyword {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "not a keyword of `{}`", self.enum_name)
    }
}

impl core::error::Error for UnknownKeyword {}

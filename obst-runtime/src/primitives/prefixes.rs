/// What `longest` finds at the start of `text`, and then within all but its last byte,
/// and so on. It gives each item beside its length.
#[inline(always)]
pub fn prefixes<'t, T>(
    text: &'t [u8],
    longest: impl Fn(&[u8]) -> Option<(usize, T)> + Clone + 't,
) -> impl Iterator<Item = T> + Clone + 't {
    let mut rest = Some(text);
    core::iter::from_fn(move || {
        let text = rest.take()?;
        let (length, item) = longest(text)?;
        rest = text.get(..length.wrapping_sub(1));
        Some(item)
    })
}

//! It needs only `core`, since the firmware programs have a copy.

/// Lower-cases `query` into `buffer`, for peers that cannot ignore case.
///
/// Gives `None` for a query longer than the buffer, which is as long as the longest key.
#[inline(always)]
pub fn lower_case<'a>(query: &str, buffer: &'a mut [u8]) -> Option<&'a str> {
    let folded = buffer.get_mut(..query.len())?;
    for (to, from) in folded.iter_mut().zip(query.bytes()) {
        *to = from.to_ascii_lowercase();
    }
    // SAFETY: `query` is UTF-8, and only ASCII letters changed, into other ASCII letters.
    Some(unsafe { core::str::from_utf8_unchecked(folded) })
}

//! Values of type `str` or `[u8]`. They lie end to end, and an array of values holds a *span* for each: its start,
//! and above that its length, in as few bytes as any needs.

use super::Emitter;
use super::items::INLINE_ALWAYS;
use super::text::hex;
use crate::table::Pool;

/// How a span is packed.
struct Packing {
    start_bits: u32,
    length_bits: u32,
    bytes: usize,
}

impl Packing {
    fn of(pool: &Pool) -> Self {
        let bits = |greatest: usize| (greatest | 1).ilog2() + 1;
        let (start, length) = pool.extremes();
        Self {
            start_bits: bits(start),
            length_bits: bits(length),
            bytes: (bits(start) + bits(length)).div_ceil(8) as usize,
        }
    }

    /// Statements that bind the `start` and the `length` of the variable `word`.
    fn unpacked(&self) -> String {
        let mask = |bits: u32| hex((1 << bits) - 1);
        format!(
            "let start = (word & {}) as usize; let length = (word >> {} & {}) as usize;",
            mask(self.start_bits),
            self.start_bits,
            mask(self.length_bits)
        )
    }
}

impl Emitter<'_> {
    /// Adds the array that has the spans of these entries' values.
    pub(super) fn spans(
        &self,
        pool: &Pool,
        name: &str,
        doc: &str,
        entries: &dyn Fn() -> Vec<u32>,
    ) -> String {
        self.data(name, doc, &|| {
            let (packing, mut bytes) = (Packing::of(pool), Vec::new());
            for entry in entries() {
                let span = pool.span(entry as usize);
                let word = span.start as u64 | (span.len() as u64) << packing.start_bits;
                bytes.extend_from_slice(&word.to_le_bytes()[..packing.bytes]);
            }
            // A whole word can be loaded at any span.
            bytes.resize(bytes.len() + 8 - packing.bytes, 0);
            let its_type = format!("[u8; {}]", bytes.len());
            (its_type, format!("*{}", self.string(&bytes, false)))
        })
    }

    fn pool_text(&self, pool: &Pool) -> String {
        self.data(
            "VALUE_TEXT",
            "Each distinct value once, end to end.",
            &|| {
                (
                    format!("&{}", self.values.its_type),
                    self.string(&pool.text, pool.is_str),
                )
            },
        )
    }

    /// The value at a `place` among `spans`, as an `Option`. Past the last place, it is any.
    pub(super) fn pooled(&self, pool: &Pool, spans: &str, place: &str) -> String {
        let signature = format!(
            "(rest: &[u8], place: usize) -> Option<&'static {}>",
            self.values.its_type
        );
        let doc =
            "The value of the span at `place`, which has its start and above that its length.";
        let function = self.function(("pooled", doc), INLINE_ALWAYS, &signature, &|| {
            let packing = Packing::of(pool);
            format!(
                "let word = primitives::piece::<{}>(rest, place.wrapping_mul({})); {} {}.get(start..start + length)",
                packing.bytes.next_power_of_two(),
                packing.bytes,
                packing.unpacked(),
                self.pool_text(pool)
            )
        });
        format!("{function}(&{spans}, {place})")
    }

    /// The same for const code, at a `position`.
    pub(super) fn const_pooled(&self, pool: &Pool, spans: &str, position: &str) -> String {
        self.needs_rust(83, "`get_const` cuts its value out of a static");
        let packing = Packing::of(pool);
        format!(
            "let (place, found) = {position};
            let word = primitives::const_word_at(&{spans}, usize::wrapping_mul(place, {})); {}
            if found {{ primitives::const_cut{}({}, start, length) }} else {{ {} }}",
            packing.bytes,
            packing.unpacked(),
            if pool.is_str { "_str" } else { "" },
            self.pool_text(pool),
            self.none()
        )
    }
}

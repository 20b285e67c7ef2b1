//! The counting of lookups. A file has it in a macro that drops it unless the runtime has the feature `record`.

use super::Emitter;

impl Emitter<'_> {
    /// Code that counts the lookup of an input, if the table may record. `around` puts the call in its place.
    pub(super) fn recording(&self, around: &dyn Fn(&str) -> String) -> String {
        if self.is_standalone || !(self.settings.records || self.settings.is_file) {
            return String::new();
        }
        format!(
            "primitives::recording!({});",
            around(&self.item("record", String::new))
        )
    }

    /// The function that such code calls, with the items that only it reaches. So it comes last.
    pub(super) fn recorder(&self, name: &str) -> String {
        if !self.has_item("record") {
            return String::new();
        }
        let (table, field, len) = (self.table, self.first_field(), self.len());
        let spelling = if table.is_spelled() {
            let spellings = Vec::from_iter((0..len).map(|rank| table.spelling(rank)));
            let text = self.data(
                "SPELLINGS",
                "The keys as a weights file names them, end to end.",
                &|| ("&[u8]".to_owned(), self.string(&spellings.concat(), false)),
            );
            let ends = self.add_cells(
                "SPELLING_ENDS",
                "",
                &Self::ends_of(spellings.iter().map(Vec::as_slice)),
            );
            let index = if self.plan.sorts_keys {
                format!("{}[rank] as usize", self.order_of_keys())
            } else {
                "rank".to_owned()
            };
            format!("&{text}[primitives::span(&{ends}, {index})]")
        } else if field.column.is_text() {
            self.key_bytes("rank")
        } else if table.kind.is_known() {
            self.first()
        } else {
            self.const_number(field, "rank", false)
        };
        let input = self.input_type();
        let search = format!(
            "|query: {input}| {{ {} {}(query) }}",
            self.folding(),
            self.search()
        );
        let own = self.items.borrow_mut().take().concat();
        format!(
            "primitives::recording! {{ primitives::tally!(record, {name}, {input}, {len}, {search}, |rank| {spelling}); {own} }}"
        )
    }
}

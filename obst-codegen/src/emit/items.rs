//! The functions and data that a table's methods have reached. Nothing else is printed.

use super::Emitter;
use super::text::cell_type;

pub const INLINE: &str = "#[inline]";
/// Nodes are a few instructions each, and much of their speed comes from merging with the caller's own branch.
pub const INLINE_ALWAYS: &str = "#[inline(always)]";
/// For the few lookups that should cost the others no registers.
pub const COLD: &str = "#[cold] #[inline(never)]";

#[derive(Default)]
pub struct Items {
    names: Vec<String>,
    /// Functions, each before those that it calls, and then data.
    sections: [Vec<String>; 2],
}

impl Items {
    /// Whether no function searches, scans or gives keys back.
    pub fn has_only_nodes(&self) -> bool {
        let is_of_a_node = |name: &String| {
            ["find", "cell_of"]
                .iter()
                .any(|start| name.starts_with(start))
        };
        self.names
            .iter()
            .all(|name| is_of_a_node(name) || !name.contains(char::is_lowercase))
    }

    /// Those that were added since the last call.
    pub fn take(&mut self) -> [String; 2] {
        std::mem::take(&mut self.sections).map(|items| items.concat())
    }
}

impl Emitter<'_> {
    pub(super) fn has_item(&self, name: &str) -> bool {
        self.items.borrow().names.iter().any(|own| own == name)
    }

    /// Adds what `define` gives, unless the table has an item of this name. A name in capitals is that of data.
    pub(super) fn item(&self, name: &str, define: impl FnOnce() -> String) -> String {
        if let Some((section, place)) = self.reserve(name) {
            let item = define();
            self.items.borrow_mut().sections[section][place] = item;
        }
        name.to_owned()
    }

    fn reserve(&self, name: &str) -> Option<(usize, usize)> {
        let is_new = !self.has_item(name);
        let mut items = self.items.borrow_mut();
        let section = usize::from(!name.contains(char::is_lowercase));
        is_new.then(|| {
            items.names.push(name.to_owned());
            items.sections[section].push(String::new());
            (section, items.sections[section].len() - 1)
        })
    }

    /// Adds a function. `qualifiers` stand before `fn`, and `signature` after the name.
    pub(super) fn function(
        &self,
        (name, doc): (&str, &str),
        qualifiers: &str,
        signature: &str,
        body: &dyn Fn() -> String,
    ) -> String {
        self.item(name, || {
            format!(
                "{} {qualifiers} fn {name}{signature} {{ {} }}",
                self.doc(doc),
                body()
            )
        })
    }

    /// Adds a static. `define` gives its type and its value.
    pub(super) fn data(
        &self,
        name: &str,
        doc: &str,
        define: &dyn Fn() -> (String, String),
    ) -> String {
        self.item(name, || {
            let (its_type, value) = define();
            format!("{} static {name}: {its_type} = {value};", self.doc(doc))
        })
    }

    /// The declaration of an array, which `&NAME` borrows as a slice.
    pub(super) fn array_item(
        &self,
        is_const: bool,
        name: &str,
        (element, length): (&str, &str),
        value: &str,
    ) -> String {
        match is_const {
            true => format!("const {name}: &[{element}] = &{value};"),
            false => format!("static {name}: [{element}; {length}] = {value};"),
        }
    }

    /// Adds an array of the narrowest type that holds `values`.
    pub(super) fn add_cells(&self, name: &str, doc: &str, values: &[u32]) -> String {
        let greatest = values.iter().copied().max().unwrap_or(0) as usize;
        self.data(name, doc, &|| {
            (
                format!("[{}; {}]", cell_type(greatest), values.len()),
                self.cells(values, greatest),
            )
        })
    }

    /// Adds a constant that const code works out.
    pub(super) fn evaluated(
        &self,
        name: &str,
        doc: &str,
        its_type: &str,
        value: &dyn Fn() -> String,
    ) -> String {
        self.item(name, || {
            format!(
                "{} {} const {name}: {its_type} = {};",
                self.doc(doc),
                self.const_lints(),
                value()
            )
        })
    }

    /// For const code that loops over all keys, which can only index. Their number does not tell when the
    /// compiler would take that for an endless loop, since only it knows their lengths.
    pub(super) fn const_lints(&self) -> &'static str {
        match self.settings.is_file {
            false => "#[allow(long_running_const_eval)]",
            true if self.settings.is_old_rust() && !self.has_many_keys() => {
                "#[allow(clippy::indexing_slicing)]"
            }
            true => "#[allow(long_running_const_eval, clippy::indexing_slicing)]",
        }
    }

    /// The same for a `const fn`.
    pub(super) fn const_fn(&self) -> &'static str {
        if self.settings.is_file {
            "#[allow(clippy::indexing_slicing)] const"
        } else {
            "const"
        }
    }
}

//! What a linked binary holds. Only ELF is read; other formats give `None`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use object::{Object, ObjectSection, SectionFlags};

pub struct Footprint {
    /// Everything loaded at run time: code, constants, relocations and unwind tables.
    pub bytes: u64,
    pub dynamic_relocations: usize,
}

pub fn footprint(binary: &Path) -> Result<Option<Footprint>> {
    let data = fs::read(binary).with_context(|| format!("cannot read {}", binary.display()))?;
    let Ok(file) = object::File::parse(&*data) else {
        return Ok(None);
    };
    let loaded = file.sections().filter(|section| {
        let is_allocated = matches!(section.flags(),
            SectionFlags::Elf { sh_flags } if sh_flags & u64::from(object::elf::SHF_ALLOC) != 0);
        // The linker fills a page with this one, which would hide changes in its neighbours.
        is_allocated && section.name() != Ok(".relro_padding")
    });
    Ok(Some(Footprint {
        bytes: loaded.map(|section| section.size()).sum(),
        dynamic_relocations: file.dynamic_relocations().map_or(0, Iterator::count),
    }))
}

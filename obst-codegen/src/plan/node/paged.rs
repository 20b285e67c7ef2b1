//! The cells of a window in pages, of which equal ones are stored once.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Node;
use super::window::{Offsets, Window};
use crate::plan::cost::{self, Cost};
use crate::plan::shape::Shape;
use crate::plan::traffic::{Flow, Traffic};

/// Pages address their cells and their ranks in 16 bits.
const ADDRESSES: usize = 1 << 16;

#[derive(Clone)]
pub struct Outline {
    pub window: Window,
    shift: u32,
    pub bytes: usize,
}

pub struct Paged {
    pub window: Window,
    pub shift: u32,
    /// Where each page's cells start, and its first rank.
    pub pages: Vec<[u32; 2]>,
    pub cells: Vec<u8>,
}

impl Outline {
    pub fn all(offsets: &Rc<Offsets>, traffic: &Traffic<'_>) -> Vec<Self> {
        let shifts = cost::PAGE_SHIFTS
            .into_iter()
            .filter(|_| offsets.ends.len() < ADDRESSES);
        let outlines = shifts.flat_map(|shift| {
            let may_cover_all = offsets.span >> shift < cost::MOST_PAGES;
            let windows = Window::all(offsets, &cost::PAGED_SIZES, may_cover_all, traffic);
            windows
                .into_iter()
                .map(move |window| Self::new(window, shift))
        });
        outlines.collect()
    }

    fn new(window: Window, shift: u32) -> Self {
        let ends = window.keys().iter();
        let mut divided: Vec<_> = ends
            .flat_map(|&(first, last)| [first >> shift, last >> shift])
            .collect();
        divided.dedup();
        let bytes =
            4 * (window.extent() >> shift) as usize + (divided.len() << shift) / cost::PAGES_ALIKE;
        Self {
            window,
            shift,
            bytes,
        }
    }
}

impl super::Outline for Outline {
    fn shape(&self) -> Shape {
        Shape::Paged {
            page: 1 << self.shift,
            values: self.window.size,
        }
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        flow.answer(self.window.share, cost::PAGED, traffic) + cost::memory(self.bytes)
    }

    fn build(&self, _: &Traffic<'_>, _: &mut Vec<usize>) -> Option<(Node, usize)> {
        let (window, offsets, shift) = (self.window.clone(), &self.window.offsets, self.shift);
        let page_size = 1 << shift;
        let count = window
            .size
            .map_or(offsets.span.div_ceil(page_size) + 1, |size| {
                u128::from(size) >> shift
            });
        let (mut pages, mut cells, mut starts) = (Vec::new(), Vec::new(), BTreeMap::new());
        let mut first_rank = 0;
        for start in (0..count).map(|page| page << shift) {
            while first_rank + 1 < offsets.ends.len() && offsets.ends[first_rank].1 < start {
                first_rank += 1;
            }
            // Most pages lie within one key or one gap, and need no second look.
            let (first, last) = offsets.ends[first_rank];
            let is_covered = first <= start && start + page_size <= last + 1;
            let page: Vec<u8> = if is_covered || last < start || start + page_size <= first {
                vec![u8::from(is_covered); page_size as usize]
            } else {
                let cells = offsets.cells(start, page_size, first_rank);
                cells.into_iter().map(|cell| cell as u8).collect()
            };
            let cell_start = *starts.entry(page).or_insert_with_key(|page| {
                cells.extend_from_slice(page);
                cells.len() - page.len()
            });
            pages.push([cell_start as u32, first_rank as u32]);
        }
        let bytes = 4 * pages.len() + cells.len();
        (cells.len() <= ADDRESSES).then_some((
            Node::Paged(Paged {
                window,
                shift,
                pages,
                cells,
            }),
            bytes,
        ))
    }
}

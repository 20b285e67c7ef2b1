//! One cell for each integer of a window.

use std::rc::Rc;

use super::Node;
use super::window::{Offsets, Window};
use crate::parse::Optimize;
use crate::plan::cells::{cell_bytes, cells_bytes};
use crate::plan::cost::{self, Cost};
use crate::plan::shape::Shape;
use crate::plan::traffic::{Flow, Traffic};

#[derive(Clone)]
pub struct Outline {
    pub window: Window,
}

pub struct Direct {
    pub window: Window,
    pub cells: Vec<u32>,
    /// Whether the values are repeated by cell, which saves a lookup one load.
    pub has_values: bool,
}

impl Outline {
    pub fn all(offsets: &Rc<Offsets>, traffic: &Traffic<'_>) -> Vec<Self> {
        let may_cover_all = offsets.span < cost::MOST_DIRECT_CELLS;
        let windows = Window::all(offsets, &cost::DIRECT_SIZES, may_cover_all, traffic);
        windows.into_iter().map(|window| Self { window }).collect()
    }

    pub fn bytes(&self) -> usize {
        self.window.extent() as usize * cell_bytes(2 * self.window.keys().len())
    }
}

impl super::Outline for Outline {
    fn shape(&self) -> Shape {
        Shape::Direct(self.window.size)
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        flow.answer(self.window.share, cost::DIRECT, traffic) + cost::memory(self.bytes())
    }

    fn build(&self, traffic: &Traffic<'_>, _: &mut Vec<usize>) -> Option<(Node, usize)> {
        let (window, offsets) = (self.window.clone(), &self.window.offsets);
        // A cell for each value of a byte saves the clamp.
        let is_byte = offsets.greatest < 256 && offsets.below == 0;
        let all = 1 + if is_byte {
            offsets.greatest
        } else {
            offsets.span
        };
        let cells = offsets.cells(0, window.size.map_or(all, u128::from), 0);
        let has_values = traffic.goal != Optimize::Size
            && cells.len() <= cost::SLOTS_WITH_VALUES
            && cells_bytes(&cells) + cost::VALUE_BYTES * cells.len()
                <= cost::most_bytes(traffic.table.len());
        let bytes = cells_bytes(&cells);
        Some((
            Node::Direct(Direct {
                window,
                cells,
                has_values,
            }),
            bytes,
        ))
    }
}

//! `visibility: bsp`.

use crate::render::Easel;

impl Easel<'_> {
    pub fn draw_by_bsp(&mut self) {
        self.draw_in_order_of_tree(&mut []);
    }
}

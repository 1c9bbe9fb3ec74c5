//! `visibility: bsp`: paints the runs of the pack's tree from back to front.

mod body;
mod walk;

use super::{Found, Wanted};
use crate::format::{BspRun, NodeKind};
use crate::geometry::Region;
use crate::paint::Painter;
use crate::render::Easel;
use walk::TreeWalk;

impl Easel<'_> {
    #[inline(never)]
    pub fn draw_by_bsp(&mut self) {
        let nodes = self.moment.sections().nodes.iter();
        let skies = nodes.take_while(|node| node.kind == NodeKind::Sky).count();
        for sky in 0..skies {
            if let Some(found) = self.find(sky as u32) {
                self.paint(found, None, &mut []);
            }
        }
        self.draw_runs();
    }

    /// A node, unless the scene tree hides it or keeps it from the band.
    fn find(&mut self, node: u32) -> Option<Found> {
        self.walker.start(Wanted::Node(node));
        self.next()
    }

    #[inline(never)]
    fn draw_runs(&mut self) {
        let mut walk = TreeWalk::new(self.moment, self.canvas.region);
        // Runs go back and forth between a few nodes, and the way down the scene tree is slow.
        let mut windows = [(u32::MAX, Region::EMPTY); 4];
        walk.advance();
        while let Some((&BspRun { node, .. }, _)) = walk.current {
            let known = &mut windows[node as usize % 4];
            if known.0 != node {
                *known = (node, self.find(node).map_or(Region::EMPTY, |f| f.window));
            }
            let (window, band) = (known.1, &self.canvas.region);
            if window.is_empty() {
                while walk.advance() == Some(node) {}
            } else {
                let place = self.walker.cache.place_of(self.moment, node as usize, band);
                self.draw_runs_of(Found { place, window }, &mut walk);
            }
        }
    }

    /// Draws the walk's runs for as long as they are those of one node.
    #[inline(never)]
    fn draw_runs_of(&mut self, Found { place, window }: Found, walk: &mut TreeWalk<'_>) {
        let draw = &self.walker.cache.0[place].draw;
        let canvas = self.canvas.rows_of(&window);
        let mut painter = Painter::new(self.moment, (draw, window), canvas, self.scratch);
        let mut lamps = Some(&mut *self.lamps);
        while let Some((run, reach)) = walk.current.filter(|(run, _)| run.node == draw.node) {
            if painter.may_show(draw, run) {
                if let Some(lamps) = lamps.take() {
                    painter.set_up(self.moment, draw, lamps);
                }
                painter.draw_run(draw, (run, reach), &mut self.schedules);
            }
            walk.advance();
        }
    }
}

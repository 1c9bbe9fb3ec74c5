//! Finds the pieces that cover pixels of a region.

use super::Piece;
use crate::format::Blend;
use crate::geometry::Region;
use crate::inspect::Probe;
use crate::paint::Painter;
use crate::render::Easel;
use crate::scene::Pass;
use crate::visibility::{Found, Wanted};

/// Is given a piece and the region, which it may narrow.
type Take<'t> = &'t mut dyn FnMut(&Piece, &mut Region);

impl Easel<'_> {
    /// Gives `take` each piece of `region`, node by node and cluster by cluster.
    pub(super) fn gather(&mut self, region: &mut Region, take: Take<'_>) {
        self.gather_with(Probe::default(), region, take);
    }

    /// Tells the inspector what the whole band culls. A region would call too much out of view.
    pub(super) fn report_culling(&mut self) {
        let mut band = self.canvas.region;
        self.gather_with(self.moment.probe, &mut band, &mut |_, _| {});
    }

    #[inline(never)]
    fn gather_with(&mut self, probe: Probe<'_>, region: &mut Region, take: Take<'_>) {
        let materials = self.moment.sections().materials;
        let blends = materials.iter().any(|m| m.blend != Blend::Opaque);
        for wanted in [Wanted::Solid, Wanted::Blended]
            .into_iter()
            .take(1 + usize::from(blends))
        {
            self.walker.start(wanted);
            while let Some(found) = self.walker.next(&self.canvas, region) {
                self.gather_node(probe, found, region, take);
            }
        }
    }

    #[inline(never)]
    fn gather_node(&mut self, probe: Probe<'_>, found: Found, region: &mut Region, take: Take<'_>) {
        let (moment, cached) = (self.moment, &mut self.walker.cache.0[found.place]);
        if cached.draw.pass() == Pass::Sky || !cached.draw.is_filled(moment.sections()) {
            return;
        }
        let area = found.window.within(region);
        // Those of the band, as the cache reports the others as culled.
        let clusters = cached.clusters(moment, &found.window.within(&self.canvas.region));
        let (draw, canvas) = (clusters.draw(), self.canvas.rows_of(&area));
        let layer = draw.material(moment.sections()).decal_layer;
        let mut painter = Painter::new(moment, (draw, area), canvas, self.scratch);
        painter.set_up_to_gather(probe);
        for visit in clusters {
            let reach = draw.cluster_reach(moment, visit.cluster);
            let area = area.within(region);
            if !reach.is_ok_and(|reach| reach.region.overlaps(&area)) {
                continue;
            }
            let schedule = &mut self.schedules.all[0];
            painter.list_triangles(&visit, &area, schedule, &mut |points, source| {
                if let Some(piece) = Piece::new(points, source, layer, &area.within(region)) {
                    take(&piece, region);
                }
            });
        }
    }
}

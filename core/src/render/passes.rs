//! The order in which the draws of a band are painted.

use crate::format::{Blend, Cull, Primitive, Sections};
use crate::order::{Key, Sorter};
use crate::paint::{Painter, Schedules, Scratch};
use crate::scene::{Clusters, Draw, DrawList, Moment, Pass};
use crate::shade::Lamp;
use crate::target::Canvas;

/// How many blended objects are sorted in one round.
const OBJECTS_IN_A_ROUND: usize = 16;

/// How many triangles are sorted in one round, in a scene that blends a mesh that is not convex.
const TRIANGLES_IN_A_ROUND: usize = 192;

/// The room for sorting that a scene needs, in keys.
pub(crate) fn sort_room(sections: &Sections<'_>) -> usize {
    let blends = |blend| sections.materials.iter().any(|m| m.blend == blend);
    match blends(Blend::Alpha) {
        true if sections.meshes.iter().any(|mesh| !mesh.is_convex) => {
            OBJECTS_IN_A_ROUND + TRIANGLES_IN_A_ROUND
        }
        true => OBJECTS_IN_A_ROUND,
        false => OBJECTS_IN_A_ROUND * usize::from(blends(Blend::Additive)),
    }
}

/// One band while it is drawn.
pub(super) struct Easel<'a> {
    pub moment: &'a Moment<'a>,
    pub canvas: Canvas<'a>,
    pub scratch: &'a mut Scratch,
    pub lamps: &'a mut [Lamp],
    pub schedules: Schedules<'a>,
}

impl Easel<'_> {
    /// `sort_room` has the size that [`sort_room`] gives.
    pub fn draw(&mut self, draws: &DrawList<'_>, sort_room: &mut [Key]) {
        let (moment, band) = (self.moment, self.canvas.region);
        draws.for_each(
            moment,
            &[Pass::Sky, Pass::Opaque],
            &band,
            &mut |draw, clusters| {
                self.paint(
                    draw,
                    draw.material(moment.sections()).cull,
                    clusters,
                    &mut [],
                );
            },
        );
        if let Some((objects, triangles)) = sort_room.split_at_mut_checked(OBJECTS_IN_A_ROUND) {
            self.blend(draws, objects, triangles);
        }
    }

    /// The back and the front of a convex mesh are sorted apart, so that others can lie within it.
    #[inline(never)]
    fn blend(&mut self, draws: &DrawList<'_>, objects: &mut [Key], triangles: &mut [Key]) {
        const PARTS: [Cull; 3] = [Cull::Front, Cull::Off, Cull::Back];
        let (moment, band) = (self.moment, self.canvas.region);
        let sections = moment.sections();
        let mut sorter = Sorter::new(objects);
        while sorter.next_round() {
            draws.for_each(moment, &[Pass::Blended], &band, &mut |draw, _| {
                let [back, front] = draw.nearness;
                let parts = match draw.material(sections).cull {
                    Cull::Off if draw.mesh(sections).is_convex && draw.is_filled(sections) => {
                        &[0, 2][..]
                    }
                    Cull::Front => &[0],
                    Cull::Off => &[1],
                    Cull::Back => &[2],
                };
                for &part in parts {
                    let rank = [back, back.midpoint(front), front][part];
                    let item = draw.node << 2 | part as u32;
                    sorter.offer(Key { rank, item });
                }
            });
            for key in sorter.sorted() {
                draws.with_node(moment, key.item >> 2, &band, &mut |draw, clusters| {
                    let needs_sorting = draw.material(sections).blend == Blend::Alpha
                        && draw.is_filled(sections)
                        && !draw.mesh(sections).is_convex;
                    let room = if needs_sorting {
                        &mut *triangles
                    } else {
                        &mut []
                    };
                    self.paint(draw, PARTS[key.item as usize % 4], clusters, room);
                });
            }
        }
    }

    /// Sorts the triangles if there is `sort_room`.
    #[inline(never)]
    fn paint(&mut self, draw: &Draw, cull: Cull, clusters: Clusters<'_>, sort_room: &mut [Key]) {
        let canvas = self.canvas.reborrow();
        let sections = self.moment.sections();
        // One side after the other, as a vertex has room for only one colour.
        let has_two_sides = draw.material(sections).two_sided
            && draw.mesh(sections).primitive == Primitive::Triangles;
        let sides = match cull {
            Cull::Off if has_two_sides => &[Cull::Front, Cull::Back][..],
            _ => &[cull],
        };
        let mut painter = Painter::new(self.moment, draw, canvas, self.scratch, self.lamps);
        if !sort_room.is_empty() {
            let clusters = (draw.clusters(sections), &clusters);
            return painter.draw_sorted(clusters, sides, &mut self.schedules, sort_room);
        }
        for &side in sides {
            painter.set_cull(side);
            for visit in clusters.clone() {
                painter.draw_cluster(&visit, &mut self.schedules);
            }
        }
    }
}

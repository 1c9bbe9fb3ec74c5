//! Everything about one frame that does not depend on the band.

use super::{Color, Draw, Placements, Values, View, ViewLight, camera, lights};
use crate::deform::{Pose, Poses};
use crate::format::{ClipPlane, Cluster, Node, NodeKind, Scene, Sections, StoredNumber};
use crate::geometry::{CoarseRow, Cut, Lens};
use crate::inspect::Probe;
use crate::math::{Affine, Vector, cofactors, dot_wide};
use crate::shade::Fog;
use crate::visibility::{CellView, look_through_portals};
use crate::{Feature, Number, Pack};
use bytemuck::{Pod, Zeroable};

/// The bulk of a [`Moment`], which lies in the caller's memory to spare the stack.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Outlook {
    view: View,
    lens: Lens,
    ambient: Color,
    background: [Color; 2],
}

/// The memory that a [`Moment`] is worked out in. Each slice has a place for each such thing in
/// the scene, but there may be fewer joints.
pub(crate) struct MomentRoom<'a> {
    pub outlook: &'a mut Outlook,
    pub world: &'a mut [Draw],
    pub lights: &'a mut [ViewLight],
    pub cuts: &'a mut [Cut],
    pub cells: &'a mut [CellView],
    pub poses: &'a mut [u32],
    pub joints: &'a mut [Affine],
}

/// The scene at one moment, seen through its camera.
pub(crate) struct Moment<'a> {
    pub scene: &'a Scene,
    pub placements: Placements<'a>,
    pub view: &'a View,
    pub lens: &'a Lens,
    pub lights: &'a [ViewLight],
    /// One for each clip plane.
    pub cuts: &'a [Cut],
    /// The projection of the world's grid, if the scene has one.
    pub world: Option<&'a Draw>,
    /// One for each cell.
    pub cells: &'a [CellView],
    pub probe: Probe<'a>,
    pub ambient: &'a Color,
    pub fog: Option<Fog>,
    /// At the top and the bottom of the screen.
    pub background: &'a [Color; 2],
    poses: Poses<'a>,
    positions_matter: bool,
    row_shift: u32,
}

impl<'a> Moment<'a> {
    #[inline(always)]
    pub fn new(
        pack: &'a Pack<'a>,
        values: Values<'a>,
        room: MomentRoom<'a>,
        probe: Probe<'a>,
    ) -> Self {
        let (scene, sections) = (pack.scene, &pack.sections);
        let Outlook {
            view,
            lens,
            ambient,
            background,
        } = room.outlook;
        let view = View::of_camera(&scene.camera, &values, view);
        let placements = Placements::new(sections, values, view, room.joints);
        *lens = camera::lens(&scene.camera, pack.display(), &placements);
        let lights = lights::set_up(view, &placements, room.lights);
        let planes = if Feature::ClipPlanes.is_built() {
            sections.clip_planes
        } else {
            &[]
        };
        for (cut, plane) in room.cuts.iter_mut().zip(planes) {
            *cut = cut_of(plane, &placements, view, lens);
        }
        let world = room
            .world
            .first_mut()
            .zip(scene.world.get().filter(|_| Feature::SceneGraph.is_built()))
            .map(|(world, bounds)| {
                world.set_up_for_world(&sections.bounds[bounds], view, lens);
                &*world
            });
        if Feature::Portals.is_built() && !room.cells.is_empty() {
            let world = world.filter(|_| probe.allows_culling());
            look_through_portals(sections, &values, (world, lens.screen()), room.cells);
        }
        let (cuts, cells, values) = (room.cuts, room.cells, &values);
        *ambient = values.light_color(&scene.ambient);
        for (color, channels) in background.iter_mut().zip(&scene.background) {
            *color = values.color(channels);
        }
        Self {
            scene,
            lights,
            cuts,
            cells,
            world,
            probe,
            ambient,
            fog: Feature::General
                .is_built()
                .then(|| Fog::new(scene, values, lens))
                .flatten(),
            background,
            positions_matter: Feature::RichLighting.is_built()
                && (scene.local_viewer || lights.iter().any(ViewLight::is_local)),
            row_shift: CoarseRow::shift(lens.screen().bottom),
            poses: Poses::new(&placements, room.poses),
            placements,
            view,
            lens,
        }
    }

    pub fn sections(&self) -> &'a Sections<'a> {
        self.placements.sections
    }

    /// The pose of a draw's mesh, if that bends.
    #[inline(always)]
    pub fn pose(&self, draw: &Draw) -> Option<Pose<'a>> {
        self.poses.of(self.sections(), draw.node)
    }

    /// The clusters of a draw's mesh, as they are at this moment.
    #[inline(always)]
    pub fn clusters(&self, draw: &Draw) -> &'a [Cluster] {
        match self.pose(draw) {
            Some(pose) => pose.streams(draw.mesh(self.sections())).clusters,
            None => draw.clusters(self.sections()),
        }
    }

    /// Whether the light on a point depends on where it is.
    pub fn positions_matter(&self) -> bool {
        Feature::RichLighting.is_built() && self.positions_matter
    }

    /// The transform from the grid of a node that has bounds to view space.
    #[inline(never)]
    pub fn grid(&self, node: &Node) -> Affine {
        let bounds = &self.sections().bounds[node.bounds.get().unwrap_or_default()];
        let grid = self
            .view
            .of_grid(&self.placements.world(node.placement), bounds);
        if !Feature::Backdrop.is_built() || node.kind != NodeKind::Sky {
            return grid;
        }
        // Around the eye, and from a half to two units from it.
        let mut linear = grid.linear;
        linear.exponent = -30 - 14;
        Affine::new(linear, [Number::ZERO; 3])
    }

    /// Whether the eye is within the distances of a [`NodeKind::Range`].
    #[inline(never)]
    pub fn is_in_range(&self, node: &Node) -> bool {
        let range = &self.sections().ranges[node.content as usize];
        let center =
            (self.placements.world(node.placement)).apply(range.center.map(StoredNumber::get));
        let distance = Vector::from_numbers(self.view.of_point(center))
            .length()
            .to_number();
        let values = &self.placements.values;
        // The last level has no end, also for a distance that has saturated.
        (values.number(range.near)..values.number(range.far))
            .contains(&distance.min(Number::MAX >> 1u32))
    }

    /// The shift from a row of the screen to a [`CoarseRow`].
    pub fn row_shift(&self) -> u32 {
        self.row_shift
    }
}

#[inline(never)]
fn cut_of(plane: &ClipPlane, scene: &Placements<'_>, view: &View, lens: &Lens) -> Cut {
    if !scene.values.is_on(plane.visible) {
        return Cut::NONE;
    }
    let world = scene.world(plane.placement);
    let point = view.of_point(world.apply(scene.values.triple(&plane.position)));
    let normals = cofactors(&world.linear);
    let normal = Vector::from_numbers(scene.values.triple(&plane.normal));
    let mut normal = view.rotation.apply(&normals.apply(&normal)).parts;
    if dot_wide(&world.linear.rows[0], &normals.rows[0]) < 0 {
        normal = normal.map(|part| -part);
    }
    Cut::new(lens, point, normal)
}

//! Everything about one frame that does not depend on the band.

use super::{Color, Placements, View, ViewLight, camera, lights};
use crate::format::{ClipPlane, Node, NodeKind, Scene, Sections};
use crate::geometry::{CoarseRow, Cut, Lens};
use crate::math::{Affine, Vector, cofactors, dot_wide};
use crate::shade::Fog;
use crate::{Number, Pack};

/// The scene at one moment, seen through its camera.
pub(crate) struct Moment<'a> {
    pub scene: &'a Scene,
    pub placements: Placements<'a>,
    pub view: View,
    pub lens: Lens,
    pub lights: &'a [ViewLight],
    /// One for each clip plane.
    pub cuts: &'a [Cut],
    pub ambient: Color,
    pub fog: Option<Fog>,
    /// At the top and the bottom of the screen.
    pub background: [Color; 2],
    positions_matter: bool,
    row_shift: u32,
}

impl<'a> Moment<'a> {
    #[inline(always)]
    pub fn new(
        pack: &Pack<'a>,
        placements: Placements<'a>,
        lights: &'a mut [ViewLight],
        cuts: &'a mut [Cut],
    ) -> Self {
        let (scene, values) = (pack.scene, &placements.values);
        let (view, lens) = camera::set_up(&scene.camera, pack.display(), &placements);
        let lights = lights::set_up(&view, &placements, lights);
        for (cut, plane) in cuts.iter_mut().zip(placements.sections.clip_planes) {
            *cut = cut_of(plane, &placements, &view, &lens);
        }
        Self {
            scene,
            lights,
            cuts,
            ambient: values.light_color(&scene.ambient),
            fog: Fog::new(scene, values, &lens),
            background: scene.background.each_ref().map(|color| values.color(color)),
            positions_matter: scene.local_viewer || lights.iter().any(ViewLight::is_local),
            row_shift: CoarseRow::shift(lens.screen().bottom),
            placements,
            view,
            lens,
        }
    }

    pub fn sections(&self) -> &'a Sections<'a> {
        self.placements.sections
    }

    /// Whether the light on a point depends on where it is.
    pub fn positions_matter(&self) -> bool {
        self.positions_matter
    }

    /// The transform from the grid of a node that has bounds to view space.
    #[inline(never)]
    pub fn grid(&self, node: &Node) -> Affine {
        let bounds = &self.sections().bounds[node.bounds.get().unwrap_or_default()];
        let grid = self
            .view
            .of_grid(&self.placements.world(node.placement), bounds);
        if node.kind != NodeKind::Sky {
            return grid;
        }
        // Around the eye, and from a half to two units from it.
        let mut linear = grid.linear;
        linear.exponent = -30 - 14;
        Affine::new(linear, [Number::ZERO; 3])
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

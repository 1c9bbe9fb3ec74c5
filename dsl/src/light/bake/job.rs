//! One body, made ready to be baked.

use super::bodies::Body;
use super::outcome::Writer;
use super::target::{Target, store_for};
use crate::geometry::{Extent, Model, Part, positions};
use crate::import::{Instance, LoadedScene, Surface};
use crate::light::world::{Pose, World};
use crate::scene::{BakeMethod, Baking, Content, Material, Node};
use crate::signal::Signal;
use glam::DVec3;
use rastrum_core::format::Cull;
use std::mem::swap;

/// With no `bake_reach`, occlusion reaches the lesser of these shares of a body's sides.
const SHARE_OF_LONGEST: f64 = 0.25;
const SHARE_OF_SHORTEST: f64 = 0.5;

pub struct Job<'a> {
    pub world: &'a World,
    /// Each surface of the world has one or two, and they follow its order.
    pub targets: Vec<Target>,
    /// The model and the look of each surface of the world.
    pub sources: Vec<Source<'a>>,
    /// How far occlusion reaches.
    pub reach: f64,
}

pub struct Source<'a> {
    pub model: &'a Model,
    pub material: Material,
    pub surface: Surface,
}

/// The world that holds nothing but `body`.
pub fn world_of(body: &mut Body, scene: &mut LoadedScene, method: BakeMethod) -> World {
    let settings = scene.stage.world;
    scene.stage.world.has_headlight = false;
    if method == BakeMethod::Occlusion {
        scene.stage.world.ambient = [Signal::ZERO; 3];
    }
    swap(&mut scene.nodes, &mut body.nodes);
    let world = World::new(scene, &Pose::default(), |_| true);
    swap(&mut scene.nodes, &mut body.nodes);
    scene.stage.world = settings;
    world
}

impl<'a> Job<'a> {
    pub fn new(body: &Body, world: &'a World, scene: &'a LoadedScene, baking: &Baking) -> Self {
        let mut is_figure = Vec::new();
        mark_figures(&body.nodes, &mut is_figure);
        let numbers = Vec::from_iter((0..is_figure.len()).filter(|&number| is_figure[number]));
        let (mut targets, mut sources) = (Vec::new(), Vec::new());
        for (index, placed) in world.surfaces.iter().enumerate() {
            let member = numbers.partition_point(|&number| number < placed.figure);
            let own = &body.members[member];
            let surface = own.surfaces[placed.part];
            let material = scene.stage.material(surface.material);
            let store = store_for(&material, baking.method, baking.store).filter(|_| own.is_baked);
            // Each side has its own light. The back comes first, as it lies behind in what blends.
            let culls = match material.cull {
                Cull::Off if store.is_some() => vec![Cull::Front, Cull::Back],
                cull => vec![cull],
            };
            targets.extend(culls.into_iter().map(|cull| Target {
                surface: index,
                member,
                part: placed.part,
                method: baking.method,
                cull,
                store,
            }));
            sources.push(Source {
                model: &scene.models[own.model],
                material,
                surface,
            });
        }
        Self {
            world,
            targets,
            sources,
            reach: body.reach.unwrap_or_else(|| usual_reach(world)),
        }
    }

    pub fn part(&self, target: &Target) -> &'a Part {
        &self.sources[target.surface].model.parts[target.part]
    }

    /// Turns the weights of a face's corners into those of the part's triangle, and back.
    pub fn reordered(&self, target: &Target, weights: DVec3) -> DVec3 {
        match self.is_mirrored(target) {
            true => DVec3::new(weights.x, weights.z, weights.y),
            false => weights,
        }
    }

    pub fn is_mirrored(&self, target: &Target) -> bool {
        let to_world = self.world.surfaces[target.surface].to_world;
        to_world.matrix3.determinant() < 0.0
    }

    /// Adds all that its bake depends on.
    pub fn write_key(&self, key: &mut Writer) {
        key.list(&self.world.fingerprint());
        key.list(format!("{:?}", (&self.targets, self.reach)).as_bytes());
        // The charts and the size of a mesh follow from the part as it is stored.
        for (source, placed) in self.sources.iter().zip(&self.world.surfaces) {
            let Source {
                model,
                material,
                surface,
            } = source;
            let streams = (
                material.shading,
                material.has_vertex_colors,
                material.environment.is_some(),
            );
            let places = (placed.to_world, surface.uv_transform, model.extent);
            key.list(format!("{streams:?} {places:?}").as_bytes());
        }
    }
}

/// Tells for each node, parents before their children, whether it is a figure.
fn mark_figures(nodes: &[Node<Instance>], marks: &mut Vec<bool>) {
    for node in nodes {
        marks.push(matches!(node.content, Content::Figure(_)));
        if let Content::Group(children) = &node.content {
            mark_figures(children, marks);
        }
    }
}

/// The shortest side keeps a wide floor from making it too long for what stands on that.
fn usual_reach(world: &World) -> f64 {
    let size = Extent::of(world.faces.iter().flat_map(|face| positions(&face.corners))).size();
    (SHARE_OF_LONGEST * size.max_element()).min(SHARE_OF_SHORTEST * size.min_element())
}

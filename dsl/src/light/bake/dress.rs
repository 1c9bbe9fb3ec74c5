//! Puts baked parts in the place of the scene's own.

use super::bodies::{self, Body};
use super::outcome::Painting;
use super::target::{Baked, Target, first_number};
use crate::diagnostic::Span;
use crate::geometry::Model;
use crate::import::{Instance, LoadedScene, Surface};
use crate::scene::{Coat, Origin, Texture, TextureId};
use image::RgbaImage;
use rastrum_core::format::{Filter, TexelFormat};

/// A part of a baked model.
enum Layer<'a> {
    /// The part of the old model with this index.
    Kept(usize),
    Baked(&'a Target, Baked),
}

/// Each body comes with its targets and its light. `span` is where the script asks for that.
pub fn dress<'a>(
    scene: &mut LoadedScene,
    bodies: impl Iterator<Item = ((&'a Body, &'a Vec<Target>), Painting)>,
    span: Span,
) {
    let mut nodes = std::mem::take(&mut scene.nodes);
    let mut figures = bodies::figures(&mut nodes);
    for ((body, targets), Painting { pieces, map }) in bodies {
        let map = map.map(|image| add_map(scene, image, span));
        let painted = Vec::from_iter(targets.iter().zip(pieces));
        for own in painted.chunk_by(|a, b| a.0.member == b.0.member) {
            let index = own[0].0.member;
            let member = &body.members[index];
            let model = &scene.models[member.model];
            let layers_of = |part: usize| {
                let material = scene.stage.material(member.surfaces[part].material);
                let from = own.partition_point(|(target, _)| target.part < part);
                let sides = own[from..]
                    .iter()
                    .take_while(|(target, _)| target.part == part);
                let baked = sides.filter_map(|(target, pieces)| {
                    Some(Layer::Baked(
                        target,
                        target.baked(pieces, (model, &material), map)?,
                    ))
                });
                let baked = Vec::from_iter(baked);
                if baked.is_empty() {
                    vec![Layer::Kept(part)]
                } else {
                    baked
                }
            };
            let layers = Vec::from_iter((0..model.parts.len()).flat_map(layers_of));
            if layers.iter().all(|layer| matches!(layer, Layer::Kept(_))) {
                continue;
            }
            for copy in &body.copies {
                restyle(figures[copy[index]], &layers, map, scene);
            }
            add_model(scene, member.model, layers);
        }
    }
    scene.nodes = nodes;
}

fn add_map(scene: &mut LoadedScene, image: RgbaImage, span: Span) -> TextureId {
    let settings = Texture {
        filter: Filter::Bilinear,
        mipmap: None,
        format: Some(TexelFormat::Rgb565),
        max_size: image.width(),
        ..Texture::new(Origin::Made(0), span)
    };
    scene.add_made_texture(image, settings)
}

/// Makes `instance` one of the next model that is added.
fn restyle(
    instance: &mut Instance,
    layers: &[Layer],
    map: Option<TextureId>,
    scene: &mut LoadedScene,
) {
    let surface = |layer: &Layer| match layer {
        Layer::Kept(part) => instance.surfaces[*part],
        Layer::Baked(target, baked) => {
            let own = instance.surfaces[target.part];
            let look = (scene.stage.material(own.material), own.uv_transform);
            let (material, uv_transform) = target.look(baked, look, map);
            Surface {
                material: scene.stage.add_material(material),
                uv_transform,
            }
        }
    };
    instance.surfaces = layers.iter().map(surface).collect();
    instance.model = scene.models.len();
}

/// It keeps the extent of the `old` one, and so its grid.
fn add_model(scene: &mut LoadedScene, old: usize, layers: Vec<Layer>) {
    let (old, mut parts) = (&scene.models[old], Vec::new());
    for (index, layer) in layers.into_iter().enumerate() {
        let (part, coat) = match layer {
            Layer::Baked(_, Baked { part, coat, .. }) => (part, coat),
            Layer::Kept(part) => {
                let numbers = (first_number(old, part)..).take(old.parts[part].corners.len());
                let coat = Coat {
                    numbers: numbers.collect(),
                    is_new: false,
                    light_map: None,
                };
                (old.parts[part].clone(), coat)
            }
        };
        scene.stage.coats.insert([scene.models.len(), index], coat);
        parts.push(part);
    }
    scene.models.push(Model { parts, ..*old });
}

//! Spares a scene the depth buffer when the order of drawing cannot matter.

use crate::geometry::{Part, is_convex_solid};
use crate::import::{Instance, LoadedScene};
use crate::scene::{Content, Material, Node};
use rastrum_core::format::{Cull, DrawMode, FogMode, Primitive, Shading, Visibility};

pub fn choose(scene: &LoadedScene) -> Visibility {
    if let Some(named) = scene.stage.world.visibility {
        return named;
    }
    let mut drawn = Vec::new();
    collect(&scene.nodes, scene, &mut drawn);
    let is_opaque = drawn.iter().all(|(_, material)| material.is_opaque());
    let is_clear = scene.stage.fog.mode == FogMode::Off;
    match is_opaque && (is_clear && is_one_color(&drawn) || is_one_convex_solid(&drawn)) {
        true => Visibility::Unordered,
        false => Visibility::ZBuffer,
    }
}

type Drawn<'a> = (&'a Part, Material);

fn collect<'a>(nodes: &[Node<Instance>], scene: &'a LoadedScene, drawn: &mut Vec<Drawn<'a>>) {
    for node in nodes {
        match &node.content {
            Content::Group(children) => collect(children, scene, drawn),
            Content::Light(_) | Content::ClipPlane { .. } => {}
            Content::Figure(instance) => {
                let parts = scene.models[instance.model].parts.iter();
                drawn.extend(
                    parts
                        .zip(&instance.surfaces)
                        .map(|(part, surface)| (part, scene.stage.material(surface.material))),
                );
            }
        }
    }
}

fn is_one_color(drawn: &[Drawn]) -> bool {
    let is_plain = |(_, look): &Drawn| {
        (
            look.shading,
            look.texture,
            look.environment,
            look.has_vertex_colors,
        ) == (Shading::Unlit, None, None, false)
    };
    let colors = |(_, look): &Drawn| (look.color, look.emissive);
    drawn
        .iter()
        .all(|each| is_plain(each) && colors(each) == colors(&drawn[0]))
}

/// No pixel lies on two of its front faces, however they are coloured or cut.
fn is_one_convex_solid(drawn: &[Drawn]) -> bool {
    let [(part, material)] = drawn else {
        return false;
    };
    (part.primitive, material.draw, material.cull)
        == (Primitive::Triangles, DrawMode::Solid, Cull::Back)
        && is_convex_solid(&part.corners)
}

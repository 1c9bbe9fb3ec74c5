//! Chooses how hidden surfaces are removed, and refuses what the named method cannot draw.

use crate::diagnostic::{Report, Span};
use crate::geometry::{Part, is_convex_solid};
use crate::import::{Instance, LoadedScene};
use crate::scene::{Content, Material, Node};
use rastrum_core::format::{Cull, DrawMode, FogMode, Primitive, Shading, Visibility};

/// From this many parts and triangles on, a z-pyramid is likely to spare more than it costs.
const PARTS_WORTH_HIDING: usize = 4;
const TRIANGLES_WORTH_HIDING: usize = 1000;

pub fn choose(scene: &LoadedScene, report: &mut Report) -> Visibility {
    let mut drawn = Vec::new();
    collect(&scene.nodes, "", scene, &mut drawn);
    if let Some(named) = scene.stage.world.visibility {
        drawn
            .iter()
            .for_each(|each| ensure_drawable(each, named, report));
        return named;
    }
    let is_opaque = drawn.iter().all(|each| each.material.is_opaque());
    let is_clear = scene.stage.fog.mode == FogMode::Off;
    let triangles: usize = drawn.iter().map(|each| each.part.corners.len()).sum();
    if is_opaque && (is_clear && is_one_color(&drawn) || is_one_convex_solid(&drawn)) {
        Visibility::Unordered
    } else if drawn.len() >= PARTS_WORTH_HIDING
        && triangles >= TRIANGLES_WORTH_HIDING
        && drawn.iter().any(Drawn::can_hide)
    {
        Visibility::Hierarchical
    } else {
        Visibility::ZBuffer
    }
}

struct Drawn<'a> {
    part: &'a Part,
    material: Material,
    /// Of the nearest node around it that has one.
    name: &'a str,
    span: Span,
    bends: bool,
}

impl Drawn<'_> {
    fn can_hide(&self) -> bool {
        (self.part.primitive, self.material.draw) == (Primitive::Triangles, DrawMode::Solid)
            && self.material.is_opaque()
    }
}

fn collect<'a>(
    nodes: &'a [Node<Instance>],
    outer: &'a str,
    scene: &'a LoadedScene,
    drawn: &mut Vec<Drawn<'a>>,
) {
    for node in nodes {
        let name = if node.name.is_empty() {
            outer
        } else {
            &node.name
        };
        match &node.content {
            Content::Group(children) => collect(children, name, scene, drawn),
            Content::Light(_) | Content::ClipPlane { .. } | Content::Portal(_) => {}
            Content::Figure(instance) => {
                let parts = scene.models[instance.model].parts.iter();
                drawn.extend(parts.zip(&instance.surfaces).map(|(part, surface)| Drawn {
                    part,
                    material: scene.stage.material(surface.material),
                    name,
                    span: node.span,
                    bends: instance.rig.is_some(),
                }));
            }
        }
    }
}

fn ensure_drawable(drawn: &Drawn, visibility: Visibility, report: &mut Report) {
    let method = match visibility {
        Visibility::Painter => "painter",
        Visibility::Warnock => "warnock",
        Visibility::Bsp if drawn.bends => "bsp",
        _ => return,
    };
    let Drawn { part, material, .. } = drawn;
    let what = match (part.primitive, material.draw) {
        _ if visibility == Visibility::Bsp => "moving skin or morph targets",
        (Primitive::Points, _) | (_, DrawMode::Points) => "points",
        (Primitive::Lines, _) => "lines",
        (_, DrawMode::Wireframe) => "wireframe",
        // From back to front, whatever lets the pixels behind it show is right.
        _ if visibility == Visibility::Painter => return,
        _ if material.alpha_cutoff.is_some_and(|cutoff| cutoff > 0) => "cut-outs",
        _ if !material.is_opaque() => "blending",
        _ => return,
    };
    let node = match drawn.name {
        "" => "this node".into(),
        name => format!("`{name}`"),
    };
    let message = format!("`visibility: {method}` cannot draw the {what} of {node}");
    let error = report.error(drawn.span, message);
    error.help("use `visibility: zbuffer` or `hierarchical`");
}

fn is_one_color(drawn: &[Drawn]) -> bool {
    let is_plain = |Drawn { material: look, .. }: &Drawn| {
        (
            look.shading,
            look.texture,
            look.environment,
            look.has_vertex_colors,
        ) == (Shading::Unlit, None, None, false)
    };
    let colors = |each: &Drawn| (each.material.color, each.material.emissive);
    drawn
        .iter()
        .all(|each| is_plain(each) && colors(each) == colors(&drawn[0]))
}

/// No pixel lies on two of its front faces, however they are coloured or cut.
fn is_one_convex_solid(drawn: &[Drawn]) -> bool {
    let [
        Drawn {
            part,
            material,
            bends: false,
            ..
        },
    ] = drawn
    else {
        return false;
    };
    (part.primitive, material.draw, material.cull)
        == (Primitive::Triangles, DrawMode::Solid, Cull::Back)
        && is_convex_solid(&part.corners)
}

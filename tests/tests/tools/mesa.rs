//! Seeded scenes, drawn by Rastrum from a script and by Mesa from OpenGL calls.

use glam::{DVec3, dvec3};
use rastrum_core::PixelFormat;
use rastrum_tests::compare::{Likeness, drawn_pixels};
use rastrum_tests::mesa;
use rastrum_tests::random::{Random, for_seeds};
use rastrum_tests::sketch::{
    Content, Cull, Draw, Filter, Light, Material, Mesh, Mipmap, Node, Projection, Shading, Sketch,
};

const SEEDS: u64 = 6;
const ALL_SHADINGS: [Shading; 3] = [Shading::Unlit, Shading::Flat, Shading::Gouraud];

/// How close to Mesa a kind of scene must come, and the fewest pixels that make it a fair trial.
struct Standard(Likeness, usize);

const SOLID: Standard = Standard(Likeness::new(0.99, 8), 5000);
const TEXTURED: Standard = Standard(Likeness::new(0.95, 12), 5000);
/// OpenGL lets a line stray by a pixel from its own rule.
const THIN: Standard = Standard(
    Likeness {
        reach: 1,
        ..SOLID.0
    },
    150,
);

/// Holds seeded sketchs, changed by `arrange`, against Mesa in both pixel formats.
#[track_caller]
fn check(Standard(likeness, least_drawn): Standard, arrange: impl Fn(&mut Sketch, &mut Random)) {
    for_seeds(SEEDS, |random| {
        let mut sketch = Sketch::seeded(random);
        arrange(&mut sketch, random);
        let expected = mesa::picture(&sketch);
        let drawn = drawn_pixels(&expected);
        assert!(drawn >= least_drawn, "Mesa drew only {drawn} pixels");
        for (format, likeness) in [
            (PixelFormat::Rgb888, likeness),
            (PixelFormat::Rgb565, likeness.in_rgb565()),
        ] {
            sketch.format = format;
            let scene = sketch.compile();
            likeness.assert(&expected, &scene.picture(), &format!("{format:?}"));
        }
    });
}

fn restyle(sketch: &mut Sketch, change: impl FnMut(&mut Material)) {
    sketch.materials.iter_mut().for_each(change);
}

/// Polishes the materials, and gives each kind of shading to one of them.
fn mix_shading(sketch: &mut Sketch, random: &mut Random) {
    sketch.polish(random);
    let mut shadings = ALL_SHADINGS.into_iter().cycle().skip(random.index(3));
    restyle(sketch, |material| {
        material.shading = shadings.next().unwrap()
    });
}

#[test]
fn unlit() {
    check(SOLID, |sketch, _| {
        restyle(sketch, |material| material.shading = Shading::Unlit)
    });
}

#[test]
fn flat() {
    check(SOLID, |sketch, _| {
        restyle(sketch, |material| material.shading = Shading::Flat)
    });
}

#[test]
fn gouraud() {
    check(SOLID, |_, _| {});
}

#[test]
fn several_lights() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        for _ in 0..random.pick(&[1, 2, 7]) {
            sketch.lights.push(Light {
                direction: random.vector(-1.0..1.0),
                color: random.vector(0.0..0.5),
            });
        }
    });
}

#[test]
fn gouraud_highlights() {
    check(SOLID, Sketch::polish);
}

#[test]
fn flat_highlights() {
    check(SOLID, |sketch, random| {
        sketch.polish(random);
        restyle(sketch, |material| material.shading = Shading::Flat);
    });
}

#[test]
fn emissive() {
    check(SOLID, |sketch, random| {
        restyle(sketch, |material| {
            material.emissive = random.vector(0.0..0.6);
            material.shading = random.pick(&[Shading::Flat, Shading::Gouraud]);
        });
    });
}

/// Replaces the nodes by two levels of groups that hold four copies of them.
fn nest(sketch: &mut Sketch, random: &mut Random, mut scale: impl FnMut(&mut Random) -> DVec3) {
    for offset in [dvec3(0.0, 1.2, 0.0), dvec3(1.4, 0.0, 0.0)] {
        let copy = |position| Node {
            position,
            scale: scale(random),
            ..Node::seeded(random, Content::Group(sketch.nodes.clone()))
        };
        sketch.nodes = [offset, -offset].map(copy).into();
    }
}

#[test]
fn hierarchy_with_instances() {
    check(SOLID, |sketch, random| {
        sketch.polish(random);
        nest(sketch, random, |random| {
            DVec3::splat(random.number(0.65..0.85))
        });
    });
}

#[test]
fn non_uniform_scale() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        for node in &mut sketch.nodes {
            node.scale = random.vector(0.3..1.8);
        }
    });
}

#[test]
fn mirroring_scale() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        for (axis, node) in sketch.nodes.iter_mut().enumerate() {
            node.scale = random.vector(0.7..1.3);
            node.scale[axis] *= -1.0;
        }
    });
}

#[test]
fn shear_and_mirrors_in_a_hierarchy() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        nest(sketch, random, |random| {
            random.vector(0.5..1.1) * random.vector(-1.0..1.0).signum()
        });
    });
}

#[test]
fn orthographic() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        sketch.huddle();
        sketch.camera.projection = Projection::Orthographic(random.number(2.5..5.0));
        sketch.camera.fitted = random.pick(&[false, true]);
    });
}

#[test]
fn other_display_shapes() {
    check(SOLID, |sketch, random| {
        sketch.size = random.pick(&[[135, 240], [241, 239], [800, 480]]);
    });
}

#[test]
fn each_cull_mode() {
    for cull in [Cull::Back, Cull::Front, Cull::Off] {
        check(SOLID, |sketch, random| {
            mix_shading(sketch, random);
            restyle(sketch, |material| material.cull = cull);
            sketch.nodes[random.index(3)].scale.x = -1.0;
        });
    }
}

#[test]
fn intersecting_meshes() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        sketch.huddle();
    });
}

#[test]
fn camera_cutting_through_meshes() {
    for cull in [Cull::Back, Cull::Off] {
        check(SOLID, |sketch, random| {
            mix_shading(sketch, random);
            sketch.close_in(random);
            restyle(sketch, |material| material.cull = cull);
        });
    }
}

#[test]
fn near_and_far_planes_cutting_through_meshes() {
    for projection in [Projection::Perspective(40.0), Projection::Orthographic(4.0)] {
        check(SOLID, |sketch, _| {
            let distance = sketch.camera.position.length();
            sketch.camera.projection = projection;
            sketch.camera.near = distance - 0.6;
            sketch.camera.far = distance + 0.5;
            restyle(sketch, |material| material.cull = Cull::Off);
        });
    }
}

#[test]
fn one_scene_at_a_fiftieth_and_300_times_its_size() {
    for factor in [0.02, 300.0] {
        check(SOLID, |sketch, random| {
            mix_shading(sketch, random);
            sketch.huddle();
            sketch.camera.fitted = random.pick(&[false, true]);
            sketch.resize(factor);
        });
    }
}

#[test]
fn fitted_near_and_far() {
    check(SOLID, |sketch, random| {
        sketch.huddle();
        sketch.camera.fitted = true;
        (sketch.camera.near, sketch.camera.far) = (0.1, 100.0);
        // A floor that passes under the camera leaves no room for a near plane before its box.
        sketch.meshes.push(Mesh::floor(30.0, 1.0));
        sketch.materials.push(Material {
            color: random.vector(0.3..1.0),
            ..sketch.materials[0].clone()
        });
        sketch.nodes.push(Node::model(3, 3));
        sketch.camera.position.y = random.number(1.0..3.0);
    });
}

/// Lays one large square under a low camera.
fn steep_floor(sketch: &mut Sketch, random: &mut Random) {
    sketch.meshes = vec![Mesh::floor(24.0, 4.0)];
    sketch.nodes = vec![Node {
        rotate: DVec3::Y * random.number(0.0..360.0),
        ..Node::model(0, 0)
    }];
    sketch.camera.position.y = random.number(0.6..1.5);
    (sketch.camera.near, sketch.camera.far) = (0.2, 40.0);
}

/// For each way of sampling, declares a test on small triangles and one on large ones.
macro_rules! texture_tests {
    ($($name:ident: $filter:ident, $mipmap:ident;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn on_meshes() {
                check(TEXTURED, |sketch, random| {
                    mix_shading(sketch, random);
                    sketch.paper(random, Filter::$filter, Mipmap::$mipmap);
                });
            }

            #[test]
            fn on_a_floor_in_steep_perspective() {
                check(TEXTURED, |sketch, random| {
                    mix_shading(sketch, random);
                    sketch.paper(random, Filter::$filter, Mipmap::$mipmap);
                    steep_floor(sketch, random);
                });
            }
        }
    )*};
}

texture_tests! {
    nearest_texture: Nearest, Off;
    bilinear_texture: Bilinear, Off;
    mipmapped_nearest_texture: Nearest, Nearest;
    mipmapped_bilinear_texture: Bilinear, Nearest;
}

#[test]
fn textures_cut_by_the_camera() {
    check(TEXTURED, |sketch, random| {
        sketch.paper(random, Filter::Nearest, Mipmap::Off);
        sketch.close_in(random);
        restyle(sketch, |material| material.cull = Cull::Off);
    });
}

#[test]
fn orthographic_textures() {
    check(TEXTURED, |sketch, random| {
        sketch.paper(random, Filter::Nearest, Mipmap::Off);
        sketch.camera.projection = Projection::Orthographic(4.0);
    });
}

fn check_outline(draw: Draw) {
    check(THIN, |sketch, random| {
        sketch.polish(random);
        restyle(sketch, |material| {
            material.draw = draw;
            material.cull = random.pick(&[Cull::Back, Cull::Front, Cull::Off]);
            material.shading = random.pick(&[Shading::Unlit, Shading::Gouraud]);
        });
        // At a lit crease two colours tie in depth, and the compiler may reorder the faces.
        sketch.materials[2].shading = Shading::Unlit;
        // Mesa also outlines the cut where a triangle leaves the screen, so none may leave it.
        sketch.size = [640, 480];
        sketch.camera.projection = Projection::Perspective(70.0);
    });
}

#[test]
fn wireframe() {
    check_outline(Draw::Wireframe);
}

#[test]
fn points() {
    check_outline(Draw::Points);
}

#[test]
fn lines_that_leave_the_view() {
    check(THIN, |sketch, random| {
        let line = |index: usize| {
            let ends = [random.vector(-2.0..2.0), random.vector(-20.0..20.0)];
            let material = index % 3;
            Node::seeded(random, Content::Line { ends, material })
        };
        sketch.nodes = (0..20).map(line).collect();
    });
}

#[test]
fn lines_hidden_by_a_solid() {
    check(Standard(THIN.0, 1000), |sketch, random| {
        // A black solid hides without adding to the drawn pixels, which would drown the lines.
        sketch.materials[2].color = DVec3::ZERO;
        sketch.nodes[2].position = DVec3::ZERO;
        sketch.materials[0].draw = Draw::Wireframe;
        sketch.materials[0].shading = Shading::Unlit;
        sketch.nodes[0].position = random.vector(-0.5..0.5);
        sketch.nodes[0].scale *= 1.25;
        sketch.nodes.remove(1);
    });
}

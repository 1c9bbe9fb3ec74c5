//! Phong and cel shading.

use super::*;

fn with_highlight(sketch: &mut Sketch, random: &mut Random, highlight: Highlight) {
    sketch.restyle(|material| {
        material.highlight = highlight;
        material.roughness = random.pick(&[0.15, 0.3, 0.6]);
    });
}

#[test]
fn each_highlight_under_a_directional_light() {
    for &highlight in Highlight::ALL {
        check(Likeness::LIT, |sketch, random| {
            with_highlight(sketch, random, highlight);
            sketch.local_viewer = random.one_in(2);
        });
    }
}

#[test]
fn each_highlight_under_point_and_spot_lights() {
    for &highlight in Highlight::ALL {
        check(Likeness::LIT, |sketch, random| {
            with_highlight(sketch, random, highlight);
            sketch.local_viewer = random.one_in(2);
            sketch.lights = vec![Light::point(random), Light::spot(random)];
            sketch.lights[0].color *= 0.5;
            sketch.resize(random.pick(&[1.0, 0.02, 300.0]));
        });
    }
}

#[test]
fn scaled_mirrored_and_coloured_meshes_seen_from_both_sides() {
    check(Likeness::LIT, |sketch, random| {
        sketch.tint(random);
        sketch
            .lights
            .extend(random.one_in(2).then(|| Light::point(random)));
        sketch.camera.near = sketch.camera.position.length() - 0.3;
        sketch.restyle(|material| (material.two_sided, material.cull) = (true, Cull::Off));
        for node in &mut sketch.nodes {
            node.scale = random.vector(0.7..1.6) * random.vector(-1.0..1.0).signum();
        }
    });
}

#[test]
fn a_spot_fades_from_its_beam_to_its_cutoff() {
    check(Likeness::LIT, |sketch, random| {
        sketch.lay_floor(random, 40.0, 1.0);
        sketch.camera.position.y = 4.0;
        let cutoff = random.pick(&[20.0, 40.0, 80.0]);
        sketch.lights = vec![Light {
            kind: LightKind::Spot(Cone {
                cutoff,
                beam: Some(cutoff * random.pick(&[0.0, 0.5, 0.8])),
                exponent: random.pick(&[0.0, 2.0]),
            }),
            position: DVec3::Y * 3.0,
            ..Light::directional(random.vector(-0.3..0.3) - DVec3::Y, DVec3::ONE)
        }];
        sketch.animated = random.one_in(2);
    });
}

#[test]
fn textures_and_reflections() {
    check(Likeness::TEXTURED, |sketch, random| {
        sketch.paper(random, Filter::Bilinear, Mipmap::Off);
        sketch.restyle(|material| material.environment = Some((Environment::seeded(random), 0.6)));
    });
}

#[test]
fn cel_steps() {
    check(Likeness::LIT, |sketch, random| {
        sketch
            .lights
            .extend(random.one_in(2).then(|| Light::point(random)));
        sketch.restyle(|material| {
            (material.shading, material.cel_steps) = (Shading::Cel, random.pick(&[1, 2, 3, 5]));
        });
    });
}

#[test]
fn an_outline_is_the_back_of_a_wider_hull() {
    for_seeds(SEEDS, |random| {
        let mut sketch = polished(random);
        single_out(&mut sketch, Mesh::torus([32, 16]));
        let (width, color) = (random.number(0.03..0.12), random.vector(0.2..1.0));
        sketch.materials[0].shading = random.pick(&[Shading::Cel, Shading::Unlit]);
        sketch.materials[0].outline = Some((width, color));

        let (mut truth, mut hull) = (sketch.clone(), sketch.meshes[0].clone());
        for vertex in &mut hull.vertices {
            vertex.position += vertex.normal * width;
        }
        truth.meshes.push(hull);
        truth.materials.push(Material {
            shading: Shading::Unlit,
            cull: Cull::Front,
            ..Material::new(color)
        });
        truth.nodes.push(Node {
            content: Node::model(1, 1).content,
            ..sketch.nodes[0].clone()
        });
        assert_like_cast(Likeness::LIT, &truth, &sketch);
    });
}

#[test]
fn a_surface_seen_and_lit_at_a_slant_has_the_worked_out_colour() {
    for shading in ["flat", "gouraud", "phong"] {
        let scene = Scene::new(&format!(
            "display {{ size: (33, 33); format: rgb888 }}
             world {{ ambient: 0 }}
             camera {{ position: (4, 0, 3); look_at: (0, 0, 0) }}
             directional_light {{ direction: (-0.8, 0, -0.6) }}
             material look {{ color: rgb(0.3, 0.6, 0.9); specular: 0.4; shininess: 10
                              shading: {shading} }}
             polygon {{ points: [(-2, -2, 0), (2, -2, 0), (0, 2, 0)]; material: look }}"
        ));
        assert_color(
            scene.picture()[(16, 16)],
            dvec3(0.1824, 0.3624, 0.5424),
            2.0,
        );
    }
}

#[test]
fn a_highlight_within_one_triangle_shows_with_phong_and_not_with_gouraud() {
    let middle = |shading| {
        let scene = Scene::new(&format!(
            "{}world {{ ambient: 0 }}
             point_light {{ position: (0, 0, 1) }}
             material look {{ color: 0; specular: 1; shininess: 60; shading: {shading} }}
             polygon {{ points: [(-3, -2, 0), (3, -2, 0), (0, 4, 0)]; material: look }}",
            head_on("rgb888")
        ));
        scene.picture()[(32, 32)]
    };
    assert_color(middle("phong"), DVec3::ONE, 2.0);
    assert_color(middle("gouraud"), DVec3::ZERO, 2.0);
}

#[test]
fn the_colours_of_a_polygon_and_a_line_run_between_their_corners() {
    let picture = Scene::new(&format!(
        "{}material look {{ shading: unlit; color: rgb(1, 1, 0.5) }}
         polygon {{ points: [(-1, -1, 0), (1, -1, 0), (-1, 1, 0)]; material: look
                    colors: [#0000ff, #ff00ff, #00ffff] }}
         line {{ from: (63 / 64, -1, 1); to: (63 / 64, 1, 1); colors: [#ff0000, #00ff00] }}",
        head_on("rgb888")
    ))
    .picture();
    let share = |pixel: u32| (f64::from(pixel) + 0.5) / 64.0;
    for y in 1..63 {
        let up = 1.0 - share(y);
        for x in 0..y {
            assert_color(picture[(x, y)], dvec3(share(x), up, 0.5), 2.0);
        }
        // A line may stray by a pixel, which is four levels here.
        assert_color(picture[(63, y)], dvec3(1.0 - up, up, 0.0), 4.0);
    }
}

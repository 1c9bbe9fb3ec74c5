//! Each kind of light.

use super::*;

#[test]
fn several_lights() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        for _ in 0..random.pick(&[1, 2, 7]) {
            sketch.lights.push(Light::directional(
                random.vector(-1.0..1.0),
                random.vector(0.0..0.5),
            ));
        }
    });
}

fn light_by(sketch: &mut Sketch, random: &mut Random, light: fn(&mut Random) -> Light) {
    mix_shading(sketch, random);
    sketch.lights = vec![light(random)];
}

/// Lights of every kind, each dim enough that together they do not wash the picture out.
fn eight_lights(sketch: &mut Sketch, random: &mut Random) {
    mix_shading(sketch, random);
    let kinds = [Light::point, Light::spot, Light::seeded, Light::spot];
    sketch.lights = (0..8).map(|index| kinds[index % 4](random)).collect();
    sketch.lights[2].kind = LightKind::Headlight;
    sketch
        .lights
        .iter_mut()
        .for_each(|light| light.color *= 0.25);
}

#[test]
fn headlight() {
    check(SOLID, |sketch, random| {
        light_by(sketch, random, Light::seeded);
        sketch.lights[0].kind = LightKind::Headlight;
    });
}

#[test]
fn point_light() {
    check(SOLID, |sketch, random| {
        light_by(sketch, random, Light::point)
    });
}

#[test]
fn point_light_among_the_meshes() {
    check(SOLID, |sketch, random| {
        light_by(sketch, random, Light::point);
        let light = &mut sketch.lights[0];
        light.position = random.vector(-0.4..0.4) + dvec3(0.0, 0.8, 0.8);
        light.color *= 0.4;
    });
}

#[test]
fn spot_light() {
    check(SOLID, |sketch, random| {
        light_by(sketch, random, Light::spot)
    });
}

#[test]
fn eight_animated_lights() {
    check(SOLID, |sketch, random| {
        eight_lights(sketch, random);
        animate(sketch);
    });
}

#[test]
fn lights_carried_by_groups() {
    check(SOLID, |sketch, random| {
        eight_lights(sketch, random);
        sketch.time = 0.25;
        let mut carried = Vec::new();
        for _ in 0..2 {
            carried = vec![Node {
                rotate: random.vector(-30.0..30.0),
                scale: random.vector(0.8..1.3),
                position: random.vector(-0.5..0.5),
                lights: sketch.lights.drain(..4).collect(),
                ..Node::seeded(random, Content::Group(carried))
            }];
        }
        sketch.nodes.extend(carried);
    });
}

#[test]
fn local_lights_on_sheared_and_mirrored_meshes() {
    check(SOLID, |sketch, random| {
        eight_lights(sketch, random);
        nest(sketch, random, |random| {
            random.vector(0.5..1.1) * random.vector(-1.0..1.0).signum()
        });
    });
}

#[test]
fn local_lights_at_a_fiftieth_and_300_times_the_size() {
    check_each(SOLID, &FACTORS, |sketch, random, factor| {
        eight_lights(sketch, random);
        sketch.local_viewer = random.one_in(2);
        sketch.animated = random.one_in(2);
        sketch.resize(factor);
    });
}

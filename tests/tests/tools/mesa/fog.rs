//! The three kinds of fog.

use super::*;

fn befog(sketch: &mut Sketch, random: &mut Random, mode: FogMode) {
    mix_shading(sketch, random);
    sketch.fog = Some(Fog::seeded(random, mode));
    sketch.camera.fitted = random.one_in(2);
}

#[test]
fn in_perspective() {
    check_each(SOLID, FogMode::ALL, befog);
}

#[test]
fn animated_in_an_orthographic_view() {
    check_each(SOLID, FogMode::ALL, |sketch, random, mode| {
        befog(sketch, random, mode);
        animate(sketch);
        sketch.camera.projection = Projection::Orthographic(4.5);
    });
}

#[test]
fn over_a_floor_of_two_triangles() {
    check_each(SOLID, FogMode::ALL, |sketch, random, mode| {
        befog(sketch, random, mode);
        sketch.lay_floor(random, 60.0, 1.0);
        // Mesa takes the size of each vertex's distance, so none may lie behind the eye.
        sketch.nodes[0].rotate = DVec3::ZERO;
        sketch.nodes[0].position.z = sketch.camera.position.z - 30.0;
        sketch.camera.look_at.x = sketch.camera.position.x;
    });
}

#[test]
fn at_a_fiftieth_and_300_times_the_size() {
    for factor in FACTORS {
        check_each(SOLID, FogMode::ALL, |sketch, random, mode| {
            befog(sketch, random, mode);
            sketch.resize(factor);
        });
    }
}

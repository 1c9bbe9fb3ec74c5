//! Transforms, culling and hidden surfaces.

use super::*;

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
fn each_cull_mode() {
    for cull in [Cull::Back, Cull::Front, Cull::Off] {
        check(SOLID, |sketch, random| {
            mix_shading(sketch, random);
            sketch.restyle(|material| material.cull = cull);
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
fn one_scene_at_a_fiftieth_and_300_times_its_size() {
    for factor in FACTORS {
        check(SOLID, |sketch, random| {
            mix_shading(sketch, random);
            sketch.huddle();
            sketch.camera.fitted = random.pick(&[false, true]);
            sketch.resize(factor);
        });
    }
}

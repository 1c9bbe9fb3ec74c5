//! Shading, highlights, colours and sides.

use super::*;

#[test]
fn unlit() {
    check(SOLID, |sketch, _| {
        sketch.restyle(|material| material.shading = Shading::Unlit)
    });
}

#[test]
fn flat() {
    check(SOLID, |sketch, _| {
        sketch.restyle(|material| material.shading = Shading::Flat)
    });
}

#[test]
fn gouraud() {
    check(SOLID, |_, _| {});
}

#[test]
fn gouraud_highlights() {
    check(SOLID, Sketch::polish);
}

#[test]
fn flat_highlights() {
    check(SOLID, |sketch, random| {
        sketch.polish(random);
        sketch.restyle(|material| material.shading = Shading::Flat);
    });
}

#[test]
fn emissive() {
    check(SOLID, |sketch, random| {
        sketch.restyle(|material| {
            material.emissive = random.vector(0.0..0.6);
            material.shading = random.pick(&[Shading::Flat, Shading::Gouraud]);
        });
    });
}

#[test]
fn vertex_colors() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        sketch.tint(random);
        sketch.restyle(|material| material.emissive = random.vector(0.0..0.2));
    });
}

#[test]
fn two_sided() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        sketch.nodes[random.index(3)].scale.x = -1.0;
        sketch.lights.push(Light::point(random));
        sketch.lights.swap_remove(random.index(2));
        // With the near plane through their middles, the meshes show both sides.
        sketch.camera.near = sketch.camera.position.length() - 0.3;
        sketch.restyle(|material| {
            material.two_sided = true;
            material.cull = random.pick(&[Cull::Off, Cull::Off, Cull::Front]);
        });
    });
}

#[test]
fn local_viewer() {
    check(SOLID, |sketch, random| {
        mix_shading(sketch, random);
        sketch.local_viewer = true;
        sketch.camera.position *= 0.6;
        sketch.camera.projection = Projection::Perspective(70.0);
        sketch
            .lights
            .extend(random.one_in(2).then(|| Light::point(random)));
    });
}

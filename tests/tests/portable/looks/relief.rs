//! Normal maps, bump maps and displacement.

use super::*;

/// Gives fine meshes, whose faces have nearly their vertices' tangents, a normal map.
fn emboss(sketch: &mut Sketch, random: &mut Random) {
    sketch.meshes = vec![
        Mesh::torus([48, 24]),
        Mesh::bead([48, 24]),
        Mesh::tiled_cube(2),
    ];
    sketch
        .lights
        .extend(random.one_in(2).then(|| Light::point(random)));
    sketch.restyle(|material| {
        let map = Texture::new(images::normal_map(0.12, 1.0));
        (material.relief, material.shininess) = (Some(Relief::NormalMap(map)), 10.0);
    });
}

#[test]
fn a_normal_map() {
    check(Likeness::TEXTURED, emboss);
}

#[test]
fn a_normal_map_that_is_mirrored_half_way_across() {
    check(Likeness::TEXTURED, |sketch, random| {
        emboss(sketch, random);
        for mesh in &mut sketch.meshes {
            let axis = random.pick(&DVec2::AXES);
            mesh.remap(|vertex| (vertex.uv - axis / 2.0).abs());
        }
    });
}

#[test]
fn a_normal_map_on_scaled_and_mirrored_meshes() {
    check(Likeness::TEXTURED, |sketch, random| {
        emboss(sketch, random);
        for node in &mut sketch.nodes {
            node.scale = match random.one_in(3) {
                true => dvec3(-1.0, 1.0, 1.0),
                false => random.vector(0.5..1.7) * random.vector(-1.0..1.0).signum(),
            };
        }
    });
}

#[test]
fn a_normal_map_on_the_back_of_a_two_sided_surface() {
    check(Likeness::TEXTURED, |sketch, random| {
        emboss(sketch, random);
        sketch.restyle(|material| (material.two_sided, material.cull) = (true, Cull::Front));
    });
}

#[test]
fn a_bump_map_has_the_normals_of_its_heights() {
    const SIDE: f64 = 1.6;
    for_seeds(SEEDS, |random| {
        let mut sketch = polished(random);
        single_out(&mut sketch, Mesh::tiled_cube(2));
        sketch.materials[0].shininess = 10.0;
        sketch.nodes[0].scale = random.vector(0.8..1.8);
        let (height, mut truth) = (random.number(0.1..0.25), sketch.clone());
        let heights = Texture::new(images::height_map());
        sketch.materials[0].relief = Some(Relief::Bump(heights, height));
        let normals = Texture::new(images::normal_map(height, SIDE));
        truth.materials[0].relief = Some(Relief::NormalMap(normals));
        assert_like_cast(Likeness::TEXTURED, &truth, &sketch);
    });
}

#[test]
fn displacement_moves_vertices_and_makes_new_normals() {
    const SEGMENTS: [usize; 2] = [64, 48];
    const STEP: f64 = 1e-6;
    for_seeds(2, |random| {
        let mut sketch = polished(random);
        single_out(&mut sketch, Mesh::torus(SEGMENTS));
        sketch.materials[0].shininess = 10.0;
        let (height, mut truth) = (random.number(0.1..0.2), sketch.clone());
        let heights = Texture::new(images::height_map());
        sketch.materials[0].relief = Some(Relief::Displacement(heights, height));

        let moved = |uv| {
            let (position, normal) = Mesh::on_torus(uv);
            position + normal * images::hills(uv) * height
        };
        truth.meshes[0] = Mesh::default().with_patch(SEGMENTS, |uv| {
            let [across, up] = DVec2::AXES.map(|axis| moved(uv + axis * STEP) - moved(uv));
            (moved(uv), across.cross(up).normalize())
        });
        assert_like_cast(Likeness::TEXTURED, &truth, &sketch);
    });
}

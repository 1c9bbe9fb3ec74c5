//! Generated texture coordinates, against a mesh that has their closed form as its own.

use super::*;
use std::f64::consts::PI;

#[track_caller]
fn check_mapping(mapping: Mapping, mesh: Mesh, uv: impl Fn(&Vertex) -> DVec2) {
    for_seeds(SEEDS, |random| {
        let mut sketch = polished(random);
        sketch.paper(random, Filter::Bilinear, Mipmap::Off);
        single_out(&mut sketch, mesh.clone());
        sketch.materials[0].cull = Cull::Off;
        let scale = random.pick(&[DVec2::ONE, dvec2(2.0, 0.7)]);
        let mut truth = sketch.clone();
        truth.meshes[0].remap(|vertex| uv(vertex) * scale);
        sketch.materials[0].mapping = Some((mapping, scale));
        // Coordinates are laid about the middle of the mesh, wherever that is.
        let offset = random.vector(-0.4..0.4);
        for mesh in [&mut sketch.meshes[0], &mut truth.meshes[0]] {
            mesh.vertices
                .iter_mut()
                .for_each(|vertex| vertex.position += offset);
        }
        assert_like_cast(Likeness::TEXTURED, &truth, &sketch);
    });
}

#[test]
fn planar_spans_the_two_longest_sides() {
    check_mapping(Mapping::Planar, Mesh::torus([24, 12]), |vertex| {
        dvec2(vertex.position.x, -vertex.position.z) / 2.8 + 0.5
    });
}

#[test]
fn box_is_upright_on_each_side() {
    check_mapping(Mapping::Box, Mesh::tiled_cube(2), |vertex| {
        let up = match vertex.normal.y {
            0.0 => DVec3::Y,
            side => DVec3::NEG_Z * side,
        };
        let right = up.cross(vertex.normal);
        dvec2(vertex.position.dot(right), vertex.position.dot(up)) / 1.6 + 0.5
    });
}

// The bead's own u starts at +z. Generated coordinates have the middle of the picture there.

#[test]
fn cylinder_runs_around_y_and_over_the_height() {
    check_mapping(Mapping::Cylinder, Mesh::bead([20, 10]), |vertex| {
        dvec2(vertex.uv.x, vertex.position.y / 1.2f64.sin() / 2.0) + 0.5
    });
}

#[test]
fn sphere_is_longitude_and_latitude() {
    check_mapping(Mapping::Sphere, Mesh::bead([20, 10]), |vertex| {
        dvec2(vertex.uv.x, vertex.position.y.asin() / PI) + 0.5
    });
}

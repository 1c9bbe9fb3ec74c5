//! Clusters and their streams.

use crate::pose::Pose;
use crate::support::compile;
use glam::DVec3;
use rastrum_core::format::{Link, NO_NEIGHBOR};

const TORUS: &str = "torus { segments: (48, 24) }";

#[test]
fn a_regular_mesh_is_small() {
    let compiled = compile(TORUS);
    assert_eq!(compiled.pack().triangle_count(), 2304);
    assert!(compiled.bytes().len() <= 12 * 2304);
    for script in [
        TORUS,
        "torus { segments: (24, 12) }",
        "plane { segments: (90, 70) }",
    ] {
        let mesh = compile(script).pack().sections().meshes[0];
        assert!(
            mesh.vertex_count * 100 <= mesh.primitive_count * 72,
            "{script}: {mesh:?}"
        );
    }
}

#[test]
fn clusters_hold_each_triangle_once() {
    let compiled = compile("plane { size: (32, 16); segments: (32, 16) }");
    let pose = Pose::new(&compiled, 0.0, &[]);
    let triangles = pose.triangles(pose.sections.nodes);
    assert!(
        triangles
            .iter()
            .all(|[a, b, c]| (b - a).cross(c - a).normalize() == DVec3::Y)
    );
    let mut middles: Vec<_> = triangles
        .iter()
        .map(|[a, b, c]| (a + b + c).to_string())
        .collect();
    middles.sort();
    middles.dedup();
    assert_eq!((triangles.len(), middles.len()), (1024, 1024));
}

#[test]
fn a_cluster_lies_in_its_box() {
    let compiled = compile(TORUS);
    let sections = *compiled.pack().sections();
    for cluster in sections.clusters {
        for point in
            &sections.positions[cluster.first_vertex as usize..][..cluster.vertex_count.into()]
        {
            assert!(
                (0..3).all(|axis| point[axis].abs_diff(cluster.extent.center[axis])
                    <= cluster.extent.half_size[axis])
            );
        }
    }
}

#[test]
fn a_mesh_carries_only_the_streams_that_are_read() {
    for (material, streams, vertices) in [
        ("shading: gouraud", [true, false, false], 24),
        ("shading: flat", [false, true, false], 8),
        ("shading: unlit", [false, false, false], 8),
        ("shading: unlit; draw: wireframe", [false, false, true], 8),
    ] {
        let mesh = compile(&format!("box {{ material {{ {material} }} }}"))
            .pack()
            .sections()
            .meshes[0];
        assert_eq!(
            [mesh.normals, mesh.face_normals, mesh.neighbors].map(|l| l != Link::NONE),
            streams
        );
        assert_eq!((mesh.uvs, mesh.vertex_count), (Link::NONE, vertices));
    }
}

#[test]
fn flat_shading_has_the_true_normal_of_each_face() {
    let compiled = compile("torus { material { shading: flat } }");
    let pose = Pose::new(&compiled, 0.0, &[]);
    for ([a, b, c], stored) in pose
        .triangles(pose.sections.nodes)
        .iter()
        .zip(pose.sections.normals)
    {
        let stored = DVec3::from(stored.get().map(f64::from)) / 512.0;
        assert!(stored.abs_diff_eq((b - a).cross(c - a).normalize(), 1.5 / 512.0));
    }
}

#[test]
fn a_wireframe_cube_owns_each_of_its_eighteen_edges_once() {
    let compiled = compile("box { material { draw: wireframe } }");
    let neighbors = compiled.pack().sections().neighbors.as_flattened().iter();
    assert_eq!(
        neighbors
            .filter(|&&neighbor| neighbor == NO_NEIGHBOR)
            .count(),
        18
    );
}

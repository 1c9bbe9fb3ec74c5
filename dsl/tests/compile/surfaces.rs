//! What a material does to its mesh: coordinates, bumps, displacement and outlines.

use crate::pose::Pose;
use crate::support::{Folder, ONE_PIXEL, assert_color, assert_same_pack, compile, draw};
use glam::{DVec2, DVec3};
use rastrum_dsl::Compiled;
use std::collections::HashSet;

const CHECKER: &str = "texture t { pattern: checker }";

/// The texture coordinates of each triangle of the only mesh.
fn uvs(compiled: &Compiled) -> Vec<[DVec2; 3]> {
    let sections = *compiled.pack().sections();
    let one = f64::from(1 << (16 - sections.meshes[0].uv_shift));
    let of_cluster = |cluster: &rastrum_core::format::Cluster| {
        let (first, count) = (
            cluster.first_primitive as usize,
            cluster.primitive_count.into(),
        );
        let own = &sections.uvs[cluster.first_vertex as usize..];
        let uv = move |vertex: u8| DVec2::from(own[usize::from(vertex)].map(f64::from)) / one;
        sections.indices[first..][..count]
            .iter()
            .map(move |corners| corners.map(uv))
    };
    sections.clusters.iter().flat_map(of_cluster).collect()
}

#[test]
fn each_mapping_gives_its_own_shape_the_coordinates_that_it_has() {
    for (shape, mapping) in [
        ("plane", "planar"),
        ("box", "box"),
        ("cylinder", "cylinder"),
        ("sphere", "sphere"),
    ] {
        let [own, made] = ["mesh", mapping].map(|mapping| {
            compile(&format!(
                "{CHECKER}; {shape} {{ material {{ texture: t; mapping: {mapping} }} }}"
            ))
        });
        assert_same_pack(&own, &made);
    }
}

#[test]
fn no_triangle_is_smeared_at_a_seam_or_a_pole() {
    for shape in [
        "box {",
        "sphere { segments: (7, 5);",
        "torus { segments: (5, 4);",
    ] {
        let compiled = compile(&format!(
            "{CHECKER}; {shape} material {{ texture: t; mapping: sphere }} }}"
        ));
        for [a, b, c] in uvs(&compiled) {
            assert!(
                a.x.max(b.x).max(c.x) - a.x.min(b.x).min(c.x) < 0.251,
                "{shape}"
            );
        }
    }
}

#[test]
fn a_model_without_coordinates_is_mapped_as_a_box() {
    let folder = Folder::new();
    folder.write("m.obj", "v 0 0 0\nv 4 0 0\nv 0 2 0\nf 1 2 3");
    let script = format!(
        "{CHECKER}; model \"m.obj\" {{ material {{ texture: t; mapping_scale: (2, 1) }} }}"
    );
    let expected = [[0.0, 0.25], [2.0, 0.25], [0.0, 0.75]].map(DVec2::from);
    assert_eq!(uvs(&folder.compile(&script).unwrap()), [expected]);
}

#[test]
fn a_bump_tilts_the_normal_by_its_slope_even_when_mirrored() {
    let folder = Folder::new();
    folder.picture("t.png", [16, 16], |x, y| [(5 * x + 10 * (15 - y)) as u8; 3]);
    // Over the plane's 2 units it rises by 80 along u and by 160 along v, which runs toward -z.
    let slope = DVec2::new(80.0, 160.0) / 255.0 * 1.5 / 2.0;
    for mirror in [1.0, -1.0] {
        let script = format!(
            "{ONE_PIXEL}; world {{ ambient: 0 }}; camera {{ view: top; height: 0.1 }}; texture t \"t.png\"
            directional_light {{ direction: (1, -2, -2) }}
            plane {{ size: 2; uv_scale: ({mirror}, 1); material {{ bump: t; bump_height: 1.5 }} }}"
        );
        let normal = DVec3::new(-slope.x * mirror, 1.0, slope.y).normalize();
        let cosine = normal.dot(DVec3::new(-1.0, 2.0, 2.0) / 3.0);
        assert_color(draw(&folder.compile(&script).unwrap())[0], [cosine; 3]);
    }
}

#[test]
fn displacement_raises_by_the_brightness() {
    let compiled = compile(
        "texture t { pattern: noise; colors: [0.6, 0.6] }
        sphere { material { displacement: t; displacement_height: 0.5 } }",
    );
    for point in Pose::new(&compiled, 0.0, &[]).points() {
        assert!((point.length() - 1.3).abs() < 1e-4);
    }
}

#[test]
fn a_subdivided_and_displaced_solid_stays_closed() {
    for shape in ["box", "sphere", "cylinder"] {
        let compiled = compile(&format!(
            "texture t {{ pattern: noise }}; {shape} {{ material {{ displacement: t; displacement_edge: 0.2 }} }}"
        ));
        let pose = Pose::new(&compiled, 0.0, &[]);
        let bits = |corners: [DVec3; 3]| corners.map(|point| point.to_array().map(f64::to_bits));
        let triangles = pose.triangles(pose.sections.nodes).into_iter().map(bits);
        let edges: HashSet<_> = triangles
            .flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)])
            .collect();
        assert!(edges.len() > 2000, "{shape}");
        assert!(
            edges.iter().all(|&(from, to)| edges.contains(&(to, from))),
            "{shape}"
        );
    }
}

#[test]
fn an_outline_stands_out_by_its_width_and_is_not_framed() {
    let [plain, outlined] =
        [0.0, 0.25].map(|width| compile(&format!("box {{ material {{ outline: {width} }} }}")));
    let [plain, outlined] = [&plain, &outlined].map(|compiled| Pose::new(compiled, 0.0, &[]));
    let hull = outlined.triangles(&outlined.sections.nodes[2..]);
    assert_eq!(hull.len(), 12);
    assert!(
        hull.iter()
            .flatten()
            .all(|point| point.abs() == DVec3::splat(0.75))
    );
    let eye = |pose: &Pose| pose.vector(pose.sections.scene[0].camera.position);
    assert_eq!(eye(&plain), eye(&outlined));
}

#[test]
fn solid_patterns_do_not_depend_on_how_a_surface_is_cut() {
    let [coarse, fine] = ["box { size: (2, 0, 2);", "plane { size: 2; segments: (5, 3);"].map(|shape| {
        draw(&compile(&format!(
            "display {{ size: (16, 16); format: rgb888 }}; camera {{ view: top; height: 2 }}
            {shape} material {{ texture {{ pattern: wood; scale: 2; filter: bilinear; mipmap: off }} }} }}"
        )))
    });
    assert!(
        coarse
            .iter()
            .any(|pixel| pixel[0].abs_diff(coarse[0][0]) > 30)
    );
    for (coarse, fine) in coarse.into_iter().zip(fine) {
        assert_color(coarse, fine.map(|level| f64::from(level) / 255.0));
    }
}

//! The adjacency that shadow volumes need.

use crate::support::{Folder, compile};
use rastrum_core::format::{HullPart, Sections};

const LIGHT: &str = "point_light { shadows: volume }\n";

/// How many edges have no neighbour. Each of the others must be its neighbour's neighbour.
fn borders(all: &Sections) -> usize {
    let steps: &[[[u8; 2]; 3]] = bytemuck::cast_slice(all.neighbors);
    let steps = Vec::from_iter(steps.iter().map(|it| it.map(i16::from_le_bytes)));
    let mut borders = 0;
    for (index, own) in steps.iter().enumerate() {
        for &step in own {
            match step {
                HullPart::BORDER => borders += 1,
                _ => assert!(steps[index.wrapping_add_signed(step.into())].contains(&-step)),
            }
        }
    }
    borders
}

#[test]
fn solids_are_welded_across_seams_clusters_and_pieces() {
    for shape in [
        "box",
        "sphere",
        "cone",
        "cylinder",
        "torus { segments: (128, 64) }",
    ] {
        let compiled = compile(&format!("{LIGHT}{shape}"));
        let all = *compiled.pack().sections();
        assert_eq!(all.hulls.len(), all.meshes.len(), "{shape}");
        assert!(all.hulls.iter().all(|part| part.is_solid), "{shape}");
        assert!(all.hulls[1..].iter().all(|part| part.continues), "{shape}");
        assert_eq!(borders(&all), 0, "{shape}");
    }
}

#[test]
fn the_parts_of_a_model_close_each_other() {
    let folder = Folder::new();
    folder.write("m.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 1 0\n");
    let corners = "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";
    folder.write(
        "m.obj",
        format!("{corners}usemtl a\nf 1 3 2\nf 1 2 4\nusemtl b\nf 1 4 3\nf 2 3 4\n"),
    );
    let compiled = folder.compile(&format!("{LIGHT}model \"m.obj\"")).unwrap();
    let all = *compiled.pack().sections();
    let kinds = Vec::from_iter(all.hulls.iter().map(|it| (it.continues, it.is_solid)));
    assert_eq!(kinds, [(false, true), (true, true)]);
    assert_eq!(borders(&all), 0);
}

#[test]
fn what_is_open_or_inside_out_is_a_sheet() {
    let points = "points: [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]";
    let inside_out =
        format!("mesh {{ {points}; faces: [(0, 1, 2), (0, 3, 1), (0, 2, 3), (1, 3, 2)] }}");
    for (shape, count) in [("plane { segments: (20, 10) }", 60), (&inside_out, 0)] {
        let compiled = compile(&format!("{LIGHT}{shape}"));
        let all = *compiled.pack().sections();
        assert!(!all.hulls[0].is_solid, "{shape}");
        assert_eq!(borders(&all), count, "{shape}");
    }
}

#[test]
fn only_casters_under_such_a_light_take_flash_and_copies_share_it() {
    let shapes = "repeat i in 0..3 { torus { position: (i, 0, 0); segments: (10, 5) } }
        box { casts_shadows: false }";
    let [with, without] = [LIGHT, "point_light\n"].map(|it| compile(&format!("{it}{shapes}")));
    let [all, plain] = [&with, &without].map(|it| *it.pack().sections());
    assert_eq!((plain.hulls.len(), plain.neighbors.len()), (0, 0));
    assert_eq!((all.hulls.len(), size_of_val(all.neighbors)), (3, 600));
    assert_eq!(with.assets()[0].bytes - without.assets()[0].bytes, 600);
}

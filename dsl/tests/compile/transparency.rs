//! Blending, cut-outs, and when the order of drawing matters.

use crate::support::{Folder, compile};
use rastrum_core::format::{Blend, Visibility};

#[test]
fn blending_and_holes_follow_the_alpha_that_there_is() {
    let folder = Folder::new();
    folder.picture("holes.png", [2, 1], |x, _| [9, 9, 9, x as u8 * 255]);
    folder.picture("mist.png", [2, 1], |_, _| [9, 9, 9, 100]);
    for (material, blend, cutoff) in [
        ("opacity: 1", Blend::Opaque, 0),
        ("opacity: time", Blend::Alpha, 0),
        ("opacity: 0.5; blend: off", Blend::Opaque, 0),
        ("texture \"holes.png\"", Blend::Opaque, 128),
        ("texture \"holes.png\"; opacity: 0.5", Blend::Alpha, 0),
        ("texture \"holes.png\" { format: rgb565 }", Blend::Opaque, 0),
        ("texture \"mist.png\"", Blend::Alpha, 0),
        ("texture \"mist.png\"; alpha_cutoff: 0.2", Blend::Opaque, 51),
        ("texture \"mist.png\"; combine: decal", Blend::Opaque, 0),
    ] {
        let compiled = folder
            .compile(&format!("box {{ material {{ {material} }} }}"))
            .unwrap();
        let record = compiled.pack().sections().materials[0];
        assert_eq!(
            (record.blend, record.alpha_cutoff),
            (blend, cutoff),
            "{material}"
        );
    }
    let fading = compile("line { colors: [#fff, (1, 1, 1, 0)] }");
    assert_eq!(fading.pack().sections().materials[0].blend, Blend::Alpha);
}

#[test]
fn the_depth_buffer_stays_wherever_order_could_matter() {
    for (script, expected) in [
        (
            "torus { material { shading: unlit } }",
            Visibility::Unordered,
        ),
        (
            "box; fog { end: 9 }; clip_plane { normal: (1, 0, 0) }",
            Visibility::Unordered,
        ),
        (
            "torus { material { shading: unlit } }; fog { end: 9 }",
            Visibility::ZBuffer,
        ),
        (
            "torus { material { shading: unlit; opacity: 0.5 } }",
            Visibility::ZBuffer,
        ),
        (
            "texture t { pattern: noise }; torus { material { shading: unlit; environment: t } }",
            Visibility::ZBuffer,
        ),
        ("line; line { colors: [#f00, #00f] }", Visibility::ZBuffer),
        ("box { material { two_sided: true } }", Visibility::ZBuffer),
        ("box { material { outline: 0.1 } }", Visibility::ZBuffer),
    ] {
        assert_eq!(
            compile(script).pack().sections().scene[0].visibility,
            expected,
            "{script}"
        );
    }
}

#[test]
fn convex_solids_and_flat_sheets_need_no_sorting() {
    let compiled = compile("sphere; plane { segments: (3, 3) }; torus");
    let meshes = compiled.pack().sections().meshes.iter();
    assert_eq!(
        Vec::from_iter(meshes.map(|mesh| mesh.is_convex)),
        [true, true, false]
    );
}

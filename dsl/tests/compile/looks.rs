//! Highlights and textures.

use crate::support::{Folder, assert_has, compile, warnings};
use rastrum_dsl::Compiled;

fn textured(folder: &Folder, settings: &str, texture: &str) -> Compiled {
    let script = format!("{settings}\nbox {{ material {{ texture \"t.png\" {{ {texture} }} }} }}");
    folder.compile(&script).unwrap()
}

#[test]
fn a_highlight_is_the_power_of_the_cosine_as_far_as_it_shows() {
    for (shininess, zoom) in [(1, 0), (10, 0), (16, 1), (128, 4), (2000, 8)] {
        let compiled = compile(&format!(
            "box {{ material {{ specular: 1; shininess: {shininess} }} }}"
        ));
        let curve = compiled.pack().sections().curves[0];
        assert_eq!(curve.zoom, zoom, "{shininess}");
        for (index, sample) in (0..).zip(curve.samples) {
            let exact = (1.0 - f64::from(index) / f64::from(128 << zoom)).powi(shininess);
            assert!((f64::from(sample) - exact * 4096.0).abs() <= 0.5);
        }
    }
}

#[test]
fn curves_are_shared_and_a_matt_surface_has_none() {
    let compiled = compile("repeat i in 0..3 { box { material { specular: i / 2 } } }");
    let sections = *compiled.pack().sections();
    let highlights: Vec<_> = sections
        .materials
        .iter()
        .map(|m| m.highlight.get())
        .collect();
    assert_eq!(
        (highlights, sections.curves.len()),
        (vec![None, Some(0), Some(0)], 1)
    );
}

#[test]
fn texels_run_bottom_row_first_and_levels_are_means() {
    let folder = Folder::new();
    folder.picture("t.png", [2, 2], |x, y| [x as u8 * 200, y as u8 * 100, 7]);
    let compiled = textured(&folder, "display { format: rgb888 }", "");
    let texels = [
        [0, 100, 7, 255],
        [200, 100, 7, 255],
        [0, 0, 7, 255],
        [200, 0, 7, 255],
        [100, 50, 7, 255],
    ];
    assert_eq!(
        compiled.pack().sections().texels,
        texels.map(u32::from_le_bytes)
    );
    assert_eq!(warnings(&compiled), "");
}

#[test]
fn rgb565_is_rounded_to_the_nearest() {
    let folder = Folder::new();
    folder.picture("t.png", [2, 1], |x, _| {
        [[5, 3, 4], [255, 250, 250]][x as usize]
    });
    let compiled = textured(&folder, "", "mipmap: off");
    let [dark, bright] = [1 << 11 | 1 << 5, 31 << 11 | 62 << 5 | 30];
    assert_eq!(compiled.pack().sections().texels, [bright << 16 | dark]);
}

#[test]
fn a_picture_is_resized_to_powers_of_two_with_a_note() {
    let folder = Folder::new();
    for (size, max_size, expected) in [
        ([100, 20], 256, [7, 4, 8]),
        ([64, 32], 20, [4, 3, 5]),
        ([300, 1], 8, [3, 0, 4]),
    ] {
        folder.picture("t.png", size, |_, _| [255; 3]);
        let compiled = textured(
            &folder,
            "display { format: rgb888 }",
            &format!("max_size: {max_size}"),
        );
        let sections = *compiled.pack().sections();
        let texture = sections.textures[0];
        assert_eq!(
            [texture.width_log2, texture.height_log2, texture.levels],
            expected
        );
        assert!(sections.texels.iter().all(|&texel| texel == u32::MAX));
        assert_has(&warnings(&compiled), "is resized from");
    }
}

#[test]
fn texture_coordinates_are_scaled_and_as_fine_as_fits() {
    let folder = Folder::new();
    folder.picture("t.png", [1, 1], |_, _| [0; 3]);
    let plane = |scale| {
        folder.compile(&format!(
            "plane {{ uv_scale: {scale}; material {{ texture \"t.png\" }} }}"
        ))
    };
    let compiled = plane("(4, -2)").unwrap();
    let sections = *compiled.pack().sections();
    assert_eq!(sections.meshes[0].uv_shift, 4);
    assert!(sections.uvs.contains(&[4 << 12, -2 << 12]));
    assert_has(
        &plane("9000").unwrap_err().to_string(),
        "must stay within ±8191",
    );
}

#[test]
fn a_picture_that_cannot_be_read_is_an_error_and_an_input() {
    let folder = Folder::new();
    let script = "texture t \"t.png\"";
    let error = folder.compile(script).unwrap_err();
    assert_eq!(error.inputs(), [folder.path("t.png")]);
    folder.write("t.png", "<html>");
    assert_has(
        &folder.compile(script).unwrap_err().to_string(),
        "is not a PNG",
    );
}

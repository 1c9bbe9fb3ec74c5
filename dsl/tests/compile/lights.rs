//! Lights, fog, clip planes and the sky, as the renderer draws what was compiled.

use crate::pose::Pose;
use crate::support::{
    Folder, ONE_PIXEL, assert_color, assert_has, compile, draw, errors, warnings,
};
use rastrum_core::format::{NodeKind, ShadowFilter};

#[test]
fn attenuation_and_fog_follow_the_scripts_units() {
    for unit in [0.001, 1.0, 1000.0] {
        let pixel = |rest: &str| {
            draw(&compile(&format!(
                "{ONE_PIXEL}; let u = {unit}; world {{ ambient: 0 }}
                camera {{ position: (0, 4 * u, 0); up: (0, 0, -1) }}
                plane {{ size: u; material {{ shading: phong }} }}; {rest}"
            )))[0]
        };
        let lamp = "point_light { position: (u, 0, 0); attenuation: (1, 0.5 / u, 0) }";
        let in_group = format!("group {{ rotate: (0, 0, 90 + time); scale: 2; {lamp} }}");
        assert_color(pixel(&in_group), [0.5; 3]);
        assert_color(pixel("fog { start: u; end: 5 * u }"), [0.25; 3]);
        assert_color(pixel("fog { density: 0.25 / u }"), [(-1.0_f64).exp(); 3]);
        // It stands 45° off the normal, and points 45° past the pixel.
        let spot =
            "spot_light { position: (u, u, 0); direction: (0, -1, 0); cutoff: 60; exponent: 3 }";
        assert_color(pixel(spot), [0.25; 3]);
    }
}

#[test]
fn a_cook_torrance_curve_is_beckmanns_distribution() {
    for roughness in [0.02_f64, 0.3, 1.0] {
        let compiled = compile(&format!(
            "box {{ material {{ highlight: cook_torrance; roughness: {roughness} }} }}"
        ));
        let sections = *compiled.pack().sections();
        let (curve, gain) = (
            sections.curves[0],
            f64::from(sections.materials[0].highlight_gain) / 16.0,
        );
        for (index, sample) in (0..128).zip(curve.samples) {
            let angle = (1.0 - f64::from(index) / f64::from(128 << curve.zoom)).acos();
            let exact = (-(angle.tan() / roughness).powi(2)).exp()
                / (roughness.powi(2) * angle.cos().powi(4));
            assert!((f64::from(sample) - exact / gain * 4096.0).abs() <= 0.501);
        }
    }
}

#[test]
fn fog_takes_the_middle_of_a_gradient() {
    let compiled =
        compile("box; fog { end: 9 }; world { background: gradient(#f00, (0, 0.5, time)) }");
    let pose = Pose::new(&compiled, 1.0, &[]);
    assert_eq!(
        pose.vector(pose.sections.scene[0].fog.color).to_array(),
        [0.5, 0.25, 0.5]
    );
}

#[test]
fn a_clip_plane_cuts_the_block_that_holds_it() {
    let compiled = compile(
        "box; group { cone; clip_plane { normal: (1, 0, 0) }; torus }
        clip_plane { normal: (0, 1, 0) }; sphere",
    );
    let nodes = compiled.pack().sections().nodes.iter();
    let meshes = nodes.filter(|node| node.kind == NodeKind::Mesh);
    let mut cuts = Vec::from_iter(meshes.map(|node| (node.content, node.clip_planes)));
    cuts.sort();
    assert_eq!(cuts, [(0, 2), (1, 3), (2, 3), (3, 2)]);
}

#[test]
fn a_clip_plane_follows_a_stretched_group() {
    // It keeps x / 4 + y ≥ 0.
    for (x, y, level) in [(-1.0, 0.3, 1.0), (1.0, -0.3, 0.0)] {
        let script = format!(
            "{ONE_PIXEL}; camera {{ view: front; look_at: ({x}, {y}, 0); height: 0.1 }}
            box {{ scale: (4, 1, 1); clip_plane {{ normal: (1, 1, 0) }} }}"
        );
        assert_color(draw(&compile(&script))[0], [level; 3]);
    }
}

#[test]
fn the_sky_and_a_mirror_agree_on_a_panorama() {
    let folder = Folder::new();
    folder.picture("p.png", [256, 128], |x, y| [x as u8, y as u8 * 2, 0]);
    let ways: [[f64; 3]; 6] = [
        [3., 1., 2.],
        [-3., 2., 1.],
        [1., 3., -2.],
        [2., -3., 1.],
        [-2., -1., 3.],
        [1., 2., -3.],
    ];
    for [x, y, z] in ways {
        let turn = x.atan2(-z) / std::f64::consts::TAU;
        let expected = [
            0.5 + turn,
            0.5 - y.atan2(x.hypot(z)) / std::f64::consts::PI,
            0.0,
        ];
        for scene in [
            "world { sky: c }; camera { position: -way }",
            "sphere { segments: (96, 48); material { environment: c; shading: phong } }; camera { position: way; fov: 5 }",
        ] {
            let script = format!(
                "{ONE_PIXEL}; let way = ({x}, {y}, {z}); cube_map c \"p.png\" {{ filter: bilinear }}; {scene}"
            );
            assert_color(draw(&folder.compile(&script).unwrap())[0], expected);
        }
    }
}

#[test]
fn a_cross_is_its_six_faces() {
    let folder = Folder::new();
    folder.picture("cross.png", [8, 6], |x, y| [x as u8 * 32, y as u8 * 32, 0]);
    let cross = image::open(folder.path("cross.png")).unwrap();
    let cells = [
        ("right", 4, 2),
        ("left", 0, 2),
        ("top", 2, 0),
        ("bottom", 2, 4),
        ("front", 2, 2),
        ("back", 6, 2),
    ];
    let faces = cells.map(|(name, x, y)| {
        cross
            .crop_imm(x, y, 2, 2)
            .save(folder.path(&format!("{name}.png")))
            .unwrap();
        format!("{name}: \"{name}.png\";")
    });
    let [whole, parts] = [
        "\"cross.png\"".to_owned(),
        format!("{{ {} }}", faces.concat()),
    ]
    .map(|source| {
        folder
            .compile(&format!(
                "{ONE_PIXEL}; world {{ sky: c }}; cube_map c {source}"
            ))
            .unwrap()
    });
    assert_eq!(whole.bytes(), parts.bytes());
    assert_eq!(
        whole.pack().sections().texels[0].to_le_bytes(),
        [128, 64, 0, 255]
    );
    assert_eq!(whole.pack().triangle_count(), 0);
}

#[test]
fn a_shadow_maps_settings_reach_the_pack() {
    let settings = "shadow_size: 200; shadow_filter: pcf; shadow_bias: 2.5";
    let compiled = compile(&format!(
        "torus; directional_light {{ shadows: map; {settings} }}"
    ));
    let light = compiled.pack().sections().lights[0];
    let stored = (light.map_size, light.map_filter, light.map_bias);
    assert_eq!(stored, (200, ShadowFilter::Pcf, 40));
    assert_eq!(warnings(&compiled), "");
}

#[test]
fn a_point_light_cannot_have_a_shadow_map() {
    let error = crate::support::try_compile("torus; point_light { shadows: map }");
    let report = error.map(drop).unwrap_err().diagnostics()[0].render(false);
    assert_has(&report, "shines all around");
    assert_has(&report, "`shadows: volume`");
}

#[test]
fn a_shadow_maps_settings_are_checked() {
    for (setting, demand) in [
        ("shadow_size: 4", "a whole number from 8 to 1024"),
        ("shadow_size: 64 + time", "`shadow_size`"),
        ("shadow_filter: soft", "`nearest` or `pcf`"),
        ("shadow_bias: -1", "from 0 to 15"),
    ] {
        let script = format!("torus; spot_light {{ shadows: map; {setting} }}");
        assert_has(&errors(&script), demand);
    }
    for method in ["", "shadows: off;", "shadows: volume;"] {
        let compiled = compile(&format!(
            "torus; directional_light {{ {method} shadow_size: 64 }}"
        ));
        assert_has(
            &warnings(&compiled),
            "`shadow_size` has no effect without `shadows: map`",
        );
    }
}

#[test]
fn a_cone_that_is_wider_than_a_map_gets_a_warning() {
    let warned = |cutoff| {
        let light = format!("spot_light {{ position: (0, 0, 4); cutoff: {cutoff}; shadows: map }}");
        warnings(&compile(&format!("torus; {light}")))
    };
    assert_eq!(warned(75), "");
    assert_has(&warned(80), "only within 75°");
}

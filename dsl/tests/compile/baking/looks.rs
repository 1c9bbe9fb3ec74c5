//! What a baked surface keeps.

use super::{FROM_ABOVE, Plan, STORES, SUN, assert_near};
use crate::support::{Folder, compile, draw, warnings};
use rastrum_core::format::{Link, Shadows, TexelFormat};
use rastrum_core::{Number, Renderer};

#[test]
fn a_floor_in_the_open_looks_as_it_does_unbaked_whatever_its_material() {
    let folder = Folder::new();
    folder.picture("tiles.png", [4, 4], |x, y| {
        [60 * x as u8, 80 * y as u8, 200]
    });
    folder.picture("holes.png", [4, 4], |x, y| {
        [255, 128, 0, 255 * ((x + y) % 2) as u8]
    });
    let floor =
        |material: &str| format!("plane {{ size: 3; uv_scale: 1.5; material {{ {material} }} }}");
    for shape in [
        floor("texture: tiles; color: (1, 0.5, 1); emissive: 0.1"),
        floor("texture: tiles; uv_offset: (0.25 + time, 0)"),
        floor("texture: holes"),
        floor("texture: holes; combine: decal"),
        floor("texture: tiles; combine: blend; combine_color: red"),
        floor("environment: tiles; reflectivity: 0.5; shading: flat"),
        floor("opacity: 0.5; two_sided: true"),
        floor("mirror: 0.5"),
        floor("shading: unlit; color: teal"),
        floor("draw: wireframe"),
        format!("fog {{ end: 6; color: red }}; {}", floor("texture: tiles")),
        format!(
            "cell room {{ clip_plane {{ normal: (1, 0, 0) }}; {} }}",
            floor("")
        ),
        format!("mask m {{ box }}; group {{ outside: m; {} }}", floor("")),
        "polygon { points: [(0, 0, 0), (0, 0, 2), (2, 0, 0)]; colors: [red, lime, rgb(0, 0, 1)] }"
            .into(),
    ] {
        let frame = |bake: &str| {
            let script = format!(
                "{FROM_ABOVE}; world {{ ambient: 0.25; background: navy; {bake} }}; {SUN}; {shape}
                 plane {{ size: 0.25; position: (-1.75, 0, -1.75) }}
                 texture tiles \"tiles.png\"; texture holes \"holes.png\""
            );
            draw(&folder.compile(&script).unwrap())
        };
        let lit = frame("");
        for method in ["radiosity", "occlusion"] {
            for store in STORES {
                let case = format!("bake: {method}; {store}; bake_budget: 2000");
                for (pixel, lit) in frame(&case).into_iter().zip(&lit) {
                    let expected = lit.map(|level| f64::from(level) / 255.0);
                    assert_near(pixel, expected, &format!("{case}; {shape}"));
                }
            }
        }
    }
}

const CHECKER: &str = "texture tiles { pattern: checker; scale: 4; colors: [white, #ff8000] }";

#[test]
fn a_light_map_multiplies_a_texture_at_its_own_coordinates() {
    let scene = |light: &str, material: &str| {
        Plan::of(&format!(
            "{light}; {CHECKER}; plane {{ size: 4; uv_scale: 2; material {{ texture: tiles; {material} }} }}"
        ))
    };
    let texels = scene("", "shading: unlit");
    let baked = scene(
        "world { ambient: 0; bake: radiosity; bake_to: light_map }
         point_light { position: (1, 2, -0.5); color: (1, 1, 0.5) }",
        "",
    );
    for (x, z) in (0..64 * 64).map(|at| (at % 64, at / 64)) {
        let [x, z] = [x, z].map(|pixel| (f64::from(pixel) + 0.5) / 16.0 - 2.0);
        let cosine = 2.0 / (4.0 + (x - 1.0).powi(2) + (z + 0.5).powi(2)).sqrt();
        let [red, green, blue] = texels
            .at(x, z)
            .map(|level| f64::from(level) / 255.0 * cosine);
        assert_near(
            baked.at(x, z),
            [red, green, blue / 2.0],
            &format!("at {x}, {z}"),
        );
    }
}

#[test]
fn only_a_textured_surface_needs_a_second_picture() {
    let compiled = compile(&format!(
        "world {{ bake: radiosity; bake_to: light_map }}; {SUN}; {CHECKER}
         plane {{ material {{ texture: tiles }} }}; plane {{ position: (2, 0, 0) }}"
    ));
    let pack = compiled.pack();
    let [textured, plain] = pack.sections().materials else {
        panic!("not two materials");
    };
    assert_eq!(
        (plain.texture, plain.light_map),
        (textured.light_map, Link::NONE)
    );
    let map = pack.sections().textures[plain.texture.get().unwrap()];
    assert_eq!(map.format, TexelFormat::Rgb565);
}

#[test]
fn picking_reports_the_names_and_the_triangles_of_the_script() {
    let picks = |bake: &str| {
        let compiled = compile(&format!(
            "{FROM_ABOVE}; world {{ {bake} }}; point_light {{ position: (1, 2, 0) }}
             plane floor {{ size: 4; segments: (3, 2); rotate: (0, 1, 0); material {{ two_sided: true }} }}
             box crate {{ position: (0, 0.5, 0); rotate: (0, 20, 0); material {{ outline: 0.1 }} }}"
        ));
        let (pack, mut memory) = (compiled.pack(), vec![0; 1 << 16]);
        let mut renderer = Renderer::new(pack, &mut memory).unwrap();
        let frame = renderer.frame(Number::ZERO);
        let pick = |at: i32| {
            let hit = frame.pick(at % 8 * 8 + 3, at / 8 * 8 + 4).unwrap();
            format!("{:?} {}", pack.node_name(hit.node), hit.triangle)
        };
        (Vec::from_iter((0..64).map(pick)), pack.triangle_count())
    };
    let ((plain, few), (baked, many)) = (picks(""), picks("bake: radiosity; bake_budget: 8000"));
    assert_eq!(baked, plain);
    assert!(many > 5 * few);
}

#[test]
fn the_devices_shadows_stay_only_where_something_can_take_them() {
    let room = "world { bake: radiosity; bake_budget: 2000 }; plane { size: 4 }
        directional_light { direction: (1, -1, 0); shadows: map }";
    let method = |it: &rastrum_dsl::Compiled| it.pack().sections().lights[0].shadows;
    let still = compile(room);
    assert_eq!(
        (method(&still), warnings(&still).as_str()),
        (Shadows::Off, "")
    );
    let moving = compile(&format!("{room}; box {{ position: (0, 1 + time, 0) }}"));
    assert_eq!(method(&moving), Shadows::Map);
    assert!(warnings(&moving).contains("do not fall on baked surfaces"));

    let plan = Plan::of(
        "world { ambient: 0; bake: radiosity }; plane { size: 4; baked: false }
         directional_light { direction: (1, -1, 0); shadows: map }
         plane { position: (0, 1 + time, -1) }; plane { position: (0, 1, 1) }",
    );
    for z in [-1.0, 1.0] {
        assert_near(plan.at(1.0, z), [0.0; 3], "on a floor that opts out");
    }
}

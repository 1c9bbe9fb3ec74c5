//! The light that is baked, against closed forms.

use super::{FROM_ABOVE, Plan, STORES, SUN, assert_near};
use crate::support::{assert_same_pack, compile, draw};
use rastrum_core::format::Shading;

#[test]
fn a_closed_box_shows_its_emission_over_one_less_its_reflectance() {
    for store in STORES {
        for inward in ["cull: front", "two_sided: true"] {
            let plan = Plan::of(&format!(
                "world {{ ambient: 0; bake: radiosity; {store} }}
                 box {{ size: 6; position: (0, 1, 0); material {{ color: (0.5, 0.75, 0); emissive: 0.2; {inward} }} }}"
            ));
            for pixel in plan.0 {
                assert_near(pixel, [0.4, 0.8, 0.2], &format!("{store}; {inward}"));
            }
        }
    }
}

#[test]
fn a_lone_convex_shape_looks_as_it_does_lit_at_each_pixel_and_needs_no_lighting() {
    for store in STORES {
        let scene = |bake: &str| {
            compile(&format!(
                "{FROM_ABOVE}; world {{ ambient: 0.3; {bake} }}
                 directional_light {{ direction: (0.3, -1, 0.2); color: 0.6 }}
                 sphere {{ radius: 1.8; material {{ color: orange; emissive: 0.05; shading: phong }} }}"
            ))
        };
        let baked = scene(&format!("bake: radiosity; {store}"));
        let materials = baked.pack().sections().materials;
        assert!(materials.iter().all(|it| it.shading == Shading::Unlit));
        // No seam between the charts of a map may show.
        for (pixel, lit) in draw(&baked).into_iter().zip(draw(&scene(""))) {
            assert_near(pixel, lit.map(|level| f64::from(level) / 255.0), store);
        }
    }
}

/// A black roof above the camera shades all that has x below 0 and z above 0.
const ROOF: &str = "plane { size: 50; position: (-25, 4, 25); material { color: 0 } }";

#[test]
fn shadows_fall_where_they_should_however_the_floor_is_placed() {
    for store in STORES {
        for floor in [
            "plane { size: 4 }",
            "plane { size: 4; scale: (-1, 1, 1) }",
            "group { rotate: (0, 90, 0); plane { size: (1, 8); scale: (4, 1, -0.5) } }",
            "plane { size: 4; rotate: (180, 0, 0); material { cull: off } }",
        ] {
            let plan = Plan::of(&format!(
                "world {{ ambient: 0; bake: radiosity; {store} }}; {SUN}; {floor}
                 group {{ baked: false; {ROOF} }}"
            ));
            let case = format!("{store}; {floor}");
            assert_near(plan.at(-1.0, 1.0), [0.0; 3], &case);
            for (x, z) in [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)] {
                assert_near(plan.at(x, z), [0.5; 3], &case);
            }
        }
    }
}

#[test]
fn copies_of_one_shape_each_have_their_own_light() {
    for store in STORES {
        let plan = Plan::of(&format!(
            "world {{ ambient: 0; bake: radiosity; {store} }}; {SUN}; {ROOF}
             repeat i in 0..2 {{ plane {{ position: (2 * i - 1, 0, 1) }} }}"
        ));
        assert_near(plan.at(-1.0, 1.0), [0.0; 3], store);
        assert_near(plan.at(1.0, 1.0), [0.5; 3], store);
    }
}

#[test]
fn what_changes_or_opts_out_stays_lit_and_only_what_stands_still_casts() {
    for (own, casts) in [
        ("position: (0, 1 + time, 0)", false),
        ("position: (0, 1, 0); visible: time < 5", false),
        ("position: (0, 1, 0); material { color: cos(time) }", false),
        ("position: (0, 1, 0); baked: false", true),
    ] {
        let plan = Plan::of(&format!(
            "world {{ ambient: 0; bake: radiosity }}
             directional_light {{ direction: (1, -1, 0) }}
             plane {{ size: 4 }}; plane {{ {own} }}
             plane {{ size: (2, 9); position: (-4, 5, 0); material {{ color: 0 }} }}"
        ));
        // The plane at the top would shade it, if it were baked.
        assert_near(plan.at(0.0, 0.0), [0.707; 3], own);
        assert_eq!(plan.at(1.0, 0.0), [0; 3], "{own}");
        let open = Plan::of(&format!(
            "world {{ ambient: 0; bake: radiosity }}
             directional_light {{ direction: (1, -1, 0) }}
             plane {{ size: 4 }}; plane {{ {own} }}"
        ));
        assert_near(open.at(1.0, 0.0), [if casts { 0.0 } else { 0.707 }; 3], own);
    }
}

#[test]
fn a_room_with_only_a_glowing_lamp_lights_what_moves_as_it_lights_its_floor() {
    for lamp in [
        "plane { rotate: (180, 0, 0) }",
        "sphere { radius: 0.55; segments: (12, 6) }",
    ] {
        let plan = |height: &str| {
            Plan::of(&format!(
                "world {{ ambient: 0; bake: radiosity }}
                 group {{ position: (1, 5, 0); material {{ color: 0; emissive: (50, 30, 10) }}; {lamp} }}
                 plane {{ size: 4; position: (0, -1, 0); material {{ color: 0 }} }}
                 plane {{ position: (-1, {height}, 0) }}"
            ))
        };
        let baked = plan("0").at(-1.0, 0.0);
        assert!(baked[0] > 100, "{baked:?}");
        let expected = baked.map(|level| f64::from(level) / 255.0);
        assert_near(plan("time").at(-1.0, 0.0), expected, lamp);
    }
}

#[test]
fn what_moves_in_a_glowing_box_is_lit_from_all_around() {
    let plan = Plan::of(
        "world { ambient: 0; bake: radiosity }
         box { size: 8; material { color: 0.5; emissive: 0.3; cull: front } }
         sphere { rotate: (0, time, 0); material { color: 0.5 } }",
    );
    assert_near(plan.at(0.0, 0.0), [0.3; 3], "on top");
    assert_near(plan.at(0.8, 0.0), [0.3; 3], "at the side");
}

#[test]
fn no_crack_opens_in_a_refined_room() {
    let room = "
        display { size: (200, 150); format: rgb888 }
        world { background: #0000ff; ambient: 0; bake: radiosity; bake_budget: 30000 }
        point_light { position: (0.6, 0.7, 0.1); color: (0.5, 0.5, 0); attenuation: (1, 0, 2) }
        group {
          repeat i in 0..4 { group { rotate: (0, 0, 90 * i); plane { size: 2; position: (0, -1, 0) } } }
          repeat i in 0..2 { group { rotate: (90 + 180 * i, 0, 0); plane { size: 2; position: (0, -1, 0); baked: i } } }
          material { color: (0.5, 0.5, 0) }
        }
        box { size: 0.4; position: (0.2, -0.3, 0); rotate: (10, 20, 30); material { color: (1, 1, 0) } }";
    let compiled = compile(&format!(
        "{room}; camera {{ position: (0.7, 0.1, 0.8); look_at: (-1, -0.5, -1); fov: 110 }}"
    ));
    assert!(compiled.pack().triangle_count() > 500);
    assert_eq!(
        draw(&compiled).iter().filter(|pixel| pixel[2] > 0).count(),
        0
    );
}

#[test]
fn any_unit_gives_the_same_light() {
    for unit in [1e-3, 1e3] {
        let pixels = draw(&compile(&format!(
            "{}; world {{ ambient: 0; bake: radiosity }}
             group {{ scale: {unit}; box {{ size: 8; material {{ color: 0.5; emissive: 0.3; cull: front }} }} }}
             camera {{ position: (0, 0, {unit}) }}",
            crate::support::ONE_PIXEL
        )));
        assert_near(pixels[0], [0.6; 3], "in a closed box");
    }
}

#[test]
fn off_bakes_nothing() {
    let off = compile("world { bake: off; bake_to: light_map }; torus { baked: false }");
    assert_same_pack(&off, &compile("torus"));
}

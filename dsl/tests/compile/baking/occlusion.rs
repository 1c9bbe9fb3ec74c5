//! Ambient occlusion.

use super::{Plan, STORES, assert_near, baked_bytes};
use crate::support::{assert_same_pack, compile};

const DARK: &str = "directional_light { color: 0 }";

/// A floor whose side with x above 0 meets a wall at x = 0.
const CORNER: &str = "plane { size: (2, 4); position: (1, 0, 0) }
    plane { size: 400; rotate: (0, 0, -90); baked: false }";

#[test]
fn a_wall_hides_half_the_sky_at_its_foot_and_none_beyond_the_reach() {
    for store in STORES {
        for moving in ["", "position: (0, time, 0)", "scale: 1 + time"] {
            let plan = |reach: f64| {
                Plan::of(&format!(
                    "world {{ ambient: 1; bake: occlusion; {store}; bake_reach: {reach}; bake_budget: 3000 }}
                     {DARK}; group {{ {moving}; {CORNER} }}"
                ))
            };
            let case = format!("{store}; {moving}");
            assert_near(plan(100.0).at(0.1, 0.0), [0.5; 3], &case);
            let near = plan(1.0);
            assert!(near.at(0.1, 0.0)[1] < 200, "{case}");
            assert_near(near.at(1.5, 0.0), [1.0; 3], &case);
        }
    }
}

#[test]
fn what_moves_is_occluded_only_by_what_moves_with_it() {
    let plan = |floor: &str, wall: &str| {
        Plan::of(&format!(
            "world {{ ambient: 1; bake: occlusion; bake_reach: 1 }}; {DARK}
             plane {{ size: (2, 4); position: (1, {floor}, 0) }}
             plane {{ size: 4; rotate: (0, 0, -90); position: (0, {wall}, 0) }}"
        ))
    };
    assert!(plan("0", "0").at(0.1, 0.0)[1] < 200);
    assert_eq!(plan("time", "0").at(0.1, 0.0), [255; 3]);
    assert_eq!(plan("0", "time").at(0.1, 0.0), [255; 3]);
}

#[test]
fn an_occluded_surface_is_still_lit_and_keeps_its_colours() {
    for look in [
        "color: (1, 0.5 + time, 0)",
        "color: (1, 0.5, 0); shading: flat",
    ] {
        let plan = Plan::of(&format!(
            "world {{ ambient: 0; bake: occlusion; bake_reach: 100; bake_budget: 3000 }}
             directional_light {{ direction: (0, -1, 0); color: 0.8 }}
             material {{ {look} }}; {CORNER}"
        ));
        assert_near(plan.at(0.1, 0.0), [0.4, 0.2, 0.0], look);
    }
}

#[test]
fn a_convex_shape_stays_as_it_is() {
    for shape in ["sphere { rotate: (0, time, 0) }", "box", "plane"] {
        let baked = compile(&format!("world {{ bake: occlusion }}; {shape}"));
        assert_same_pack(&baked, &compile(shape));
    }
}

#[test]
fn copies_that_move_by_themselves_share_one_bake() {
    let bytes = |count: u32| {
        baked_bytes(&compile(&format!(
            "world {{ bake: occlusion; bake_budget: 5000 }}
             repeat i in 0..{count} {{
               torus {{ segments: (12, 6); position: (3 * i, 0, 0); rotate: (i + time, 0, 0); material {{ color: i / 20 }} }}
             }}"
        )))
    };
    assert!(bytes(1) > 0);
    assert_eq!(bytes(20), bytes(1));
}

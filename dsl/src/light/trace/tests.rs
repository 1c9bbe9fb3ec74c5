//! Traced pictures against closed forms.

use super::{TraceMethod, Traced, Tracing};
use crate::Compiler;
use std::f64::consts::PI;
use std::path::Path;

const ALL: [TraceMethod; 3] = [
    TraceMethod::Path,
    TraceMethod::Recursive,
    TraceMethod::Direct,
];

/// Looks straight down, with one pixel for each tenth of a unit.
const STRIP: &str = "display { size: (100, 1) }; world { ambient: 0 }; headlight { color: 0 }
    camera { position: (0, 20, 0); projection: orthographic; height: 0.1 }";

/// White where x is above zero.
const HALF_FLOOR: &str = "plane { size: 40; position: (20, 0, 0); material { shading: unlit } }";

fn trace(script: &str, method: TraceMethod, samples: u32) -> Traced {
    let tracing = Tracing::new().method(method).samples(samples);
    let traced = Compiler::new().trace_source("test.scene", script, Path::new("."), &tracing);
    traced.unwrap()
}

/// The mean of a channel, where 1 is full.
fn mean(traced: &Traced, channel: usize) -> f64 {
    let levels = traced.pixels().iter().map(|it| f64::from(it[channel]));
    levels.sum::<f64>() / 255.0 / traced.pixels().len() as f64
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, share: f64) {
    println!("{actual:.4} for {expected:.4}");
    assert!(
        (actual - expected).abs() <= share * expected,
        "{actual} is not {expected}"
    );
}

#[test]
fn a_closed_room_shows_its_emission_over_one_less_its_reflectance() {
    let box_of = "box { size: 2; material { two_sided: true; emissive: (0.4, 0.16, 0.025); color: (0.5, 0.8, 0.95) } }";
    let ball = "sphere { radius: 0.3; segments: (6, 4); position: (0, 0, -0.5)";
    for (scale, at, inside) in [
        (1.0, 0.0, String::new()),
        (
            1e-3,
            500.0,
            format!("{ball}; material {{ emissive: (0.8, 0.8, 0.5); color: 0 }} }}"),
        ),
        (
            1e3,
            0.0,
            format!("{ball}; material {{ opacity: 0.5; refraction: 1.5; two_sided: true }} }}"),
        ),
    ] {
        let script = format!(
            "display {{ size: (8, 8) }}; camera {{ position: ({at}, 0, 0); look_at: ({at}, 0, -1); fov: 90 }}
            group {{ scale: {scale}; position: ({at}, 0, 0); {box_of}; {inside} }}"
        );
        let traced = trace(&script, TraceMethod::Path, 256);
        for (channel, expected) in [0.8, 0.8, 0.5].into_iter().enumerate() {
            assert_near(mean(&traced, channel), expected, 0.015);
        }
    }
}

#[test]
fn a_room_that_loses_no_light_still_ends() {
    for (material, expected) in [("emissive: 0.5", 255), ("", 0), ("mirror: 0.5", 0)] {
        let script = format!(
            "display {{ size: (2, 2) }}; camera {{ position: (0, 0, 0.2) }}
            box {{ material {{ two_sided: true; {material} }} }}"
        );
        assert_eq!(
            trace(&script, TraceMethod::Path, 32).pixels(),
            [[expected; 3]; 4]
        );
    }
}

#[test]
fn a_glowing_square_lights_a_point_by_its_form_factor() {
    for (height, glow) in [(0.1, 0.8), (1.0, 3.0), (8.0, 150.0)] {
        let script = format!(
            "display {{ size: (4, 4) }}; world {{ ambient: 0 }}; plane {{ size: 0.01 }}
            camera {{ position: (0, 0.05, 0); projection: orthographic; height: 0.001 }}
            plane {{ size: 1; position: (0, {height}, 0); rotate: (180, 0, 0); material {{ color: 0; emissive: {glow} }} }}"
        );
        let slope = 0.5 / f64::hypot(0.5, height);
        let factor = 4.0 / PI * slope * slope.atan();
        assert_near(
            mean(&trace(&script, TraceMethod::Path, 256), 0),
            glow * factor,
            0.01,
        );
    }
}

#[test]
fn a_lone_convex_shape_looks_the_same_by_every_method() {
    let script = "display { size: (24, 24) }; world { ambient: 0.3 }
        directional_light { direction: (1, -1, 0); color: 0.6 }
        sphere { segments: (10, 6); material { specular: 0.1 } }";
    let [path, recursive, direct] = ALL.map(|method| trace(script, method, 1));
    assert!(mean(&direct, 0) > 0.2);
    for other in [path, recursive] {
        let pairs = other.pixels().iter().zip(direct.pixels());
        assert_eq!(
            pairs
                .map(|(a, b)| a[0].abs_diff(b[0]))
                .max()
                .map(|most| most <= 1),
            Some(true)
        );
    }
}

#[test]
fn a_mirror_shows_its_share_of_what_lies_at_the_equal_angle() {
    // The mirror rises by 30° toward -x, so rays leave it 30° above the horizon and meet the wall
    // at x = 10. Only the one from x = 0 gets to the height 10 tan 30°; those left of it, higher.
    let script = format!(
        "{STRIP}; plane {{ size: 16; rotate: (0, 0, -30); material {{ color: 0; mirror: 0.6 }} }}
        plane {{ size: 20; rotate: (0, 0, 90); position: (10, 10 + 10 / sqrt(3), 0); material {{ shading: unlit }} }}"
    );
    for method in ALL {
        let expected = [[[153; 3]; 50], [[0; 3]; 50]].concat();
        assert_eq!(trace(&script, method, 1).pixels(), expected, "{method:?}");
    }
}

#[test]
fn a_slab_shifts_a_ray_by_snells_law_and_dims_it_by_fresnels_equations() {
    let script = format!(
        "{STRIP}; {HALF_FLOOR}
        box {{ size: (22, 3, 4); position: (0, 10, 0); rotate: (0, 0, 45); material {{ opacity: 0; refraction: 1.5 }} }}"
    );
    let outside = PI / 4.0;
    let inside = (outside.sin() / 1.5).asin();
    let shift = 3.0 * (outside - inside).sin() / inside.cos();
    let square = |wave: fn(f64) -> f64| (wave(outside - inside) / wave(outside + inside)).powi(2);
    let passing = (1.0 - (square(f64::sin) + square(f64::tan)) / 2.0).powi(2);
    for method in [TraceMethod::Recursive, TraceMethod::Path] {
        let traced = trace(&script, method, 256);
        let levels = Vec::from_iter(traced.pixels().iter().map(|it| f64::from(it[0]) / 255.0));
        assert_near(levels[70], passing, 0.01);
        let lit_width = levels.iter().sum::<f64>() / passing / 10.0;
        assert_near(lit_width - 5.0, shift, 0.02);
    }
    assert_near(mean(&trace(&script, TraceMethod::Direct, 1), 0), 0.5, 1e-9);
}

#[test]
fn a_thin_lens_spreads_an_edge_over_its_circle_of_confusion() {
    // The picture is 10 wide at the floor, where a point spreads over 1.5 × (20 - 4) / 4.
    let script = |focus| {
        format!(
            "display {{ size: (100, 1) }}; {HALF_FLOOR}
            camera {{ position: (0, 20, 0); fov: 2 * atan2(0.05, 20); aperture: 1.5; focus: {focus} }}"
        )
    };
    let blurred = trace(&script(4), TraceMethod::Direct, 1024);
    for (column, pixel) in blurred.pixels().iter().enumerate() {
        let x = ((column as f64 - 49.5) / 30.0).clamp(-1.0, 1.0);
        let segment = 0.5 + (x.asin() + x * (1.0 - x * x).sqrt()) / PI;
        assert!(
            (f64::from(pixel[0]) / 255.0 - segment).abs() < 0.02,
            "{column}"
        );
    }
    let sharp = trace(&script(20), TraceMethod::Direct, 16);
    assert_eq!(sharp.pixels(), [[[0; 3]; 50], [[255; 3]; 50]].concat());
}

#[test]
fn an_open_shutter_spreads_an_edge_over_its_way() {
    // Half the share of one of 16 exposures, and half a level.
    let tolerance = 0.5 / 16.0 + 0.5 / 255.0;
    let camera = STRIP.replace("height: 0.1", "height: 0.1; shutter: 0.5");
    let script = format!("{camera}; group {{ position: (16 * time, 0, 0); {HALF_FLOOR} }}");
    for (column, pixel) in trace(&script, TraceMethod::Direct, 64)
        .pixels()
        .iter()
        .enumerate()
    {
        let share = ((column as f64 - 9.5) / 80.0).clamp(0.0, 1.0);
        assert!(
            (f64::from(pixel[0]) / 255.0 - share).abs() < tolerance,
            "{column}"
        );
    }
}

#[test]
fn only_the_direct_method_asks_a_light_whether_it_has_shadows() {
    let level = |shadows: &str, method| {
        let script = format!(
            "{STRIP}; directional_light {{ direction: (0, -1, -1); shadows: {shadows} }}
            plane {{ size: (12, 1) }}; plane {{ size: (12, 1); position: (0, 2, 2); material {{ color: 0 }} }}"
        );
        trace(&script, method, 1).pixels()[50][0]
    };
    assert_eq!(ALL.map(|method| level("off", method)), [0, 0, 180]);
    assert_eq!(ALL.map(|method| level("map", method)), [0, 0, 0]);
}

#[test]
fn the_picture_is_the_same_for_any_number_of_threads() {
    let script = "display { size: (32, 24) }; camera { position: (0, 2, 5); aperture: 0.2 }
        plane { size: 6 }; sphere { position: (0, 1, 0); material { opacity: 0.2; refraction: 1.5 } }
        box { position: (2, 1, 0); material { emissive: 3 } }";
    let [one, five] = [1, 5].map(|count| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
        pool.unwrap()
            .install(|| trace(script, TraceMethod::Path, 20))
    });
    assert!(mean(&one, 0) > 0.05);
    assert_eq!(one.pixels(), five.pixels());
}

#[test]
fn a_scene_with_nothing_to_meet_shows_its_background() {
    for nodes in [
        "",
        "box { scale: 0 }",
        "line { from: (0, 0, 0); to: (1, 1, 1) }",
    ] {
        let script =
            format!("display {{ size: (3, 1) }}; world {{ background: #123456 }}; {nodes}");
        assert_eq!(
            trace(&script, TraceMethod::Path, 2).pixels(),
            [[0x12, 0x34, 0x56]; 3]
        );
    }
}

#[test]
fn a_request_that_makes_no_sense_is_refused() {
    for (tracing, phrase) in [
        (Tracing::new().samples(0), "from 1 to"),
        (Tracing::new().time(f64::NAN), "the time"),
        (Tracing::new().param("p", f64::NAN), "finite"),
        (Tracing::new().param("q", 1.0), "params are p"),
    ] {
        let traced =
            Compiler::new().trace_source("a", "param p = 0 in 0..1", Path::new("."), &tracing);
        assert!(traced.unwrap_err().to_string().contains(phrase), "{phrase}");
    }
}

#[test]
fn what_radiosity_lights_without_a_headlight_is_traced_without_one() {
    for (world, expected) in [
        ("ambient: 0.4; bake: radiosity", 102),
        ("ambient: 0.4", 255),
    ] {
        let script = format!(
            "display {{ size: (1, 1) }}; world {{ {world} }}; camera {{ view: top }}; plane"
        );
        assert_eq!(
            trace(&script, TraceMethod::Path, 1).pixels(),
            [[expected; 3]]
        );
    }
}

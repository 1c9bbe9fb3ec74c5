//! Functions, conditions and keyframes, folded and on the device, against closed forms.

use crate::animation::{YEAR, on_device};
use crate::pose::{Pose, grid};
use crate::support::{assert_same_pack, compile, warnings};
use glam::DVec3;
use proptest::prelude::*;
use rastrum_core::Feature;
use rastrum_core::format::NOISE_PERIOD;

/// The value of `expression` with the constant `t`.
fn folded(expression: &str, t: f64) -> f64 {
    let compiled = compile(&format!(
        "let t = {t}\nworld {{ ambient: {expression} }}\nbox"
    ));
    let pose = Pose::new(&compiled, 0.0, &[]);
    assert_eq!(pose.sections.program, []);
    pose.number(pose.sections.scene[0].ambient[0])
}

fn running(expression: &str, time: f64) -> f64 {
    on_device(&format!("{expression}; let t = time"), time)
}

#[track_caller]
fn assert_both(expression: &str, t: f64, exact: f64) {
    for value in [folded(expression, t), running(expression, t)] {
        let is_near = (value - exact).abs() < 1e-5;
        assert!(is_near, "{expression} at {t} is {value}, not {exact}");
    }
}

type ClosedForm = (&'static str, fn(f64) -> f64);

const FUNCTIONS: &[ClosedForm] = &[
    ("min(t, 3, 8 - t)", |t| t.min(3.0).min(8.0 - t)),
    ("max(t, 3)", |t| t.max(3.0)),
    ("clamp(t, 2, 5)", |t| t.clamp(2.0, 5.0)),
    ("mix(2, -4, t)", |t| 2.0 - 6.0 * t),
    ("abs(t - 4) + abs(-t) + abs(t)", |t| {
        (t - 4.0).abs() + 2.0 * t
    }),
    ("floor(2 - t)", |t| (2.0 - t).floor()),
    ("mod(t - 4, 1.5)", |t| (t - 4.0).rem_euclid(1.5)),
    ("sqrt(t - 1)", |t| (t - 1.0).max(0.0).sqrt()),
    ("atan2(t - 4, 2 - t)", |t| {
        (t - 4.0).atan2(2.0 - t).to_degrees()
    }),
    ("atan2(0, t - 4)", |t| 0f64.atan2(t - 4.0).to_degrees()),
    ("length((t, 2, 3, 4)) + length(-t)", |t| {
        (t * t + 29.0).sqrt() + t
    }),
    ("length((3e6, 4e6) * t)", |t| 5e6 * t),
    ("normalize((t, 0, 2)).z + normalize((t, 0)).x", |t| {
        2.0 / t.hypot(2.0) + f64::from(t > 0.0)
    }),
    ("dot((t, 2, 3), (4, t, 1))", |t| 6.0 * t + 3.0),
    ("dot(cross((t, 2, 3), (4, 5, t)), (1, 10, 100))", |t| {
        2.0 * t - 15.0 + 10.0 * (12.0 - t * t) + 100.0 * (5.0 * t - 8.0)
    }),
    ("(1, t, 3, 4).wy.y + max((1, 2), t).g", |t| t + t.max(2.0)),
    ("(axis_angle((0, 0, 5), 20 * t) * (2, 0, 0)).y", |t| {
        2.0 * (20.0 * t).to_radians().sin()
    }),
    ("(t < 2) + 2 * (t <= 2) + 4 * (t > 3) + 8 * (t >= 3)", |t| {
        f64::from(
            u8::from(t < 2.0)
                + 2 * u8::from(t <= 2.0)
                + 4 * u8::from(t > 3.0)
                + 8 * u8::from(t >= 3.0),
        )
    }),
    ("(t == 2) + 2 * (t != 3)", |t| {
        f64::from(t == 2.0) + 2.0 * f64::from(t != 3.0)
    }),
    ("t < 1 || t > 2 && !(t > 5)", |t| {
        f64::from(t < 1.0 || t > 2.0 && t <= 5.0)
    }),
    ("(t && 7) + !!t + !(t - 9)", |t| {
        2.0 * f64::from(t > 0.0) + 1.0
    }),
    (
        "if t < 2 { 5 } else if t < 4 { t } else { -1 }",
        |t| match t {
            ..2.0 => 5.0,
            ..4.0 => t,
            _ => -1.0,
        },
    ),
    ("(if t > 2 { (1, 2) } else { (4, 3) }).y", |t| {
        if t > 2.0 { 2.0 } else { 3.0 }
    }),
];

#[test]
fn each_function_has_its_closed_form_folded_and_on_the_device() {
    for (expression, exact) in FUNCTIONS {
        for t in [0.0, 0.625, 2.0, 2.75, 3.0, 4.0, 7.125] {
            assert_both(expression, t, exact(t));
        }
    }
}

#[test]
fn noise_is_the_same_folded_and_fills_its_range() {
    let samples = (0..40).map(|step| {
        let (t, expression) = (f64::from(step) * 0.625, "noise(t, (2 - t, 0.5))");
        assert_both(expression, t, folded(expression, t));
        folded("noise(t)", t)
    });
    let samples = Vec::from_iter(samples);
    assert!(samples.iter().any(|&it| it > 0.5) && samples.iter().any(|&it| it < -0.5));
}

#[test]
fn easings_follow_their_formulas() {
    let easings: [ClosedForm; 5] = [
        ("linear", |s| s),
        ("step", f64::floor),
        ("ease_in", |s| s * s),
        ("ease_out", |s| 1.0 - (1.0 - s) * (1.0 - s)),
        ("ease_in_out", |s| s * s * (3.0 - 2.0 * s)),
    ];
    let endings: [ClosedForm; 3] = [
        ("once", |t| t.clamp(1.0, 4.0)),
        ("loop", |t| 1.0 + (t - 1.0).rem_euclid(3.0)),
        ("ping_pong", |t| {
            4.0 - ((t - 1.0).rem_euclid(6.0) - 3.0).abs()
        }),
    ];
    for ((easing, ease), (ending, end)) in easings.iter().flat_map(|a| endings.map(|b| (a, b))) {
        let keys = format!("keyframes(t, [(1, 10), (3, -2), (4, 5)], {easing}, {ending})");
        for t in [0.25, 1.0, 1.5, 3.0, 3.75, 4.0, 5.5, 12.25] {
            let exact = match end(t) {
                at @ ..3.0 => 10.0 - 12.0 * ease((at - 1.0) / 2.0),
                at => -2.0 + 7.0 * ease(at - 3.0),
            };
            assert_both(&keys, t, exact);
        }
    }
}

#[test]
fn smooth_keys_reproduce_a_parabola_and_close_a_loop_without_a_kink() {
    assert_both(
        "keyframes(t, [(0, 0), (1, 1), (2, 4), (3, 9)], smooth)",
        1.25,
        1.5625,
    );
    let keys = "keyframes(t, [(0, 0), (1, 3), (2, -1), (3, 0)], smooth, loop)";
    let slope = |t: f64| (running(keys, t + 1e-3) - running(keys, t)) * 1e3;
    assert!((slope(2.999) - 2.0).abs() < 0.02 && (slope(3.0) - 2.0).abs() < 0.02);
}

#[test]
fn keys_hold_vectors_colours_and_animated_values() {
    assert_both("keyframes(t, [(0, (0, 2, 0)), (2, (1, 6, 0))]).y", 0.5, 3.0);
    assert_both("keyframes(t, [(0, red), (2, 0.5), (3, #00f)]).r", 1.0, 0.75);
    assert_both("keyframes(t, [(0, 1), (2, 4 * t)], ease_in)", 1.0, 1.75);
    assert_both("keyframes(t, [(5, 7)], loop, smooth) + t", 1.0, 8.0);
}

#[test]
fn a_long_table_takes_one_search_and_one_step_for_each_part() {
    let keys = Vec::from_iter((0..500).map(|i| format!("({i}, ({}, {}, 0))", i % 7, i % 5)));
    let compiled = compile(&format!(
        "box {{ scale: keyframes(time, [{}]) }}",
        keys.join(",")
    ));
    assert_eq!(compiled.pack().sections().program.len(), 3);
    assert!(
        compiled
            .pack()
            .features()
            .any(|it| it == Feature::Keyframes)
    );
}

#[test]
fn periodic_motion_is_the_same_to_the_bit_after_years() {
    // Each period divides a year.
    for expression in [
        "t % 0.3",
        "mod(1000 * t, -0.9)",
        "sin(0.7 * t)",
        "sin(k * t * 100.1)",
        "sin(abs(-720 * t))",
        "sin(mix(0, 720, t))",
        "sin(if k > 1 { 720 * t } else { 0 })",
        "sin(7.5 * floor(100 * t))",
        "floor(240 * t) % 5",
        "keyframes(t, [(0.1, 0), (0.2, 9), (0.4, 1)], loop)",
        "keyframes(100 * t, [(0, 0), (0.9, 9)], ping_pong, ease_out)",
        "(axis_angle((1, 2, 3), 720.1 * t) * (1, 0, 0)).y",
    ] {
        for years in [1.0, 20.0] {
            let [early, late] =
                [0.0, years * YEAR].map(|start| running(expression, start + 1.0625));
            assert_eq!(early, late, "{expression} after {years} years");
        }
    }
}

#[test]
fn what_does_not_repeat_in_a_year_is_still_exact() {
    let late = YEAR + 0.0625;
    assert!((running("sin(1rad * t)", late) - late.sin()).abs() < 1e-5);
    let within_period = (1000.0 * late) % f64::from(NOISE_PERIOD);
    assert_eq!(
        running("noise(1000 * t)", late),
        folded("noise(t)", within_period)
    );
}

#[test]
fn division_by_zero_saturates_on_the_device() {
    assert!(running("1 / (t - 1)", 1.0) > 2.1e9 && running("-1 / (t - 1)", 1.0) < -2.1e9);
    assert_eq!(
        running("clamp(1 / (t - 1), 0, 5) + (t - 1) / (t - 1)", 1.0),
        5.0
    );
}

#[test]
fn folding_forgives_the_rounding_of_decimals() {
    assert_eq!(
        folded("(0.1 + 0.2 == 0.3) + floor(0.3 / 0.1) + 0.3 % 0.1", 0.0),
        4.0
    );
    let negative = compile("box { scale: 1 + sqrt(-4) }");
    assert!(warnings(&negative).contains("taken as 0"));
}

#[test]
fn css_colours_have_names_that_a_script_may_hide() {
    let script = |color| {
        compile(&format!(
            "let tan = 0.5; box {{ material {{ color: {color} }} }}"
        ))
    };
    for (name, same) in [
        ("rebeccapurple", "#663399"),
        ("green", "#008000"),
        ("tan", "0.5"),
    ] {
        assert_same_pack(&script(name), &script(same));
    }
}

/// An expression of the parameter `p`, with a known limit.
fn bounded() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["p", "(p * 0.3)", "-2", "0.7", "sin(50 * time)"]);
    let shapes = [
        "(A - B)",
        "A * B",
        "min(A, B)",
        "max(A, B)",
        "clamp(A, B, 1)",
        "abs(A)",
        "floor(A)",
        "mix(A, B, noise(time))",
        "mix(A, B, time % 1)",
        "sqrt(abs(A))",
        "atan2(A, B) / 90",
        "length((A, B))",
        "normalize((A, B)).x",
        "(if A < B { A } else { 2 * B })",
        "mod(A, 0.3)",
        "keyframes(A, [(-1, 0), (0, 3), (0.2, B), (2, 1)], smooth, loop)",
        "keyframes(time, [(0, A), (1, B)], ease_in, ping_pong)",
        "(axis_angle((A, 1, 0), 90 * B) * (1, 2, A)).x",
    ];
    leaf.prop_map(String::from)
        .prop_recursive(3, 8, 2, move |inner| {
            let parts = (prop::sample::select(shapes.to_vec()), inner.clone(), inner);
            parts.prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
        })
}

proptest! {
    #![proptest_config(crate::seeded::cases(300))]

    #[test]
    fn the_bounds_of_a_group_hold_whatever_functions_move_in_it(
        [a, b, c] in [bounded(), bounded(), bounded()],
        twist in prop::sample::select(vec!["visible: 1", "shear: (a, 0, 0.5, c, b, 0)", "rotate: quaternion(a, b, c, 1)", "rotate: quaternion(1, 2, 3, 4)"]),
        time in 0.0..9.0,
        p in prop_oneof![-3.0..=10.0, Just(-3.0), Just(10.0)],
    ) {
        let compiled = compile(&format!(
            "param p = 0 in -3..10; let a = {a}; let b = {b}; let c = {c}
             group all {{ box {{ position: (a, b, c + time % 1); {twist} }}; box }}"
        ));
        let pose = Pose::new(&compiled, time, &[p]);
        let group = &pose.sections.nodes[0];
        prop_assert!(group.descendants == 2 && group.has_extent);
        let world = &pose.sections.bounds[pose.sections.scene[0].world.get().unwrap()];
        let center = DVec3::from(group.extent.center.map(f64::from));
        let half_size = DVec3::from(group.extent.half_size.map(f64::from));
        for point in pose.points() {
            let steps = grid(world).inverse().transform_point3(point);
            prop_assert!((steps - center).abs().cmple(half_size).all());
        }
    }
}

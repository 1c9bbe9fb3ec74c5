//! No script panics, overflows the stack or runs without end.

use crate::support::{Folder, assert_has, compile, errors, try_compile};
use proptest::prelude::*;

#[test]
fn runaway_scripts_meet_a_limit() {
    let chain: String = (0..5000)
        .map(|i| format!("let a{i} = a{}\n", i + 1))
        .collect();
    let spinning = "group { rotate: (time, 0, 0)\n".repeat(40) + "box" + &"}".repeat(40);
    for (script, expected) in [
        ("group {".repeat(100_000), "nested more than 64 deep"),
        ("{ )".repeat(100_000), "nested more than 64 deep"),
        (
            format!("let a = {}", "(".repeat(100_000)),
            "nested more than 64 deep",
        ),
        (
            format!("let a = {}", "if ".repeat(100_000)),
            "expected a value",
        ),
        (chain + "let a5000 = 1", "more than 256 deep"),
        ("box\n".repeat(600_000), "is larger than 2 MiB"),
        (
            "component a { b }\ncomponent b { c }\ncomponent c { b }\na".into(),
            "`b` uses itself until blocks are nested more than 128 deep: b -> c -> b",
        ),
        (
            "repeat i in 0..9 { box { material { texture { pattern: noise; size: 2048; seed: i } } } }".into(),
            "patterns have more than 33554432 texels",
        ),
        (spinning, "nested more than 32 deep"),
        (
            "repeat i in 0..2e9 { box }".into(),
            "more than 100000 nodes",
        ),
        (
            "repeat i in 0..2e9 { repeat j in 0..2e9 {} }".into(),
            "more than 5000000 steps",
        ),
        (
            "repeat i in 0..2e9 { let a = time + i }".into(),
            "more than 200000 animated",
        ),
        (
            "group { scale: 2e9; position: (1, 0, 0); line { position: (2e9, 0, 0) } }".into(),
            "too far apart",
        ),
    ] {
        assert_has(&errors(&script), expected);
    }
}

#[test]
fn a_message_stays_short_whatever_it_quotes() {
    let error = try_compile(&format!("box {{ material: a{}z }}", "o".repeat(100_000))).unwrap_err();
    let message = error.diagnostics()[0].message();
    assert!(
        message.chars().count() < 400 && message.ends_with("oz`"),
        "{message}"
    );
}

#[test]
fn includes_count_toward_the_size_of_a_script() {
    let (folder, half) = (Folder::new(), format!("// {}\nbox", "x".repeat(1 << 20)));
    folder.write("half.scene", &half);
    folder.write("twice.scene", half.repeat(2));
    assert!(folder.compile("include \"half.scene\"").is_ok());
    for script in [
        half + "\ninclude \"half.scene\"",
        "include \"twice.scene\"".into(),
    ] {
        assert_has(
            &folder.compile(&script).unwrap_err().to_string(),
            "is larger than 2 MiB",
        );
    }
}

#[test]
fn long_and_deep_scripts_within_the_limits_compile() {
    let doubling: String = (0..5000)
        .map(|i| format!("let a{} = a{i} - sin(a{i})\n", i + 1))
        .collect();
    for script in [
        format!("box {{ scale: {}1 }}", "1 - 1 + ".repeat(20_000)),
        format!("box {{ scale: {}1 }}", "-".repeat(20_000)),
        format!("let a0 = time\n{doubling}box {{ rotate: (a5000, 0, 0) }}"),
        format!("box {{ scale: {}1 }}", "!".repeat(20_000)),
        format!("box {{ scale: (1, 1){} }}", ".xy".repeat(20_000) + ".x"),
        format!("{}{{ box }}", "if 0 {} else ".repeat(20_000)),
        format!("box {{ scale: {}1{} }}", "abs(".repeat(62), ")".repeat(62)),
        "group { ".repeat(63) + "box {}" + &"}".repeat(63),
    ] {
        assert_eq!(compile(&script).pack().triangle_count(), 12);
    }
}

const TOKENS: &str = "box group let param repeat in material camera a time size position scale \
    if if else component include keyframes min . x < == && ! red \
    sin { } { } ( ) [ ] , : : ; \n \n = .. + - * / % 0 1.5 2rad #fff \" \"x\" // /* */ é “";

fn extreme() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["0", "1", "3", "1e-300", "1e-12", "2e9", "1e5"])
}

fn animated() -> impl Strategy<Value = String> {
    let motion = prop::sample::select(vec!["1", "-1", "time", "p", "1 / p", "sin(time)"]);
    (extreme(), motion).prop_map(|(size, motion)| format!("{size} * {motion}"))
}

proptest! {
    #![proptest_config(crate::seeded::cases(1000))]

    #[test]
    fn any_text_gives_a_pack_or_a_placed_error(
        tokens in prop::collection::vec(prop::sample::select(Vec::from_iter(TOKENS.split(' '))), 0..24),
    ) {
        for error in try_compile(&tokens.join(" ")).err().iter().flat_map(|e| e.diagnostics()) {
            prop_assert!(error.location().is_some(), "{error}");
            assert_has(&error.render(false), error.message());
        }
    }

    #[test]
    fn extreme_numbers_never_make_a_faulty_pack(
        [size, radius] in [extreme(), extreme()],
        [a, b, c, d, e] in [animated(), animated(), animated(), animated(), animated()],
        has_camera: bool,
    ) {
        let camera = if has_camera { format!("camera {{ position: (0, 1, {e}) }}") } else { String::new() };
        let script = format!(
            "param p = 0; {camera}
             group {{ scale: {a}; position: ({b}, 0, 0); box {{ size: ({size}, {radius}, 0) }}
               cone {{ radius: {radius}; height: {size}; segments: (3, 1); scale: {c}; position: (0, {d}, 0) }} }}"
        );
        if let Err(error) = try_compile(&script) {
            assert_has(&error.to_string(), "too far apart");
        }
    }
}

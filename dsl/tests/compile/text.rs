//! What a `text` puts into the pack, and what it refuses.

use crate::support::{assert_has, assert_same_pack, compile, draw, errors, try_compile, warnings};
use rastrum_core::Feature;

#[test]
fn only_the_glyphs_that_can_show_are_stored_and_each_once() {
    let glyphs = |script| compile(script).pack().sections().text_lines[0].glyph_count;
    assert_eq!(
        glyphs(r#"text "abba a"; text "cab"; text "x" { visible: off }"#),
        3
    );
    assert_eq!(glyphs(r#"text "{time:.0}""#), 11);
    assert_eq!(glyphs(r#"text "{time:+.1} 1s""#), 14);
    // Two glyphs of ten rows, and four letters.
    assert_eq!(
        compile(r#"text "abba""#).pack().sections().lettering.len(),
        24
    );
}

#[test]
fn text_alone_is_a_scene_and_needs_its_feature() {
    let has_feature = |script| {
        compile(script)
            .pack()
            .features()
            .any(|it| it == Feature::Text)
    };
    assert!(has_feature(r#"text "a""#) && !has_feature("box"));
    assert_eq!(warnings(&compile(r#"text "a""#)), "");
}

#[test]
fn a_repeat_makes_a_text_for_each_turn() {
    let lines = |turns| {
        let script = format!(r#"repeat i in 0..{turns} {{ text "{{i}}" }}"#);
        compile(&script).pack().sections().text_lines.len()
    };
    assert_eq!([lines(0), lines(3)], [0, 3]);
}

#[test]
fn components_and_conditions_make_and_choose_texts() {
    let script = r#"component gauge(level) {
          if level > 1 { text "{if level > 2 { 9 } else { level }:.1}" } else { text "low" }
        }
        gauge { level: 3 }"#;
    assert_eq!(draw(&compile(script)), draw(&compile(r#"text "9.0""#)));
    let script = r#"param on_air = 0; if on_air { text "on" } else { text "off" }"#;
    assert_eq!(draw(&compile(script)), draw(&compile(r#"text "off""#)));
}

#[test]
fn an_accent_may_follow_its_letter() {
    assert_same_pack(&compile("text \"cafe\u{301}\""), &compile("text \"café\""));
}

#[test]
fn each_fault_is_named_at_its_place() {
    let cases = [
        (
            r#"text "é ☃""#,
            "1:9: no font has the character `☃` (U+2603)",
        ),
        (r#"text "ｱ""#, "1:7: `font_6x10` lacks the character `ｱ`"),
        (
            "text \"a\tb\"",
            "1:8: no font has the character `\\t` (U+0009)",
        ),
        (r#"text "a {1 + speed}""#, "1:14: unknown name `speed`"),
        (r#"text "a {1 +}""#, "1:9: `1 +` is not an expression"),
        (
            r#"text "{1, 2}""#,
            "1:7: a text shows numbers, found a tuple",
        ),
        (r#"text "{1e12}""#, "is too large"),
        (r#"text "{:.1}""#, "1:7: these braces need the number"),
        (r#"text "{time""#, "1:7: this `{` is never closed"),
        (r#"text "a}""#, "1:8: this `}` closes nothing"),
        (r#"text "{time:x}""#, "`x` is not a format for a number"),
        (r#"text "{time:.10}""#, "at most 9 decimals, not 10"),
        (r#"text "{time:256}""#, "at most 255 places, not 256"),
        (r#"text "a\q""#, "1:8: unknown escape"),
        ("text", "`text` needs its words in quotes"),
        (r#"text "a" { position: (1, 2, 3) }"#, "a tuple of 2"),
        (r#"text "a" { scale: 1 + time }"#, "cannot be animated"),
        (r#"text "a" { box }"#, "cannot hold a block"),
        (
            r#"lod { distances: [5]; box; group { text "a" } }"#,
            "a `lod` cannot hold a `text`",
        ),
        (&format!("text \"{}\"", "a".repeat(1025)), "at most 1024"),
    ];
    for (script, message) in cases {
        assert_has(&errors(script), message);
    }
    assert!(try_compile(&format!("text \"{}\"", "{1}".repeat(1024))).is_ok());
}

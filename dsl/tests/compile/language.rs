//! Spellings that mean the same.

use crate::support::{assert_same_pack, compile};

#[test]
fn arithmetic_follows_the_usual_rules() {
    for (expression, value) in [
        ("1 + 2 * 3 - 4 / 8", "6.5"),
        ("10 - 3 - 2", "5"),
        ("2 * -(1 - 4)", "6"),
        ("-7 % 3", "2"),
        ("sin(30) + cos(180) + 3", "2.5"),
        ("3.141592653589793rad / 90", "2"),
        (".5e1 - 2.", "3"),
        ("(1, 2, 3) * 2 + (1, 0, 1)", "(3, 4, 7)"),
        ("6 / (1, 2, 3)", "(6, 3, 2)"),
        ("#ff0033 * 5", "(5, 0, 1)"),
        ("#f03", "rgb(1, 0, 0.2)"),
        ("hsl(210, 0.5, 0.4)", "(0.2, 0.4, 0.6)"),
    ] {
        let [a, b] = [expression, value].map(|text| {
            compile(&format!(
                "camera {{ position: (0, 0, 9) }}; box {{ scale: {text} }}"
            ))
        });
        assert_same_pack(&a, &b);
    }
}

#[test]
fn layout_and_order_do_not_matter() {
    let plain = compile("material m { color: 0.5 }\nbox { size: (1, 2, 3); material: m }");
    for script in [
        "box{size:(1,2,3);material:m};;material m{color:0.5}",
        "\u{feff}box\r\n{\r\n\tsize: (1, // one\r\n 2, /* two */ 3,\r\n)\r\n material { color: .5 } }",
        "box { size: (1, b,\u{a0}b +\n 1); let b = a\n * 2 }\nlet a = 1\nmaterial { color: 0.5 }",
        "group { material: m; group { box { size: (1, 2, 3) } } }\nmaterial m { color: 0.5 }",
        "material m { color: 1 }\ngroup { material m { color: 0.5 }; box { size: (1, 2, 3); material: m } }",
        "repeat i in 3..4 { box { size: (1, 2, i); material { color: 0.5 } } }\nsphere { visible: false }",
    ] {
        assert_same_pack(&compile(script), &plain);
    }
}

#[test]
fn a_repeat_is_its_turns_written_out() {
    let repeated =
        "repeat i in -1..1 { repeat j in i..1 { let y = 2 * j; box { position: (i, y, 0) } } }";
    let written = "box { position: (-1, -2, 0) }\nbox { position: (-1, 0, 0) }\nbox";
    assert_same_pack(&compile(repeated), &compile(written));
}

#[test]
fn a_name_may_start_with_a_keyword() {
    let script =
        "let letter = 1; let inner = 2; let repeats = 3; box { size: (letter, inner, repeats) }";
    assert_same_pack(&compile(script), &compile("box { size: (1, 2, 3) }"));
}

//! `include`, components and `if` around items, against the same scenes written out.

use crate::pose::Pose;
use crate::support::{Folder, assert_has, assert_same_pack, compile, draw, errors, try_compile};
use rastrum_dsl::Compiler;

#[test]
fn constant_conditions_choose_items_of_every_kind() {
    for (script, plain) in [
        (
            "if 1 > 2 { box } else if 2 { cone }\nelse { torus }",
            "cone",
        ),
        (
            "let n = 0; if n > 0 { sphere { radius: 1 / n } }; box",
            "box",
        ),
        (
            "let n = 0; box { size: if n != 0 && 1 / n > 1 { 1 / n } else { 2 } }",
            "box { size: 2 }",
        ),
        (
            "box { if on { size: 2 } else { size: 3; scale: 4 } }",
            "box { size: 2 }",
        ),
        (
            "box { if on { material { color: red } } }",
            "box { material { color: red } }",
        ),
        (
            "if on { let r = 2; material { color: red }; box { size: r } }; cone",
            "box { size: 2; material { color: red } }; cone",
        ),
        (
            "if off { world { ambient: 1 } } else { world { ambient: 0 } }; box",
            "world { ambient: 0 }; box",
        ),
        (
            "if off { point_light; texture t \"absent.png\" }; box",
            "box",
        ),
        (
            "box { material { if on { cull: off } } }",
            "box { material { cull: off } }",
        ),
    ] {
        assert_same_pack(&compile(script), &compile(plain));
    }
}

#[test]
fn an_animated_condition_shows_one_branch_at_a_time() {
    let compiled = compile(
        "if time < 1 { box a } else if time < 2 { box b { visible: time > 1.5 } } else { box c }",
    );
    for (time, expected) in [(0.0, "a"), (1.0, ""), (1.75, "b"), (2.0, "c")] {
        let pose = Pose::new(&compiled, time, &[]);
        let shown = pose
            .sections
            .nodes
            .iter()
            .filter(|node| pose.number(node.visible) > 0.0);
        let names = shown.flat_map(|it| {
            &pose.sections.names[it.name.start as usize..][..it.name.length as usize]
        });
        assert_eq!(Vec::from_iter(names.copied()), expected.as_bytes());
    }
}

#[test]
fn a_component_draws_its_body_with_its_arguments() {
    let reused = "let gap = 2
        post { height: 1; position: (-gap, 0, 0); material { color: gold } }
        group { let gap = 9; let height = 3; post { height: height; width: 0.2; cone } }
        component post(height, width = height / 2,) {
          rotate: (0, 0, 10)
          box { size: (width, height, gap) }
        }";
    let plain = "box { size: (0.5, 1, 2); rotate: (0, 0, 10); position: (-2, 0, 0); material { color: gold } }
        box { size: (0.2, 3, 2); rotate: (0, 0, 10) }; cone";
    let view = "display { size: (64, 48) }; camera { position: (1, 2, 8); near: 1; far: 20 }";
    let [reused, plain] = [reused, plain].map(|it| draw(&compile(&format!("{view}\n{it}"))));
    assert!(reused == plain && plain.iter().any(|pixel| pixel[0] > pixel[2]));
}

#[test]
fn a_component_may_use_itself_until_a_condition_or_a_limit_ends_it() {
    let tree = "component tree(n) { box; if n > 0 { repeat i in 0..2 { tree { n: n - 1 } } } }";
    assert_eq!(
        compile(&format!("{tree}; tree {{ n: 4 }}"))
            .pack()
            .triangle_count(),
        31 * 12
    );
    let chain = "component a(n) { box; cone; torus; repeat i in 0..min(n, 1) { a { n: n - 1; position: (3, 0, 0) } } }";
    compile(&format!("{chain}; a {{ n: 41 }}"));
    for endless in [
        "component a { a; a }; a",
        "component a(n) { if time > n { a { n: n + 1 } } }; a { n: 0 }",
    ] {
        let errors = errors(endless);
        assert_has(&errors, "nested more than 128 deep");
        assert_eq!(errors.lines().count(), 1);
    }
    assert_has(&errors(&format!("{tree}; tree {{ n: 25 }}")), "too large");
}

#[test]
fn an_error_in_a_component_shows_its_use() {
    let error =
        try_compile("component ball(r) { sphere { radius: r } }\nball { r: -1 }").unwrap_err();
    let expected = "\
error: `radius` must be 0 or more, not -1
 --> test.scene:1:38
  |
1 | component ball(r) { sphere { radius: r } }
  |                                      ^
2 | ball { r: -1 }
  | ---- in this use of the component";
    assert_eq!(error.diagnostics()[0].render(false), expected);
}

fn library() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("parts")).unwrap();
    folder.write("parts/flag.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    folder.write(
        "parts/flag.scene",
        "\u{feff}include \"../size.scene\"\r\ncomponent flag { model \"flag.obj\" { fit: size } }",
    );
    folder.write("size.scene", "let size = 2");
    folder
}

#[test]
fn included_scripts_share_names_keep_their_folders_and_are_inputs() {
    let folder = library();
    let script = "flag; include \"parts\\flag.scene\"; include \"size.scene\"\ngroup { include \"size.scene\" }";
    let compiled = folder.compile(script).unwrap();
    assert_eq!(compiled.pack().triangle_count(), 1);
    for name in ["parts/flag.scene", "size.scene", "parts/flag.obj"] {
        assert!(compiled.inputs().contains(&folder.path(name)), "{name}");
    }
}

#[test]
fn faults_are_placed_in_the_script_that_has_them() {
    let folder = library();
    folder.write("a.scene", "box\nbox { size: }");
    folder.write("b.scene", "\n\nlet size = 1; bax");
    let places = |script| {
        let error = folder.compile(script).unwrap_err();
        let shown: String = error
            .diagnostics()
            .iter()
            .map(|it| it.render(false))
            .collect();
        (
            error
                .to_string()
                .replace(folder.path("").to_str().unwrap(), ""),
            shown,
            error,
        )
    };
    let (lines, _, error) = places("include \"a.scene\"\ninclude \"no.scene\"");
    assert_has(&lines, "a.scene:2:13: expected a value, found `}`");
    assert_has(
        &lines,
        "test.scene:2:9: cannot read `no.scene`: there is no such file",
    );
    assert!(error.inputs().contains(&folder.path("no.scene")));
    let (lines, shown, _) = places("include \"size.scene\"; include \"b.scene\"; cune");
    assert_has(
        &lines,
        "b.scene:3:5: `size` is declared twice\nb.scene:3:15: unknown block `bax`",
    );
    assert_has(&lines, "test.scene:1:42: unknown block `cune`");
    assert_has(&shown, "1 | let size = 2\n  |     ---- first declared here");
}

#[test]
fn a_cycle_of_includes_is_shown() {
    let folder = library();
    folder.write("parts/b.scene", "group { include \"../a.scene\" }");
    let main = folder.write("a.scene", "include \"parts/b.scene\"");
    let error = Compiler::new().compile_file(main).unwrap_err().to_string();
    assert_eq!(
        error.replace(folder.path("").to_str().unwrap(), ""),
        "parts/b.scene:1:17: `a.scene` includes itself: a.scene -> parts/b.scene -> a.scene"
    );
}

#[test]
fn includes_that_double_at_each_level_meet_a_limit() {
    let folder = Folder::new();
    for level in 0..25 {
        let group = format!("group {{ include \"{}.scene\" }}\n", level + 1);
        folder.write(&format!("{level}.scene"), group.repeat(2));
    }
    folder.write("25.scene", "box");
    let error = folder.compile("include \"0.scene\"").unwrap_err();
    assert_has(&error.to_string(), "at most 1000 includes");
}

//! What bakes again, and what does not.

use crate::support::Folder;
use rastrum_dsl::Compiler;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const SCENE: &str = "
    display { size: (64, 48) }
    world { bake: METHOD; bake_to: STORE; bake_budget: 3000; ambient: 0.1 }
    camera { position: (3, 3, 3) }
    point_light { position: (1, 2, 0) }
    plane { size: 3; material { color: tan } }
    box { position: (0, 0.5, 0) }
    torus { segments: (6, 4); rotate: (0, 10 * time, 0); position: (0, 2, 0) }";

fn scripts() -> [String; 3] {
    [
        ("radiosity", "vertices"),
        ("radiosity", "light_map"),
        ("occlusion", "vertices"),
    ]
    .map(|(method, store)| SCENE.replace("METHOD", method).replace("STORE", store))
}

/// The pack, and whether anything was baked for it.
fn build(compiler: Compiler, script: &str) -> (Vec<u8>, bool) {
    let has_worked = Arc::new(AtomicBool::new(false));
    let flag = has_worked.clone();
    let compiler = compiler.on_progress(move |_| flag.store(true, Ordering::Relaxed));
    let compiled = compiler.compile_source("test.scene", script, Path::new(""));
    (
        compiled.unwrap().bytes().to_vec(),
        has_worked.load(Ordering::Relaxed),
    )
}

#[test]
fn only_an_edit_of_what_is_baked_bakes_again() {
    for script in scripts() {
        let folder = Folder::new();
        let cached = |script: &str| build(Compiler::new().cache(folder.path("cache")), script);
        let (fresh, _) = build(Compiler::new(), &script);
        assert_eq!(cached(&script), (fresh.clone(), true));
        assert_eq!(cached(&script), (fresh, false));

        let is_radiosity = script.contains("radiosity");
        for (old, new, bakes) in [
            ("(3, 3, 3)", "(sin(time), 1, 9); fov: 20", false),
            ("(64, 48)", "(128, 64); format: rgb888", false),
            ("(0, 10 * time, 0)", "(40 + time, 0, 5)", false),
            ("(0, 2, 0)", "(time, 1, 0)", false),
            ("box {", "box crate {", false),
            ("camera", "\n\nfog { end: 9 }; camera", false),
            ("tan", "red", is_radiosity),
            ("(1, 2, 0)", "(1, 3, 0)", is_radiosity),
            ("ambient: 0.1", "ambient: 0.3", is_radiosity),
            ("(0, 0.5, 0)", "(0.1, 0.5, 0)", true),
            ("box {", "box { baked: false;", true),
            ("3000", "2500", true),
        ] {
            let edited = script.replace(old, new);
            let (pack, has_baked) = cached(&edited);
            assert_eq!(has_baked, bakes, "{edited}");
            assert!(
                bakes || pack == build(Compiler::new(), &edited).0,
                "{edited}"
            );
        }
    }
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    for script in scripts() {
        let [one, five] = [1, 5].map(|count| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
            pool.unwrap().install(|| build(Compiler::new(), &script).0)
        });
        assert!(one == five, "{script}");
    }
}

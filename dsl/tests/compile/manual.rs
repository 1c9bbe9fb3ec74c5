//! The examples that users are shown.

use crate::support::{Folder, warnings};
use rastrum_dsl::Compiler;
use std::fs;
use std::path::Path;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

#[test]
fn every_script_of_the_reference_compiles_cleanly() {
    let folder = Folder::new();
    for (model, picture) in [("ship.obj", "hull.png"), ("spot.obj", "spot.png")] {
        folder.write(model, "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1");
        folder.picture(picture, [4, 4], |_, _| [128; 3]);
    }
    folder.picture("hills.png", [8, 4], |_, _| [128; 3]);
    let pages = [
        "animation",
        "antialiasing",
        "baking",
        "blur",
        "boards",
        "language",
        "lighting",
        "materials",
        "mirrors",
        "models",
        "scene-graph",
        "shadow-volumes",
        "shadows",
        "shapes",
        "text",
        "textures",
        "trace",
        "tutorial",
    ]
    .map(|name| fs::read_to_string(repository().join(format!("docs/{name}.md"))).unwrap());
    let page = pages.concat();
    let blocks = page.split("```").skip(1).step_by(2);
    let scripts: Vec<_> = blocks
        .filter_map(|block| block.strip_prefix("scene"))
        .collect();
    assert!(scripts.len() >= 12);
    for script in scripts {
        assert_eq!(warnings(&folder.compile(script).unwrap()), "", "{script}");
    }
}

#[test]
fn the_bundled_examples_compile_cleanly_and_always_to_the_same_bytes() {
    let files = fs::read_dir(repository().join("examples")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let scripts: Vec<_> = paths
        .filter(|path| path.extension() == Some("scene".as_ref()))
        .collect();
    assert!(scripts.len() >= 3);
    for script in scripts {
        let [first, second] = [(); 2].map(|()| Compiler::new().compile_file(&script).unwrap());
        assert_eq!(warnings(&first), "");
        assert_eq!(first.bytes(), second.bytes());
    }
}

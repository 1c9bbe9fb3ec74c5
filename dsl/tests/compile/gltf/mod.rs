//! glTF files, and the parts and animations of models.

mod animation;
mod faults;
mod geometry;
mod looks;
mod parts;
mod skins;
#[path = "../../../../tests/src/gltf.rs"]
mod writer;

use crate::support::Folder;
use embedded_graphics::prelude::RgbColor;
use glam::DVec3;
use rastrum_core::{MemoryPlan, Number, Renderer, Stage};
use rastrum_dsl::{CompileError, Compiled};
use serde_json::json;
use writer::Gltf;

/// Looks down z at the square from -4 to 4, with ten pixels for a unit.
const FRONT: &str = "display { size: (80, 80); format: rgb888 }
    camera { projection: orthographic; height: 8; position: (0, 0, 20); look_at: (0, 0, 0) }";

const SQUARE: [[f64; 3]; 4] = [[-1., -1., 0.], [1., -1., 0.], [1., 1., 0.], [-1., 1., 0.]];

/// One node that draws the [`SQUARE`], with a picture upright on it.
fn square() -> Gltf {
    let mut file = Gltf::default();
    let attributes = json!({
        "POSITION": file.floats(SQUARE),
        "NORMAL": file.floats([[0., 0., 1.]; 4]),
        "TEXCOORD_0": file.floats([[0., 1.], [1., 1.], [1., 0.], [0., 0.]]),
    });
    let indices = file.shorts([0, 1, 2, 0, 2, 3].map(|index| [index]));
    file.add(
        "meshes",
        json!({ "primitives": [{ "attributes": attributes, "indices": indices }] }),
    );
    file.add("nodes", json!({ "name": "Square", "mesh": 0 }));
    file
}

fn primitive(file: &mut Gltf) -> &mut serde_json::Value {
    &mut file.json["meshes"][0]["primitives"][0]
}

/// Compiles `script`, beside which the file lies as `m.glb`.
fn try_with(file: &Gltf, script: &str) -> Result<Compiled, CompileError> {
    let folder = Folder::new();
    folder.write("m.glb", file.glb());
    folder.compile(script)
}

/// The file from the [`FRONT`], with `items` in its `model` block.
#[track_caller]
fn shown(file: &Gltf, items: &str) -> Compiled {
    try_with(file, &format!("{FRONT}\nmodel \"m.glb\" {{ {items} }}")).unwrap()
}

/// The errors with their advice.
#[track_caller]
fn refusal(file: &Gltf, items: &str) -> String {
    let script = format!("model \"m.glb\" {{ {items} }}");
    format!("{:?}", try_with(file, &script).map(drop).unwrap_err())
}

fn draw_with(compiled: &Compiled, plan: MemoryPlan, time: f64) -> Vec<[u8; 3]> {
    let mut memory = vec![0xdead_beef; plan.words()];
    let mut renderer = Renderer::with_plan(compiled.pack(), plan, &mut memory).unwrap();
    let (mut bands, mut pixels) = (renderer.bands(Number::from_num(time)), Vec::new());
    while let Some(band) = bands.next_band() {
        pixels.extend(band.colors().map(|color| [color.r(), color.g(), color.b()]));
    }
    pixels
}

fn draw_at(compiled: &Compiled, time: f64) -> Vec<[u8; 3]> {
    draw_with(compiled, MemoryPlan::for_rows(&compiled.pack(), 16), time)
}

/// The pixel at a point of the [`FRONT`] view.
fn pixel_at([x, y]: [f64; 2]) -> [i32; 2] {
    [(40.0 + 10.0 * x) as i32, (40.0 - 10.0 * y) as i32]
}

/// The least and greatest x and y that are drawn in the [`FRONT`] view.
fn drawn_box(compiled: &Compiled, time: f64) -> [f64; 4] {
    let pixels = draw_at(compiled, time);
    let drawn = || (0..6400).filter(|&at: &i32| pixels[at as usize] != [0; 3]);
    let (columns, rows) = (
        || drawn().map(|at| at % 80 - 40),
        || drawn().map(|at| 39 - at / 80),
    );
    let ends = [
        columns().min(),
        rows().min(),
        columns().max().map(|x| x + 1),
        rows().max().map(|y| y + 1),
    ];
    ends.map(|end| f64::from(end.expect("something is drawn")) / 10.0)
}

/// What a pixel shows.
struct Picked {
    name: String,
    triangle: usize,
    shares: [f64; 3],
    position: DVec3,
    local: DVec3,
}

fn pick(
    compiled: &Compiled,
    time: f64,
    pixels: impl IntoIterator<Item = [i32; 2]>,
) -> Vec<Option<Picked>> {
    let pack = compiled.pack();
    let mut memory = vec![0; MemoryPlan::least(&pack).stage_words()];
    let mut stage = Stage::new(pack, &mut memory).unwrap();
    let frame = stage.frame(Number::from_num(time));
    let picked = |[x, y]: [i32; 2]| {
        frame.pick(x, y).map(|hit| Picked {
            name: pack.node_name(hit.node).unwrap_or_default().into(),
            triangle: hit.triangle as usize,
            shares: hit.barycentric.map(Number::to_num),
            position: hit.position.map(Number::to_num).into(),
            local: hit.local_position.map(Number::to_num).into(),
        })
    };
    pixels.into_iter().map(picked).collect()
}

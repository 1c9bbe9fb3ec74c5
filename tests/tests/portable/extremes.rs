//! No input overflows or panics. Test builds keep overflow checks on.

use rastrum_core::format::{Header, SectionEntry, checksum};
use rastrum_core::{MemoryPlan, Number, Pack, PixelFormat};
use rastrum_dsl::PackBytes;
use rastrum_tests::compare::{Likeness, drawn_pixels};
use rastrum_tests::random::{OnFailure, Random, for_seeds};
use rastrum_tests::scene::{Moment, Scene, draw};
use rastrum_tests::sketch::{Content, Draw, Filter, Mesh, Mipmap, Node, Shading, Sketch};
use std::mem::offset_of;

const MAGNITUDES: [f64; 12] = [
    0.0,
    1e-9,
    1e-6,
    0.001,
    0.5,
    1.0,
    179.999,
    180.0,
    32_768.0,
    1e6,
    1e9,
    2_147_483_647.0,
];

/// Each `<number>` is a place for an extreme, and that number its ordinary value.
const TEMPLATE: &str = "
param a = 1 in -2147483647..2147483647
param b = 1 in -2147483647..2147483647
world { ambient: <0.2>; background: rgb(<0>, 0, 0) }
camera { position: (<1>, <2>, <5>); look_at: (<0>, <0>, <0>); up: (<0>, <1>, <0>); LENS; DEPTH }
directional_light { direction: (<-1>, <-1>, <-1>); color: rgb(<1>, <1>, 1) }
texture tiles \"tiles.png\" { SAMPLING }
material first { color: rgb(<1>, 0.5, <0.2>); specular: <0.5>; shininess: <16>; emissive: <0>; STYLE }
material second { texture: tiles; STYLE }
group {
  scale: <1>; rotate: (<10>, <20>, 0); position: (<0>, <0>, <0>)
  torus { radius: <1>; tube: <0.4>; segments: (8, 5); material: first; scale: (<1>, <1>, <1>) }
  box { size: (<1>, <1>, <1>); uv_scale: <1>; material: second; position: (<0>, <0>, <0>) }
  line { from: (<-2>, <0>, <0>); to: (<2>, <1>, <1>) }
}
plane { size: (<9>, <9>); uv_scale: <4>; material: second; position: (0, <-1>, 0); scale: <1> }
";

fn extreme(random: &mut Random) -> f64 {
    random.pick(&MAGNITUDES) * random.pick(&[1.0, 1.0, -1.0])
}

fn extreme_number(random: &mut Random) -> Number {
    let ordinary = Number::from_num(extreme(random));
    random.pick(&[
        ordinary,
        ordinary,
        ordinary,
        Number::MIN,
        Number::MAX,
        Number::DELTA,
    ])
}

/// The template on a display of `size`, with a few extremes in constants and expressions.
fn extreme_script(random: &mut Random, [width, height]: [u16; 2]) -> String {
    let format = random.pick(&["rgb565", "rgb888"]);
    let mut template = TEMPLATE.to_owned();
    let mut choose = |marker, choices: &[&str]| {
        while template.contains(marker) {
            template = template.replacen(marker, random.pick(choices), 1);
        }
    };
    choose(
        "LENS",
        &["fov: <45>", "projection: orthographic; height: <4>"],
    );
    choose(
        "DEPTH",
        &["near: <0.5>; far: <30>", "near: <0.5>", "far: <30>", ""],
    );
    choose("SAMPLING", &["mipmap: off", "filter: bilinear", ""]);
    choose(
        "STYLE",
        &[
            "shading: flat",
            "shading: unlit",
            "draw: wireframe",
            "draw: points",
            "cull: off",
            "",
        ],
    );

    let rarity = random.pick(&[6, 12, 30]);
    let mut script = format!("display {{ size: ({width}, {height}); format: {format} }}");
    for line in template.split_inclusive(['\n', ';']) {
        // What shapes a mesh or a table is settled by the compiler, which refuses most extremes.
        let fixed = [
            "size:",
            "radius:",
            "tube:",
            "uv_scale:",
            "shininess:",
            "from:",
            "to:",
        ];
        let fixed = fixed.iter().any(|property| line.contains(property));
        for (index, piece) in line.split(['<', '>']).enumerate() {
            if index % 2 == 0 || random.index(rarity) != 0 {
                script += piece;
            } else if fixed {
                script += &extreme(random).abs().to_string();
            } else {
                let constant = extreme(random).to_string();
                let live = [
                    "a", "b", "time", "a * b", "a / b", "a * time", "a - b", "a % b",
                ];
                let live = random.pick(&live);
                script += random.pick(&[&constant, live, live]);
            }
        }
    }
    script
}

/// Draws extreme scripts, and asserts that even they do not depend on the memory plan.
fn check_extremes(seeds: u64, sizes: &[[u16; 2]]) {
    let mut png = std::io::Cursor::new(Vec::new());
    let tiles =
        image::RgbImage::from_fn(16, 8, |x, y| image::Rgb([x as u8 * 16, y as u8 * 32, 99]));
    tiles.write_to(&mut png, image::ImageFormat::Png).unwrap();
    let assets = [("tiles.png".to_owned(), png.into_inner())];

    let mut visible = 0;
    for_seeds(seeds, |random| {
        let size = random.pick(sizes);
        let script = extreme_script(random, size);
        let Ok(scene) = Scene::compile(&script, &assets) else {
            return;
        };
        let params = &[extreme_number(random), extreme_number(random)];
        let moment = Moment {
            time: extreme_number(random),
            params,
        };
        let _note = OnFailure(format!("{moment:?}"));
        let picture = scene.picture_at(moment);
        let banded = draw(scene.pack(), MemoryPlan::least(&scene.pack()), moment);
        Likeness::SAME.assert(&picture, &banded, "in the least memory");
        visible += u64::from(drawn_pixels(&picture) > 0);
    });
    assert!(
        visible >= seeds / 4,
        "only {visible} of {seeds} scripts drew anything"
    );
}

#[test]
fn extreme_numbers() {
    check_extremes(1500, &[[48, 32]]);
}

#[test]
fn extreme_numbers_on_narrow_displays() {
    check_extremes(300, &[[1, 1], [2048, 1], [1, 2048], [2, 3]]);
}

#[test]
fn extreme_numbers_on_the_largest_display() {
    check_extremes(8, &[[2048, 2048]]);
}

/// A small pack with something in every section.
fn varied_scene(random: &mut Random) -> Scene {
    let mut sketch = Sketch::seeded(random);
    sketch.format = random.pick(&[PixelFormat::Rgb565, PixelFormat::Rgb888]);
    sketch.camera.fitted = random.pick(&[false, true]);
    sketch.meshes = vec![Mesh::torus([5, 3]), Mesh::bead([4, 2]), Mesh::cube()];
    sketch.polish(random);
    let filter = random.pick(&[Filter::Nearest, Filter::Bilinear]);
    sketch.paper(random, filter, Mipmap::Nearest);
    sketch.materials[0].texture = None;
    sketch.materials[0].draw = random.pick(&[Draw::Solid, Draw::Wireframe, Draw::Points]);
    sketch.materials[1].shading = Shading::Flat;
    let ends = [random.vector(-3.0..3.0), random.vector(-3.0..3.0)];
    sketch
        .nodes
        .push(Node::new(Content::Line { ends, material: 0 }));
    sketch.nodes = vec![Node::seeded(random, Content::Group(sketch.nodes.clone()))];
    sketch.compile()
}

/// Overwrites a few bytes in one section, so that small sections are hit as often as large ones.
fn mutate(random: &mut Random, pack: &mut [u8]) -> String {
    let header: Header = bytemuck::pod_read_unaligned(&pack[..size_of::<Header>()]);
    let entry =
        size_of::<Header>() + random.index(header.section_count.into()) * size_of::<SectionEntry>();
    let entry: SectionEntry =
        bytemuck::pod_read_unaligned(&pack[entry..][..size_of::<SectionEntry>()]);
    let (start, length) = match random.index(20) {
        0 => (
            0,
            size_of::<Header>() + usize::from(header.section_count) * size_of::<SectionEntry>(),
        ),
        _ => (entry.offset as usize, entry.length as usize),
    };
    let mut changes = format!("{} at {start}:", entry.tag.escape_ascii());
    for _ in 0..random.integer(1..=4) {
        let offset = random.index(length);
        let noise = random.index(256) as u8;
        pack[start + offset] = random.pick(&[0, 1, 0x7f, 0x80, 0xff, noise]);
        changes += &format!(" [{offset}] = {:#x}", pack[start + offset]);
    }
    let repaired = checksum(&pack[size_of::<Header>()..]).to_le_bytes();
    pack[offset_of!(Header, checksum)..][..4].copy_from_slice(&repaired);
    changes
}

#[test]
fn damaged_packs_with_a_good_checksum_are_refused_or_drawn() {
    let scenes: Vec<Scene> = (0..8)
        .map(|seed| varied_scene(&mut Random::new(seed)))
        .collect();
    let (mut drawn, mut refused) = (0, 0);
    for_seeds(8000, |random| {
        let mut bytes = scenes[random.index(scenes.len())].bytes().to_vec();
        let _note = OnFailure(mutate(random, &mut bytes));
        let bytes = PackBytes::from_bytes(&bytes);
        let Ok(pack) = Pack::open(&bytes).and_then(|pack| pack.with_size(40, 30)) else {
            refused += 1;
            return;
        };
        if let Ok(plan) = MemoryPlan::within(&pack, random.pick(&[8 << 10, 64 << 10])) {
            draw(pack, plan, Moment::at(0.25));
            drawn += 1;
        }
    });
    assert!(
        drawn > 1000 && refused > 1000,
        "{drawn} drawn, {refused} refused"
    );
}

//! Packs that are damaged, but whose checksum is right.

use rastrum_core::format::{Header, SectionEntry, checksum};
use rastrum_core::{MemoryPlan, Pack, PixelFormat};
use rastrum_dsl::PackBytes;
use rastrum_tests::random::{OnFailure, Random, for_seeds};
use rastrum_tests::scene::{Moment, Scene, draw};
use rastrum_tests::sketch::{Content, Draw, Filter, Mesh, Mipmap, Node, Shading, Sketch};
use std::mem::offset_of;

/// A small pack with something in every section.
fn varied_pack(random: &mut Random) -> Vec<u8> {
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
    if random.index(4) > 0 {
        sketch.embellish(random);
    }
    sketch.compile().bytes().to_vec()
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
    let packs = Vec::from_iter((0..32).map(|seed| varied_pack(&mut Random::new(seed))));
    check_damaged(&packs, 16_000);
}

#[test]
fn damaged_rooms_and_levels_of_detail_are_refused_or_drawn() {
    let script = include_str!("../../../scenes/rooms.scene");
    check_damaged(&[Scene::new(script).bytes().to_vec()], 4000);
}

#[test]
fn damaged_texts_are_refused_or_drawn() {
    let script =
        r#"text "a{time:+6.2}\nb" { position: (20, 4 + time); align: center; background: 0.3 }"#;
    check_damaged(&[Scene::new(script).bytes().to_vec()], 4000);
}

#[test]
fn damaged_skins_and_morph_targets_are_refused_or_drawn() {
    let script = include_str!("../../../scenes/skinned.scene");
    let scene = Scene::with_assets(script, &rastrum_tests::showcase::assets());
    check_damaged(&[scene.bytes().to_vec()], 4000);
}

#[test]
fn damaged_mirrors_masks_and_exposures_are_refused_or_drawn() {
    let scripts = [
        include_str!("../../../scenes/mirrors.scene"),
        include_str!("../../../scenes/blur.scene"),
    ];
    check_damaged(
        &scripts.map(|script| Scene::new(script).bytes().to_vec()),
        4000,
    );
}

pub fn check_damaged(packs: &[Vec<u8>], seeds: u64) {
    let (mut drawn, mut refused) = (0, 0);
    for_seeds(seeds, |random| {
        let mut bytes = packs[random.index(packs.len())].clone();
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
        drawn > seeds / 16 && refused > seeds / 16,
        "{drawn} drawn, {refused} refused"
    );
}

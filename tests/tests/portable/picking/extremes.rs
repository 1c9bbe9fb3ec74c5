//! Pixels, numbers and packs that make no sense. None may cause a panic or an overflow.

use super::seeded::script;
use super::with_frame;
use rastrum_core::format::{Header, checksum};
use rastrum_core::{MemoryPlan, Number, Pack, Renderer, ScreenPosition};
use rastrum_dsl::PackBytes;
use rastrum_tests::random::{Random, for_seeds};
use rastrum_tests::scene::{Scene, dirty_memory};

/// Every kind of thing that can be hit, with each number a parameter.
const LIVE: &str = "display { size: (24, 18) }
camera { position: (p0, 2, 5 * p1); look_at: (p2 - 1, 0, 0); LENS }
texture holes { pattern: checker; size: 8 }
group arm {
  scale: (p4, p5, p4); rotate: (p6, 20, time); position: (p7 - 1, 0, 0)
  clip_plane { position: (0, p8, 0); normal: (p6, -1, 0) }
  box { size: 2; scale: p9; material { texture: holes; alpha_cutoff: 0.5; uv_offset: (p6, 0) } }
  box { size: 2.5; material { draw: wireframe; decal: 15 } }
  line { from: (-2, 0, 0); to: (2, 1, 1) }
}
plane { size: 9; position: (0, -p8, 0); scale: p5; material { opacity: p6; decal: 3; cull: off } }
";

const LENSES: [&str; 4] = [
    "fov: 45 * p3",
    "fov: 45 * p3; near: p8 / 2; far: 30 * p9",
    "projection: orthographic; height: 4 * p3",
    "oblique: cavalier; height: 4 * p3; near: p8 / 2; far: 30 * p9",
];

fn live_scenes() -> [Scene; 4] {
    let params = String::from_iter((0..10).map(|index| format!("param p{index} = 1\n")));
    LENSES.map(|lens| Scene::new(&(LIVE.replace("LENS", lens) + &params)))
}

fn extreme(random: &mut Random) -> Number {
    let power = Number::from_bits(random.pick(&[1, -1]) << random.index(63));
    random.pick(&[power, power, power, Number::ZERO, Number::MIN, Number::MAX])
}

/// Asks all that can be asked, with `changes` extreme parameters. Tells whether anything was hit.
fn question(pack: Pack, random: &mut Random, changes: usize) -> bool {
    let plan = MemoryPlan::least(&pack);
    let mut memory = dirty_memory(plan);
    let mut renderer = Renderer::with_plan(pack, plan, &mut memory).unwrap();
    for _ in 0..changes {
        renderer.set_param(random.index(pack.params().len()), extreme(random));
    }
    let (frame, display) = (renderer.frame(Number::ONE / 2), pack.display());
    let point @ [x, y, distance] = [(); 3].map(|()| extreme(random));
    frame.project(point);
    frame.unproject(ScreenPosition { x, y, distance });
    frame.node_point(random.index(9), point);
    let mut is_any_hit = false;
    for _ in 0..24 {
        let [x, y] = [display.width, display.height].map(|side| random.index(side.into()) as i32);
        if let Some(hit) = frame.pick(x, y) {
            assert_eq!(hit.barycentric.iter().sum::<Number>(), 1);
            assert!(hit.barycentric.iter().all(|share| !share.is_negative()));
            pack.node_name(hit.node);
            is_any_hit = true;
        }
    }
    is_any_hit
}

#[test]
fn extreme_numbers_give_a_sound_hit_or_none() {
    let (scenes, mut hit) = (live_scenes(), 0);
    for_seeds(6000, |random| {
        let (scene, changes) = (&scenes[random.index(4)], 1 + random.index(4));
        hit += usize::from(question(scene.pack(), random, changes));
    });
    assert!(hit > 2000, "{hit}");
}

#[test]
fn a_damaged_pack_that_opens_gives_a_sound_hit_or_none() {
    let seeded = (0..4).map(|seed| Scene::new(&script(&mut Random::new(seed))));
    let (scenes, mut hit) = (Vec::from_iter(seeded.chain(live_scenes())), 0);
    for_seeds(12_000, |random| {
        let mut bytes = scenes[random.index(scenes.len())].bytes().to_vec();
        let (header, body) = bytes.split_at_mut(size_of::<Header>());
        for _ in 0..3 {
            // The many small records come first.
            let (at, noise) = (random.index(body.len().min(3000)), random.index(256) as u8);
            body[at] = random.pick(&[0, 0x7f, 0x80, 0xff, noise]);
        }
        let mended = Header {
            checksum: checksum(body),
            ..bytemuck::pod_read_unaligned(header)
        };
        header.copy_from_slice(bytemuck::bytes_of(&mended));
        if let Ok(pack) = Pack::open(&PackBytes::from_bytes(&bytes)) {
            hit += usize::from(question(pack, random, 0));
        }
    });
    assert!(hit > 1000, "{hit}");
}

#[test]
fn a_pixel_off_the_display_shows_nothing() {
    let scene = Scene::new("camera { position: (0, 0, 2) }\nbox { size: (99, 99, 1) }");
    with_frame(&scene, 0.0, |frame| {
        assert!(frame.pick(0, 0).is_some() && frame.pick(319, 239).is_some());
        for (x, y) in [
            (-1, 0),
            (0, -1),
            (320, 0),
            (0, 240),
            (65_536, 0),
            (i32::MIN, i32::MAX),
        ] {
            assert_eq!(frame.pick(x, y), None);
        }
    });
}

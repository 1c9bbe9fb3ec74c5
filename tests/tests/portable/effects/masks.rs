//! Masked nodes against pictures that are cut and joined by hand.

use image::RgbImage;
use rastrum_core::Number;
use rastrum_tests::compare::{BLACK, Likeness, drawn_pixels};
use rastrum_tests::scene::Scene;

const VIEW: &str =
    "camera { position: (0, 1, 5); near: 1; far: 10 }\nworld { visibility: zbuffer }";
const SHAPES: &str =
    "sphere { radius: 0.5; position: (0.6, 0, 1) }\nbox { size: 0.5; position: (-0.8, 0.3, -2) }";
const BOX: &str = "box crate { size: 2; rotate: (0, 30, 0); material { color: tan } }";
const INNER: &str =
    "torus ring { radius: 0.7; tube: 0.3; rotate: (60, 0, 0); material { color: red } }
                     sphere { radius: 1.1; material { color: cyan; opacity: 0.3 } }";
const POST: &str = "cylinder post { radius: 0.1; height: 3; position: (0.5, 0, 0.6) }";

fn picture(nodes: &str) -> RgbImage {
    Scene::new(&format!("{VIEW}\n{nodes}")).picture()
}

fn masked() -> Scene {
    Scene::new(&format!(
        "{VIEW}\n{POST}\nmask lens {{ {SHAPES} }}
         group {{ outside: lens\n{BOX} }}
         group {{ inside: lens\n{INNER} }}"
    ))
}

#[test]
fn each_side_shows_its_own_nodes_and_those_without_a_mask() {
    let [lens, inside, outside] = [
        SHAPES,
        &format!("{POST}\n{INNER}"),
        &format!("{POST}\n{BOX}"),
    ]
    .map(picture);
    assert!(drawn_pixels(&lens) > 3000);
    let joined = RgbImage::from_fn(320, 240, |x, y| match lens[(x, y)] {
        BLACK => outside[(x, y)],
        _ => inside[(x, y)],
    });
    Likeness::SAME.assert(&joined, &masked().picture(), "masked");
}

#[test]
fn a_mask_that_is_switched_off_covers_nothing() {
    let hidden = format!(
        "mask lens {{ visible: false\n{SHAPES} }}\ngroup {{ outside: lens\n{BOX} }}\ngroup {{ inside: lens\n{INNER} }}"
    );
    Likeness::SAME.assert(&picture(BOX), &picture(&hidden), "hidden");
}

#[test]
fn picking_finds_only_what_shows() {
    let (scene, lens) = (masked(), picture(SHAPES));
    let mut counts = [0; 2];
    scene.with_renderer(8, |renderer| {
        let frame = renderer.frame(Number::ZERO);
        for (x, y) in (1..239)
            .step_by(5)
            .flat_map(|y| (1..319).step_by(5).map(move |x| (x, y)))
        {
            let around =
                [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].map(|at| lens[at] != BLACK);
            let hit = frame
                .pick(x as i32, y as i32)
                .filter(|_| around == [around[0]; 4]);
            let Some(hit) = hit else { continue };
            let name = scene.pack().node_name(hit.node);
            if name != Some("post") {
                assert_eq!(name == Some("crate"), !around[0], "{name:?} at {x}, {y}");
                counts[usize::from(around[0])] += 1;
            }
        }
    });
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn the_picture_is_the_same_in_any_memory() {
    super::assert_same_in_any_memory(&masked());
}

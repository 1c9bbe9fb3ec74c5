//! Seeded scenes, drawn by Rastrum from a script and by Mesa from OpenGL calls.

mod blending;
mod cameras;
mod fog;
mod geometry;
mod lights;
mod lines;
mod materials;
mod textures;
mod visibility;

use glam::{DVec3, dvec3};
use rastrum_core::PixelFormat;
use rastrum_tests::compare::{Likeness, drawn_pixels};
use rastrum_tests::mesa;
use rastrum_tests::random::{Random, for_seeds};
use rastrum_tests::sketch::*;
use std::fmt::Debug;

const SEEDS: u64 = 6;
/// What the lengths of a scene are multiplied by, to show that its unit does not matter.
const FACTORS: [f64; 2] = [0.02, 300.0];
const ALL_SHADINGS: [Shading; 3] = [Shading::Unlit, Shading::Flat, Shading::Gouraud];

/// How close to Mesa a kind of scene must come, and the fewest pixels that make it a fair trial.
struct Standard(Likeness, usize);

const SOLID: Standard = Standard(Likeness::LIT, 5000);
const TEXTURED: Standard = Standard(Likeness::TEXTURED, 5000);

/// Holds seeded sketches, changed by `arrange`, against Mesa in both pixel formats.
#[track_caller]
fn check(standard: Standard, arrange: impl Fn(&mut Sketch, &mut Random)) {
    check_each(standard, &["any"], |sketch, random, _| {
        arrange(sketch, random)
    });
}

/// Does so for each of some choices, which take the seeds in turn.
#[track_caller]
fn check_each<T: Copy + Debug>(
    Standard(likeness, least_drawn): Standard,
    choices: &[T],
    arrange: impl Fn(&mut Sketch, &mut Random, T),
) {
    let mut turns = choices.iter().cycle();
    for_seeds(SEEDS.next_multiple_of(choices.len() as u64), |random| {
        let (mut sketch, choice) = (Sketch::seeded(random), *turns.next().unwrap());
        arrange(&mut sketch, random, choice);
        let expected = mesa::picture(&sketch);
        let drawn = drawn_pixels(&expected);
        assert!(drawn >= least_drawn, "Mesa drew only {drawn} pixels");
        for (format, likeness) in [
            (PixelFormat::Rgb888, likeness),
            (PixelFormat::Rgb565, likeness.in_rgb565()),
        ] {
            sketch.format = format;
            likeness.assert(
                &expected,
                &sketch.picture(),
                &format!("{choice:?} in {format:?}"),
            );
        }
    });
}

/// Polishes the materials, and gives each kind of shading to one of them.
fn mix_shading(sketch: &mut Sketch, random: &mut Random) {
    sketch.polish(random);
    let mut shadings = ALL_SHADINGS.into_iter().cycle().skip(random.index(3));
    sketch.restyle(|material| material.shading = shadings.next().unwrap());
}

/// Replaces the nodes by two levels of groups that hold four copies of them.
fn nest(sketch: &mut Sketch, random: &mut Random, mut scale: impl FnMut(&mut Random) -> DVec3) {
    for offset in [dvec3(0.0, 1.2, 0.0), dvec3(1.4, 0.0, 0.0)] {
        let copy = |position| Node {
            position,
            scale: scale(random),
            ..Node::seeded(random, Content::Group(sketch.nodes.clone()))
        };
        sketch.nodes = [offset, -offset].map(copy).into();
    }
}

/// Makes all that can be animated depend on `time`, and draws a frame that is not the first.
fn animate(sketch: &mut Sketch) {
    (sketch.animated, sketch.time) = (true, 0.25);
}

//! Messages and the test card.

use super::rig::{COLOR, ROTATIONS, ROUND, Rig, oled, scene_for, setup, wired};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use image::{Rgb, RgbImage, imageops};
use rastrum_core::{MemoryPlan, PixelFormat};
use rastrum_firmware::player::still::{Problem, Still};
use rastrum_firmware::player::{Crash, Setup};
use rastrum_firmware::wiring::{Controller, Panel, Wiring};
use rastrum_tests::compare::{BLACK, WHITE, drawn_pixels};
use rastrum_tests::panel::Glass;
use rastrum_tests::scene::Scene;
use std::convert::Infallible;
use std::panic::Location;
use std::time::Duration;

/// Fails on a pixel that falls off it.
struct Paper(RgbImage);

impl OriginDimensions for Paper {
    fn size(&self) -> Size {
        self.0.dimensions().into()
    }
}

impl DrawTarget for Paper {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        all: I,
    ) -> Result<(), Infallible> {
        for Pixel(Point { x, y }, color) in all {
            (self.0).put_pixel(x as u32, y as u32, Rgb([color.r(), color.g(), color.b()]));
        }
        Ok(())
    }
}

pub fn picture(still: Still, panel: &Panel) -> RgbImage {
    let [width, height] = panel.picture_size().map(u32::from);
    let mut paper = Paper(RgbImage::new(width, height));
    let Ok(()) = still.draw(panel, &mut paper);
    paper.0
}

/// Large, small, round and mono ones, each way up.
fn boards() -> impl Iterator<Item = Wiring> {
    let small = wired(Controller::St7735, [80, 160]);
    let boards = [COLOR, small, ROUND, oled([128, 64]), oled([128, 32])];
    boards.into_iter().flat_map(|mut wiring| {
        ROTATIONS.map(|rotation| {
            wiring.panel.rotation = rotation;
            wiring
        })
    })
}

#[track_caller]
fn assert_tells(setup: Setup, problem: Problem) {
    let expected = picture(Still::Message(problem), &setup.wiring.panel);
    let mut rig = Rig::start(setup);
    assert_eq!(rig.frame_at(Duration::from_secs(1)), 0);
    rig.assert_shows(&expected);
}

#[test]
fn a_pack_that_cannot_play_is_explained() {
    for wiring in [COLOR, ROUND, oled([128, 32])] {
        let scene = scene_for(&wiring, "box");
        let changed = |place: usize| {
            let mut words = bytemuck::cast_slice::<_, u32>(scene.bytes()).to_vec();
            words[place] += 1;
            words
        };
        let tells = |flash: &[u8], problem| assert_tells(setup(&wiring, flash), problem);
        tells(&[0xff; 64], Problem::Missing);
        tells(&[], Problem::Missing);
        tells(&scene.bytes()[..100], Problem::Damaged);
        tells(bytemuck::cast_slice(&changed(40)), Problem::Damaged);
        tells(bytemuck::cast_slice(&changed(1)), Problem::TooNew);

        let size @ [width, height] = wiring.panel.size;
        let small = Scene::new("display { size: (30, 20) }\nbox");
        tells(small.bytes(), Problem::WrongSize([30, 20], size));
        let gray = format!("display {{ size: ({width}, {height}); format: gray8 }}\nbox");
        let format = wiring.panel.display().format;
        tells(Scene::new(&gray).bytes(), Problem::WrongFormat(format));
    }
}

#[test]
fn a_crash_is_shown_in_place_of_the_scene() {
    let (scene, place) = (scene_for(&COLOR, "box"), Location::caller());
    let crash = Crash::at(place);
    let mut setup = setup(&COLOR, scene.bytes());
    setup.crash = crash.genuine();
    assert_tells(setup, Problem::Crashed(crash));
    assert!(
        crash
            .to_string()
            .ends_with(&format!("stills.rs:{}", place.line()))
    );
    assert_eq!(<Crash as bytemuck::Zeroable>::zeroed().genuine(), None);
}

#[test]
fn every_message_fits_every_panel() {
    let scene = Scene::new("display { size: (2048, 2048) }\nbox");
    let problems = [
        Problem::Missing,
        Problem::Damaged,
        Problem::TooNew,
        Problem::WrongSize([2048; 2], [240, 320]),
        Problem::WrongFormat(PixelFormat::Rgb565),
        Problem::Memory(MemoryPlan::within_rows(&scene.pack(), 400 << 10, 2048).unwrap_err()),
        Problem::Crashed(Crash::at(Location::caller())),
    ];
    for Wiring { panel, .. } in boards() {
        for problem in problems {
            let picture = picture(Still::Message(problem), &panel);
            assert!(drawn_pixels(&picture) > 3 * problem.to_string().len());
            let glass = Glass {
                is_round: panel.is_round,
                ..Glass::plain(picture.width(), picture.height())
            };
            let mut pixels = picture.enumerate_pixels();
            assert!(pixels.all(|(x, y, &pixel)| pixel == BLACK || glass.has(x, y)));
        }
    }
}

#[test]
fn the_test_card_needs_no_pack() {
    for mut wiring in boards() {
        wiring.shows_test_card = true;
        Rig::start(setup(&wiring, &[])).assert_shows(&picture(Still::TestCard, &wiring.panel));
    }
}

#[test]
fn the_test_card_has_its_colors_in_order_and_a_line_along_each_edge() {
    for Wiring { panel, .. } in boards() {
        let card = picture(Still::TestCard, &panel);
        let (width, height) = card.dimensions();
        for place in [
            (0, height / 2),
            (width - 1, height / 2),
            (width / 2, 0),
            (width / 2, height - 1),
        ] {
            assert_eq!(card[place], WHITE, "{panel:?}");
        }
        let mut colors: Vec<_> = card.pixels().map(|pixel| pixel.0).collect();
        colors.retain(|&color| ![BLACK.0, WHITE.0].contains(&color));
        colors.dedup();
        match panel.display().format {
            PixelFormat::Mono => assert!(colors.is_empty()),
            _ => assert_eq!(colors, [[255, 0, 0], [0, 255, 0], [0, 0, 255]]),
        }
        for wrong in [
            imageops::flip_horizontal(&card),
            imageops::flip_vertical(&card),
            imageops::rotate180(&card),
        ] {
            assert_ne!(card, wrong);
        }
    }
}

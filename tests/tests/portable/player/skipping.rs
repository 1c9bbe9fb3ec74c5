//! What is not sent.

use super::rig::{COLOR, ROUND, Rig, TUMBLING, oled, scene_for};
use std::time::Duration;

/// A unit is a pixel. One dot moves a pixel to the right each second, in row 100 of 320.
const CRAWLING_DOT: &str = "camera { position: (0, 0, 9); look_at: (0, 0, 0)
  projection: orthographic; height: 320 }
material plain { shading: unlit }
box { position: (time + 0.5, 59.5, 0); material: plain }";

#[test]
fn a_still_scene_is_sent_once() {
    for wiring in [COLOR, ROUND, oled([128, 64])] {
        let scene = scene_for(&wiring, "torus { rotate: (40, 0, 0) }");
        let mut rig = Rig::playing(&wiring, &scene);
        assert!(rig.check_frame(&scene, 0) > 0);
        assert_eq!(rig.check_frame(&scene, 1), 0);
    }
}

#[test]
fn one_moving_pixel_costs_one_strip() {
    let scene = scene_for(&COLOR, CRAWLING_DOT);
    let mut rig = Rig::playing(&COLOR, &scene);
    assert_eq!(rig.check_frame(&scene, 0), 240 * 320);
    for second in [1, 2, 3, 2] {
        assert_eq!(rig.check_frame(&scene, second), 240 * 8);
    }
}

#[test]
fn a_round_panel_is_not_sent_its_corners() {
    let scene = scene_for(&ROUND, TUMBLING);
    // Six bands, each as wide as the circle's longest chord in it: 179, 227 and 240 pixels.
    let sent = Rig::playing(&ROUND, &scene).check_frame(&scene, 0);
    assert_eq!(sent, 2 * 40 * (180 + 228 + 240));
}

#[test]
fn a_round_panel_of_any_size_gets_all_that_shows() {
    for side in [9, 33, 100, 127, 239] {
        let mut wiring = ROUND;
        wiring.panel.size = [side; 2];
        let scene = scene_for(&wiring, TUMBLING);
        Rig::playing(&wiring, &scene).check_frame(&scene, 0);
    }
}

#[test]
fn what_i2c_lost_is_sent_again() {
    let wiring = oled([128, 64]);
    let scene = scene_for(&wiring, TUMBLING);
    let mut rig = Rig::playing(&wiring, &scene);
    rig.check_frame(&scene, 0);
    rig.board.state().failing_writes = 1;
    rig.frame_at(Duration::from_secs(1));
    assert!(rig.check_frame(&scene, 1) > 0);
}

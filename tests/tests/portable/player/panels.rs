//! Every controller shows the renderer's picture, however it is mounted.

use super::rig::{COLOR, ROTATIONS, ROUND, Rig, TUMBLING, oled, scene_for, wired};
use rastrum_firmware::wiring::{Controller, Pin, Wiring};

fn check_every_mounting(mut wiring: Wiring) {
    for rotation in ROTATIONS {
        wiring.panel.rotation = rotation;
        let scene = scene_for(&wiring, TUMBLING);
        for is_odd in [false, true] {
            let panel = &mut wiring.panel;
            [panel.is_mirrored, panel.is_inverted, panel.is_bgr] = [is_odd; 3];
            let mut rig = Rig::playing(&wiring, &scene);
            rig.check_frame(&scene, 0);
            rig.check_frame(&scene, 1);
        }
    }
}

fn shifted(mut wiring: Wiring, offset: [u16; 2]) -> Wiring {
    wiring.panel.offset = offset;
    wiring
}

#[test]
fn color_panels() {
    check_every_mounting(shifted(wired(Controller::St7789, [135, 239]), [52, 40]));
    check_every_mounting(wired(Controller::Ili9341, [240, 320]));
    check_every_mounting(shifted(wired(Controller::St7735, [80, 160]), [26, 1]));
    check_every_mounting(ROUND);
}

#[test]
fn mono_panels() {
    check_every_mounting(oled([128, 64]));
    check_every_mounting(oled([128, 32]));
    check_every_mounting(shifted(oled([64, 48]), [32, 0]));
    check_every_mounting(shifted(oled([61, 45]), [3, 0]));
    check_every_mounting(wired(Controller::Ssd1306, [128, 64]));
}

#[test]
fn a_panel_needs_no_reset_pin() {
    let mut wiring = COLOR;
    wiring.bus.reset = Pin::NONE;
    let scene = scene_for(&wiring, TUMBLING);
    Rig::playing(&wiring, &scene).check_frame(&scene, 0);
}

#[test]
fn the_backlight_waits_for_the_first_frame() {
    let scene = scene_for(&COLOR, TUMBLING);
    let mut rig = Rig::playing(&COLOR, &scene);
    assert!(!rig.is_lit);
    rig.check_frame(&scene, 0);
}

#[test]
fn a_frame_ends_with_its_last_band_still_on_the_wire() {
    let scene = scene_for(&COLOR, TUMBLING);
    let mut rig = Rig::playing(&COLOR, &scene);
    rig.check_frame(&scene, 0);
    rig.check_frame(&scene, 1);
    assert!(rig.board.state().is_sending);
}

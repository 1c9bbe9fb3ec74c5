//! Time, buttons and touch, seen through the picture that they drive.

use super::rig::{ROTATIONS, Rig, scene_for, wired};
use embedded_hal::digital::PinState;
use image::{Rgb, RgbImage, imageops};
use rastrum_core::Number;
use rastrum_firmware::player::inputs::param_names;
use rastrum_firmware::wiring::{Controller, Pin, Wiring};
use rastrum_tests::scene::{Moment, Scene};
use std::time::Duration;

const BUTTON: Pin = Pin(9);

fn with_inputs() -> Wiring {
    let mut wiring = wired(Controller::St7789, [48, 64]);
    wiring.buttons[1].pin = BUTTON;
    wiring.buttons[1].name = *b"fifteen_letters";
    wiring.buttons[2].pin = Pin(10);
    wiring.buttons[2].name[0] = b'b';
    wiring.touch.clock = Pin(11);
    wiring
}

/// A bar for each param, which grows by a pixel for each `1 / scale` of it.
fn gauges(wiring: &Wiring, params: &[(&str, u32)]) -> Scene {
    let height = wiring.panel.display().height;
    let mut script = format!(
        "camera {{ position: (0, 0, 9); look_at: (0, 0, 0)
        projection: orthographic; height: {height} }}\n"
    );
    for (row, (name, scale)) in params.iter().enumerate() {
        script += &format!(
            "param {name} = 7 in -99..99
            box {{ size: (200, 2, 1); position: ({name} * {scale} - 120, {row} * 4, 0) }}\n"
        );
    }
    scene_for(wiring, &script)
}

#[track_caller]
fn assert_params<const N: usize>(rig: &mut Rig, scene: &Scene, millisecond: u64, values: [f64; N]) {
    rig.frame_at(Duration::from_millis(millisecond));
    let (time, params) = (Number::ZERO, &values.map(Number::from_num));
    rig.assert_shows(&scene.picture_at(Moment { time, params }));
}

#[test]
fn a_board_names_its_params() {
    let mut names = Vec::new();
    param_names(&with_inputs(), |name| names.push(name.to_owned()));
    let expected = "button_fifteen_letters button_fifteen_letters_presses \
        button_fifteen_letters_seconds button_b button_b_presses button_b_seconds \
        touch touch_x touch_y drag_x drag_y";
    assert_eq!(names.join(" "), expected);
}

#[test]
fn a_bouncing_button_counts_once() {
    use PinState::{High, Low};
    let wiring = with_inputs();
    let params = [
        ("button_fifteen_letters", 10),
        ("button_fifteen_letters_presses", 10),
        ("button_fifteen_letters_seconds", 20),
        ("unwired", 1),
    ];
    let scene = gauges(&wiring, &params);
    let mut rig = Rig::playing(&wiring, &scene);
    for (millisecond, level, [held, presses, seconds]) in [
        (0, High, [0.0, 0.0, 0.0]),
        (1000, Low, [1.0, 1.0, 0.0]),
        (1002, High, [1.0, 1.0, 0.002]),
        (1004, Low, [1.0, 1.0, 0.004]),
        (1250, Low, [1.0, 1.0, 0.25]),
        (1500, High, [0.0, 1.0, 0.5]),
        (1503, Low, [0.0, 1.0, 0.5]),
        (1600, High, [0.0, 1.0, 0.5]),
        (3000, Low, [1.0, 2.0, 0.5]),
        (3750, Low, [1.0, 2.0, 1.25]),
    ] {
        rig.board.state().set(BUTTON, level);
        assert_params(&mut rig, &scene, millisecond, [held, presses, seconds, 7.0]);
    }
}

/// The sensor's registers, with flags set beside each coordinate.
fn touching(fingers: u8, x: u8, y: u8) -> Option<[u8; 256]> {
    let mut registers = [0; 256];
    registers[2..7].copy_from_slice(&[fingers, 0x80, x, 0x10, y]);
    Some(registers)
}

#[test]
fn drags_add_up_and_lifting_the_finger_moves_nothing() {
    let wiring = with_inputs();
    let names = ["touch", "touch_x", "touch_y", "drag_x", "drag_y"];
    let scene = gauges(&wiring, &names.map(|name| (name, 1)));
    let mut rig = Rig::playing(&wiring, &scene);
    for (sensor, values) in [
        (None, [7; 5]),
        (touching(1, 10, 20), [1, 10, 20, 0, 0]),
        (touching(1, 15, 18), [1, 15, 18, 5, -2]),
        (touching(0, 0, 0), [0, 15, 18, 5, -2]),
        (touching(1, 30, 30), [1, 30, 30, 5, -2]),
        (touching(1, 31, 34), [1, 31, 34, 6, 2]),
        (None, [0, 31, 34, 6, 2]),
    ] {
        rig.board.state().touch = sensor;
        assert_params(&mut rig, &scene, 0, values.map(f64::from));
    }
}

#[test]
fn the_sensor_is_kept_awake() {
    let wiring = with_inputs();
    let scene = gauges(&wiring, &[("touch", 1)]);
    let mut rig = Rig::playing(&wiring, &scene);
    rig.frame_at(Duration::ZERO);
    rig.board.state().touch = touching(0, 0, 0);
    rig.frame_at(Duration::ZERO);
    assert_eq!(rig.board.state().touch.unwrap()[0xfe], 1);
}

#[test]
fn touch_is_turned_like_the_picture() {
    let mut wiring = with_inputs();
    let mut finger = RgbImage::new(48, 64);
    finger.put_pixel(22, 29, Rgb([1; 3]));
    for rotation in ROTATIONS {
        wiring.panel.rotation = rotation;
        let scene = gauges(&wiring, &[("touch_x", 1), ("touch_y", 1)]);
        let mut rig = Rig::playing(&wiring, &scene);
        rig.board.state().touch = touching(1, 22, 29);
        let (x, y, _) = finger.enumerate_pixels().find(|it| it.2[0] == 1).unwrap();
        assert_params(&mut rig, &scene, 0, [x, y].map(f64::from));
        finger = imageops::rotate270(&finger);
    }
}

#[test]
fn time_is_exact_to_the_microsecond_after_a_year() {
    let wiring = with_inputs();
    let scene = scene_for(
        &wiring,
        "box { rotate: (0, 0, 20 + (time - 31536000) * 10000000) }",
    );
    let mut rig = Rig::playing(&wiring, &scene);
    rig.check_frame(&scene, 0);
    rig.check_frame(&scene, 31_536_000);
    assert!(rig.frame_at(Duration::new(31_536_000, 1000)) > 0);
    // A millionth, in steps of 2⁻³².
    let (time, params) = (Number::from_bits(31_536_000 << 32 | 4294), &[]);
    rig.assert_shows(&scene.picture_at(Moment { time, params }));
}

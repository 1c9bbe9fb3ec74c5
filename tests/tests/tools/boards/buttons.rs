//! Buttons drive a scene's params.

use super::rig::Rig;
use std::fmt::Write;

/// A scene with a small box for each button, which rises while the button is held.
fn keyboard(buttons: &[(&str, u8)]) -> String {
    let mut script = "camera { position: (0, 0, 14); look_at: (0, 0, 0) }\n".to_owned();
    for (x, (name, _)) in (-4..).zip(buttons) {
        let param = format!("button_{name}");
        writeln!(script, "param {param} = 0 in 0..1").unwrap();
        writeln!(script, "box {{ scale: 0.5; position: ({x}, {param}, 0) }}").unwrap();
    }
    script
}

#[test]
fn each_button_changes_the_picture_as_setting_its_param_does() {
    for rig in ["pico-display-2", "pico-lcd-1.3"].map(Rig::ready) {
        let script = keyboard(rig.hardware.buttons);
        let mut board = rig.play(&script);
        let at_rest = board.settle().unwrap();
        rig.assert_shows(&at_rest, &script, "");
        for &(name, pin) in rig.hardware.buttons {
            board.hold(&[pin]);
            let glass = board.settle().unwrap();
            assert!(glass != at_rest, "button {name} does nothing");
            rig.assert_shows(&glass, &script, &format!("--set button_{name}=1"));
        }
    }
}

#[test]
fn presses_are_counted() {
    let script =
        "param button_a_presses = 0 in 0..9\nbox { rotate: (0, 0, 10 * button_a_presses) }";
    let rig = Rig::ready("pico-display-2");
    let mut board = rig.play(script);
    for held in [&[][..], &[12], &[], &[12]] {
        board.hold(held);
        board.settle().unwrap();
    }
    rig.assert_shows(&board.settle().unwrap(), script, "--set button_a_presses=2");
}

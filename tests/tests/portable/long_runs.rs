//! Devices run for months, and their animations must not drift or stop.

use rastrum_tests::compare::{Likeness, drawn_pixels};
use rastrum_tests::scene::{Moment, Scene};

const YEAR: f64 = 31_536_000.0;

#[test]
fn a_turning_scene_is_the_same_a_year_later() {
    for motion in [
        "rotate: (30, 45 * time, 0)",
        "rotate: (30, 720 * time, 0)",
        "rotate: (30, 10 + time * 720, 0)",
        "position: (sin(720 * time), cos(45 * time), 0)",
    ] {
        let scene = Scene::new(&format!(
            "display {{ size: (96, 72) }}
             camera {{ position: (0, 0, 5); look_at: (0, 0, 0) }}
             box {{ size: (2, 1, 1.5); {motion} }}"
        ));
        let frame = |seconds| scene.picture_at(Moment::at(seconds));
        assert!(drawn_pixels(&frame(1.0)) > 200);
        assert!(frame(1.0) != frame(1.0625), "the scene must move");
        for seconds in [1.0, 1.0625] {
            Likeness::SAME.assert(&frame(seconds), &frame(YEAR + seconds), motion);
        }
    }
}

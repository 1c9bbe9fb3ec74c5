//! Moving scenes: their time, what is sent again, and their speed.

use super::rig::Rig;
use rastrum_core::Number;
use rastrum_tests::board::Frame;
use rastrum_tests::checkout::bench_folder;
use std::fs;
use std::time::Duration;

/// Every band of it changes in every frame, so the timer is read last for the frame's own time.
const PILLAR: &str = "camera { position: (0, 0, 5); look_at: (0, 0, 0) }
box { size: (1, 9, 1); rotate: (0, 200 * time, 15) }
";

/// The frame's time, rounded down to the steps that a scene's numbers have.
fn time_option(frame: &Frame) -> String {
    let steps = (frame.microseconds << Number::FRAC_NBITS) / 1_000_000;
    format!("--time {}", Number::from_bits(steps as i64))
}

#[test]
fn each_frame_is_the_render_at_the_timers_time() {
    let rig = Rig::ready("pico-lcd-1.3");
    let mut board = rig.play(PILLAR);
    let mut frames = board.frames(3).unwrap();
    // The timer's low word wraps after 72 minutes.
    board.stall(Duration::from_secs(2 * 3600)).unwrap();
    frames.extend(board.frames(2).unwrap());
    assert!(frames[4].microseconds > 1 << 32);
    for frame in frames {
        rig.assert_shows(&frame.picture, PILLAR, &time_option(&frame));
    }
}

#[test]
fn unchanged_bands_are_not_sent_again() {
    // The small box stays within the top 48 rows.
    let script = "camera { position: (0, 0, 5); look_at: (0, 0, 0) }
box { scale: 0.3; position: (0, 1.7, 0); rotate: (0, 0, 200 * time) }
box { rotate: (20, 30, 0) }";
    let rig = Rig::ready("pico-display-2");
    for frame in rig.play(script).frames(3).unwrap() {
        assert!((1..=320 * 48).contains(&frame.pixels), "{}", frame.pixels);
        rig.assert_shows(&frame.picture, script, &time_option(&frame));
    }
}

/// As in the benchmark, the count is the mean of a frame from each second of the torus's turn.
#[test]
fn one_core_draws_and_sends_the_torus_30_times_a_second() {
    let script = fs::read_to_string(bench_folder().join("torus-gouraud.scene")).unwrap();
    let mut board = Rig::ready("pico-display-2").play(&script);
    let mut cycles = Vec::new();
    for second in 1..=8 {
        // The first frame may have begun before the stall.
        let frame = board.frames(2).unwrap().remove(1);
        let time = Duration::from_micros(frame.microseconds as u64);
        let count = frame.length.as_secs_f64() * board.hertz();
        println!("{time:.1?}: {count:.0} cycles, {} pixels", frame.pixels);
        cycles.push(count);
        board.stall(Duration::from_secs(second) - time).unwrap();
    }
    let mean = cycles.iter().sum::<f64>() / 8.0;
    println!("mean: {mean:.0} cycles");
    assert_eq!(board.hertz(), 125e6);
    assert!(mean <= 125e6 / 30.0, "{cycles:.0?}");
}

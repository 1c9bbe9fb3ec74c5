//! Two cores give one core's pixels, whichever is ahead.

use super::rig::{COLOR, ROUND, Rig, TUMBLING, oled, scene_for, setup};
use rastrum_firmware::player::{SecondCore, Setup};
use std::sync::Barrier;
use std::thread;

#[derive(Clone, Copy)]
enum Pace {
    Together,
    FirstAhead,
    SecondAhead,
}

struct Thread {
    pace: Pace,
    frames: u32,
}

impl SecondCore for Thread {
    fn join(&mut self, there: &mut (dyn FnMut() + Send), here: &mut dyn FnMut()) {
        let (meeting, pace) = (Barrier::new(2), self.pace);
        let run = |is_ahead: bool, work: &mut dyn FnMut()| {
            if is_ahead {
                work();
                meeting.wait();
            } else {
                meeting.wait();
                work();
            }
        };
        thread::scope(|scope| {
            scope.spawn(|| run(matches!(pace, Pace::SecondAhead), there));
            run(matches!(pace, Pace::FirstAhead), here);
        });
        self.frames += 1;
    }
}

#[test]
fn two_cores_send_the_pixels_that_one_does() {
    let ordered = TUMBLING.replace("world {", "world { visibility: painter;");
    let cases = [
        (COLOR, TUMBLING),
        (COLOR, &ordered),
        (ROUND, TUMBLING),
        (oled([128, 64]), TUMBLING),
        (oled([96, 16]), TUMBLING),
    ];
    for (wiring, script) in cases {
        let scene = scene_for(&wiring, script);
        for pace in [Pace::Together, Pace::FirstAhead, Pace::SecondAhead] {
            let mut thread = Thread { pace, frames: 0 };
            let mut two = Rig::start(Setup {
                second_core: Some(&mut thread),
                ..setup(&wiring, scene.bytes())
            });
            let mut one = Rig::playing(&wiring, &scene);
            for second in 0..4 {
                one.check_frame(&scene, second);
                two.check_frame(&scene, second);
            }
            assert_eq!(
                two.check_frame(&scene, 3),
                0,
                "the cores share what is shown"
            );
            drop(two);
            assert_eq!(thread.frames, 5);
        }
    }
}

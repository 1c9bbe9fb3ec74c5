//! What the mouse does: it picks, moves the camera, slides a param or touches the glass.

use super::{Reply, Simulator};
use crate::command::view::input::{Grip, Place};
use crate::command::view::load::Subject;
use crate::command::view::sight::Pose;
use anyhow::Result;

/// A press that strays no more window pixels than this is a click.
const CLICK_REACH: i32 = 3;

const DEGREES_FOR_A_PIXEL: f64 = 0.4;
const ZOOM_FOR_A_NOTCH: f64 = 1.15;

/// A press that has not ended yet.
#[derive(Clone, Copy)]
pub enum Drag {
    /// It has not strayed from this place, and may yet be a click.
    Undecided(Grip, Place),
    /// It was last at this place.
    Camera(Grip, Place),
    Slider,
    Finger,
}

impl Simulator {
    pub(super) fn press(&mut self, subject: &Subject, grip: Grip, place: Place) -> Result<()> {
        self.release(subject)?;
        let layout = self.layout(subject);
        let is_on_glass = layout.pixel_at(place).is_some();
        self.drag = match grip {
            Grip::Orbit if layout.is_on_slider(place) => Some(Drag::Slider),
            Grip::Orbit if is_on_glass && self.is_touching(subject) => Some(Drag::Finger),
            _ => (!layout.is_on_bar(place)).then_some(Drag::Undecided(grip, place)),
        };
        self.drag_to(subject, place)
    }

    pub(super) fn drag_to(&mut self, subject: &Subject, place: Place) -> Result<()> {
        let layout = self.layout(subject);
        let way_from = |from: Place| [0, 1].map(|axis| place[axis] - from[axis]);
        match self.drag {
            None => {}
            Some(Drag::Slider) => self.knobs.slide(&subject.pack, layout.slider_share(place)),
            Some(Drag::Finger) => self.controls.touch(layout.pixel_at(place), &mut self.knobs),
            Some(Drag::Undecided(_, from))
                if way_from(from).iter().all(|part| part.abs() <= CLICK_REACH) => {}
            Some(Drag::Undecided(grip, from) | Drag::Camera(grip, from)) => {
                self.drag = Some(Drag::Camera(grip, place));
                let (way, height) = (way_from(from).map(f64::from), layout.picture_height());
                self.move_camera(subject, |pose| match grip {
                    Grip::Orbit => pose.orbit(way.map(|part| part * DEGREES_FOR_A_PIXEL)),
                    Grip::Pan => pose.pan(way.map(|part| part / f64::from(height))),
                })?;
            }
        }
        Ok(())
    }

    pub(super) fn release(&mut self, subject: &Subject) -> Result<Option<Reply>> {
        match self.drag.take() {
            Some(Drag::Finger) => self.controls.touch(None, &mut self.knobs),
            Some(Drag::Undecided(Grip::Orbit, place)) => {
                if let Some(pixel) = self.layout(subject).pixel_at(place) {
                    let answer = self.sight(subject).pick(subject.pack, pixel)?;
                    self.last_pick = Some(answer.clone());
                    return Ok(self.announce(answer));
                }
            }
            _ => {}
        }
        Ok(None)
    }

    pub(super) fn scroll(&mut self, subject: &Subject, notches: f64) -> Result<()> {
        self.move_camera(subject, |pose| pose.zoom(ZOOM_FOR_A_NOTCH.powf(notches)))
    }

    /// Takes the camera over from wherever the script has it just now.
    fn move_camera(&mut self, subject: &Subject, change: impl FnOnce(&mut Pose)) -> Result<()> {
        if self.has_scene {
            let pose = self.sight(subject).pose(subject.pack)?;
            change(self.camera.insert(pose));
        }
        Ok(())
    }
}

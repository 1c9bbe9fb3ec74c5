//! The picture on the panel: one moment of a scene, through some camera, in some view.
//!
//! The renderer does all the drawing. Another camera or view is an edited copy of the records.

mod camera;
mod draft;
mod legend;
mod modes;
mod repaint;
#[cfg(test)]
mod tests;

pub use camera::Pose;
pub use legend::Legend;
pub use modes::Mode;

use crate::command::pick::Answer;
use crate::{Picture, RamOptions, Shot};
use anyhow::Result;
use draft::Draft;
use rastrum_core::{Number, Pack, Viewpoint};

/// All that the picture depends on, apart from the scene.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sight {
    pub time: Number,
    /// In the pack's order.
    pub params: Vec<Number>,
    /// In place of the scene's own.
    pub camera: Option<Pose>,
    pub mode: Mode,
}

/// A picture, and what its colours mean.
pub struct Drawing {
    pub picture: Picture,
    pub legend: Legend,
}

impl Sight {
    pub fn draw(&self, pack: Pack) -> Result<Drawing> {
        self.mode.draw(self, self.draft(pack))
    }

    /// What `rastrum pick` would say of a pixel.
    pub fn pick(&self, pack: Pack, pixel: [i32; 2]) -> Result<String> {
        let draft = self.draft(pack);
        Ok(Answer::find(&self.shot(&draft)?, self.time, pixel)?.to_string())
    }

    /// The camera that the picture is seen through.
    pub fn pose(&self, pack: Pack) -> Result<Pose> {
        if let Some(pose) = self.camera {
            return Ok(pose);
        }
        let draft = self.draft(pack);
        Ok(Pose::of(&draft, &self.viewpoint(&draft)?))
    }

    /// That camera as script, with the fewest digits that give the same picture.
    pub fn camera_script(&self, pack: Pack) -> Result<String> {
        let (shown, mut pose) = (self.picture(&self.draft(pack))?, self.pose(pack)?);
        loop {
            let mut draft = Draft::of(pack);
            pose.put_in(&mut draft);
            match pose.finer() {
                Some(finer) if self.picture(&draft)? != shown => pose = finer,
                _ => return Ok(pose.to_string()),
            }
        }
    }

    fn draft<'a>(&self, pack: Pack<'a>) -> Draft<'a> {
        let mut draft = Draft::of(pack);
        if let Some(pose) = &self.camera {
            pose.put_in(&mut draft);
        }
        draft
    }

    fn shot<'d>(&self, draft: &'d Draft) -> Result<Shot<'d>> {
        Ok(Shot {
            params: self.params.clone(),
            ..Shot::on_host(draft.pack()?, RamOptions::default())?
        })
    }

    fn picture(&self, draft: &Draft) -> Result<Picture> {
        self.shot(draft)?.draw(self.time)
    }

    fn viewpoint(&self, draft: &Draft) -> Result<Viewpoint> {
        let shot = self.shot(draft)?;
        shot.with_renderer(None, |renderer| renderer.frame(self.time).viewpoint())
    }
}

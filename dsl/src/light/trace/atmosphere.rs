//! What the eye sees besides surfaces: background, sky and fog.

use super::Sight;
use crate::import::LoadedScene;
use crate::light::world::{Images, Surroundings};
use crate::scene::Imagery;
use crate::signal::Values;
use glam::DVec3;
use rastrum_core::format::FogMode;

#[derive(Debug)]
pub struct Atmosphere {
    /// At the top and the bottom.
    background: [DVec3; 2],
    sky: Option<Surroundings>,
    fog: FogMode,
    pub(super) fog_color: DVec3,
    fog_range: [f64; 2],
    fog_density: f64,
}

impl Atmosphere {
    pub fn new(scene: &LoadedScene, values: &Values) -> Self {
        let (world, fog) = (&scene.stage.world, &scene.stage.fog);
        let surroundings = |faces| Images::new(scene).surroundings(Imagery::Cube(faces));
        Self {
            background: world.background.map(|color| values.color(color)),
            sky: world.sky.and_then(surroundings),
            fog: fog.mode,
            fog_color: values.color(fog.color),
            fog_range: [fog.start, fog.end].map(|depth| values.number(depth)),
            fog_density: values.number(fog.density).max(0.0),
        }
    }

    /// What `sight` ends on, if it leaves the scene along `direction`.
    pub(super) fn backdrop(&self, sight: &Sight, direction: DVec3) -> DVec3 {
        match &self.sky {
            Some(sky) => sky.toward(direction, &sight.axes),
            None => self.background[0].lerp(self.background[1], sight.drop),
        }
    }

    /// The share of a surface's colour that the fog leaves at a depth.
    pub(super) fn clearness(&self, depth: f64) -> f64 {
        let ([start, end], thickness) = (self.fog_range, self.fog_density * depth.max(0.0));
        match self.fog {
            FogMode::Off => 1.0,
            FogMode::Linear => {
                1.0 - ((depth - start) / (end - start).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
            }
            FogMode::Exponential => libm::exp(-thickness),
            FogMode::ExponentialSquared => libm::exp(-thickness * thickness),
        }
    }
}

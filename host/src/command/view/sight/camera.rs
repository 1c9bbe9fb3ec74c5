//! A camera that the mouse can move, and that can be written as script.

use super::draft::Draft;
use glam::{DQuat, DVec2, DVec3};
use rastrum_core::format::{Camera, Projection};
use rastrum_core::{Number, Viewpoint};
use std::fmt;
use std::ops::RangeInclusive;

/// An orbit stops this many degrees short of looking along `up`, where the picture would spin.
const POLE_DEGREES: f64 = 1.0;

/// How far zooming goes, either way. Beyond it the pack's numbers run out of bits.
const MAX_MAGNIFICATION: f64 = 1000.0;

/// From the digits that are pleasant to read, to more than a pack holds.
const DIGITS: RangeInclusive<i32> = 5..=12;

/// A camera at rest, in the script's units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    position: DVec3,
    look_at: DVec3,
    up: DVec3,
    projection: Projection,
    /// Degrees in perspective, a length in parallel views.
    field: f64,
    /// Near and far, unless they are fitted.
    planes: [Option<f64>; 2],
    slant: DVec2,
    magnification: f64,
    /// Each number is rounded to this many digits of the size that matters to it.
    digits: i32,
}

impl Pose {
    pub(super) fn of(draft: &Draft, seen: &Viewpoint) -> Self {
        let (camera, unit) = (draft.scene.camera, draft.unit());
        let vector = |triple: [Number; 3]| DVec3::from(triple.map(Number::to_num));
        let (position, look_at) = (vector(seen.position), vector(seen.look_at));
        let [near, far] = seen.planes.map(|plane| plane.to_num::<f64>() / unit);
        // The renderer makes the same choice for a camera that looks at itself.
        let look_at = look_at - DVec3::Z * f64::from(position == look_at);
        Self {
            position: position / unit,
            look_at: look_at / unit,
            up: vector(seen.up).normalize_or(DVec3::Y),
            projection: camera.projection,
            field: seen.field.to_num::<f64>() / field_unit(draft),
            planes: [
                (!camera.fit_near).then_some(near),
                (!camera.fit_far).then_some(far),
            ],
            slant: DVec2::from(seen.slant.map(Number::to_num)),
            magnification: 1.0,
            digits: *DIGITS.start(),
        }
    }

    /// The same with one more digit, while that can make a difference.
    pub(super) fn finer(self) -> Option<Self> {
        let digits = self.digits + 1;
        DIGITS.contains(&digits).then_some(Self { digits, ..self })
    }

    /// Gives `draft` the very numbers that the script form has.
    pub(super) fn put_in(&self, draft: &mut Draft) {
        let (pose, unit) = (self.rounded(), draft.unit());
        draft.scene.camera.projection = pose.projection;
        let field = pose.field * field_unit(draft);
        let mut constants = |vector: DVec3| vector.to_array().map(|part| draft.constant(part));
        let [near, far] = pose.planes.map(|plane| plane.unwrap_or(0.0) * unit);
        draft.scene.camera = Camera {
            position: constants(pose.position * unit),
            look_at: constants(pose.look_at * unit),
            up: constants(pose.up),
            field: draft.constant(field),
            near: draft.constant(near),
            far: draft.constant(far),
            slant: pose.slant.to_array().map(|part| draft.constant(part)),
            fit_near: pose.planes[0].is_none(),
            fit_far: pose.planes[1].is_none(),
            ..draft.scene.camera
        };
        // The compiler's proof that nothing needs clipping was for its own camera.
        draft.scene.unclipped_height = 0;
    }

    /// Turns the scene to the right and downward, in degrees, about the point that is looked at.
    pub fn orbit(&mut self, [right, down]: [f64; 2]) {
        let offset = self.position - self.look_at;
        let tilt = offset.angle_between(self.up).to_degrees() - down;
        let tilt = tilt.clamp(POLE_DEGREES, 180.0 - POLE_DEGREES);
        let turn = DQuat::from_axis_angle(self.up, -right.to_radians())
            * DQuat::from_axis_angle(self.right(), tilt.to_radians());
        self.position = self.look_at + turn * self.up * offset.length();
    }

    /// Slides what is looked at to the right and downward, in heights of the picture.
    pub fn pan(&mut self, [right, down]: [f64; 2]) {
        let upward = self.back().cross(self.right());
        let shift = (upward * down - self.right() * right) * self.height();
        self.position += shift;
        self.look_at += shift;
    }

    /// Shows what is looked at `factor` times as large.
    pub fn zoom(&mut self, factor: f64) {
        let wanted = self.magnification * factor;
        let allowed = wanted.clamp(MAX_MAGNIFICATION.recip(), MAX_MAGNIFICATION);
        let factor = allowed / std::mem::replace(&mut self.magnification, allowed);
        match self.projection {
            Projection::Perspective => {
                self.position = self.look_at + (self.position - self.look_at) / factor;
            }
            _ => self.field /= factor,
        }
    }

    fn back(&self) -> DVec3 {
        (self.position - self.look_at).normalize_or(DVec3::Z)
    }

    /// As the renderer has it, also when looking along `up`.
    fn right(&self) -> DVec3 {
        let back = self.back();
        let ups = [self.up, DVec3::NEG_Z * back.y, DVec3::Y];
        let mut rights = ups.into_iter().map(|up| up.cross(back));
        let right = rights.find(|right| right.length() > 4e-6);
        right.map_or(DVec3::X, DVec3::normalize)
    }

    /// The height of the picture at the point that is looked at.
    fn height(&self) -> f64 {
        let distance = self.position.distance(self.look_at);
        match self.projection {
            Projection::Perspective => 2.0 * distance * (self.field.to_radians() / 2.0).tan(),
            _ => self.field,
        }
    }

    fn slant_degrees(&self) -> f64 {
        round_to(self.digits, self.slant.to_angle().to_degrees(), 360.0)
    }

    fn rounded(&self) -> Self {
        let size = self.height().min(self.position.distance(self.look_at));
        let round = |number, size| round_to(self.digits, number, size);
        let own_digits = |number: f64| round(number, number.abs());
        Self {
            position: self.position.map(|part| round(part, size)),
            look_at: self.look_at.map(|part| round(part, size)),
            // The compiler scales it so.
            up: (self.up / self.up.abs().max_element()).map(|part| round(part, 1.0)),
            field: own_digits(self.field),
            planes: self.planes.map(|plane| plane.map(own_digits)),
            slant: DVec2::from_angle(self.slant_degrees().to_radians())
                * round(self.slant.length(), 10.0),
            ..*self
        }
    }
}

/// What 1 in the script's `fov` or `height` is in the pack.
fn field_unit(draft: &Draft) -> f64 {
    match draft.scene.camera.projection {
        Projection::Perspective => 1.0,
        _ => draft.unit(),
    }
}

/// `number` to the last place that a number as large as `size` shows.
pub(super) fn round_to(digits: i32, number: f64, size: f64) -> f64 {
    let decimals = (f64::from(digits) - size.log10().ceil()).clamp(0.0, 100.0) as usize;
    // Going by way of text gives the very float that a script would. Zero loses its sign.
    format!("{number:.decimals$}").parse().unwrap_or(number) + 0.0
}

impl fmt::Display for Pose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pose = self.rounded();
        let triple = |DVec3 { x, y, z }| format!("({x}, {y}, {z})");
        let (position, look_at) = (triple(pose.position), triple(pose.look_at));
        write!(f, "camera {{ position: {position}; look_at: {look_at}")?;
        if pose.up != DVec3::Y {
            write!(f, "; up: {}", triple(pose.up))?;
        }
        match pose.projection {
            Projection::Perspective => write!(f, "; fov")?,
            Projection::Orthographic => write!(f, "; projection: orthographic; height")?,
            Projection::Oblique => {
                let is_cavalier = pose.slant.length() > 0.75;
                let kind = if is_cavalier { "cavalier" } else { "cabinet" };
                let angle = self.slant_degrees();
                write!(f, "; oblique: {kind}; angle: {angle}; height")?;
            }
        }
        write!(f, ": {}", pose.field)?;
        for (name, plane) in ["near", "far"].into_iter().zip(pose.planes) {
            plane.map_or(Ok(()), |plane| write!(f, "; {name}: {plane}"))?;
        }
        write!(f, " }}")
    }
}

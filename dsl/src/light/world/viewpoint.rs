//! Where the camera stands, and what turns with it.

use glam::{DAffine3, DMat3, DVec3};

#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    pub eye: DVec3,
    /// The picture's right, its up, and the way back from the scene, as columns.
    pub axes: DMat3,
    /// How far it is to the point that it looks at.
    pub distance: f64,
    /// The length that fills a parallel view.
    pub height: f64,
}

impl Viewpoint {
    pub fn new([eye, look_at]: [DVec3; 2], up: DVec3) -> Self {
        let back = (eye - look_at).normalize_or(DVec3::Z);
        // Looking along `up` leaves the roll open. Seen from above, -z is then up, as on a map.
        let ups = [up.normalize_or_zero(), DVec3::NEG_Z * back.y, DVec3::Y];
        let mut rights = ups.iter().map(|up| up.cross(back));
        let right = rights.find(|right| right.abs().max_element() > 4e-6);
        let right = right.map_or(DVec3::X, DVec3::normalize);
        Self {
            eye,
            axes: DMat3::from_cols(right, back.cross(right), back),
            distance: eye.distance(look_at),
            height: 0.0,
        }
    }

    /// `frame` with the axes of the view, each as long as its own.
    pub(super) fn facing(&self, frame: DAffine3) -> DAffine3 {
        let lengths = [0, 1, 2].map(|axis| frame.matrix3.col(axis).length());
        let matrix = self.axes * DMat3::from_diagonal(lengths.into());
        DAffine3::from_mat3_translation(matrix, frame.translation)
    }

    /// `frame`, turned about its y until its z faces the eye.
    pub(super) fn upright(&self, frame: DAffine3, is_parallel: bool) -> DAffine3 {
        let toward_eye = match is_parallel {
            true => self.axes.z_axis,
            false => self.eye - frame.translation,
        };
        let own = normal_matrix(frame.matrix3).transpose() * toward_eye;
        let z = own.with_y(0.0).normalize_or(DVec3::Z);
        frame * DAffine3::from_mat3(DMat3::from_cols(DVec3::Y.cross(z), DVec3::Y, z))
    }
}

/// A positive multiple of the inverse transpose, which also a flattening matrix has.
pub(super) fn normal_matrix(matrix: DMat3) -> DMat3 {
    let [x, y, z] = [0, 1, 2].map(|axis| matrix.col(axis));
    let sign = if matrix.determinant() < 0.0 {
        -1.0
    } else {
        1.0
    };
    DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * sign
}

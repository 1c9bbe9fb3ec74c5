//! One picture that several surfaces share, for what is worked out at points on them.

use super::charts::{self, Chart};
use super::layout::{self, Layout};
use super::texels::{self, Spot};
use crate::geometry::{Corners, angle};
use glam::DVec2;

/// Light changes at once across a sharper edge, so filtering must not cross it.
const SHARPEST_BEND_DEGREES: f64 = 40.0;

/// The side of the picture for which layers of one chart are told apart.
const USUAL_SIDE: f64 = 256.0;

/// Surfaces that are cut into charts, which no two of them share.
/// Their triangles are numbered in one row.
pub struct Sheet {
    charts: Vec<Chart>,
    triangle_count: usize,
}

/// A sheet in a picture of some size.
pub struct Spread<'a> {
    sheet: &'a Sheet,
    layout: Layout,
    /// In texels.
    pub size: DVec2,
}

impl Sheet {
    pub fn new(surfaces: impl IntoIterator<Item = Vec<Corners>>) -> Self {
        let (mut charts, mut triangle_count) = (Vec::new(), 0);
        for triangles in surfaces {
            let least_cosine = angle::cos(SHARPEST_BEND_DEGREES);
            for mut chart in charts::cut(&triangles, USUAL_SIDE, least_cosine) {
                (chart.members.iter_mut()).for_each(|(index, _)| *index += triangle_count);
                charts.push(chart);
            }
            triangle_count += triangles.len();
        }
        Self {
            charts,
            triangle_count,
        }
    }

    /// `None` if a picture of this size has too few texels.
    pub fn spread(&self, size: DVec2) -> Option<Spread<'_>> {
        Some(Spread {
            sheet: self,
            layout: layout::pack(&self.charts, size, 1)?,
            size,
        })
    }
}

impl Spread<'_> {
    /// The coordinates of each triangle's corners.
    pub fn uvs(&self) -> Vec<[DVec2; 3]> {
        let Sheet {
            charts,
            triangle_count,
        } = self.sheet;
        texels::uvs(charts, &self.layout, self.size, *triangle_count)
    }

    /// The place of each texel that is in use, bottom row first.
    pub fn spots(&self) -> Vec<Option<Spot>> {
        texels::spots(&self.sheet.charts, &self.layout, self.size)
    }
}

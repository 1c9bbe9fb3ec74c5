//! A face of a volume, on the screen.

use crate::geometry::{Region, SUBPIXELS, Spot, first_pixel};
use crate::math::keep_rolled;
use bytemuck::{Pod, Zeroable};

/// How a face counts, and where.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Label {
    /// The first row that it may have a sample of, and the one after the last.
    pub rows: [i16; 2],
    /// Bit `i` is set if the edge from corner `i` to the next is, in reverse, part of the outline of
    /// a cap that lies behind every sample. [`TESTED`](Self::TESTED) is apart from these.
    pub rims: u16,
    /// What it adds to the samples that it lies behind, if it looks clockwise. If not, it takes
    /// that away.
    pub weight: i8,
    pub corner_count: u8,
}

impl Label {
    /// Without this bit, only a face's rims count.
    pub const TESTED: u16 = 1 << 15;

    pub fn crosses(&self, area: &Region) -> bool {
        self.rows[0] < area.bottom && area.top < self.rows[1]
    }
}

/// A closed polygon. Snapping may have made it concave, or twisted it.
#[derive(Clone, Copy)]
pub(super) struct Face<'a> {
    pub label: Label,
    pub corners: &'a [Spot],
}

/// What takes faces.
pub(super) type Sink<'a> = dyn FnMut(&Face<'_>) + 'a;

impl<'a> Face<'a> {
    pub fn new(corners: &'a [Spot], rims: u16, weight: i8) -> Self {
        let label = Label {
            rows: pixels(corners, |corner| corner.y),
            rims,
            weight,
            corner_count: corners.len() as u8,
        };
        Self { label, corners }
    }

    /// The pixels that it may have a sample of.
    #[inline(never)]
    pub fn reach(&self) -> Region {
        let ([left, right], [top, bottom]) = (pixels(self.corners, |it| it.x), self.label.rows);
        Region {
            left,
            top,
            right,
            bottom,
        }
    }
}

#[inline(always)]
fn pixels(corners: &[Spot], along: impl Fn(&Spot) -> i16) -> [i16; 2] {
    let (mut least, mut most) = (i32::from(i16::MAX), i32::from(i16::MIN));
    for at in corners.iter().map(|corner| i32::from(along(corner))) {
        (least, most) = (least.min(at), most.max(at));
        keep_rolled();
    }
    [least - SUBPIXELS / 2, most + SUBPIXELS / 2].map(|end| first_pixel(end) as i16)
}

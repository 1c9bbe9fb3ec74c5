//! Shades small triangles: each lane is one plane over the whole of them.

use super::kernel::{Kernel, Lanes, Source, Tint, solid_color};
use super::small_samples::SampledLanes;
use crate::geometry::Depth;
use crate::math::{Direction, in_memory, keep_rolled};
use crate::raster::{COLUMN_BITS, Plane, RawSpans, SmallTriangle, steps_to_samples};
use crate::shade::ramp::Spread;
use crate::shade::texture::{Rgb565Level, Sampler, UV_BITS};
use crate::shade::{Brush, Levels, Lighting, ramp};
use crate::target::Canvas;

/// What a small triangle has at its corners. A kernel reads only what it needs.
pub(crate) struct SmallCorners<'a> {
    pub depths: [Depth; 3],
    pub colors: [&'a Levels; 3],
    /// As they are stored, with the mesh's shift for them.
    pub uvs: ([[i16; 2]; 3], u8),
    pub normals: [Direction; 3],
}

/// What the loop for a small triangle reads. One serves a whole draw, so none is ever cleared.
#[repr(C)]
pub(crate) struct SmallJob<'a> {
    /// The lanes at the spans' origin, and their steps across and down.
    lanes: [Lanes; 3],
    /// The index of that origin, and the step from row to row.
    rows: [usize; 2],
    spread: Spread,
    level: Rgb565Level<'a>,
}

impl<'a> SmallJob<'a> {
    #[inline(always)]
    pub fn new(canvas: &Canvas<'_>) -> Self {
        Self {
            lanes: Default::default(),
            rows: [0, canvas.width()],
            spread: Spread::FIELDS,
            level: Rgb565Level::default(),
        }
    }

    /// Sets the planes, unless it returns false: the texture is too dense to choose a level.
    #[inline(always)]
    pub fn set<K: Kernel>(
        &mut self,
        brush: &Brush<'a>,
        triangle: &SmallTriangle,
        corners: &SmallCorners<'_>,
    ) -> bool {
        self.set_planes::<K>((brush, true), triangle, corners)
    }

    #[inline(always)]
    fn set_planes<K: Kernel>(
        &mut self,
        (brush, chooses_level): (&Brush<'a>, bool),
        triangle: &SmallTriangle,
        corners: &SmallCorners<'_>,
    ) -> bool {
        self.set_lane(|lanes| &mut lanes.depth, triangle.depth(corners.depths));
        let whole = |values| triangle.plane(values).moved_to(triangle.to_origin);
        match K::TINT {
            Tint::None => {}
            Tint::Solid => self.lanes[0].color = solid_color(corners.colors[0]).into(),
            Tint::Ramp => self.set_lane(
                |lanes| &mut lanes.color,
                ramp_plane(triangle, &corners.colors),
            ),
            Tint::Gray => self.set_lane(
                |lanes| &mut lanes.color,
                whole(corners.colors.map(|levels| levels.0[0].into())).plus(1 << 19),
            ),
            Tint::Normals => {
                let part = |axis: usize| whole(corners.normals.map(|normal| 2 * normal.0[axis]));
                self.set_lane(|lanes| &mut lanes.u, part(0));
                self.set_lane(|lanes| &mut lanes.v, part(1));
                self.set_lane(|lanes| &mut lanes.color, part(2));
            }
        }
        match (K::TEXTURED, &brush.sampler) {
            (true, Some(sampler)) => {
                let mipmapped = (chooses_level && sampler.has_levels()).then_some(sampler);
                self.set_texture(triangle, mipmapped, corners.uvs, &brush.uv_offset)
            }
            _ => true,
        }
    }

    #[inline(always)]
    fn set_texture(
        &mut self,
        triangle: &SmallTriangle,
        mipmapped: Option<&Sampler<'a>>,
        ([a, b, c], uv_shift): ([[i16; 2]; 3], u8),
        offset: &[i32; 2],
    ) -> bool {
        const EXTRA_BITS: u32 = 31 - UV_BITS;
        let values =
            |i: usize| [a[i], b[i], c[i]].map(|part| i32::from(part).wrapping_shl(uv_shift.into()));
        // In Q31, so they wrap every two images.
        let (u, v) = (
            triangle.plane(values(0)).plus(offset[0] << 15),
            triangle.plane(values(1)).plus(offset[1] << 15),
        );
        if let Some(sampler) = mipmapped {
            if !triangle.has_room_for(values(0), values(1)) {
                return false;
            }
            let footprint =
                [[u.dx, v.dx], [u.dy, v.dy]].map(|side| side.map(|part| part >> EXTRA_BITS));
            self.level = sampler.rgb565_level(sampler.nearest_level(&footprint));
        }
        // Shifted before they move to the band, so that what the shift drops is the same in any.
        let in_texels = |plane: Plane, size_log2: u32| {
            (plane.map(|part| part.wrapping_shr(EXTRA_BITS - size_log2)))
                .moved_to(triangle.to_origin)
        };
        let [width, height] = self.level.size_log2;
        self.set_lane(|lanes| &mut lanes.u, in_texels(u, width));
        self.set_lane(|lanes| &mut lanes.v, in_texels(v, height));
        true
    }

    #[inline(always)]
    fn set_lane(&mut self, lane: impl Fn(&mut Lanes) -> &mut i32, plane: Plane) {
        let [at, across, down] = &mut self.lanes;
        (*lane(at), *lane(across), *lane(down)) = (plane.at, plane.dx, plane.dy);
    }

    /// Takes the largest level of the brush's texture, if it has one.
    pub fn set_brush(&mut self, brush: &Brush<'a>) {
        if let Some(sampler) = &brush.sampler {
            self.level = sampler.largest_rgb565;
        }
    }

    /// Shades the triangle that is set.
    #[inline(always)]
    pub fn shade<K: Kernel>(
        &mut self,
        canvas: &mut Canvas<'_>,
        spans: &RawSpans<'_>,
        lighting: &Lighting<'_>,
    ) {
        self.rows[0] = canvas.index(spans.origin);
        // Only one kernel reads it, and the others are spared the argument.
        let lighting = (K::TINT == Tint::Normals).then_some(lighting);
        match canvas.has_depth() {
            true => self.shade_rows::<K, true>(spans.rows, canvas, lighting),
            false => self.shade_rows::<K, false>(spans.rows, canvas, lighting),
        }
    }

    /// The lanes of the triangle that is set, with their steps to the samples.
    #[inline(always)]
    pub fn sampled<K: Kernel>(
        &self,
        (brush, triangle, corners): (&Brush<'a>, &SmallTriangle, &SmallCorners<'_>),
    ) -> [SampledLanes; 2] {
        let mut toward = Self { ..*self };
        toward.set_planes::<K>((brush, false), &triangle.toward_samples(), corners);
        let [_, mut to_last, mut to_second] = toward.lanes;
        if K::TINT == Tint::Ramp {
            // No step of a colour has wrapped, so there is a shorter way.
            let [red, green, blue] =
                ramp_channels(triangle, &corners.colors).map(|it| steps_to_samples(it.dx, it.dy));
            [to_last.color, to_second.color] =
                [0, 1].map(|i| ramp::pack([red[i], green[i], blue[i]]));
        }
        SampledLanes::split::<K>(self.lanes, [to_last, to_second], self.rows[1])
    }

    #[inline(always)]
    pub(super) fn source<'s>(&'s self, lighting: Option<&'s Lighting<'s>>) -> Source<'s> {
        Source {
            level: self.level,
            lighting,
            spread: self.spread,
        }
    }

    #[inline(never)]
    fn shade_rows<K: Kernel, const DEPTH: bool>(
        &self,
        spans: &[[u32; 2]],
        canvas: &mut Canvas<'_>,
        lighting: Option<&Lighting<'_>>,
    ) {
        let (job, pixels, depths) = (in_memory(self), &mut *canvas.rgb565, &mut *canvas.depths);
        // With one length for both, one check serves both.
        let depths = if DEPTH {
            &mut depths[..pixels.len()]
        } else {
            depths
        };
        let ([mut row, stride], mut lanes) = (job.rows, job.lanes[0]);
        let (step, down) = (&job.lanes[1], &job.lanes[2]);
        // A kernel with few lanes has registers for their steps.
        let (few_lanes, copied) = (!K::TEXTURED && K::TINT != Tint::Normals, *step);
        let step = if few_lanes { &copied } else { step };
        let source = job.source(lighting);
        for [first, end] in spans {
            let (first, end) = (
                (first >> COLUMN_BITS) as usize,
                (end >> COLUMN_BITS) as usize,
            );
            if first < end {
                let range = [row.wrapping_add(first), row.wrapping_add(end)];
                let start = lanes.after::<K>(step, first as i32);
                match DEPTH {
                    true => K::paint_tested((pixels, depths), range, start, step, &source),
                    false => K::paint(pixels, range, start, step, &source),
                }
            }
            keep_rolled();
            (row, lanes) = (row.wrapping_add(stride), lanes.after::<K>(down, 1));
        }
    }
}

#[inline(always)]
fn ramp_channels(triangle: &SmallTriangle, [a, b, c]: &[&Levels; 3]) -> [Plane; 3] {
    let channel = |i: usize| {
        let plane = triangle.plane([a.0[i].into(), b.0[i].into(), c.0[i].into()]);
        plane.map(|part| part.wrapping_add(1 << 14) >> 15)
    };
    [channel(0), channel(1), channel(2)]
}

#[inline(always)]
fn ramp_plane(triangle: &SmallTriangle, colors: &[&Levels; 3]) -> Plane {
    let [red, green, blue] = ramp_channels(triangle, colors);
    let packed = Plane {
        at: ramp::pack([red.at, green.at, blue.at]),
        dx: ramp::pack([red.dx, green.dx, blue.dx]),
        dy: ramp::pack([red.dy, green.dy, blue.dy]),
    };
    packed.plus(ramp::LIFT).moved_to(triangle.to_origin)
}

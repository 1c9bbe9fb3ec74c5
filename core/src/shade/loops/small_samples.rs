//! Shades a small triangle on a canvas with four samples for each pixel, and with depths.

use super::kernel::{Kernel, Lanes, Source, Tint};
use super::samples::{is_light, put};
use super::small::SmallJob;
use crate::FAST_PATHS;
use crate::math::{in_memory, keep_rolled, mostly};
use crate::raster::{Coverage, Coverages, ShortSamples, step_to_sample};
use crate::shade::{Lighting, Spread};
use crate::target::{Canvas, Quad};
use bytemuck::{Pod, Zeroable, cast_slice_mut};
use core::marker::PhantomData;

/// Two lanes of a triangle, for a canvas of one width.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct SampledLanes {
    /// Where a row would have the index zero.
    at_row: [i32; 2],
    across: [i32; 2],
    /// From one row's `at_row` to the next.
    down: [i32; 2],
    /// The [steps](step_to_sample) to the samples.
    to_samples: [[i32; 2]; 2],
}

impl SampledLanes {
    /// The depth and the colour, which are all that a light kernel reads, and then the others.
    #[inline(always)]
    pub(super) fn split<K: Kernel>(
        [at, across, down]: [Lanes; 3],
        mut to_samples: [Lanes; 2],
        width: usize,
    ) -> [Self; 2] {
        // In whole steps of the buffer, a pixel's four depths follow from one by two additions.
        for step in &mut to_samples {
            step.depth = step.depth.wrapping_add(1 << 15) >> 16 << 16;
        }
        let down = down.after::<K>(&across, -(width as i32));
        let of = |two: fn(Lanes) -> [i32; 2]| Self {
            at_row: two(at),
            across: two(across),
            down: two(down),
            to_samples: to_samples.map(two),
        };
        [of(|it| [it.depth, it.color]), of(|it| [it.u, it.v])]
    }
}

/// What the loop reads for each pixel. It is in memory, so that Thumb-1 has the registers for the rest.
#[repr(C)]
struct Hot {
    coverages: Coverages,
    /// From the stored depth of a pixel's centre, in both halves of a word, to those of its samples.
    to_pairs: Quad,
    spread: Spread,
    lanes: SampledLanes,
}

/// That, and what only heavier kernels read.
struct SampledJob<'j, 'a, K> {
    hot: &'j mut Hot,
    others: &'j mut SampledLanes,
    source: &'j Source<'a>,
    kernel: PhantomData<K>,
}

impl SmallJob<'_> {
    /// Shades `cover` with the lanes that [`sampled`](Self::sampled) gave.
    #[inline(always)]
    pub fn shade_cover<K: Kernel>(
        &self,
        cover: &ShortSamples<'_>,
        canvas: &mut Canvas<'_>,
        (lanes, others): (&SampledLanes, Option<&SampledLanes>),
        lighting: &Lighting<'_>,
    ) {
        let [[to_last, _], [to_second, _]] = lanes.to_samples;
        let pair = |low: i32, high: i32| high.wrapping_sub(low >> 16) as u32;
        let hot = &mut Hot {
            coverages: Coverages::default(),
            to_pairs: [pair(to_last, to_second), pair(to_second, to_last)],
            spread: Spread::FIELDS,
            lanes: *lanes,
        };
        let others = &mut others
            .filter(|_| !is_light::<K>())
            .map_or(Zeroable::zeroed(), |it| *it);
        let mut source = self.source((K::TINT == Tint::Normals).then_some(lighting));
        source.level = source.checked_level::<K>();
        in_memory(&*hot);
        if !is_light::<K>() {
            in_memory(&*others);
            in_memory(&source);
        }
        let mut job = SampledJob::<K> {
            hot,
            others,
            source: &source,
            kernel: PhantomData,
        };

        let (mut row, stride) = (canvas.index(cover.origin), canvas.width());
        job.move_by(|it| it.down, cover.origin[1]);
        job.move_by(|it| it.across, i32::from(canvas.region.top) * stride as i32);
        let colors = cast_slice_mut::<_, Quad>(canvas.rgb565);
        let depths = &mut cast_slice_mut::<_, Quad>(canvas.depths)[..colors.len()];
        for samples in cover.rows() {
            job.hot.coverages = samples.at_index(row);
            let mut index = row.wrapping_add(samples.first());
            keep_rolled();
            while index < colors.len()
                && let Some(coverage) = job.hot.coverages.at(index)
            {
                index = job.shade_from((colors, depths), index, coverage);
                keep_rolled();
            }
            row = row.wrapping_add(stride);
            job.move_by(|it| it.down, 1);
        }
    }
}

impl<K: Kernel> SampledJob<'_, '_, K> {
    #[inline(always)]
    fn lanes(&self, which: impl Fn(&SampledLanes) -> [i32; 2]) -> Lanes {
        let ([depth, color], [u, v]) = (which(&self.hot.lanes), which(self.others));
        Lanes { depth, color, u, v }
    }

    #[inline(always)]
    fn lanes_at(&self, index: usize) -> Lanes {
        (self.lanes(|it| it.at_row)).after::<K>(&self.lanes(|it| it.across), index as i32)
    }

    #[inline(always)]
    fn move_by(&mut self, step: impl Fn(&SampledLanes) -> [i32; 2], count: i32) {
        let at = (self.lanes(|it| it.at_row)).after::<K>(&self.lanes(step), count);
        (self.hot.lanes.at_row, self.others.at_row) = ([at.depth, at.color], [at.u, at.v]);
    }

    #[inline(always)]
    fn color(&self, lanes: &Lanes) -> u32 {
        let spread = self.hot.spread;
        K::pair(
            lanes,
            &self.source.level,
            &Source {
                spread,
                ..*self.source
            },
        )
    }

    /// Shades one pixel or more, and gives the index of the next. A light kernel has code of its own
    /// for each coverage, which need not ask about any sample.
    #[inline(always)]
    fn shade_from(
        &self,
        (colors, depths): (&mut [Quad], &mut [Quad]),
        index: usize,
        coverage: Coverage,
    ) -> usize {
        macro_rules! each_by_itself {
            ($($bits:literal)*) => {
                match coverage.0 {
                    0 => {}
                    $($bits if FAST_PATHS && is_light::<K>() => {
                        self.shade_pixel((colors, depths), Coverage($bits), index)
                    })*
                    15 if FAST_PATHS => return self.shade_full((colors, depths), index),
                    _ => self.shade_pixel((colors, depths), coverage, index),
                }
            };
        }
        each_by_itself!(1 2 3 4 5 6 7 8 9 10 11 12 13 14);
        index + 1
    }

    /// Shades the pixels from `first` on that are covered in full, and gives the index of the next.
    #[inline(always)]
    fn shade_full(&self, (colors, depths): (&mut [Quad], &mut [Quad]), first: usize) -> usize {
        keep_rolled();
        let count = self.hot.coverages.full_from(first);
        // Where nothing is drawn yet, no sample needs a test. Each loop has all the registers.
        let mut depth = self.lanes_at(first).depth;
        let mut rest = depths[first..].iter_mut();
        let mut left = count;
        while let Some(depths) = rest.next()
            && mostly(depths[0] | depths[1] == 0)
        {
            let center = (depth as u32 >> 16) * 0x1_0001;
            *depths = self.hot.to_pairs.map(|step| center.wrapping_add(step));
            keep_rolled();
            (depth, left) = (depth.wrapping_add(self.hot.lanes.across[0]), left - 1);
            if left == 0 {
                break;
            }
        }
        let (mut lanes, end) = (self.lanes_at(first), first + count - left);
        if end == first {
            self.shade_pixel((colors, depths), Coverage::FULL, first);
            return first + 1;
        }
        for colors in &mut colors[first..end] {
            *colors = [self.color(&lanes); 2];
            keep_rolled();
            lanes = lanes.after::<K>(&self.lanes(|it| it.across), 1);
        }
        end
    }

    #[inline(always)]
    fn shade_pixel(
        &self,
        (colors, depths): (&mut [Quad], &mut [Quad]),
        coverage: Coverage,
        index: usize,
    ) {
        // Or what all cases share would be worked out ahead of them, and spilled.
        keep_rolled();
        self.put(
            (&mut colors[index], &mut depths[index]),
            coverage,
            &self.lanes_at(index),
        );
    }

    #[inline(always)]
    fn put(&self, pixel: (&mut Quad, &mut Quad), coverage: Coverage, lanes: &Lanes) {
        let to_samples = || [0, 1].map(|i| self.lanes(|it| it.to_samples[i]));
        let depth_steps = || to_samples().map(|step| step.depth);
        put::<K>(pixel, (coverage, lanes.depth, depth_steps), || {
            self.color(&coverage.shaded_sample().map_or(*lanes, |sample| {
                let to_samples = to_samples();
                let (step, sign) = step_to_sample(&to_samples, sample);
                lanes.after::<K>(step, sign)
            }))
        });
    }
}

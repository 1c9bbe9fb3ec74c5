//! The buffers that effects add to a band. Those that a scene has no use for are empty.

use crate::format::Light;
use crate::scene::ViewLight;
use crate::shadow::casting;
use crate::target::{LineLayer, Sums, depth_words, pixel_words, samples_of};
use crate::words::{take, words_of};
use crate::{Feature, Pack};
use bytemuck::cast_slice_mut;

pub(super) struct Buffers<'a> {
    /// The colours of the samples, where a pixel has several.
    pub samples: &'a mut [u32],
    /// The sums of the exposures.
    pub sums: &'a mut [u32],
    pub shadows: ShadowBuffers<'a>,
    pub masks: MaskBuffers<'a>,
    pub mirrors: MirrorBuffers<'a>,
    pub lines: LineLayer<'a>,
}

pub(super) struct ShadowBuffers<'a> {
    /// What one light loses at each sample. It is all zero between uses.
    pub stencil: &'a mut [u8],
    /// With several lights: which are wholly lost at each sample, which partly, and by how much.
    pub losses: &'a mut [[u8; 2]],
    /// With soft shadows: the colours before a pass.
    pub colors: &'a mut [u32],
    /// The moment's lights, some of them put out.
    pub lights: &'a mut [ViewLight],
}

pub(super) struct MaskBuffers<'a> {
    /// For the direct view and a reflected one: a bit for each mask that covers a sample.
    pub stencils: [&'a mut [u8]; 2],
    /// The depths of the samples that are blocked.
    pub depths: &'a mut [u16],
}

#[derive(Default)]
pub(super) struct MirrorBuffers<'a> {
    /// One more than the index of the mirror that each sample shows, or zero.
    pub stencil: &'a mut [u8],
    /// The canvas of a reflection.
    pub colors: &'a mut [u32],
    pub depths: &'a mut [u32],
}

impl<'a> Buffers<'a> {
    /// The words of each, in the order in which [`new`](Self::new) takes them.
    #[inline(never)]
    fn sizes(pack: &Pack<'_>, rows: u16) -> [usize; 14] {
        let (display, sample_rows) = (pack.display(), rows * samples_of(pack));
        let (colors, pairs) = (
            pixel_words(display, sample_rows),
            depth_words(display, sample_rows),
        );
        let (bytes, lights) = (pairs.div_ceil(2), casting(&pack.sections));
        let (has_masks, has_mirrors) = (pack.uses(Feature::Masks), pack.uses(Feature::Mirrors));
        let (light_count, has_lines) = (lights.clone().count(), pack.uses(Feature::SmoothLines));
        [
            (pack.uses(Feature::Msaa), colors),
            (
                pack.uses(Feature::Accumulation),
                Sums::WORDS_FOR_A_WORD * pixel_words(display, rows),
            ),
            (light_count > 0, bytes),
            (light_count > 1, pairs),
            (lights.clone().any(Light::has_soft_shadows), colors),
            (
                light_count > 0,
                words_of::<ViewLight>(pack.sections.lights.len()),
            ),
            (has_masks, bytes),
            (has_masks && has_mirrors, bytes),
            (has_masks, pairs),
            (has_mirrors, bytes),
            (has_mirrors, colors),
            (has_mirrors, pairs),
            (has_lines, usize::from(display.width) * usize::from(rows)),
            (has_lines, pairs),
        ]
        .map(|(is_needed, words)| usize::from(is_needed) * words)
    }

    pub fn words(pack: &Pack<'_>, rows: u16) -> usize {
        Self::sizes(pack, rows).iter().sum()
    }

    #[inline(always)]
    pub fn new(pack: &Pack<'_>, rows: u16, mut room: &'a mut [u32]) -> Self {
        let mut sizes = Self::sizes(pack, rows).into_iter();
        let mut next = || take::<u32>(&mut room, sizes.next().unwrap_or(0));
        let (samples, sums, stencil) = (next(), next(), next());
        stencil.fill(0);
        Self {
            samples,
            sums,
            shadows: ShadowBuffers {
                stencil: cast_slice_mut(stencil),
                losses: cast_slice_mut(next()),
                colors: next(),
                lights: cast_slice_mut(next()),
            },
            masks: MaskBuffers {
                stencils: [cast_slice_mut(next()), cast_slice_mut(next())],
                depths: cast_slice_mut(next()),
            },
            mirrors: MirrorBuffers {
                stencil: cast_slice_mut(next()),
                colors: next(),
                depths: next(),
            },
            lines: LineLayer::new(next(), next()),
        }
    }
}

//! A repeating RGB565 image, as the loops that are made for it read it.

use super::UV_BITS;
use crate::shade::ramp::{LIFT, Spread};

/// The fraction bits of a coordinate that counts the texels of whole rows.
const INDEX_BITS: u32 = 10;

/// One level of a texture. Its methods take coordinates that count texels.
#[derive(Clone, Copy)]
pub(crate) struct Rgb565Level<'a> {
    /// Never empty.
    texels: &'a [u16],
    pub size_log2: [u32; 2],
    last_column: u32,
}

impl Default for Rgb565Level<'_> {
    fn default() -> Self {
        Self::new(&[0], [0, 0])
    }
}

impl<'a> Rgb565Level<'a> {
    #[inline(always)]
    pub(super) fn new(texels: &'a [u16], [width, height]: [u32; 2]) -> Self {
        Self {
            texels: &texels[..1 << (width + height)],
            size_log2: [width, height],
            last_column: (1 << width) - 1,
        }
    }

    /// The same level. Said before a loop, it tells the compiler that no texel needs a check.
    #[inline(always)]
    pub fn checked(self) -> Self {
        assert!(!self.texels.is_empty());
        self
    }

    /// Its width and height.
    #[inline(always)]
    pub fn size(&self) -> [i32; 2] {
        self.size_log2.map(|bits| 1 << bits)
    }

    /// Rows repeat by the same mask that spares the bounds check.
    #[inline(always)]
    fn texel(&self, index: u32) -> u16 {
        self.texels[index as usize & (self.texels.len() - 1)]
    }

    #[inline(always)]
    pub fn nearest(&self, u: i32, v: i32) -> u16 {
        let row = (v as u32 >> UV_BITS) * (self.last_column + 1);
        self.texel(row + (u as u32 >> UV_BITS & self.last_column))
    }

    /// What takes texture coordinates to those of [`nearest_by_rows`](Self::nearest_by_rows), if
    /// they hold all bits: from 32 by 32 texels to 2,048 by 2,048.
    #[inline(always)]
    pub fn scale_by_rows(&self) -> Option<[i32; 2]> {
        let [width, height] = self.size_log2;
        let excess = (width + height).checked_sub(UV_BITS - INDEX_BITS)?;
        (width + height + INDEX_BITS <= 32).then(|| [1 << width, 1 << excess])
    }

    /// [`nearest`](Self::nearest), where `v` counts the texels of the rows above. That spares
    /// Thumb-1 a register.
    #[inline(always)]
    pub fn nearest_by_rows(&self, u: i32, v: i32) -> u16 {
        let row = v as u32 >> INDEX_BITS & !self.last_column;
        self.texel(row | u as u32 >> UV_BITS & self.last_column)
    }

    /// Weighs all three channels of a texel with one multiplication, in 32nds.
    #[inline(always)]
    pub fn bilinear(&self, u: i32, v: i32, spread: Spread) -> u16 {
        let place = Self::among_centers([u, v]);
        blend(&self.cell(place, spread), place, spread)
    }

    /// Starts filtering at a place, from which each pixel is a `step` on.
    #[inline(always)]
    pub fn bilinear_from(self, start: [i32; 2], step: [i32; 2]) -> BilinearWalk<'a> {
        let place = Self::among_centers(start);
        BilinearWalk {
            level: self,
            place,
            step,
            known: [!place[0], 0],
            cell: [0; 4],
        }
    }

    /// Back by half a texel, and on by half a 32nd to round the weights.
    #[inline(always)]
    fn among_centers(place: [i32; 2]) -> [u32; 2] {
        const OFFSET: i32 = (1 << (UV_BITS - 1)) - (1 << (UV_BITS - 6));
        place.map(|part| part.wrapping_sub(OFFSET) as u32)
    }

    #[inline(always)]
    fn cell(&self, [u, v]: [u32; 2], spread: Spread) -> Cell {
        let (column, width) = (u >> UV_BITS, self.last_column + 1);
        let row = (v >> UV_BITS) * width;
        let left = row + (column & self.last_column);
        let right = row + ((column + 1) & self.last_column);
        let at = |index: u32| spread.of(self.texel(index));
        let (first, below) = (at(left), at(left + width));
        let across = at(right).wrapping_sub(first);
        [
            first * 32 + LIFT as u32,
            across,
            below.wrapping_sub(first),
            at(right + width).wrapping_sub(below).wrapping_sub(across),
        ]
    }
}

/// Gives [`Rgb565Level::bilinear`] along a run, and reads texels only on passing into another cell.
pub(crate) struct BilinearWalk<'a> {
    level: Rgb565Level<'a>,
    place: [u32; 2],
    step: [i32; 2],
    /// A place in `cell`.
    known: [u32; 2],
    cell: Cell,
}

impl BilinearWalk<'_> {
    #[inline(always)]
    pub fn texel(&mut self, spread: Spread) -> u16 {
        let [u, v] = self.place;
        if ((u ^ self.known[0]) | (v ^ self.known[1])) >> UV_BITS != 0 {
            (self.known, self.cell) = (self.place, self.level.cell(self.place, spread));
        }
        blend(&self.cell, self.place, spread)
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        let ([u, v], [du, dv]) = (self.place, self.step);
        self.place = [u.wrapping_add_signed(du), v.wrapping_add_signed(dv)];
    }
}

/// The spread colour between four texels' centres: at the first, times 32, and its change for a
/// 32nd across, down, and of their product. Fields borrow from each other, but not in the sum.
type Cell = [u32; 4];

#[inline(always)]
fn blend(cell: &Cell, [u, v]: [u32; 2], spread: Spread) -> u16 {
    let in_32nds = |part: u32| part << (32 - UV_BITS) >> 27;
    let (across, down) = (in_32nds(u), in_32nds(v));
    let both = (across * down + 16) >> 5;
    let sum = (cell[0].wrapping_add(cell[1].wrapping_mul(across)))
        .wrapping_add(cell[2].wrapping_mul(down))
        .wrapping_add(cell[3].wrapping_mul(both));
    spread.gather(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn the_short_cuts_give_the_same_texels(
            size_log2 in [0..9u32, 0..9],
            start in any::<[i32; 2]>(),
            step in [-1 << 21..1 << 21, -1 << 21..1 << 21],
        ) {
            let texels: Vec<_> = (0..=u16::MAX).map(|index| index.wrapping_mul(40_503)).collect();
            let level = Rgb565Level::new(&texels, size_log2);
            let scaled = |scale: [i32; 2]| [0, 1].map(|axis| start[axis].wrapping_mul(scale[axis]));
            let [mut u, mut v] = scaled(level.size());
            if let Some([across, down]) = level.scale_by_rows().map(scaled) {
                prop_assert_eq!(level.nearest_by_rows(across, down), level.nearest(u, v));
            }
            let mut walk = level.bilinear_from([u, v], step);
            for _ in 0..16 {
                prop_assert_eq!(walk.texel(Spread::FIELDS), level.bilinear(u, v, Spread::FIELDS));
                walk.advance();
                (u, v) = (u.wrapping_add(step[0]), v.wrapping_add(step[1]));
            }
        }
    }
}

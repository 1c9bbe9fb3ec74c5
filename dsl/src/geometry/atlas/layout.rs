//! Packs charts into a picture, in rows.

use super::charts::Chart;
use glam::DVec2;

/// The share of the best density that mip levels must leave.
const LEAST_DENSITY: f64 = 0.7;

pub struct Layout {
    /// Texels to a unit of length.
    pub density: f64,
    /// How many mip levels keep the charts apart.
    pub levels: u8,
    /// The texels from a chart to the edge of its tile, at least.
    pub gutter: f64,
    /// The lower left corner and the size of each chart's tile.
    pub tiles: Vec<[DVec2; 2]>,
}

/// `None` if the picture has too few texels for so many charts.
pub fn pack(charts: &[Chart], picture: DVec2, max_levels: u8) -> Option<Layout> {
    let mut order: Vec<_> = (0..charts.len()).collect();
    order.sort_by(|&a, &b| charts[b].size.y.total_cmp(&charts[a].size.y));
    let longest = charts
        .iter()
        .map(|chart| chart.size.max_element())
        .fold(f64::MIN_POSITIVE, f64::max);
    let densest = |levels| {
        let (mut best, mut step) = (None::<Layout>, picture.max_element() / longest);
        for _ in 0..12 {
            step /= 2.0;
            let density = best.as_ref().map_or(0.0, |best| best.density) + step;
            best = rows(charts, &order, picture, density, levels).or(best);
        }
        best
    };
    let mut layouts: Vec<_> = (1..=max_levels).filter_map(densest).collect();
    let least = LEAST_DENSITY * layouts.first()?.density;
    layouts.retain(|layout| layout.density >= least);
    layouts.pop()
}

/// Tiles consist of whole texels of the last level, and filtering reaches half of one outward.
fn rows(
    charts: &[Chart],
    order: &[usize],
    picture: DVec2,
    density: f64,
    levels: u8,
) -> Option<Layout> {
    let block = f64::from(1 << (levels - 1));
    let gutter = (block / 2.0).max(1.0);
    let mut tiles = vec![[DVec2::ZERO; 2]; charts.len()];
    let (mut next, mut top) = (DVec2::ZERO, 0.0);
    for &index in order {
        let size = ((charts[index].size * density + 2.0 * gutter) / block).ceil() * block;
        if next.x + size.x > picture.x {
            next = DVec2::new(0.0, top);
        }
        if (next + size).cmpgt(picture).any() {
            return None;
        }
        tiles[index] = [next, size];
        top = f64::max(top, next.y + size.y);
        next.x += size.x;
    }
    Some(Layout {
        density,
        levels,
        gutter,
        tiles,
    })
}

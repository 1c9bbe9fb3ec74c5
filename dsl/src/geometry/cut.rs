//! Parts boxes in two by the surface-area heuristic, for a bounding-volume hierarchy.

use super::Extent;

/// Boxes are dealt into this many bins, and parted between two of them.
const BINS: usize = 16;

/// A way to part boxes. Equal ones stay together.
#[derive(Clone, Copy)]
pub struct Cut {
    measure: fn(&Extent) -> f64,
    /// The least and the greatest measure.
    range: [f64; 2],
    first_above: usize,
}

impl Cut {
    /// Size sets a wall or a floor apart from the things amid which its centre lies.
    const MEASURES: [fn(&Extent) -> f64; 4] = [
        |extent| extent.center().x,
        |extent| extent.center().y,
        |extent| extent.center().z,
        |extent| libm::sqrt(extent.area()),
    ];

    /// The one after which a ray is likely to meet the fewest boxes. Halves that overlap cost up
    /// to `overlap_cost` times more.
    pub fn cheapest(boxes: &[Extent], overlap_cost: f64) -> Option<Self> {
        let cuts = Self::MEASURES
            .into_iter()
            .flat_map(|measure| Self::priced(boxes, measure, overlap_cost));
        cuts.min_by(|(_, a), (_, b)| a.total_cmp(b))
            .map(|(cut, _)| cut)
    }

    /// The cuts by one measure, each with its cost.
    fn priced(
        boxes: &[Extent],
        measure: fn(&Extent) -> f64,
        overlap_cost: f64,
    ) -> Vec<(Self, f64)> {
        let widen = |[least, most]: [f64; 2], each: f64| [least.min(each), most.max(each)];
        let range = boxes
            .iter()
            .map(measure)
            .fold([f64::INFINITY, f64::NEG_INFINITY], widen);
        let cut = |first_above| Self {
            measure,
            range,
            first_above,
        };
        let empty = (Extent::EMPTY, 0.0);
        let join = |a: (Extent, f64), b: &(Extent, f64)| (a.0.union(b.0), a.1 + b.1);
        let mut bins = [empty; BINS];
        for extent in boxes {
            let bin = &mut bins[cut(0).bin(extent)];
            *bin = join(*bin, &(*extent, 1.0));
        }
        let price = |first_above| {
            let sides: [_; 2] = bins.split_at(first_above).into();
            let [(low, lows), (high, highs)] = sides.map(|side| side.iter().fold(empty, join));
            let overlap = (-low.gaps(&high).max_element()).max(0.0);
            let cost = (low.area() * lows + high.area() * highs) * (1.0 + overlap_cost * overlap);
            (lows > 0.0).then(|| (cut(first_above), cost))
        };
        (1..BINS)
            .filter(|&bin| bins[bin].1 > 0.0)
            .filter_map(price)
            .collect()
    }

    fn bin(&self, extent: &Extent) -> usize {
        let [least, most] = self.range;
        let share = ((self.measure)(extent) - least) / (most - least).max(f64::MIN_POSITIVE);
        ((share * BINS as f64) as usize).min(BINS - 1)
    }

    pub fn is_below(&self, extent: &Extent) -> bool {
        self.bin(extent) < self.first_above
    }
}

use super::*;
use crate::geometry::{Depth, Region};
use proptest::prelude::*;
use std::collections::BTreeSet;

const SCREEN: Region = Region {
    left: 0,
    top: 0,
    right: 96,
    bottom: 80,
};

fn points(corners: [[i16; 2]; 3]) -> [ScreenPoint; 3] {
    let depth = Depth(0);
    corners.map(|[x, y]| ScreenPoint { x, y, depth })
}

fn covered(corners: &[ScreenPoint; 3], band: &Region) -> BTreeSet<[i32; 2]> {
    let corner = |index: u8| &corners[usize::from(index)];
    let outline = Outline::new(by_height([0, 1, 2], |index| corner(index).y).map(corner));
    let mut pixels = BTreeSet::new();
    let (rows, mut room) = (outline.rows(), SpanRoom::default());
    let mut rows = rows.start.max(band.top.into())..rows.end.min(band.bottom.into());
    while !rows.is_empty() && outline.area != 0 {
        let spans = outline.next_spans(&mut rows, band, &mut room);
        let scissor = Scissor::OPEN;
        for (y, columns, _) in spans.lines(&scissor) {
            pixels.extend(columns.map(|x| [x, y]));
        }
    }
    pixels
}

fn by_edge_functions(corners: &[ScreenPoint; 3], band: &Region) -> BTreeSet<[i32; 2]> {
    let sign = i64::from(ScreenPoint::area(corners.each_ref()).signum());
    let is_inside = |[x, y]: &[i32; 2]| {
        (0..3).all(|i| {
            let [from_x, from_y] = corners[i].xy().map(i64::from);
            let step = corners[(i + 1) % 3].from(&corners[i]);
            let [dx, dy] = step.map(|part| i64::from(part) * sign);
            let side = dx * (i64::from(*y) * 16 - from_y) - dy * (i64::from(*x) * 16 - from_x);
            side > 0 || side == 0 && (dy < 0 || dy == 0 && dx > 0)
        })
    };
    let row = |y: i16| (band.left..band.right).map(move |x| [x.into(), y.into()]);
    let pixels = (band.top..band.bottom).flat_map(row);
    pixels.filter(is_inside).collect()
}

#[test]
fn top_and_left_edges_are_in_and_the_others_out() {
    let pixels = covered(&points([[16, 0], [80, 0], [16, 64]]), &SCREEN);
    let mark = |x, y| if pixels.contains(&[x, y]) { '#' } else { '.' };
    let picture = [0, 1, 2, 3, 4].map(|y| (0..6).map(|x| mark(x, y)).collect::<String>());
    #[rustfmt::skip]
    assert_eq!(picture, [
        ".####.",
        ".###..",
        ".##...",
        ".#....",
        "......",
    ]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn coverage_equals_exact_edge_functions(
        offsets in any::<[[i16; 2]; 3]>(),
        cuts in [1..12u32, 1..12],
        middle in [0..1500i16, 0..1300],
        grid in prop_oneof![Just(!0i16), Just(!15), Just(!7)],
        top in 0..40i16,
    ) {
        let place = |offset: [i16; 2]| [0, 1].map(|i| (middle[i] + (offset[i] >> cuts[i])) & grid);
        let corners = points(offsets.map(place));
        let band = Region { top, ..SCREEN };
        prop_assert_eq!(covered(&corners, &band), by_edge_functions(&corners, &band));
    }
}

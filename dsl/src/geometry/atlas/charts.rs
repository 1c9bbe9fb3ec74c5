//! Cuts a surface into patches that can each be seen whole from along one axis.

use crate::geometry::mapping::picture_axes;
use crate::geometry::offset::edge_lengths;
use crate::geometry::{Corners, face_normal, place_numbers, positions};
use glam::{DVec2, DVec3};
use std::collections::{HashMap, VecDeque};

/// A chart takes faces whose normal has this cosine to its axis. Below 1/√3, so that some axis
/// suits every face.
const LEAST_COSINE: f64 = 0.5;

/// The slope of a face at that cosine.
const STEEPEST: f64 = 1.75;

/// Depths are kept for squares of about this many texels, and compared this many squares apart:
/// as far as the last mip level reads.
const DEPTH_CELL_TEXELS: f64 = 4.0;
const DEPTH_REACH: f64 = 4.0;

/// A triangle as its chart's axis sees it, counter-clockwise.
pub type Flat = [DVec2; 3];

pub struct Chart {
    /// Each triangle's index, and its corners from the chart's lower left.
    pub members: Vec<(usize, Flat)>,
    pub size: DVec2,
}

/// Every triangle that has an area is in one chart, and overlaps no other there. `side` is that
/// of the picture. A chart grows only across edges where the normals' cosine is above `least_bend`.
pub fn cut(triangles: &[Corners], side: f64, least_bend: f64) -> Vec<Chart> {
    let normals: Vec<_> = triangles
        .iter()
        .map(|t| face_normal(positions(t)))
        .collect();
    let places = place_numbers(triangles);
    let edges = |index: usize| [0, 1, 2].map(|at| (places[index][at], places[index][(at + 1) % 3]));
    let owners: HashMap<_, _> = (0..triangles.len())
        .flat_map(|index| edges(index).map(|edge| (edge, index)))
        .collect();
    let lengths = triangles.iter().map(|t| edge_lengths(t).max_element());
    let cell = (lengths.clone().sum::<f64>() / triangles.len() as f64)
        .max(lengths.fold(0.0, f64::max) / 64.0);

    // Charts fill about half of the picture.
    let doubled_area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length();
    let picture_area: f64 = triangles.iter().map(positions).map(doubled_area).sum();
    let depth_cell = (DEPTH_CELL_TEXELS * libm::sqrt(picture_area) / side).max(cell / 64.0);

    let mut is_free: Vec<_> = normals
        .iter()
        .map(|&normal| normal != DVec3::ZERO)
        .collect();
    let mut charts = Vec::new();
    for seed in 0..triangles.len() {
        let [right, up] = picture_axes(normals[seed]);
        let mut growth = Growth {
            members: Vec::new(),
            cells: HashMap::new(),
            cell,
            depths: HashMap::new(),
            depth_cell,
        };
        let mut border = VecDeque::from([seed]);
        while let Some(index) = border.pop_front() {
            let flat = positions(&triangles[index]).map(|p| DVec2::new(p.dot(right), p.dot(up)));
            let depths = positions(&triangles[index]).map(|p| p.dot(right.cross(up)));
            if is_free[index]
                && normals[index].dot(right.cross(up)) > LEAST_COSINE
                && growth.take(index, flat, depths.into())
            {
                is_free[index] = false;
                border.extend(
                    edges(index)
                        .iter()
                        .filter_map(|&(from, to)| owners.get(&(to, from)))
                        .filter(|&&next| normals[next].dot(normals[index]) > least_bend),
                );
            }
        }
        charts.extend(growth.into_chart());
    }
    charts
}

/// The least and the greatest corner of the rectangle around the points.
pub fn bounds(points: impl IntoIterator<Item = DVec2>) -> [DVec2; 2] {
    let grow = |[min, max]: [DVec2; 2], point| [min.min(point), max.max(point)];
    points
        .into_iter()
        .fold([DVec2::INFINITY, DVec2::NEG_INFINITY], grow)
}

/// The whole points of the rectangle between two whole corners.
pub fn lattice([min, max]: [DVec2; 2]) -> impl Iterator<Item = [i64; 2]> + Clone {
    let row = move |y| (min.x as i64..=max.x as i64).map(move |x| [x, y]);
    (min.y as i64..=max.y as i64).flat_map(row)
}

struct Growth {
    members: Vec<(usize, Flat)>,
    /// The members that reach each square of the side `cell`.
    cells: HashMap<[i64; 2], Vec<Flat>>,
    cell: f64,
    /// The least and greatest depth in each square of the side `depth_cell`.
    depths: HashMap<[i64; 2], [f64; 2]>,
    depth_cell: f64,
}

impl Growth {
    /// Adds a triangle, unless it lies over a member or beside one at another depth, as on a
    /// spiral ramp.
    fn take(&mut self, index: usize, flat: Flat, depths: DVec3) -> bool {
        let (low, high) = (depths.min_element(), depths.max_element());
        let [min, max] = bounds(flat).map(|corner| (corner / self.depth_cell).floor());
        let is_cliff = |cell: [i64; 2]| {
            self.depths.get(&cell).is_some_and(|[least, most]| {
                let place = DVec2::from(cell.map(|n| n as f64));
                let farthest = ((place - place.clamp(min, max)).abs() + 1.0).length();
                (least - high).max(low - most) > STEEPEST * farthest * self.depth_cell
            })
        };
        if lattice([min - DEPTH_REACH, max + DEPTH_REACH]).any(is_cliff) {
            return false;
        }
        let cells = lattice(bounds(flat).map(|corner| (corner / self.cell).floor()));
        let mut near = cells
            .clone()
            .filter_map(|cell| self.cells.get(&cell))
            .flatten();
        let slack = 1e-6 * self.cell;
        if near.any(|other| !is_beyond(&flat, other, slack) && !is_beyond(other, &flat, slack)) {
            return false;
        }
        cells.for_each(|cell| self.cells.entry(cell).or_default().push(flat));
        for cell in lattice([min, max]) {
            let [least, most] = self.depths.entry(cell).or_insert([low, high]);
            (*least, *most) = (least.min(low), most.max(high));
        }
        self.members.push((index, flat));
        true
    }

    fn into_chart(self) -> Option<Chart> {
        let mut members = self.members;
        let [min, max] = bounds(members.iter().flat_map(|(_, flat)| *flat));
        members
            .iter_mut()
            .flat_map(|(_, flat)| flat)
            .for_each(|corner| *corner -= min);
        (!members.is_empty()).then_some(Chart {
            members,
            size: max - min,
        })
    }
}

/// How far `point` lies outside each edge.
pub fn beyond_edges(flat: &Flat, point: DVec2) -> [f64; 3] {
    [0, 1, 2]
        .map(|at| (point - flat[at]).perp_dot((flat[(at + 1) % 3] - flat[at]).normalize_or_zero()))
}

/// Whether all of `other` lies outside one edge of `flat`.
fn is_beyond(flat: &Flat, other: &Flat, slack: f64) -> bool {
    let distances = other.map(|point| beyond_edges(flat, point));
    (0..3).any(|edge| distances.iter().all(|point| point[edge] > -slack))
}

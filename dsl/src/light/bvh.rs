//! Finds what a ray meets among many triangles.

use crate::geometry::{Cut, Extent};
use glam::DVec3;

/// A leaf holds up to this many triangles, unless they cannot be parted.
const LEAF_FACES: usize = 4;

/// The most nodes that lie one under another.
const MAX_DEPTH: usize = 48;

/// Triangles are this share larger than they are, so that no ray slips between two.
const SEAM: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    /// Its length is the unit of `reach` and of a hit's distance.
    pub direction: DVec3,
    pub reach: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// The index of the triangle.
    pub face: usize,
    pub distance: f64,
    /// The share of each corner in the point.
    pub weights: DVec3,
    /// Whether the ray meets the side from which the corners run counter-clockwise.
    pub is_front: bool,
}

/// A bounding-volume hierarchy.
pub struct Bvh {
    nodes: Vec<Node>,
    faces: Vec<Face>,
}

struct Node {
    corners: [DVec3; 2],
    /// Its first face, or the first of its two children.
    first: usize,
    /// Zero unless it is a leaf.
    face_count: usize,
}

struct Face {
    index: usize,
    corner: DVec3,
    sides: [DVec3; 2],
}

impl Bvh {
    pub fn new(triangles: &[[DVec3; 3]]) -> Self {
        let mut bvh = Self {
            nodes: Vec::new(),
            faces: Vec::new(),
        };
        let boxed = triangles
            .iter()
            .map(|corners| Extent::of(*corners))
            .enumerate();
        if !triangles.is_empty() {
            bvh.nodes.push(Node::EMPTY);
            bvh.grow(0, boxed.unzip(), MAX_DEPTH - 1, triangles);
        }
        bvh
    }

    fn grow(
        &mut self,
        node: usize,
        (indices, boxes): (Vec<usize>, Vec<Extent>),
        levels: usize,
        triangles: &[[DVec3; 3]],
    ) {
        let all = boxes
            .iter()
            .fold(Extent::EMPTY, |all, each| all.union(*each));
        let margin = 2.0 * SEAM * all.longest_side();
        let corners = [all.min - margin, all.max + margin];
        let may_part = boxes.len() > LEAF_FACES && levels > 0;
        let Some(cut) = may_part.then(|| Cut::cheapest(&boxes, 0.0)).flatten() else {
            self.nodes[node] = Node {
                corners,
                first: self.faces.len(),
                face_count: indices.len(),
            };
            return self.faces.extend(indices.into_iter().map(|index| {
                let [corner, second, third] = triangles[index];
                Face {
                    index,
                    corner,
                    sides: [second - corner, third - corner],
                }
            }));
        };
        let first = self.nodes.len();
        self.nodes[node] = Node {
            corners,
            first,
            face_count: 0,
        };
        self.nodes.extend([Node::EMPTY, Node::EMPTY]);
        let mut halves = <[(Vec<_>, Vec<_>); 2]>::default();
        for (index, extent) in indices.into_iter().zip(boxes) {
            halves[usize::from(cut.is_below(&extent))].extend([(index, extent)]);
        }
        for (child, half) in (first..).zip(halves) {
            self.grow(child, half, levels - 1, triangles);
        }
    }

    /// The nearest hit that `accept` lets count.
    pub fn nearest(&self, ray: &Ray, accept: impl Fn(&Hit) -> bool) -> Option<Hit> {
        let mut nearest = None;
        self.follow(*ray, |hit| {
            accept(&hit).then(|| nearest.insert(hit).distance)
        });
        nearest
    }

    /// Whether there is any hit that `accept` lets count.
    pub fn is_blocked(&self, ray: &Ray, accept: impl Fn(&Hit) -> bool) -> bool {
        let mut is_blocked = false;
        self.follow(*ray, |hit| {
            is_blocked = accept(&hit);
            is_blocked.then_some(0.0)
        });
        is_blocked
    }

    /// Offers each hit within reach to `meet`, which may shorten the reach. At zero it ends.
    #[inline(always)]
    fn follow(&self, mut ray: Ray, mut meet: impl FnMut(Hit) -> Option<f64>) {
        // Infinities would make NaN of a ray that lies in a side of a box.
        let inverse = ray
            .direction
            .recip()
            .clamp(DVec3::splat(-1e150), DVec3::splat(1e150));
        let (mut waiting, mut count) = ([0; MAX_DEPTH + 1], usize::from(!self.nodes.is_empty()));
        while count > 0 {
            count -= 1;
            let node = &self.nodes[waiting[count] as usize];
            if node.face_count == 0 {
                let children = [node.first, node.first + 1];
                let [one, other] = children.map(|child| self.nodes[child].entry(&ray, inverse));
                let nearer = usize::from(other < one);
                for side in [1 - nearer, nearer] {
                    waiting[count] = children[side] as u32;
                    count += usize::from([one, other][side] < f64::INFINITY);
                }
                continue;
            }
            for face in &self.faces[node.first..][..node.face_count] {
                match face.hit(&ray).and_then(&mut meet) {
                    Some(0.0) => return,
                    Some(reach) => ray.reach = reach,
                    None => {}
                }
            }
        }
    }
}

impl Node {
    const EMPTY: Self = Self {
        corners: [DVec3::ZERO; 2],
        first: 0,
        face_count: 0,
    };

    /// How far along the ray its box begins: infinitely far, if the ray misses it.
    #[inline(always)]
    fn entry(&self, ray: &Ray, inverse: DVec3) -> f64 {
        let low = (self.corners[0] - ray.origin) * inverse;
        let high = (self.corners[1] - ray.origin) * inverse;
        let entry = low.min(high).max_element().max(0.0);
        match entry <= low.max(high).min_element().min(ray.reach) {
            true => entry,
            false => f64::INFINITY,
        }
    }
}

impl Face {
    /// By the method of Möller and Trumbore.
    #[inline(always)]
    fn hit(&self, ray: &Ray) -> Option<Hit> {
        let [to_second, to_third] = self.sides;
        let (across, offset) = (ray.direction.cross(to_third), ray.origin - self.corner);
        let inverse = 1.0 / to_second.dot(across);
        let second = offset.dot(across) * inverse;
        if !(-SEAM..=1.0 + SEAM).contains(&second) {
            return None;
        }
        let upward = offset.cross(to_second);
        let (third, distance) = (
            ray.direction.dot(upward) * inverse,
            to_third.dot(upward) * inverse,
        );
        let is_inside = third >= -SEAM && second + third <= 1.0 + SEAM;
        (is_inside && distance > 0.0 && distance < ray.reach).then(|| Hit {
            face: self.index,
            distance,
            weights: DVec3::new(1.0 - second - third, second, third),
            is_front: inverse > 0.0,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn point() -> impl Strategy<Value = DVec3> {
        [-1.0..1.0, -1.0..1.0, -1.0..1.0].prop_map(DVec3::from)
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(64))]

        #[test]
        fn it_finds_what_trying_each_triangle_finds(
            triangles in prop::collection::vec([point(), point(), point()], 0..100),
            [origin, direction] in [point(), point()],
        ) {
            let small = Vec::from_iter(triangles.iter().map(|&[a, b, c]| [a, a + b / 2.0, a + c / 2.0]));
            let ray = Ray { origin, direction, reach: 2.0 };
            let alone = small.iter().filter_map(|each| Bvh::new(&[*each]).nearest(&ray, |_| true));
            let expected = alone.map(|hit| hit.distance).min_by(f64::total_cmp);
            let bvh = Bvh::new(&small);
            prop_assert_eq!(bvh.nearest(&ray, |_| true).map(|hit| hit.distance), expected);
            prop_assert_eq!(bvh.is_blocked(&ray, |_| true), expected.is_some());
        }
    }

    #[test]
    fn a_hit_has_its_place_and_its_side() {
        let bvh = Bvh::new(&[[DVec3::ZERO, DVec3::X, DVec3::Y]]);
        let (origin, direction) = (DVec3::new(0.25, 0.5, 3.0), DVec3::NEG_Z);
        let hit = bvh
            .nearest(
                &Ray {
                    origin,
                    direction,
                    reach: 9.0,
                },
                |_| true,
            )
            .unwrap();
        assert_eq!(
            (hit.distance, hit.weights, hit.is_front),
            (3.0, DVec3::new(0.25, 0.25, 0.5), true)
        );
    }
}

//! Divides the surfaces into patches, and finds the patch of a point.

use super::patch::{Patch, Piece, Plane};
use super::sampling::{Hemisphere, tangent};
use crate::light::world::World;
use glam::DVec3;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Into about how many patches the whole area is divided at first.
const EVEN_PATCHES: f64 = 300.0;

/// The most patches that one reason for dividing adds at a time.
const MOST_ADDED: usize = 800;

/// A patch is halved while its normals stray by more than about 10°, but only so often.
const MOST_BEND: f64 = 0.015;
const MOST_HALVINGS_FOR_BEND: u32 = 6;

/// How often a patch is cut along walls in a row.
const MOST_CUTS: usize = 8;

pub struct Patchwork {
    pub patches: Vec<Patch>,
    leaves: Vec<Leaf>,
    nodes: Vec<Node>,
    /// For the back and the front of each face, the node that holds all of it, if it takes light.
    roots: Vec<[Option<usize>; 2]>,
}

/// Where a patch hangs in its tree.
#[derive(Clone, Copy)]
struct Leaf {
    node: usize,
    depth: u32,
}

enum Node {
    Patch(usize),
    /// The node under the plane. The next one is over it.
    Parted(Plane, usize),
}

/// A point that is seen from close by, and the radius that its patch should have at most.
struct Wish {
    root: usize,
    point: DVec3,
    radius: f64,
}

impl Patchwork {
    /// As fine as the shapes alone call for.
    pub fn new(world: &World) -> Self {
        let mut all = Self::undivided(world);
        let area: f64 = all.patches.iter().map(|patch| patch.area).sum();
        let radius = libm::sqrt(area / EVEN_PATCHES);
        all.halve_while(world, |all| all.those(|patch, _| patch.radius > radius));
        all.halve_while(world, |all| {
            all.those(|patch, leaf| patch.bend > MOST_BEND && leaf.depth < MOST_HALVINGS_FOR_BEND)
        });
        let wishes = all.wishes(world);
        all.halve_while(world, |all| {
            let mut is_wanted = vec![false; all.patches.len()];
            for wish in &wishes {
                let index = all.descend(wish.root, wish.point);
                is_wanted[index] |= all.patches[index].radius > wish.radius;
            }
            Vec::from_iter((0..is_wanted.len()).filter(|&index| is_wanted[index]))
        });
        all.cut_along_walls(world, Vec::from_iter(0..all.patches.len()));
        all
    }

    /// A patch for the faces of each surface that look along the same axis.
    fn undivided(world: &World) -> Self {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (index, face) in world
            .faces
            .iter()
            .enumerate()
            .filter(|(_, it)| it.area() > 0.0)
        {
            let normal = face.flat_normal();
            let axis = normal.abs().max_position();
            let sides = &[true, false][..1 + usize::from(world.surface(index).is_two_sided)];
            for &is_front in sides {
                let key = (face.surface, axis, normal[axis] > 0.0, is_front);
                groups.entry(key).or_default().push(index);
            }
        }
        let mut roots = vec![[None; 2]; world.faces.len()];
        let mut patches = Vec::new();
        for ((.., is_front), faces) in groups {
            let whole = |face: usize| {
                roots[face][usize::from(is_front)] = Some(patches.len());
                let corners = DVec3::AXES.into();
                Piece { face, corners }
            };
            patches.push(Patch::new(
                world,
                faces.into_iter().map(whole).collect(),
                is_front,
            ));
        }
        Self {
            leaves: Vec::from_iter((0..patches.len()).map(|node| Leaf { node, depth: 0 })),
            nodes: Vec::from_iter((0..patches.len()).map(Node::Patch)),
            patches,
            roots,
        }
    }

    /// The patch with this `point` of a face, unless that side takes no light.
    pub fn find(&self, face: usize, is_front: bool, point: DVec3) -> Option<usize> {
        Some(self.descend(self.roots[face][usize::from(is_front)]?, point))
    }

    fn descend(&self, mut node: usize, point: DVec3) -> usize {
        loop {
            match &self.nodes[node] {
                Node::Patch(index) => return *index,
                Node::Parted(plane, under) => node = under + usize::from(plane.height(point) > 0.0),
            }
        }
    }

    /// Parts each of the `chosen` patches in four.
    pub fn quarter(&mut self, world: &World, chosen: &[usize]) {
        let halves = self.halve(world, chosen);
        let quarters = self.halve(world, &halves);
        self.cut_along_walls(world, quarters);
    }

    fn those(&self, is_wanted: impl Fn(&Patch, Leaf) -> bool) -> Vec<usize> {
        let all = 0..self.patches.len();
        Vec::from_iter(all.filter(|&index| is_wanted(&self.patches[index], self.leaves[index])))
    }

    /// Halves what `choose` picks, the largest first, until it picks none or too many are added.
    fn halve_while(&mut self, world: &World, choose: impl Fn(&Self) -> Vec<usize>) {
        let most = self.patches.len() + MOST_ADDED;
        loop {
            let mut chosen = choose(self);
            chosen.sort_by(|&a, &b| self.patches[b].radius.total_cmp(&self.patches[a].radius));
            chosen.truncate(most - self.patches.len());
            if self.halve(world, &chosen).is_empty() {
                return;
            }
        }
    }

    fn halve(&mut self, world: &World, chosen: &[usize]) -> Vec<usize> {
        self.part(world, chosen, |patch| Some(patch.middle()))
    }

    fn cut_along_walls(&mut self, world: &World, mut chosen: Vec<usize>) {
        for _ in 0..MOST_CUTS {
            chosen = self.part(world, &chosen, |patch| patch.wall(world));
            chosen.truncate(MOST_ADDED);
        }
    }

    /// Parts the `chosen` patches that have a `plane`, and gives the parts.
    fn part(
        &mut self,
        world: &World,
        chosen: &[usize],
        plane: impl Fn(&Patch) -> Option<Plane> + Sync,
    ) -> Vec<usize> {
        let parted = chosen.par_iter().filter_map(|&index| {
            let plane = plane(&self.patches[index])?;
            Some((index, plane, self.patches[index].parted(world, &plane)?))
        });
        let mut parts = Vec::new();
        for (index, plane, [under, over]) in parted.collect::<Vec<_>>() {
            let (Leaf { node, depth }, first) = (self.leaves[index], self.nodes.len());
            let both = [index, self.patches.len()];
            let leaves = [first, first + 1].map(|node| Leaf {
                node,
                depth: depth + 1,
            });
            self.nodes[node] = Node::Parted(plane, first);
            self.nodes.extend(both.map(Node::Patch));
            (self.patches[index], self.leaves[index]) = (under, leaves[0]);
            self.patches.push(over);
            self.leaves.push(leaves[1]);
            parts.extend(both);
        }
        parts
    }

    /// Finds where small things are close to large patches, as a model is to a wide floor.
    fn wishes(&self, world: &World) -> Vec<Wish> {
        let hemisphere = Hemisphere::new(13);
        let of_patch = |(index, patch): (usize, &Patch)| {
            let rays = patch.spots(world, 1).into_iter().flat_map(|spot| {
                spot.rays(tangent(spot.normal, index), hemisphere.all(), f64::INFINITY)
            });
            Vec::from_iter(rays.filter_map(|ray| {
                let hit = world.nearest(&ray)?;
                Some(Wish {
                    root: self.roots[hit.face][usize::from(hit.is_front)]?,
                    point: ray.origin + ray.direction * hit.distance,
                    radius: (2.0 * patch.radius).max(hit.distance / 2.0),
                })
            }))
        };
        self.patches
            .par_iter()
            .enumerate()
            .flat_map_iter(of_patch)
            .collect()
    }
}

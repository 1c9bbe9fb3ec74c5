//! Arrangements that no order of whole objects, or of whole triangles, can draw.

use super::*;
use crate::random::Random;
use glam::{DMat3, dvec3};
use std::f64::consts::TAU;

/// A hard case for the removal of hidden surfaces.
#[derive(Clone, Copy, Debug)]
pub enum Tangle {
    /// Three bars that do not touch. Each lies over the next.
    CyclicBars,
    /// Two tori of 1,600 triangles each, which pass through each other.
    Tori,
    /// Three open tubes, each within the next, whose insides show.
    NestedCylinders,
    /// Five to eight meshes, stretched at random, in a heap.
    Heap,
}

impl Tangle {
    /// Every case.
    pub const ALL: [Self; 4] = [
        Self::CyclicBars,
        Self::Tori,
        Self::NestedCylinders,
        Self::Heap,
    ];
}

impl Sketch {
    /// Replaces the nodes by a tangle that stands still, in three colours that are far apart.
    pub fn entangle(&mut self, random: &mut Random, tangle: Tangle) {
        for (material, color) in self.materials.iter_mut().zip(DVec3::AXES) {
            material.color = color * 0.75 + 0.25;
        }
        match tangle {
            Tangle::CyclicBars => self.weave_bars(random),
            Tangle::Tori => self.link_tori(random),
            Tangle::NestedCylinders => self.nest_cylinders(random),
            Tangle::Heap => self.heap_up(random),
        }
    }

    fn weave_bars(&mut self, random: &mut Random) {
        self.meshes = vec![Mesh::cube()];
        let start = random.number(0.0..120.0);
        let bar = |index: usize| {
            let turn = start + 120.0 * index as f64;
            Node {
                scale: dvec3(2.6, 0.3, 0.12),
                rotate: dvec3(0.0, 15.0, turn),
                position: DMat3::from_rotation_z(turn.to_radians()) * dvec3(0.0, -0.7, 0.0),
                ..Node::model(0, index)
            }
        };
        self.nodes = (0..3).map(bar).collect();
    }

    fn link_tori(&mut self, random: &mut Random) {
        self.meshes = vec![Mesh::torus([40, 20])];
        let torus = |(index, (x, tilt))| Node {
            scale: DVec3::splat(1.2),
            rotate: DVec3::X * tilt + random.vector(-15.0..15.0),
            position: DVec3::X * x,
            ..Node::model(0, index)
        };
        let places = [(-0.4, 70.0), (0.4, 10.0)];
        self.nodes = places.into_iter().enumerate().map(torus).collect();
    }

    fn nest_cylinders(&mut self, random: &mut Random) {
        self.meshes = vec![Mesh::default().with_patch([24, 1], |uv| {
            let normal = DMat3::from_rotation_y(uv.x * TAU) * DVec3::Z;
            (normal + DVec3::Y * (uv.y - 0.5), normal)
        })];
        self.restyle(|material| (material.cull, material.two_sided) = (Cull::Off, true));
        let rotate = dvec3(45.0, 0.0, 0.0) + random.vector(-25.0..25.0);
        let tube = |(index, (radius, length))| Node {
            scale: dvec3(radius, length, radius),
            rotate,
            ..Node::model(0, index)
        };
        let sizes = [(1.4, 1.2), (1.0, 2.2), (0.6, 3.2)];
        self.nodes = sizes.into_iter().enumerate().map(tube).collect();
    }

    fn heap_up(&mut self, random: &mut Random) {
        let count = 5 + random.index(4);
        let node = |index: usize| Node {
            scale: random.vector(0.4..1.2),
            rotate: random.vector(-180.0..180.0),
            position: random.vector(-1.2..1.2),
            ..Node::model(random.index(self.meshes.len()), index % 3)
        };
        self.nodes = (0..count).map(node).collect();
    }
}

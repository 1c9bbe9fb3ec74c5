//! Pairs each edge of a surface with one that runs the other way.
//!
//! Any pairing gives the same shadow, as the sides of edges that are left over cancel on the device.
//! So borders, fins and triangles that are turned over need no repair.

use super::welding::Surface;
use rastrum_core::format::HullPart;
use std::collections::HashMap;

pub struct Adjacency {
    /// For the edge from each corner of a triangle to the next.
    neighbors: Vec<[Option<usize>; 3]>,
    /// Whether each shell is closed, and none is inside out.
    pub is_solid: bool,
}

impl Adjacency {
    pub fn new(surface: &Surface) -> Self {
        let mut neighbors = vec![[None; 3]; surface.triangles.len()];
        let mut waiting = HashMap::<_, Vec<(usize, usize)>>::new();
        for (index, corners @ [a, b, c]) in surface.triangles.iter().enumerate() {
            // The edges of a triangle that has lost a corner cancel each other.
            if a == b || b == c || c == a {
                neighbors[index] = [Some(index); 3];
                continue;
            }
            for edge in 0..3 {
                let (from, to) = (corners[edge], corners[(edge + 1) % 3]);
                match waiting.get_mut(&(to, from)).and_then(Vec::pop) {
                    Some((other, its_edge)) => {
                        neighbors[index][edge] = Some(other);
                        neighbors[other][its_edge] = Some(index);
                    }
                    None => waiting.entry((from, to)).or_default().push((index, edge)),
                }
            }
        }
        let is_solid = waiting.values().all(Vec::is_empty) && faces_outward(surface, &neighbors);
        Self {
            neighbors,
            is_solid,
        }
    }

    /// As [`HullPart`] describes them. Two triangles too far apart each get a border.
    pub fn entries(&self) -> impl Iterator<Item = [u8; 3]> {
        self.neighbors.iter().enumerate().flat_map(|(index, own)| {
            let step = |other: usize| {
                let length = i16::try_from(other.abs_diff(index)).ok()?;
                Some(if other < index { -length } else { length })
            };
            let steps = own.map(|other| other.and_then(step).unwrap_or(HullPart::BORDER));
            bytemuck::cast::<_, [[u8; 3]; HullPart::ENTRIES]>(steps.map(i16::to_le_bytes))
        })
    }
}

/// Whether no shell of a closed surface has a negative volume.
fn faces_outward(surface: &Surface, neighbors: &[[Option<usize>; 3]]) -> bool {
    let mut is_met = vec![false; neighbors.len()];
    (0..neighbors.len()).all(|seed| {
        let (mut volume, mut to_visit) = (0, vec![seed]);
        while let Some(index) = to_visit.pop() {
            if !std::mem::replace(&mut is_met[index], true) {
                let corner = |vertex: usize| surface.positions[vertex].map(i128::from);
                let [a, b, c] = surface.triangles[index].map(corner);
                let term = |i: usize, j: usize, k: usize| a[i] * (b[j] * c[k] - b[k] * c[j]);
                volume += term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1);
                to_visit.extend(neighbors[index].iter().flatten());
            }
        }
        volume >= 0
    })
}

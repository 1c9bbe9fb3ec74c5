//! `shadows: volume`: joins the baked nodes that cast into hulls, and finds each triangle's
//! neighbours. It leaves their meshes as they are.

mod adjacency;
mod welding;

use super::numbers::Numbers;
use crate::assets::Ledger;
use crate::signal::Signal;
use adjacency::Adjacency;
use indexmap::IndexMap;
use rastrum_core::format::{HullPart, Node, NodeKind, Sections, Shadows, StencilRole, Value};
use std::collections::HashMap;

/// The records of all hulls.
pub struct Hulls {
    pub parts: Vec<HullPart>,
    /// The whole section, with what wireframes had in it before.
    pub neighbors: Vec<[u8; 3]>,
}

/// A node that casts.
struct Member {
    node: u32,
    is_whole: bool,
}

impl Hulls {
    /// Those of the nodes in `sections`, or none if no light there needs them.
    pub fn new(sections: &Sections<'_>, numbers: &mut Numbers, ledger: &mut Ledger) -> Self {
        let mut hulls = Self {
            parts: Vec::new(),
            neighbors: sections.neighbors.to_vec(),
        };
        if !sections
            .lights
            .iter()
            .any(|it| it.shadows == Shadows::Volume)
        {
            return hulls;
        }
        let mut known = HashMap::new();
        for members in groups(sections, numbers.value(Signal::ONE)) {
            let mesh_of = |member: &Member| sections.nodes[member.node as usize].content;
            let meshes = Vec::from_iter(members.iter().map(mesh_of));
            let (mut neighbors, is_solid) = *known.entry(meshes).or_insert_with_key(|meshes| {
                let adjacency = Adjacency::new(&welding::surface(sections, meshes));
                let first = hulls.neighbors.len() as u32;
                hulls.neighbors.extend(adjacency.entries());
                for &mesh in meshes {
                    let triangles = sections.meshes[mesh as usize].primitive_count as usize;
                    ledger.add_to_mesh(mesh, triangles * size_of::<[[u8; 3]; HullPart::ENTRIES]>());
                }
                (first, adjacency.is_solid)
            });
            for (index, member) in members.iter().enumerate() {
                hulls.parts.push(HullPart {
                    node: member.node,
                    neighbors,
                    continues: index > 0,
                    is_solid,
                    is_whole: member.is_whole,
                    reserved: 0,
                });
                let mesh = &sections.meshes[mesh_of(member) as usize];
                neighbors += mesh.primitive_count * HullPart::ENTRIES as u32;
            }
        }
        hulls
    }
}

/// The nodes of each hull: those that lie on one grid, and are switched and cut alike. A node
/// whose `visible` is `always` has no switch.
fn groups(sections: &Sections<'_>, always: Value) -> impl Iterator<Item = Vec<Member>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    let mut path: Vec<(usize, &Node)> = Vec::new();
    for (index, node) in sections.nodes.iter().enumerate() {
        path.retain(|(first, outer)| index <= first + outer.descendants as usize);
        path.push((index, node));
        if !node.casts_shadows() {
            continue;
        }
        let material = &sections.materials[usize::from(node.material)];
        if !material.fills(&sections.meshes[node.content as usize]) {
            continue;
        }
        let is_switch = |node: &Node| node.visible != always || node.kind == NodeKind::Range;
        let switch = path.iter().rfind(|(_, outer)| is_switch(outer));
        let is_in_cell = path.iter().any(|(_, outer)| outer.kind == NodeKind::Cell);
        let key = (
            switch.map(|it| it.0),
            node.placement,
            node.bounds,
            node.clip_planes,
        );
        groups.entry(key).or_default().push(Member {
            node: index as u32,
            is_whole: !is_in_cell
                && material.alpha_cutoff == 0
                && node.stencil_role == StencilRole::None,
        });
    }
    groups.into_values()
}

//! The hierarchy of nodes, and the skins that hang on it.

use super::accessors::Table;
use super::{Fault, Reader, Result};
use crate::import::assembly::{Assembly, Member};
use crate::import::rig::Bone;
use crate::limits::{MAX_MODEL_DEPTH, MAX_NODES};
use crate::scene::Transform;
use crate::signal::Signal;
use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3};
use serde_json::Value;
use std::collections::HashMap;

/// A shear below this is what rounding to `f32` left in a matrix.
const LEAST_SHEAR: f64 = 1e-6;

impl Reader<'_, '_> {
    pub(super) fn assembly(&mut self) -> Result<Assembly> {
        let parents = self.parents()?;
        let order = self.order(&parents)?;
        let mut member_of = vec![0; order.len()];
        for (member, &node) in order.iter().enumerate() {
            member_of[node] = member;
        }
        let mut is_in_scene = self.scene_roots();
        let (mut assembly, mut body_of) = (Assembly::default(), HashMap::new());
        for &index in &order {
            let parent = parents[index];
            is_in_scene[index] |= parent.is_some_and(|parent| is_in_scene[parent]);
            let mut member = self.member(index, parent.map(|parent| member_of[parent]));
            let node = &self.root.nodes[index];
            if let Some(mesh) = node
                .mesh
                .map(|mesh| mesh.value())
                .filter(|_| is_in_scene[index])
            {
                if let std::collections::hash_map::Entry::Vacant(entry) = body_of.entry(mesh) {
                    entry.insert(self.body(mesh)?.map(|body| assembly.add_body(body)));
                }
                member.body = body_of[&mesh];
            }
            let place = |fault: Fault| fault.at(format!("nodes[{index}]"));
            if let Some((skin, body)) = node.skin.zip(member.body) {
                let needed = assembly.bodies[body].bone_count();
                member.skin = self.skin(skin.value(), needed, &member_of).map_err(place)?;
            }
            assembly.members.push(member);
        }
        for (member, &index) in order.iter().enumerate() {
            let place = |fault: Fault| fault.at(format!("nodes[{index}]"));
            self.add_copies(index, member, &mut assembly.members)
                .map_err(place)?;
        }
        if assembly.bodies.is_empty() {
            return Err("its scene has no meshes".into());
        }
        assembly.clips = self.clips(&member_of, &assembly.members)?;
        Ok(assembly)
    }

    fn children(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        let children = self.root.nodes[node].children.iter().flatten();
        children.map(|child| child.value())
    }

    fn parents(&self) -> Result<Vec<Option<usize>>> {
        let mut parents = vec![None; self.root.nodes.len()];
        if parents.len() > MAX_NODES {
            return Err(format!("it has more than {MAX_NODES} nodes").into());
        }
        for parent in 0..parents.len() {
            for child in self.children(parent) {
                if let Some(other) = parents[child].replace(parent) {
                    return Err(format!(
                        "nodes[{child}] is a child of both nodes[{other}] and nodes[{parent}], so the hierarchy is not a tree"
                    )
                    .into());
                }
            }
        }
        Ok(parents)
    }

    /// All nodes, each after its parent.
    fn order(&self, parents: &[Option<usize>]) -> Result<Vec<usize>> {
        let roots = (0..parents.len())
            .rev()
            .filter(|&node| parents[node].is_none());
        let mut open: Vec<_> = roots.map(|root| (root, 1)).collect();
        let (mut order, mut is_reached) = (Vec::new(), vec![false; parents.len()]);
        while let Some((node, depth)) = open.pop() {
            if depth > MAX_MODEL_DEPTH {
                return Err(
                    format!("nodes[{node}] is nested more than {MAX_MODEL_DEPTH} deep").into(),
                );
            }
            order.push(node);
            is_reached[node] = true;
            open.extend(self.children(node).rev().map(|child| (child, depth + 1)));
        }
        // What no root reaches hangs on a cycle, and enough steps upward lead into that.
        let lost = is_reached.iter().position(|is_reached| !is_reached);
        match std::iter::successors(lost, |&node| parents[node]).nth(parents.len()) {
            Some(node) => {
                Err(format!("nodes[{node}] is its own ancestor: the hierarchy has a cycle").into())
            }
            None => Ok(order),
        }
    }

    /// Whether each node is named by the default scene, or else the first. With no scene, all are.
    fn scene_roots(&self) -> Vec<bool> {
        let index = self.root.scene.map_or(0, |scene| scene.value());
        let scene = self.root.scenes.get(index);
        let mut is_root = vec![scene.is_none(); self.root.nodes.len()];
        for node in scene.iter().flat_map(|scene| &scene.nodes) {
            is_root[node.value()] = true;
        }
        is_root
    }

    fn member(&self, index: usize, parent: Option<usize>) -> Member {
        let node = &self.root.nodes[index];
        let mesh = node.mesh.map(|mesh| &self.root.meshes[mesh.value()]);
        let name = node
            .name
            .as_ref()
            .or(mesh.and_then(|mesh| mesh.name.as_ref()));
        let primitives = mesh.iter().flat_map(|mesh| &mesh.primitives);
        let targets = primitives
            .filter_map(|it| Some(it.targets.as_ref()?.len()))
            .max();
        let weights = node
            .weights
            .as_ref()
            .or(mesh.and_then(|mesh| mesh.weights.as_ref()));
        let weight = |target| {
            weights
                .and_then(|all| all.get(target))
                .map_or(0.0, |&it| f64::from(it))
        };
        Member {
            rest: transform(&self.source.json["nodes"][index]),
            weights: (0..targets.unwrap_or(0)).map(weight).collect(),
            ..Member::new(name.map_or("", String::as_str), parent)
        }
    }

    /// The first `needed` bones of a skin.
    fn skin(&mut self, index: usize, needed: usize, member_of: &[usize]) -> Result<Vec<Bone>> {
        let skin = &self.root.skins[index];
        let matrices = skin.inverse_bind_matrices;
        let matrices = matrices
            .map(|it| self.table(it.value(), &[16]))
            .transpose()?;
        let count = skin
            .joints
            .len()
            .min(matrices.as_ref().map_or(usize::MAX, Table::len));
        if needed > count {
            let last = needed - 1;
            return Err(format!(
                "its mesh uses joint {last}, but skins[{index}] has {count}, counted from 0"
            )
            .into());
        }
        self.spend(needed)?;
        let bone = |bone: usize| Bone {
            joint: Some(member_of[skin.joints[bone].value()]),
            inverse_bind: matrices
                .as_ref()
                .map_or(DAffine3::IDENTITY, |all| affine(all.row(bone))),
        };
        Ok((0..needed).map(bone).collect())
    }

    /// Moves the mesh of a node with `EXT_mesh_gpu_instancing` into one child for each copy.
    fn add_copies(&mut self, node: usize, owner: usize, members: &mut Vec<Member>) -> Result<()> {
        let given = &self.source.json["nodes"][node]["extensions"]["EXT_mesh_gpu_instancing"];
        let mut table = |name: &str, width| {
            let index = given["attributes"][name].as_u64();
            index
                .map(|index| self.table(index as usize, &[width]))
                .transpose()
        };
        let tables = [
            table("TRANSLATION", 3)?,
            table("ROTATION", 4)?,
            table("SCALE", 3)?,
        ];
        let Some(count) = tables.iter().flatten().map(Table::len).min() else {
            return Ok(());
        };
        if members.len() + count > MAX_NODES {
            return Err(format!("its copies make more than {MAX_NODES} nodes").into());
        }
        let body = members[owner].body.take();
        for copy in 0..count {
            let [position, rotation, scale] =
                tables.each_ref().map(|it| Some(it.as_ref()?.row(copy)));
            members.push(Member {
                rest: of_parts(position, rotation, scale),
                body,
                ..Member::new("", Some(owner))
            });
        }
        Ok(())
    }
}

/// From the JSON itself: a node far from the origin needs more digits than an `f32` has.
fn transform(node: &Value) -> Transform {
    let numbers = |name: &str| -> Option<Vec<f64>> {
        node[name].as_array()?.iter().map(Value::as_f64).collect()
    };
    let [matrix, position, rotation, scale] =
        ["matrix", "translation", "rotation", "scale"].map(numbers);
    match matrix
        .map(|columns| affine(&columns))
        .filter(|&it| it != DAffine3::IDENTITY)
    {
        Some(matrix) => decomposed(matrix),
        None => of_parts(position.as_deref(), rotation.as_deref(), scale.as_deref()),
    }
}

fn affine(columns: &[f64]) -> DAffine3 {
    let matrix = DMat4::from_cols_slice(columns);
    DAffine3::from_mat3_translation(DMat3::from_mat4(matrix), matrix.w_axis.truncate())
}

fn signals<const N: usize>(numbers: &[f64]) -> [Signal; N] {
    std::array::from_fn(|index| Signal::Constant(numbers[index]))
}

fn of_parts(
    position: Option<&[f64]>,
    rotation: Option<&[f64]>,
    scale: Option<&[f64]>,
) -> Transform {
    let plain = Transform::IDENTITY;
    Transform {
        position: position.map_or(plain.position, signals),
        quaternion: rotation.map(signals),
        scale: scale.map_or(plain.scale, signals),
        ..plain
    }
}

/// By Gram and Schmidt, so that a sheared or flattened matrix survives too.
fn decomposed(matrix: DAffine3) -> Transform {
    let DMat3 {
        x_axis,
        y_axis,
        z_axis,
    } = matrix.matrix3;
    let x = x_axis.normalize_or(y_axis.cross(z_axis).normalize_or(DVec3::X));
    let fallback = z_axis.cross(x).normalize_or(x.any_orthonormal_vector());
    let y = x.cross(y_axis).cross(x).normalize_or(fallback);
    let turn = DMat3::from_cols(x, y, x.cross(y));
    let rest = (turn.transpose() * matrix.matrix3).to_cols_array_2d();
    let shear = |row: usize, column: usize| {
        let share = rest[column][row] / rest[column][column];
        if share.is_finite() && share.abs() > LEAST_SHEAR {
            share
        } else {
            0.0
        }
    };
    Transform {
        shear: signals(&[shear(0, 1), shear(0, 2), 0.0, shear(1, 2), 0.0, 0.0]),
        ..of_parts(
            Some(&matrix.translation.to_array()),
            Some(&DQuat::from_mat3(&turn).to_array()),
            Some(&[rest[0][0], rest[1][1], rest[2][2]]),
        )
    }
}

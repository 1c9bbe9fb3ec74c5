//! A plain reading of a pack at one moment, straight from the format's documentation.

use glam::{DAffine3, DMat3, DQuat, DVec3, DVec4};
use rastrum_core::Number;
use rastrum_core::format::{
    Bounds, Link, Node, NodeKind, Operation, PlacementKind, Sections, Source, StoredNumber, Value,
};
use rastrum_dsl::Compiled;

pub struct Pose<'a> {
    pub sections: Sections<'a>,
    slots: Vec<Number>,
}

impl<'a> Pose<'a> {
    /// Parameters beyond those given have their defaults.
    pub fn new(compiled: &'a Compiled, time: f64, params: &[f64]) -> Self {
        let sections = *compiled.pack().sections();
        let given = [time].into_iter().chain(params.iter().copied());
        let mut slots: Vec<_> = given.map(Number::from_num).collect();
        slots.extend(
            sections.params[params.len()..]
                .iter()
                .map(|p| p.default.get()),
        );
        slots.resize(sections.scene[0].slot_count as usize, Number::MAX);
        let mut pose = Self { sections, slots };
        for step in sections.program {
            let operands = step.operands.map(|value| pose.exact(value));
            pose.slots[usize::from(step.target)] = run(step.operation, operands, sections.keys);
        }
        pose
    }

    fn exact(&self, value: Value) -> Number {
        match value.source() {
            Source::Constant(index) => self.sections.constants[index].get(),
            Source::Slot(index) => self.slots[index],
        }
    }

    pub fn number(&self, value: Value) -> f64 {
        self.exact(value).to_num()
    }

    pub fn vector(&self, values: [Value; 3]) -> DVec3 {
        values.map(|value| self.number(value)).into()
    }

    /// From a placement to the pack's world space.
    pub fn matrix(&self, link: Link) -> DAffine3 {
        let Some(placement) = link.get().map(|index| self.sections.placements[index]) else {
            return DAffine3::IDENTITY;
        };
        let (matrix, offset) = match placement.kind {
            PlacementKind::Billboard | PlacementKind::UprightBillboard => {
                panic!("it depends on the view")
            }
            PlacementKind::Fixed => {
                let fixed = self.sections.fixed_transforms[placement.transform as usize];
                let rows = DMat3::from_cols_array_2d(&fixed.rows.map(|row| row.map(f64::from)));
                (
                    rows.transpose() * 2f64.powi(fixed.exponent),
                    stored(fixed.translation),
                )
            }
            PlacementKind::Moving => {
                let motion = self.sections.motions[placement.transform as usize];
                let mut turn = rotation(self.vector(motion.rotate));
                if let Some(twist) = motion.twist.get().map(|index| self.sections.twists[index]) {
                    let [xy, xz, yx, yz, zx, zy] = twist.shear.map(|it| self.number(it));
                    let shear = DMat3::from_cols_array(&[1.0, yx, zx, xy, 1.0, zy, xz, yz, 1.0]);
                    let parts = DVec4::from(twist.quaternion.map(|it| self.number(it)));
                    let unit = DQuat::from_vec4(parts.normalize_or(DVec4::W));
                    turn = DMat3::from_quat(unit) * turn * shear;
                }
                (
                    turn * DMat3::from_diagonal(self.vector(motion.scale)),
                    self.vector(motion.position),
                )
            }
        };
        self.matrix(placement.parent) * DAffine3::from_mat3_translation(matrix, offset)
    }

    /// The triangles of the mesh nodes among `nodes`, in the pack's world space.
    pub fn triangles(&self, nodes: &[Node]) -> Vec<[DVec3; 3]> {
        let mut triangles = Vec::new();
        for node in nodes.iter().filter(|node| node.kind == NodeKind::Mesh) {
            let mesh = self.sections.meshes[node.content as usize];
            let bounds = &self.sections.bounds[node.bounds.get().unwrap()];
            let matrix = self.matrix(node.placement) * grid(bounds);
            let positions = &self.sections.positions[mesh.positions as usize..];
            let indices = &self.sections.indices[mesh.indices as usize..];
            let clusters = &self.sections.clusters[mesh.first_cluster as usize..];
            for cluster in &clusters[..mesh.cluster_count as usize] {
                let own =
                    &indices[cluster.first_primitive as usize..][..cluster.primitive_count.into()];
                let point = |index: u8| {
                    let steps = positions[cluster.first_vertex as usize + usize::from(index)];
                    matrix.transform_point3(steps.map(f64::from).into())
                };
                triangles.extend(own.iter().map(|corners| corners.map(point)));
            }
        }
        triangles
    }

    /// Every corner of the scene, in the pack's world space.
    pub fn points(&self) -> Vec<DVec3> {
        self.triangles(self.sections.nodes).into_flattened()
    }
}

/// About the fixed x, then y, then z axis.
pub fn rotation(degrees: DVec3) -> DMat3 {
    let [x, y, z] = degrees.to_array().map(|angle| (angle % 360.0).to_radians());
    DMat3::from_rotation_z(z) * DMat3::from_rotation_y(y) * DMat3::from_rotation_x(x)
}

/// From grid steps to the space of a node's placement.
pub fn grid(bounds: &Bounds) -> DAffine3 {
    let step = DVec3::splat(2f64.powi(bounds.step_exponent.into()));
    DAffine3::from_translation(stored(bounds.center)) * DAffine3::from_scale(step)
}

fn stored(numbers: [StoredNumber; 3]) -> DVec3 {
    numbers.map(|number| number.get().to_num()).into()
}

fn run(operation: Operation, [a, b, c]: [Number; 3], keys: &[i32]) -> Number {
    let radians = || (a % Number::from_num(360)).to_num::<f64>().to_radians();
    let wide = |number: Number| i128::from(number.to_bits());
    match operation {
        Operation::Add => a.saturating_add(b),
        Operation::Subtract => a.saturating_sub(b),
        Operation::Multiply => a.saturating_mul(b),
        Operation::Divide if b != 0 => a.saturating_div(b),
        Operation::Modulo => (a % b + b) % b,
        Operation::MultiplyModulo => {
            Number::from_bits((((wide(a) * wide(b)) >> 32) % wide(c)) as i64)
        }
        Operation::Sine => Number::from_num(radians().sin()),
        Operation::Cosine => Number::from_num(radians().cos()),
        Operation::Min => a.min(b),
        Operation::Max => a.max(b),
        // The device's own, so that tests hold these against closed forms.
        _ => operation.apply([a, b, c], keys),
    }
}

//! Writes glTF files. The compiler's own tests include this file too.

use serde_json::{Value, json};
use std::f64::consts::TAU;

/// A file with one buffer.
#[derive(Clone)]
pub struct Gltf {
    /// All but the buffer's record.
    pub json: Value,
    /// The buffer.
    pub bytes: Vec<u8>,
}

impl Default for Gltf {
    fn default() -> Self {
        let (json, bytes) = (json!({ "asset": { "version": "2.0" } }), Vec::new());
        Self { json, bytes }
    }
}

impl Gltf {
    /// Appends `item` to a list such as `nodes`, and gives its index.
    pub fn add(&mut self, list: &str, item: Value) -> usize {
        let mut items = self.json[list].as_array().cloned().unwrap_or_default();
        let index = items.len();
        items.push(item);
        self.json[list] = items.into();
        index
    }

    /// A buffer view of `bytes`.
    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let view =
            json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len() });
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    /// An accessor of `count` elements with `width` components of the type that has this `code`.
    pub fn accessor(&mut self, bytes: &[u8], code: u32, width: usize, count: usize) -> usize {
        let kind = match width {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{width}"),
        };
        let view = self.view(bytes);
        let accessor =
            json!({ "bufferView": view, "componentType": code, "type": kind, "count": count });
        self.add("accessors", accessor)
    }

    /// An accessor of `f32`.
    pub fn floats<const N: usize>(&mut self, rows: impl IntoIterator<Item = [f64; N]>) -> usize {
        let numbers = rows.into_iter().flatten();
        let bytes: Vec<_> = numbers.flat_map(|it| (it as f32).to_le_bytes()).collect();
        self.accessor(&bytes, 5126, N, bytes.len() / 4 / N)
    }

    /// An accessor of `u16`.
    pub fn shorts<const N: usize>(&mut self, rows: impl IntoIterator<Item = [u16; N]>) -> usize {
        let bytes: Vec<_> = rows
            .into_iter()
            .flatten()
            .flat_map(u16::to_le_bytes)
            .collect();
        self.accessor(&bytes, 5123, N, bytes.len() / 2 / N)
    }

    /// An animation. Each channel is a node, a path, an interpolation, and its two accessors.
    pub fn clip(&mut self, name: &str, channels: &[(usize, &str, &str, [usize; 2])]) {
        let (mut samplers, mut targets) = (Vec::new(), Vec::new());
        for (node, path, interpolation, [input, output]) in channels {
            targets.push(
                json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }),
            );
            samplers
                .push(json!({ "input": input, "output": output, "interpolation": interpolation }));
        }
        self.add(
            "animations",
            json!({ "name": name, "samplers": samplers, "channels": targets }),
        );
    }

    /// The bytes of the file as GLB.
    pub fn glb(&self) -> Vec<u8> {
        let mut json = self.json.clone();
        json["buffers"] = json!([{ "byteLength": self.bytes.len() }]);
        let mut text = json.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let header = [
            *b"glTF",
            word(2),
            word(28 + text.len() + self.bytes.len()),
            word(text.len()),
            *b"JSON",
        ];
        let between = [word(self.bytes.len()), *b"BIN\0"];
        [
            header.as_flattened(),
            &text,
            between.as_flattened(),
            &self.bytes,
        ]
        .concat()
    }
}

/// The quaternion of a turn about the x, y or z axis.
pub fn turn(axis: usize, degrees: f64) -> [f64; 4] {
    let (sine, cosine) = (degrees / 2.0).to_radians().sin_cos();
    let mut quaternion = [0.0, 0.0, 0.0, cosine];
    quaternion[axis] = sine;
    quaternion
}

/// A vertex of the [`arm`].
pub struct ArmVertex {
    /// At rest.
    pub position: [f64; 3],
    /// At rest.
    pub normal: [f64; 3],
    /// Those of the shoulder, the elbow and the wrist.
    pub shares: [f64; 4],
    /// What the morph target adds to the position.
    pub bulge: [f64; 3],
    /// What it adds to the normal.
    pub tilt: [f64; 3],
}

const AROUND: u16 = 16;
const RINGS: u16 = 13;

/// The vertices of the [`arm`]: a tube from y = 0 to 3.
pub fn arm_vertices() -> Vec<ArmVertex> {
    let vertex = |index: u16| {
        let y = 3.0 * f64::from(index / AROUND) / f64::from(RINGS - 1);
        let (x, z) = (TAU * f64::from(index % AROUND) / f64::from(AROUND)).sin_cos();
        let [past_elbow, past_wrist] =
            [1.0, 2.0].map(|joint| ((y - joint) / 1.5 + 0.5).clamp(0.0, 1.0));
        let swell = (0.25 - (y - 0.5).abs() / 2.0).max(0.0);
        ArmVertex {
            position: [0.3 * x, y, 0.3 * z],
            normal: [x, 0.0, z],
            shares: [1.0 - past_elbow, past_elbow - past_wrist, past_wrist, 0.0],
            bulge: [swell * x, 0.0, swell * z],
            tilt: [0.0, 16.0 * swell * (y - 0.5), 0.0],
        }
    };
    (0..AROUND * RINGS).map(vertex).collect()
}

/// The triangles of the [`arm`].
pub fn arm_triangles() -> Vec<[u16; 3]> {
    let quad = |at: u16| {
        let next = at - at % AROUND + (at + 1) % AROUND;
        [[at, next, next + AROUND], [at, next + AROUND, at + AROUND]]
    };
    (0..AROUND * (RINGS - 1)).flat_map(quad).collect()
}

/// A skinned tube with a morph target. Its clip takes a second to go evenly to its full pose, and
/// one to come back. There the shoulder has moved 0.5 along x, the elbow has turned 90° about z,
/// the wrist has turned -60° about x and doubled along x, and the target has a weight of one.
pub fn arm() -> Gltf {
    let (mut file, vertices) = (Gltf::default(), arm_vertices());
    let mut stream = |part: fn(&ArmVertex) -> [f64; 3]| file.floats(vertices.iter().map(part));
    let [position, normal] = [stream(|it| it.position), stream(|it| it.normal)];
    let target = json!({ "POSITION": stream(|it| it.bulge), "NORMAL": stream(|it| it.tilt) });
    let attributes = json!({
        "POSITION": position,
        "NORMAL": normal,
        "JOINTS_0": file.shorts(vertices.iter().map(|_| [0, 1, 2, 0])),
        "WEIGHTS_0": file.floats(vertices.iter().map(|it| it.shares)),
    });
    let indices = file.shorts(arm_triangles().into_iter().flatten().map(|index| [index]));
    let primitive = json!({ "attributes": attributes, "indices": indices, "targets": [target] });
    file.add("meshes", json!({ "primitives": [primitive] }));
    file.json["nodes"] = json!([
        { "name": "Shoulder", "children": [1] },
        { "name": "Elbow", "children": [2], "translation": [0, 1, 0] },
        { "name": "Wrist", "translation": [0, 1, 0] },
        // A skinned mesh takes no notice of its own node's transform.
        { "name": "Skin", "mesh": 0, "skin": 0, "translation": [5, 0, 0] },
    ]);
    let lowered = |y: f64| {
        [
            1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., -y, 0., 1.,
        ]
    };
    let matrices = file.floats([0.0, 1.0, 2.0].map(lowered));
    file.add(
        "skins",
        json!({ "joints": [0, 1, 2], "inverseBindMatrices": matrices }),
    );
    let times = file.floats([[0.0], [1.0], [2.0]]);
    fn there_and_back<T: Copy>(rest: T, full: T) -> [T; 3] {
        [rest, full, rest]
    }
    let outputs = [
        (
            0,
            "translation",
            file.floats(there_and_back([0.0; 3], [0.5, 0.0, 0.0])),
        ),
        (
            1,
            "rotation",
            file.floats(there_and_back(turn(2, 0.0), turn(2, 90.0))),
        ),
        (
            2,
            "rotation",
            file.floats(there_and_back(turn(0, 0.0), turn(0, -60.0))),
        ),
        (
            2,
            "scale",
            file.floats(there_and_back([1.0; 3], [2.0, 1.0, 1.0])),
        ),
        (3, "weights", file.floats(there_and_back([0.0], [1.0]))),
    ];
    file.clip(
        "Flex",
        &outputs.map(|(node, path, output)| (node, path, "LINEAR", [times, output])),
    );
    file
}

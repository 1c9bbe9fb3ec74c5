//! Models that are a tree of members: a glTF file, or an OBJ file whose parts the script names.

mod budget;
mod casting;
mod clip;
mod nodes;
mod split;
mod stance;
mod trace;

pub use clip::{Channel, Clip, Easing, Target};

use super::names::NamedParts;
use super::rig::{Binding, Bone};
use super::{Importer, Instance, Surface, gltf};
use crate::files::cannot_read;
use crate::geometry::Vertex;
use crate::limits::MAX_NODES;
use crate::scene::{Content, MaterialId, ModelFile, Node, Role, Transform};
use crate::signal::Signal;
use glam::DVec3;
use stance::Stance;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

/// No sane model reaches this far, and products of such lengths are still finite.
const MAX_REACH: f64 = 1e30;

#[derive(Default)]
pub struct Assembly {
    /// Parents first.
    pub members: Vec<Member>,
    pub bodies: Vec<Body>,
    pub clips: Vec<Clip>,
}

impl Assembly {
    pub fn add_body(&mut self, body: Body) -> usize {
        self.bodies.push(body);
        self.bodies.len() - 1
    }
}

/// A node of a model file.
pub struct Member {
    /// Empty if it has none.
    pub name: String,
    pub parent: Option<usize>,
    /// Constant.
    pub rest: Transform,
    /// What the script turns and scales it about.
    pub pivot: DVec3,
    pub body: Option<usize>,
    /// Their joints are members. With any, the body takes no notice of this member's transform.
    pub skin: Vec<Bone>,
    /// One for each morph target.
    pub weights: Vec<f64>,
}

impl Member {
    /// One that stays where its parent is, and draws nothing.
    pub fn new(name: &str, parent: Option<usize>) -> Self {
        Self {
            name: name.to_owned(),
            parent,
            rest: Transform::IDENTITY,
            pivot: DVec3::ZERO,
            body: None,
            skin: Vec::new(),
            weights: Vec::new(),
        }
    }
}

/// A mesh that any number of members draw.
pub struct Body {
    model: usize,
    /// One for each part of the model.
    surfaces: Vec<Surface>,
    /// The first moves nothing.
    bindings: Rc<[Binding]>,
    /// The vertices that stand for it when the scene is framed.
    extremes: OnceCell<Vec<Vertex>>,
}

impl Body {
    pub fn new(model: usize, surfaces: Vec<Surface>, bindings: Vec<Binding>) -> Self {
        Self {
            model,
            surfaces,
            bindings: bindings.into(),
            extremes: OnceCell::new(),
        }
    }

    /// How many bones its skin needs.
    pub fn bone_count(&self) -> usize {
        self.bindings
            .iter()
            .map(Binding::bone_count)
            .max()
            .unwrap_or(0)
    }
}

/// What the uses of assemblies share. A `String` key is the `Debug` form of what its value follows
/// from, which spells every float exactly.
#[derive(Default)]
pub struct Assemblies {
    /// Those of each file that is not glTF.
    pub named_parts: HashMap<PathBuf, Rc<NamedParts>>,
    files: HashMap<String, Option<Rc<Assembly>>>,
    extents: HashMap<String, crate::geometry::Extent>,
    traces: HashMap<String, Rc<[DVec3]>>,
    /// Models that are posed for good, or turned inside out.
    derived: HashMap<String, Option<usize>>,
    member_count: usize,
}

/// Whether a model must be kept as a tree.
pub fn is_assembly(file: &ModelFile) -> bool {
    let directions = &file.directions;
    gltf::is_gltf(&file.path) || !directions.parts.is_empty() || directions.playback.span.is_some()
}

impl Importer<'_> {
    /// What stands for a `model` block in the scene's tree.
    pub(super) fn assemble(
        &mut self,
        mut file: ModelFile,
        material: Option<MaterialId>,
    ) -> Option<Content<Instance>> {
        let parts = std::mem::take(&mut file.directions.parts);
        let (key, assembly) = self.assembly(&file, &parts, material)?;
        self.assemblies.member_count += assembly.members.len();
        if self.assemblies.member_count > MAX_NODES {
            let message = format!("the scene's models have more than {MAX_NODES} nodes");
            self.report.error(file.span, message);
            return None;
        }
        let (cast, playing) = (
            self.cast(&assembly, &parts, &file),
            self.playing(&assembly, &file),
        );
        let (cast, playing) = (cast?, playing?);
        let fitting = self.fitting(&key, &assembly, &file)?;
        let stance = Stance::new(&assembly, playing, &cast, &mut self.stage.signals);
        let trace = self.trace(&key, &assembly, playing, &cast, &stance);
        let setting = nodes::Setting {
            assembly: &assembly,
            stance: &stance,
            file: &file,
            material,
            scale: self.stage.signals.start(fitting.scale[0]),
        };
        let members = self.member_nodes(&setting, &cast, parts)?;
        Some(Content::Group(vec![Node {
            transform: fitting,
            role: trace.map_or(Role::Plain, Role::Traced),
            ..Node::plain(Content::Group(members), file.span)
        }]))
    }

    /// With a key that tells it from the others.
    fn assembly(
        &mut self,
        file: &ModelFile,
        parts: &[crate::scene::Part],
        material: Option<MaterialId>,
    ) -> Option<(String, Rc<Assembly>)> {
        let is_gltf = gltf::is_gltf(&file.path);
        let names: Vec<_> = parts
            .iter()
            .map(|part| part.request.name.as_str())
            .collect();
        let cuts = (!is_gltf).then_some((&names, material, file.max_points));
        let key = format!("{:?}", (&file.path, file.crease, cuts));
        let assembly = self.assemblies.files.get(&key).cloned().unwrap_or_else(|| {
            let assembly = match is_gltf {
                true => gltf::read(self, file),
                false => self.split(file, &names, material),
            };
            assembly.map(Rc::new)
        });
        self.assemblies.files.insert(key.clone(), assembly.clone());
        Some((key, assembly?))
    }

    /// The transform that `fit` asks for. It goes by the pose that the file was saved in.
    fn fitting(&mut self, key: &str, assembly: &Assembly, file: &ModelFile) -> Option<Transform> {
        let extent = self.assemblies.extents.get(key).copied();
        let extent = extent.unwrap_or_else(|| self.rest_extent(assembly));
        self.assemblies.extents.insert(key.to_owned(), extent);
        if extent.radius > MAX_REACH {
            let reason =
                format!("its transforms put a vertex more than {MAX_REACH:e} from the origin");
            self.report
                .error(file.span, cannot_read(&file.path, reason));
            return None;
        }
        let side = extent.longest_side();
        let scale = file
            .fit
            .filter(|_| side > 0.0)
            .map_or(1.0, |fit| fit / side);
        let center = file.fit.map_or(DVec3::ZERO, |_| extent.center());
        Some(Transform {
            scale: [Signal::Constant(scale); 3],
            position: (center * -scale).to_array().map(Signal::Constant),
            ..Transform::IDENTITY
        })
    }
}

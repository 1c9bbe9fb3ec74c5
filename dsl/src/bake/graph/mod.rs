//! The scene tree: its nodes, their placements and their bounds, the lights and the clip planes.

mod grid;
mod influences;
mod placements;
mod sweep;

pub use grid::Grid;

use super::Baker;
use crate::diagnostic::Span;
use crate::geometry::Extent;
use crate::import::Instance;
use crate::scene::{self, Content};
use crate::signal::Signal;
use glam::DVec3;
use indexmap::IndexSet;
use placements::{Frame, Placements};
use rastrum_core::format::{Bounds, ClipPlane, Light, LightKind, Link, Node, NodeKind, Operation};

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub placements: Placements,
    pub bounds: IndexSet<Bounds>,
    pub lights: Vec<Light>,
    pub clip_planes: Vec<ClipPlane>,
}

/// Sibling nodes, each followed by its descendants.
struct Forest {
    nodes: Vec<Node>,
    root_count: usize,
    /// Where they stay, in the space of their frame's anchor. `None` if they may go anywhere.
    extent: Option<Extent>,
}

impl Forest {
    const EMPTY: Self = Self {
        nodes: Vec::new(),
        root_count: 0,
        extent: Some(Extent::EMPTY),
    };

    fn append(&mut self, other: Self) {
        self.nodes.extend(other.nodes);
        self.root_count += other.root_count;
        self.extent = self.extent.zip(other.extent).map(|(a, b)| a.union(b));
    }
}

impl Baker<'_> {
    /// Bakes the whole tree, and gives the number of joints.
    pub(super) fn add_nodes(
        &mut self,
        nodes: &[scene::Node<Instance>],
        sky: Option<&Instance>,
    ) -> u32 {
        let mut forest = self.siblings(nodes, Frame::WORLD, Signal::ONE);
        if forest.root_count > 1 {
            self.wrap(&mut forest, Link::NONE, "", Signal::ONE);
        }
        if self.stage.world.has_headlight {
            let light = scene::Light::new(LightKind::Headlight);
            self.add_light(light, Frame::WORLD, Signal::ONE, Span::NONE);
        }
        let sky = sky.map(|sky| self.parts(sky, Frame::WORLD, Span::NONE).nodes);
        let kind = NodeKind::Sky;
        let sky = sky.into_iter().flatten().map(|face| Node { kind, ..face });
        let graph = &mut self.graph;
        graph.nodes = sky.chain(forest.nodes).collect();
        let of_nodes = graph.nodes.iter_mut().map(|node| &mut node.placement);
        let of_lights = graph.lights.iter_mut().map(|light| &mut light.placement);
        let of_planes = graph
            .clip_planes
            .iter_mut()
            .map(|plane| &mut plane.placement);
        let users = of_nodes.chain(of_lights).chain(of_planes);
        graph.placements.put_joints_first(users.collect())
    }

    /// `shown` is above zero while all the blocks around the nodes are visible.
    fn siblings(&mut self, nodes: &[scene::Node<Instance>], frame: Frame, shown: Signal) -> Forest {
        let mut forest = Forest::EMPTY;
        let mut cuts = 0;
        for node in nodes {
            if let Content::ClipPlane { .. } = node.content {
                cuts |= 1 << self.graph.clip_planes.len();
            }
            forest.append(self.node(node, frame, shown));
        }
        for node in forest
            .nodes
            .iter_mut()
            .filter(|node| node.kind == NodeKind::Mesh)
        {
            node.clip_planes |= cuts;
        }
        forest
    }

    fn node(&mut self, node: &scene::Node<Instance>, outer: Frame, outer_shown: Signal) -> Forest {
        let constant = node.transform.constant();
        let frame = match constant {
            Some(transform) => outer.then(transform),
            None => self.moving_frame(outer, &node.transform, node.span),
        };
        let shown = match outer_shown {
            Signal::Constant(_) => node.visible,
            _ if node.visible.constant().is_some() => outer_shown,
            _ => self
                .numbers
                .signals
                .binary(Operation::Min, outer_shown, node.visible),
        };
        let mut forest = match &node.content {
            Content::Group(children) => self.siblings(children, frame, shown),
            Content::Figure(instance) => self.parts(instance, frame, node.span),
            Content::Light(light) => {
                self.add_light(*light, frame, shown, node.span);
                Forest::EMPTY
            }
            Content::ClipPlane { normal } => {
                self.add_clip_plane(*normal, frame, shown, node.span);
                Forest::EMPTY
            }
        };
        let is_marked = !node.name.is_empty() || node.visible.constant().is_none();
        match (&node.content, &mut forest.nodes[..]) {
            (_, []) => return Forest::EMPTY,
            (Content::Figure(_), [only]) => {
                only.name = self.names.add(&node.name);
                only.visible = self.numbers.value(node.visible);
            }
            // An unmarked group is worth a node only if one test can cull several others.
            _ if is_marked || forest.root_count > 1 && forest.extent.is_some() => {
                self.wrap(&mut forest, frame.anchor, &node.name, node.visible);
            }
            _ => {}
        }
        if constant.is_none() {
            let swept = |extent| sweep::sweep(extent, &node.transform, &self.numbers.signals);
            let extent = forest.extent.and_then(swept);
            forest.extent = extent.map(|extent| extent.transformed(&outer.offset));
        }
        forest
    }

    /// One mesh node for each part of a model.
    fn parts(&mut self, instance: &Instance, frame: Frame, span: Span) -> Forest {
        let model = &self.models[instance.model];
        let grid = Grid::around(&model.extent, self.numbers.unit_exponent);
        let template = Node {
            kind: NodeKind::Mesh,
            placement: self.placement(frame, span),
            ..self.group_node(Some(&grid), Signal::ONE)
        };
        let mut nodes = Vec::new();
        for (index, (part, surface)) in model.parts.iter().zip(&instance.surfaces).enumerate() {
            let material = self.stage.material(surface.material);
            let streams = super::mesh::Streams::for_material(&material, part, surface);
            let mesh = self
                .meshes
                .add([instance.model, index], part, &grid, streams);
            nodes.push(Node {
                content: mesh.unwrap_or_else(|message| {
                    self.report.error(span, message);
                    0
                }),
                material: self.material(material, span),
                ..template
            });
        }
        // Vertices move by up to half a step when they snap to the grid.
        let step = DVec3::splat(grid.step());
        Forest {
            root_count: nodes.len(),
            nodes,
            extent: Some(model.extent.moved(-step, step).transformed(&frame.offset)),
        }
    }

    /// Puts a group node above the forest, whose extent lies in the space of `placement`.
    fn wrap(&mut self, forest: &mut Forest, placement: Link, name: &str, visible: Signal) {
        let grid = forest
            .extent
            .and_then(|extent| Grid::enclosing(&extent, self.numbers.unit_exponent));
        let group = Node {
            descendants: forest.nodes.len() as u32,
            placement,
            name: self.names.add(name),
            ..self.group_node(grid.as_ref(), visible)
        };
        forest.nodes.insert(0, group);
        forest.root_count = 1;
    }

    /// An unnamed, empty group in world space.
    fn group_node(&mut self, grid: Option<&Grid>, visible: Signal) -> Node {
        let bounds = grid.map(|grid| grid.record(&mut self.numbers));
        Node {
            kind: NodeKind::Group,
            clip_planes: 0,
            material: 0,
            content: 0,
            extent: Default::default(),
            has_extent: false,
            has_strokes: true,
            split: Default::default(),
            reserved: [0; 3],
            split_at: 0,
            descendants: 0,
            placement: Link::NONE,
            bounds: bounds.map_or(Link::NONE, |b| Link::to(self.graph.bounds.insert_full(b).0)),
            visible: self.numbers.value(visible),
            name: self.names.add(""),
        }
    }
}

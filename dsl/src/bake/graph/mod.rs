//! The scene tree: its nodes, their placements and their bounds, and what lies among them.

mod branch;
mod figures;
mod grid;
mod hierarchy;
mod influences;
mod levels;
mod placements;
mod rigs;
mod rooms;
pub mod sweep;
mod treatment;

pub use {grid::Grid, placements::Frame, sweep::Movement};

use super::Baker;
use crate::diagnostic::Span;
use crate::geometry::Extent;
use crate::import::Instance;
use crate::scene::{self, Content, Role};
use crate::signal::Signal;
use branch::Branch;
use indexmap::IndexSet;
use placements::Placements;
use rastrum_core::format::{
    Bounds, Cell, ClipPlane, DistanceRange, GridBox, Light, LightKind, Link, Node, NodeKind,
    Portal, Shadowing, Split, StencilRole, Text,
};
use treatment::Treatment;

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub placements: Placements,
    pub bounds: IndexSet<Bounds>,
    /// The bounds on whose grid the extents, the cells and the portals are.
    pub world: Option<Link>,
    pub ranges: IndexSet<DistanceRange>,
    pub cells: Vec<Cell>,
    pub portals: Vec<Portal>,
    pub lights: Vec<Light>,
    pub clip_planes: Vec<ClipPlane>,
    pub mirrors: treatment::Mirrors,
    rooms: rooms::Rooms,
}

/// What a node takes from the blocks around it.
#[derive(Clone, Copy)]
struct Setting {
    frame: Frame,
    /// Above zero while all of them are visible.
    shown: Signal,
    /// How many there are.
    depth: usize,
    numbers_primitives: bool,
    treatment: Treatment,
}

impl Setting {
    const TOP: Self = Self {
        frame: Frame::WORLD,
        shown: Signal::ONE,
        depth: 0,
        numbers_primitives: false,
        treatment: Treatment::USUAL,
    };

    fn deeper(&self) -> Self {
        Self {
            depth: self.depth + 1,
            ..*self
        }
    }
}

impl Baker<'_> {
    /// Bakes the whole tree, and gives the number of joints.
    pub(super) fn add_nodes(
        &mut self,
        nodes: &[scene::Node<Instance>],
        sky: Option<&Instance>,
    ) -> u32 {
        let top = Setting {
            numbers_primitives: self.stage.numbers_primitives,
            ..Setting::TOP
        };
        let mut roots = self.siblings(nodes, &top);
        if roots.len() > 1 {
            roots = vec![self.group(roots, &top)];
        }
        if self.stage.world.has_headlight {
            let light = scene::Light::new(LightKind::Headlight);
            self.add_light(light, Frame::WORLD, Signal::ONE, Span::NONE);
        }
        let sky = sky.map(|sky| self.figure(sky, &Setting::TOP, Span::NONE));
        let kind = NodeKind::Sky;
        let sky = sky.iter().flatten().map(|face| Node { kind, ..face.node });
        self.graph.nodes.extend(sky);

        let root = roots.pop();
        let grid = self.world_grid(root.as_ref());
        self.graph.world = grid.map(|grid| self.bounds(&grid));
        self.join_rooms(grid.as_ref());
        let graph = &mut self.graph;
        if let Some(root) = root {
            root.lay_out(grid.as_ref(), &mut graph.nodes);
        }
        let of_nodes = graph.nodes.iter_mut().map(|node| &mut node.placement);
        let of_lights = graph.lights.iter_mut().map(|light| &mut light.placement);
        let of_planes = graph
            .clip_planes
            .iter_mut()
            .map(|plane| &mut plane.placement);
        let users = of_nodes.chain(of_lights).chain(of_planes);
        let of_mirrors = graph
            .mirrors
            .records
            .iter_mut()
            .map(|it| &mut it.plane.placement);
        let users = users.chain(of_mirrors).chain(self.deformations.bones());
        graph.placements.put_joints_first(users.collect())
    }

    /// None where the bounds of a single mesh do as well, or nothing has a limit.
    fn world_grid(&self, root: Option<&Branch>) -> Option<Grid> {
        let rooms = &self.graph.rooms;
        let root = root.filter(|root| root.mesh_count > 1 || !rooms.is_empty())?;
        let extent = Some(root.bounded_part().union(rooms.extent()));
        let extent = extent.filter(|extent| *extent != Extent::EMPTY)?;
        Grid::enclosing(&extent, self.numbers.unit_exponent)
    }

    fn siblings(&mut self, nodes: &[scene::Node<Instance>], setting: &Setting) -> Vec<Branch> {
        let (mut branches, mut cuts) = (Vec::new(), 0);
        for node in nodes {
            if let Content::ClipPlane { .. } = node.content {
                cuts |= 1 << self.graph.clip_planes.len();
            }
            branches.extend(self.node(node, setting));
        }
        if cuts != 0 {
            branches.iter_mut().for_each(|branch| branch.cut(cuts));
        }
        branches
    }

    /// What stands for `node` among its siblings.
    fn node(&mut self, node: &scene::Node<Instance>, outer: &Setting) -> Vec<Branch> {
        let mut setting = Setting {
            shown: self.numbers.signals.both(outer.shown, node.visible),
            numbers_primitives: outer.numbers_primitives || !node.name.is_empty(),
            treatment: self.treatment(node, outer.treatment),
            ..outer.deeper()
        };
        let mut movements = Vec::new();
        match node.transform.constant() {
            Some(transform) => setting.frame = setting.frame.then(transform),
            None => movements.push(Movement::Animated(node.transform.into())),
        }
        match node.role {
            Role::Billboard { is_upright: true } => movements.push(Movement::Upright),
            Role::Billboard { is_upright: false } => movements.push(Movement::Facing),
            _ => {}
        }
        let mut steps = Vec::new();
        for movement in movements {
            steps.push((setting.frame, movement.clone()));
            setting.frame = self.moving_frame(setting.frame, movement, node.span);
        }
        let content = self.content(node, &setting);
        let mut branches = self.mark(content, node, &setting, !steps.is_empty());
        for (frame, movement) in steps.iter().rev() {
            for branch in branches.iter_mut().filter(|branch| branch.mesh_count > 0) {
                let swept = |local| movement.sweep(local, frame, &self.numbers.signals);
                branch.local = branch.local.and_then(swept);
            }
        }
        branches
    }

    fn content(&mut self, node: &scene::Node<Instance>, setting: &Setting) -> Vec<Branch> {
        let Setting { frame, shown, .. } = *setting;
        match (&node.content, &node.role) {
            (Content::Group(levels), Role::Lod { distances, .. }) => {
                return self.levels(levels, distances.as_deref(), setting);
            }
            (Content::Group(children), _) => return self.siblings(children, setting),
            (Content::Figure(instance), _) => return self.figure(instance, setting, node.span),
            (Content::Light(light), _) => self.add_light(*light, frame, shown, node.span),
            (Content::ClipPlane { normal }, _) => {
                self.add_clip_plane(*normal, frame, shown, node.span)
            }
            (Content::Portal(portal), _) => self.add_portal(portal, setting, node.span),
        }
        Vec::new()
    }

    /// Gives the `content` of `node` its name and its switch, and a group if it needs one.
    /// Otherwise the content joins the hierarchy around it.
    fn mark(
        &mut self,
        mut content: Vec<Branch>,
        node: &scene::Node<Instance>,
        setting: &Setting,
        moves: bool,
    ) -> Vec<Branch> {
        let is_named = !node.name.is_empty();
        let is_marked = is_named || node.visible.constant().is_none();
        let is_one_thing = moves || matches!(node.role, Role::Lod { .. });
        let mut branch = match (&node.role, &node.content, content.len()) {
            (Role::Cell { size }, ..) => {
                let mut group = self.group(content, setting);
                self.add_cell(&mut group, node, *size, setting);
                group
            }
            (_, Content::Figure(_), 1) => content.remove(0),
            (_, Content::Group(_), 0) if is_named => self.group(content, setting),
            (_, _, 1..) if is_marked => self.group(content, setting),
            (_, _, 2..) if is_one_thing => self.group(content, setting),
            _ => return content,
        };
        if is_named {
            // Picking and labels work in its own coordinates, even if it draws nothing.
            let own = self.placement(setting.frame, node.span);
            if own != branch.node.placement {
                (branch.node.placement, branch.node.bounds) = (own, Link::NONE);
            }
        }
        if is_marked {
            branch.node.name = self.names.add(&node.name);
            branch.node.visible = self.numbers.value(node.visible);
        }
        vec![branch]
    }

    fn bounds(&mut self, grid: &Grid) -> Link {
        Link::to(
            self.graph
                .bounds
                .insert_full(grid.record(&mut self.numbers))
                .0,
        )
    }

    /// An unnamed, empty group in world space.
    fn blank_node(&mut self) -> Node {
        Node {
            kind: NodeKind::Group,
            clip_planes: 0,
            material: 0,
            content: 0,
            descendants: 0,
            placement: Link::NONE,
            bounds: Link::NONE,
            visible: self.numbers.value(Signal::ONE),
            name: Text::default(),
            extent: GridBox::default(),
            has_extent: false,
            has_strokes: false,
            split: Split::None,
            shadowing: Shadowing::Neither,
            stencil_role: StencilRole::None,
            stencil_index: 0,
            split_at: 0,
        }
    }
}

//! Traces the records of a baked scene back to what the script said.

use crate::bake::numbers::Numbers;
use crate::diagnostic::Span;
use crate::geometry::Model;
use crate::import::{Instance, LoadedScene};
use crate::scene::{self, Content, Transform};
use glam::{DAffine3, DMat3, DVec3};
use rastrum_core::format::{Link, Motion, Node, PlacementKind, Sections, StoredNumber};
use std::collections::HashMap;

/// The way from world space to the grid of a mesh node, in the script's units.
pub struct Course {
    /// The moving placements from the outermost on, each with the constant transform before it.
    pub motions: Vec<(DAffine3, Link)>,
    /// From the grid to the last of them.
    pub grid: DAffine3,
    pub has_billboard: bool,
}

impl Course {
    /// `unit` is what a length of 1 in the script is in the pack.
    pub fn of(sections: &Sections<'_>, node: &Node, unit: f64) -> Self {
        let point = |parts: [StoredNumber; 3]| DVec3::from(parts.map(|p| p.get().to_num())) / unit;
        let parent = |&index: &usize| sections.placements[index].parent.get();
        let chain = Vec::from_iter(std::iter::successors(node.placement.get(), parent));
        let (mut motions, mut offset, mut has_billboard) = (Vec::new(), DAffine3::IDENTITY, false);
        for &index in chain.iter().rev() {
            let placement = &sections.placements[index];
            match placement.kind {
                PlacementKind::Fixed => {
                    let fixed = &sections.fixed_transforms[placement.transform as usize];
                    let entry = |entry: i32| libm::scalbn(entry.into(), fixed.exponent);
                    let rows = DMat3::from_cols_array_2d(&fixed.rows.map(|row| row.map(entry)));
                    offset *=
                        DAffine3::from_mat3_translation(rows.transpose(), point(fixed.translation));
                }
                PlacementKind::Moving => {
                    motions.push((std::mem::take(&mut offset), Link::to(index)))
                }
                PlacementKind::Billboard | PlacementKind::UprightBillboard => has_billboard = true,
            }
        }
        let bounds = &sections.bounds[node.bounds.get().unwrap_or_default()];
        let step = libm::scalbn(1.0, bounds.step_exponent.into()) / unit;
        let grid = DAffine3::from_mat3_translation(DMat3::IDENTITY * step, point(bounds.center));
        Self {
            motions,
            grid: offset * grid,
            has_billboard,
        }
    }
}

/// A shape or a model of the script, or a block around one.
#[derive(Clone, Default)]
struct Figure<'a> {
    /// Its own, or that of the nearest block that has one.
    name: &'a str,
    motions: Vec<Motion>,
    /// All its constant transforms together.
    offset: DAffine3,
}

pub struct Sources<'a> {
    transforms: HashMap<Motion, Transform>,
    figures: Vec<(Figure<'a>, &'a Model, Span)>,
    unit: f64,
}

impl<'a> Sources<'a> {
    pub fn new(scene: &'a LoadedScene, numbers: &mut Numbers) -> Self {
        let mut sources = Self {
            transforms: HashMap::new(),
            figures: Vec::new(),
            unit: numbers.unit(),
        };
        sources.add(&scene.nodes, &Figure::default(), &scene.models, numbers);
        sources
    }

    fn add(
        &mut self,
        nodes: &'a [scene::Node<Instance>],
        outer: &Figure<'a>,
        models: &'a [Model],
        numbers: &mut Numbers,
    ) {
        for node in nodes {
            let mut figure = outer.clone();
            if !node.name.is_empty() {
                figure.name = &node.name;
            }
            if let Some(constant) = node.transform.constant() {
                figure.offset *= constant;
            } else {
                let motion = numbers.motion(&node.transform);
                self.transforms.insert(motion, node.transform);
                figure.motions.push(motion);
            }
            match &node.content {
                Content::Group(children) => self.add(children, &figure, models, numbers),
                Content::Figure(own) => self.figures.push((figure, &models[own.model], node.span)),
                _ => {}
            }
        }
    }

    /// The transform of a moving placement.
    pub fn transform(&self, sections: &Sections<'_>, placement: Link) -> Option<Transform> {
        self.transforms.get(motion(sections, placement)?).copied()
    }

    /// The name and the place of the figure that a mesh node draws. The node keeps no record of
    /// that, so it is the one that moves alike and whose box agrees best.
    pub fn figure(&self, sections: &Sections<'_>, node: u32) -> (&'a str, Span) {
        let node = &sections.nodes[node as usize];
        let course = Course::of(sections, node, self.unit);
        let motions = || (course.motions.iter()).filter_map(|&(_, link)| motion(sections, link));
        let grid = (course.motions.iter()).rfold(course.grid, |inner, (outer, _)| *outer * inner);
        let half_size = sections.bounds[node.bounds.get().unwrap_or_default()].half_size;
        let half_size = DVec3::from(half_size.map(f64::from));
        let mismatch = |figure: &Figure<'_>, model: &Model| {
            let gap = |own, theirs| {
                (grid.transform_point3(own)).distance(figure.offset.transform_point3(theirs))
            };
            gap(-half_size, model.extent.min) + gap(half_size, model.extent.max)
        };
        let alike =
            (self.figures.iter()).filter(|(figure, ..)| figure.motions.iter().eq(motions()));
        let best = alike.min_by(|a, b| mismatch(&a.0, a.1).total_cmp(&mismatch(&b.0, b.1)));
        best.map_or(("", Span::NONE), |(figure, _, span)| (figure.name, *span))
    }
}

fn motion<'a>(sections: &Sections<'a>, placement: Link) -> Option<&'a Motion> {
    (sections.motions).get(sections.placements[placement.get()?].transform as usize)
}

//! Cells, and the portals between them.

use super::branch::Branch;
use super::{Grid, Setting};
use crate::bake::Baker;
use crate::diagnostic::{Report, Span, suggestion};
use crate::geometry::Extent;
use crate::import::Instance;
use crate::limits::MAX_CELLS;
use crate::scene;
use glam::DVec3;
use rastrum_core::format::{Cell, NodeKind, Portal};

/// A portal grows by this many steps of the grid, so that rounding cannot narrow it.
const MARGIN_STEPS: f64 = 4.0;

/// A portal touches a cell that is within this share of its own length, so a wall may lie between.
const REACH: f64 = 0.25;

/// The cells and portals that have been met, in world space.
#[derive(Default)]
pub struct Rooms {
    cells: Vec<Room>,
    openings: Vec<Opening>,
}

struct Room {
    name: String,
    extent: Extent,
}

struct Opening {
    portal: scene::Portal,
    span: Span,
}

impl Rooms {
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn extent(&self) -> Extent {
        let corners = self.openings.iter().flat_map(|each| each.corners(0.0));
        let cells = self.cells.iter().map(|cell| cell.extent);
        cells.fold(Extent::of(corners), Extent::union)
    }

    /// The cell nearest to `opening`, of those that qualify.
    fn nearest(&self, opening: &Opening, qualifies: impl Fn(&Room) -> bool) -> Option<usize> {
        let gap = |index: &usize| self.cells[*index].extent.distance(opening.portal.center);
        let candidates = (0..self.cells.len()).filter(|&index| qualifies(&self.cells[index]));
        candidates.min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// The two cells that `opening` joins.
    fn ends(&self, opening: &Opening, report: &mut Report) -> Option<[usize; 2]> {
        if let Some(names) = &opening.portal.between {
            let [a, b] = names
                .each_ref()
                .map(|(name, span)| self.named(name, *span, opening, report));
            return Some([a?, b?]);
        }
        let scene::Portal {
            center,
            half_sides: [u, v],
            ..
        } = opening.portal;
        let [a, b] = [u.cross(v), v.cross(u)].map(|side| {
            let is_on_side = |cell: &Room| (cell.extent.center() - center).dot(side) > 0.0;
            self.nearest(opening, |cell| is_on_side(cell) && opening.touches(cell))
        });
        if a.is_none() || b.is_none() {
            let error = report.error(
                opening.span,
                "this portal does not have a cell on each side",
            );
            error.help("it lies in its own xy plane; move or turn it, or name its cells with `between: (hall, kitchen)`");
        }
        Some([a?, b?])
    }

    fn named(
        &self,
        name: &str,
        span: Span,
        opening: &Opening,
        report: &mut Report,
    ) -> Option<usize> {
        let Some(index) = self.nearest(opening, |cell| cell.name == name) else {
            let error = report.error(span, format!("unknown cell `{name}`"));
            let known = self.cells.iter().map(|cell| cell.name.as_str());
            let help = suggestion(name, known.filter(|name| !name.is_empty()));
            error.help(help.unwrap_or_else(|| format!("declare it with `cell {name} {{ … }}`")));
            return None;
        };
        if !opening.touches(&self.cells[index]) {
            let warning = report.warning(
                span,
                format!("this portal does not touch the cell `{name}`"),
            );
            warning.help("put it in the opening, or the cell will show in the wrong place");
        }
        Some(index)
    }
}

impl Opening {
    fn corners(&self, margin: f64) -> [DVec3; 4] {
        let [u, v] = (self.portal.half_sides).map(|half| half + half.normalize_or_zero() * margin);
        [u + v, v - u, -u - v, u - v].map(|corner| self.portal.center + corner)
    }

    fn touches(&self, cell: &Room) -> bool {
        let [u, v] = self.portal.half_sides.map(DVec3::length);
        cell.extent.distance(self.portal.center) <= REACH * 2.0 * u.max(v)
    }
}

impl Baker<'_> {
    /// Makes a cell of `group`.
    pub(super) fn add_cell(
        &mut self,
        group: &mut Branch,
        node: &scene::Node<Instance>,
        size: Option<DVec3>,
        setting: &Setting,
    ) {
        self.ensure_still("cell", setting, node.span);
        let given = size.map(|size| Extent::of([-size / 2.0, size / 2.0]));
        let mut extent = given.map_or(group.still, |own| own.transformed(&setting.frame.offset));
        if extent == Extent::EMPTY {
            extent = Extent::of([setting.frame.offset.translation]);
            if !setting.frame.moves() {
                let error = self.report.error(
                    node.span,
                    "this cell has no `size`, and holds nothing that stands still",
                );
                error.help("give it a box, such as `size: (4, 3, 4)`");
            }
        }
        let cells = &mut self.graph.rooms.cells;
        if cells.len() == MAX_CELLS {
            self.report.error(
                node.span,
                format!("the scene has more than {MAX_CELLS} cells"),
            );
        }
        (group.node.kind, group.node.content) = (NodeKind::Cell, cells.len() as u32);
        cells.push(Room {
            name: node.name.clone(),
            extent,
        });
    }

    pub(super) fn add_portal(&mut self, portal: &scene::Portal, setting: &Setting, span: Span) {
        self.ensure_still("portal", setting, span);
        let offset = setting.frame.offset;
        let portal = scene::Portal {
            between: portal.between.clone(),
            center: offset.transform_point3(portal.center),
            half_sides: portal.half_sides.map(|half| offset.transform_vector3(half)),
            open: self.numbers.signals.both(setting.shown, portal.open),
        };
        self.graph.rooms.openings.push(Opening { portal, span });
    }

    fn ensure_still(&mut self, kind: &str, setting: &Setting, span: Span) {
        if setting.frame.moves() {
            let error = self.report.error(span, format!("a `{kind}` cannot move"));
            error.help(
                "keep its transform and those around it constant, and move the camera instead",
            );
        }
    }

    /// Stores the cells and their portals. With no grid, every cell is always seen.
    pub(super) fn join_rooms(&mut self, grid: Option<&Grid>) {
        let rooms = std::mem::take(&mut self.graph.rooms);
        let mut exits = vec![Vec::new(); rooms.cells.len()];
        for opening in rooms
            .openings
            .iter()
            .filter(|_| rooms.cells.len() <= MAX_CELLS)
        {
            let Some((ends, grid)) = rooms.ends(opening, self.report).zip(grid) else {
                continue;
            };
            let corners = opening
                .corners(MARGIN_STEPS * grid.step())
                .map(|corner| grid.snap(corner));
            let first_corner = self.meshes.add_points(&corners);
            for [from, to] in [ends, [ends[1], ends[0]]] {
                exits[from].push(Portal {
                    to: to as u32,
                    first_corner,
                    corner_count: corners.len() as u32,
                    open: self.numbers.value(opening.portal.open),
                });
            }
        }
        for (room, exits) in rooms.cells.iter().zip(exits) {
            self.graph.cells.push(Cell {
                extent: grid
                    .map(|grid| grid.cover(&room.extent))
                    .unwrap_or_default(),
                first_portal: self.graph.portals.len() as u32,
                portal_count: exits.len() as u32,
            });
            self.graph.portals.extend(exits);
        }
    }
}

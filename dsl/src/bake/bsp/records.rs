//! Grows the tree straight into the records of the pack.

use super::body::Body;
use super::face::{Face, Plane};
use super::tree::{Branch, Cell};
use super::triangles::triangles;
use super::{Budget, Fault};
use crate::bake::graph::Grid;
use crate::bake::mesh::{cone, vector};
use crate::bake::numbers::Numbers;
use crate::geometry::Extent;
use glam::DVec3;
use rastrum_core::format::{Bounds, BspBody, BspBranch, BspPiece, BspRun, Cone, GridBox, Sections};

/// A run is culled as one, so a long one is of use only if it is a whole cluster.
const MAX_RUN_FACES: usize = 24;

#[derive(Default)]
pub struct Tree {
    pub bodies: Vec<BspBody>,
    pub branches: Vec<BspBranch>,
    pub runs: Vec<BspRun>,
    pub pieces: Vec<i16>,
    /// They follow the scene's own.
    pub bounds: Vec<Bounds>,
}

/// A cell that is to become a branch.
struct Bud<'a> {
    cell: Cell<'a>,
    body: &'a Body,
    /// The body's index and grid, once it has a branch.
    grid: Option<(u16, Grid)>,
    /// The branch that it hangs from, and on which side.
    parent: Option<(u16, usize)>,
}

impl Tree {
    pub fn grow(
        world: &Body,
        sections: &Sections<'_>,
        numbers: &mut Numbers,
        budget: &mut Budget,
    ) -> Result<Self, Fault> {
        let bud_of = |body, parent| Bud {
            cell: Cell::of(body),
            body,
            grid: None,
            parent,
        };
        let (mut tree, mut buds) = (Self::default(), vec![bud_of(world, None)]);
        while let Some(bud) = buds.pop() {
            if bud.cell.is_empty() {
                continue;
            }
            let rooms = bud
                .cell
                .movers
                .iter()
                .filter_map(|mover| mover.room.as_ref());
            let rooms = rooms.map(|room| room.extent());
            let extent = rooms.fold(extent_of(&bud.cell.faces), Extent::union);
            let (early, late, fork) = match bud.cell.into_branch(budget)? {
                Branch::Own { early, late, fork } => (early, late, fork),
                Branch::Mover(body) => {
                    buds.push(bud_of(body, bud.parent));
                    continue;
                }
            };
            let (body, grid) = match bud.grid {
                Some(known) => known,
                None => tree.add_body(bud.body, &extent, sections, numbers)?,
            };
            let index = small(tree.branches.len())?;
            if let Some((parent, side)) = bud.parent {
                tree.branches[usize::from(parent)].children[side] = index;
            }
            let stored = fork
                .as_ref()
                .map(|(plane, _)| on_grid(plane, &extent, &grid));
            let (normal, offset) = stored.unwrap_or_default();
            let runs = [
                small(tree.runs.len())?,
                tree.add_runs(&early, &grid, sections)?,
                tree.add_runs(&late, &grid, sections)?,
            ];
            tree.branches.push(BspBranch {
                extent: grid_box(&extent, &grid),
                normal,
                body,
                offset,
                children: [0; 2],
                parent: bud.parent.map_or(0, |(parent, _)| parent),
                runs,
            });
            let cells = fork.into_iter().flat_map(|(_, cells)| cells);
            buds.extend(cells.enumerate().map(|(side, cell)| Bud {
                cell,
                body: bud.body,
                grid: Some((body, grid)),
                parent: Some((index, side)),
            }));
        }
        Ok(tree)
    }

    fn add_body(
        &mut self,
        body: &Body,
        extent: &Extent,
        sections: &Sections<'_>,
        numbers: &mut Numbers,
    ) -> Result<(u16, Grid), Fault> {
        let grid = Grid::enclosing(extent, numbers.unit_exponent).ok_or(Fault::TooWide)?;
        self.bodies.push(BspBody {
            placement: body.placement,
            bounds: (sections.bounds.len() + self.bounds.len()) as u32,
        });
        self.bounds.push(grid.record(numbers));
        Ok((small(self.bodies.len() - 1)?, grid))
    }

    /// Gives the index after the last run.
    fn add_runs(
        &mut self,
        faces: &[Face],
        grid: &Grid,
        sections: &Sections<'_>,
    ) -> Result<u16, Fault> {
        for faces in faces.chunk_by(|a, b| a.batch == b.batch) {
            let batch = faces[0].batch;
            let triangles = triangles(sections, batch);
            let has_area = |&triangle: &usize| Plane::of(triangles[triangle].map(vector)).is_some();
            let is_whole = faces
                .iter()
                .all(|face| face.edges.iter().all(Option::is_none))
                && (faces.iter().map(|face| usize::from(face.triangle)))
                    .eq((0..triangles.len()).filter(has_area));
            let center = GridBox::around(triangles.as_flattened()).center;
            for faces in faces.chunks(if is_whole { faces.len() } else { MAX_RUN_FACES }) {
                let first_word = self.pieces.len();
                for face in faces.iter().filter(|_| !is_whole) {
                    for cuts in &face.pieces() {
                        let triangle = face.triangle;
                        self.pieces.extend(BspPiece { triangle, cuts }.words());
                    }
                }
                let own = faces
                    .iter()
                    .map(|face| triangles[usize::from(face.triangle)]);
                self.runs.push(BspRun {
                    node: batch.node,
                    first_word: first_word as u32,
                    extent: grid_box(&extent_of(faces), grid),
                    cone: cone(&Vec::from_iter(own), center).unwrap_or(Cone::OPEN),
                    cluster: small(batch.cluster as usize)?,
                    word_count: small(self.pieces.len() - first_word)?,
                    cull: batch.cull(),
                    reserved: 0,
                });
            }
        }
        small(self.runs.len())
    }
}

fn small(count: usize) -> Result<u16, Fault> {
    count.try_into().map_err(|_| Fault::TooLarge)
}

fn extent_of(faces: &[Face]) -> Extent {
    let of_face = |face: &Face| {
        let stray = DVec3::splat(2.0 * face.stray);
        Extent::of(face.points.iter().copied()).moved(-stray, stray)
    };
    faces.iter().map(of_face).fold(Extent::EMPTY, Extent::union)
}

fn grid_box(extent: &Extent, grid: &Grid) -> GridBox {
    GridBox::around(&[extent.min - grid.step(), extent.max + grid.step()].map(|end| grid.snap(end)))
}

/// The stored plane. Its normal is rounded, so it is made to agree amid what it divides.
fn on_grid(plane: &Plane, extent: &Extent, grid: &Grid) -> ([i16; 3], i32) {
    let normal = (plane.normal * f64::from(i16::MAX)).round();
    let height = plane.height(extent.center()) / grid.step();
    let offset = normal.dot(vector(grid.snap(extent.center())) - plane.normal * height);
    (normal.to_array().map(|part| part as i16), offset as i32)
}

//! Finds the window through which each cell is seen.

use crate::format::{GridBox, Portal, Sections};
use crate::geometry::{Cuts, Polygon, Region, first_pixel};
use crate::scene::{Draw, Values};
use bytemuck::{Pod, Zeroable};

/// An eye this many grid steps from a portal's box stands in it, and sees all around through it.
const DOORWAY_STEPS: i32 = 8;

/// In subpixels: a portal's corners are rounded to the grid, and its frame's to another.
const MARGIN: i32 = 24;

/// What is known of one cell.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct CellView {
    /// A rectangle around all the chains of portals that lead to it. It may be empty.
    pub window: Region,
    /// Not zero if the window has grown since the cell's portals were last looked through.
    has_grown: u32,
}

fn is_within(eye: [i32; 3], extent: &GridBox, slack: i32) -> bool {
    (0..3).all(|axis| {
        (eye[axis] - i32::from(extent.center[axis])).abs()
            <= i32::from(extent.half_size[axis]) + slack
    })
}

/// Fills `views` in, which has a place for each cell. `world` is the draw of the world's grid,
/// unless nothing is to be culled.
#[inline(never)]
pub(crate) fn look_through_portals(
    sections: &Sections<'_>,
    values: &Values<'_>,
    (world, screen): (Option<&Draw>, Region),
    views: &mut [CellView],
) {
    let world = world.and_then(|world| Some((world, world.orientation.eye_on_grid()?)));
    let holds_eye = |extent| world.is_some_and(|(_, eye)| is_within(eye, extent, 0));
    let is_outside = !sections.cells.iter().any(|cell| holds_eye(&cell.extent));
    for (view, cell) in views.iter_mut().zip(sections.cells) {
        let is_start = holds_eye(&cell.extent);
        view.window = if is_outside || is_start {
            screen
        } else {
            Region::EMPTY
        };
        view.has_grown = is_start.into();
    }
    let Some((world, eye)) = world else { return };
    // A longer chain would pass some cell twice, and could show nothing new.
    for _ in 0..views.len() {
        if views.iter().all(|view| view.has_grown == 0) {
            break;
        }
        for (index, cell) in sections.cells.iter().enumerate() {
            if core::mem::take(&mut views[index].has_grown) == 0 {
                continue;
            }
            let portals =
                &sections.portals[cell.first_portal as usize..][..cell.portal_count as usize];
            for portal in portals.iter().filter(|portal| values.is_on(portal.open)) {
                let (from, to) = (views[index].window, &mut views[portal.to as usize]);
                if to.window.around(&from) == to.window {
                    continue;
                }
                let window = to
                    .window
                    .around(&from.within(&outline(sections, portal, world, eye)));
                to.has_grown |= u32::from(window != to.window);
                to.window = window;
            }
        }
    }
}

/// The rectangle around a portal on the screen, or beyond it.
#[inline(never)]
fn outline(sections: &Sections<'_>, portal: &Portal, world: &Draw, eye: [i32; 3]) -> Region {
    let corners =
        &sections.positions[portal.first_corner as usize..][..portal.corner_count as usize];
    if is_within(eye, &GridBox::around(corners), DOORWAY_STEPS) {
        return Region::of_size([i16::MAX; 2]);
    }
    // A portal that is nearer than the near plane still shows what lies beyond that.
    let projector = world.projector.up_to_the_eye();
    let margin = MARGIN + projector.fringe();
    let (mut polygon, mut region) = (Polygon::zeroed(), Region::EMPTY);
    for edge in corners.windows(2).skip(1) {
        let points = [corners[0], edge[0], edge[1]].map(|corner| projector.transform(&corner));
        polygon.clip(
            &projector,
            &Cuts {
                all: &[],
                chosen: 0,
            },
            &points,
        );
        for index in 0..polygon.corner_count() {
            let [x, y] = polygon.corner(&projector, index).0.xy();
            let pixel = |subpixels| first_pixel(subpixels) as i16;
            region = region.around(&Region {
                left: pixel(x - margin),
                top: pixel(y - margin),
                right: pixel(x + margin),
                bottom: pixel(y + margin),
            });
        }
    }
    region
}

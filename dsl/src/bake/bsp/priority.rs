//! Finds the faces whose place in the order is the same from everywhere, as Schumacker did.
//!
//! One that can hide no other is drawn first, and one that no other can hide is drawn last.
//! Only what is left when no more can be peeled off needs a plane.

use super::face::Face;
use super::{Budget, Fault};
use std::collections::BTreeSet;

/// Indices of faces.
pub struct Peeled {
    /// From the first that is drawn onward.
    pub early: Vec<usize>,
    pub knot: Vec<usize>,
    /// From the last that is drawn backward.
    pub late: Vec<usize>,
}

/// `faces` are sorted by batch and triangle, and each list keeps to that order where it can.
pub fn peel(faces: &[Face], tolerance: f64, budget: &mut Budget) -> Result<Peeled, Fault> {
    let hides = |a: usize, b: usize| faces[a].can_hide(&faces[b], tolerance);
    let mut knot = Vec::from_iter(0..faces.len());
    let early = take_free(faces, &mut knot, hides, budget)?;
    knot.reverse();
    let late = take_free(faces, &mut knot, |a, b| hides(b, a), budget)?;
    knot.reverse();
    Ok(Peeled { early, knot, late })
}

/// Takes from `members` each one that `awaits` none of those left, until there is no such one.
fn take_free(
    faces: &[Face],
    members: &mut Vec<usize>,
    awaits: impl Fn(usize, usize) -> bool,
    budget: &mut Budget,
) -> Result<Vec<usize>, Fault> {
    let count = members.len();
    // Each looks for just one that it awaits, and looks further only when that one is taken.
    let (mut looked_at, mut waiters) = (vec![0; count], vec![Vec::new(); count]);
    let (mut is_taken, mut order) = (vec![false; count], Vec::new());
    let (mut restless, mut free) = (Vec::from_iter(0..count), BTreeSet::new());
    let mut batch_start = 0;
    loop {
        for member in restless {
            let other = |step: usize| (member + step) % count;
            let blocks = |&step: &usize| {
                !is_taken[other(step)] && awaits(members[member], members[other(step)])
            };
            let step = (looked_at[member] + 1..count).find(blocks);
            budget.spend(step.unwrap_or(count) - looked_at[member])?;
            match step {
                Some(step) => {
                    looked_at[member] = step;
                    waiters[other(step)].push(member);
                }
                None => _ = free.insert(member),
            }
        }
        let Some(&next) = free.range(batch_start..).next().or(free.first()) else {
            break;
        };
        free.remove(&next);
        is_taken[next] = true;
        order.push(members[next]);
        restless = std::mem::take(&mut waiters[next]);
        let batch = faces[members[next]].batch;
        batch_start = members[..next].partition_point(|&face| faces[face].batch != batch);
    }
    let mut is_taken = is_taken.into_iter();
    members.retain(|_| is_taken.next() == Some(false));
    Ok(order)
}

/// Keeps in `order` the faces that are `wanted` and all that those await, and gives the others.
pub fn keep_needed(
    order: &mut Vec<usize>,
    is_wanted: impl Fn(usize) -> bool,
    awaits: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let (mut kept, mut others) = (Vec::new(), Vec::new());
    for &face in order.iter().rev() {
        match is_wanted(face) || kept.iter().any(|&later| awaits(later, face)) {
            true => kept.push(face),
            false => others.push(face),
        }
    }
    kept.reverse();
    *order = kept;
    others
}

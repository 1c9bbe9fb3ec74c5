//! Finds the runs that may touch a band, from back to front. Links to parents stand in for a stack.

use super::body::BodyView;
use crate::format::{BspBranch, BspRun, GridBox};
use crate::geometry::Region;
use crate::scene::Moment;
use bytemuck::Zeroable;
use core::ops::Range;

/// What comes next at a branch, once the runs at hand are done.
#[derive(Clone, Copy)]
enum Step {
    Enter,
    FarChild,
    AfterChild(u16),
    LateRuns,
    Leave,
}

pub(super) struct TreeWalk<'a> {
    /// The run that the walk stands at, and what it may touch.
    pub current: Option<(&'a BspRun, Region)>,
    moment: &'a Moment<'a>,
    band: Region,
    branch: u16,
    step: Step,
    runs: Range<u16>,
    /// The body that `view` is set up for.
    body: Option<u16>,
    view: BodyView,
}

impl<'a> TreeWalk<'a> {
    /// A walk that stands before the first run.
    #[inline(always)]
    pub fn new(moment: &'a Moment<'a>, band: Region) -> Self {
        Self {
            current: None,
            moment,
            band,
            branch: 0,
            step: Step::Enter,
            runs: 0..0,
            body: None,
            view: BodyView::zeroed(),
        }
    }

    /// Goes on to the next run, and gives its node.
    #[inline(never)]
    pub fn advance(&mut self) -> Option<u32> {
        self.current = None;
        loop {
            while let Some(index) = self.runs.next() {
                let run = &self.moment.sections().bsp_runs[usize::from(index)];
                if let Some(reach) = self.reach(&run.extent) {
                    self.current = Some((run, reach));
                    return Some(run.node);
                }
            }
            self.take_step()?;
        }
    }

    /// `None` at the end of the tree.
    fn take_step(&mut self) -> Option<()> {
        let branches = self.moment.sections().bsp_branches;
        let branch = branches.get(usize::from(self.branch))?;
        if self.body.replace(branch.body) != Some(branch.body) {
            self.view.set_up(self.moment, branch.body);
        }
        let [early, late, end] = branch.runs;
        match self.step {
            Step::Enter if self.may_touch(branch) => {
                (self.runs, self.step) = (early..late, Step::FarChild);
            }
            Step::FarChild if branch.children == [0; 2] => self.step = Step::LateRuns,
            Step::FarChild => self.descend(self.view.children_in_order(branch)[0]),
            Step::AfterChild(child) => match self.view.children_in_order(branch) {
                [far, near] if far == child => self.descend(near),
                _ => self.step = Step::LateRuns,
            },
            Step::LateRuns => (self.runs, self.step) = (late..end, Step::Leave),
            Step::Enter | Step::Leave if self.branch == 0 => return None,
            Step::Enter | Step::Leave => {
                (self.branch, self.step) = (branch.parent, Step::AfterChild(self.branch));
            }
        }
        Some(())
    }

    fn descend(&mut self, child: u16) {
        match child {
            0 => self.step = Step::AfterChild(child),
            _ => (self.branch, self.step) = (child, Step::Enter),
        }
    }

    fn may_touch(&self, branch: &BspBranch) -> bool {
        let [early, _, end] = branch.runs;
        // A lone run has the same box, and is asked itself.
        let is_lone_run = branch.children == [0; 2] && end - early == 1;
        is_lone_run || self.reach(&branch.extent).is_some()
    }

    /// What a box may touch, if some of that is in the band.
    fn reach(&self, extent: &GridBox) -> Option<Region> {
        if !self.moment.probe.allows_culling() {
            return Some(self.moment.lens.screen());
        }
        let reach = self.view.projector.reach(extent, false).ok()?.region;
        reach.overlaps(&self.band).then_some(reach)
    }
}

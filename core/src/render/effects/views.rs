//! All the ways in which one frame sees its scene: once for each exposure, and again in each mirror.

use crate::format::{Node, StencilRole};
use crate::geometry::Region;
use crate::render::Frame;
use crate::scene::{Draw, Instant, Moment, Viewpoint};
use crate::shadow::ShadowPlan;
use crate::words::{read, take, words_of};
use crate::{Feature, Pack};
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// Where things are in the words that follow it: first all instants, then the views of each exposure.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Plan {
    shadows: ShadowPlan,
    /// The words of an [`Instant`], or zero if all exposures share the frame's.
    instant: u32,
    /// Those of the direct view, or zero if that is the frame's, and those of a reflected one.
    viewpoints: [u32; 2],
}

impl Plan {
    fn of(pack: &Pack<'_>) -> Self {
        let words = |is_needed: bool, words: usize| if is_needed { words as u32 } else { 0 };
        let accumulates = pack.uses(Feature::Accumulation);
        let moves = accumulates && pack.sections.exposures.iter().any(|it| it.time != 0);
        Self {
            shadows: ShadowPlan::of(pack),
            instant: words(moves, Instant::words(pack)),
            viewpoints: [
                words(accumulates, Viewpoint::Lens.words(pack)),
                words(
                    pack.uses(Feature::Mirrors),
                    words_of::<Region>(1) + Viewpoint::Mirror.words(pack),
                ),
            ],
        }
    }

    /// Where the instant of an exposure starts, where its shadows do, and where they end.
    fn instant(&self, exposure: usize) -> [usize; 3] {
        let own = self.instant as usize;
        let size = own + self.shadows.words()[0];
        let start = size.saturating_mul(if own > 0 { exposure } else { 0 });
        [0, own, size].map(|offset| start.saturating_add(offset))
    }

    /// The same for a view, counted from the end of the instants. The direct one is number zero.
    fn view(&self, pack: &Pack<'_>, exposure: usize, number: usize) -> [usize; 3] {
        let shadows = self.shadows.words()[1];
        let [direct, reflected] = self.viewpoints.map(|own| own as usize + shadows);
        let before = |number: usize| direct.saturating_add(reflected.saturating_mul(number));
        let start = before(mirror_count(pack)).saturating_mul(exposure);
        let start = start.saturating_add(number.checked_sub(1).map_or(0, before));
        let own = self.viewpoints[number.min(1)] as usize;
        [0, own, own + shadows].map(|offset| start.saturating_add(offset))
    }

    fn words_of_instants(&self, pack: &Pack<'_>) -> usize {
        self.instant(Views::exposure_count(pack) - 1)[2]
    }
}

fn mirror_count(pack: &Pack<'_>) -> usize {
    if Feature::Mirrors.is_built() {
        pack.sections.mirrors.len()
    } else {
        0
    }
}

/// The views of a frame, once they are worked out.
#[derive(Clone, Copy)]
pub(in crate::render) struct Views<'a> {
    pub(super) frame: &'a Frame<'a>,
    plan: &'a Plan,
    words: &'a [u32],
}

/// One of them.
pub(super) struct Shot<'a> {
    pub moment: &'a Moment<'a>,
    /// Its number among all views of the frame.
    pub number: usize,
    /// The index of the mirror that it is seen in.
    pub mirror: Option<u8>,
    /// It draws nothing outside this.
    pub window: Region,
    pub shadows: &'a ShadowPlan,
    /// What the shadows keep for its instant, and for itself.
    pub shadow_rooms: [&'a [u32]; 2],
}

impl Shot<'_> {
    /// Whether `node` is part of the mirror that this is seen in.
    pub fn is_seen_in(&self, node: &Node) -> bool {
        self.mirror.is_some_and(|mirror| is_part_of(node, mirror))
    }
}

fn is_part_of(node: &Node, mirror: u8) -> bool {
    (node.stencil_role, node.stencil_index) == (StencilRole::Mirror, mirror)
}

impl<'a> Views<'a> {
    pub fn exposure_count(pack: &Pack<'_>) -> usize {
        if pack.uses(Feature::Accumulation) {
            pack.sections.exposures.len()
        } else {
            1
        }
    }

    pub fn count(pack: &Pack<'_>) -> usize {
        Self::exposure_count(pack) * (1 + mirror_count(pack))
    }

    #[inline(never)]
    pub fn words(pack: &Pack<'_>) -> usize {
        let plan = Plan::of(pack);
        let views = plan.view(pack, Self::exposure_count(pack), 0)[0];
        // More than any memory has, but other sizes can still be added.
        words_of::<Plan>(1)
            + plan
                .words_of_instants(pack)
                .saturating_add(views)
                .min(1 << 29)
    }

    /// Works the views out in `room`, which has their [`words`](Self::words).
    #[inline(never)]
    pub fn work_out(pack: &Pack<'_>, frame: &Moment<'_>, mut room: &mut [u32]) {
        let plan = &mut take(&mut room, 1)[0];
        *plan = Plan::of(pack);
        let (instants, views) = room.split_at_mut(plan.words_of_instants(pack));
        for index in 0..Self::exposure_count(pack) {
            let exposure = pack
                .sections
                .exposures
                .get(index)
                .filter(|_| Feature::Accumulation.is_built());
            let (own, shadows) = split(instants, plan.instant(index));
            let instant = match exposure.filter(|_| !own.is_empty()) {
                Some(exposure) => {
                    Instant::work_out(frame, exposure, own);
                    Instant::recall(frame, own)
                }
                None => frame.instant(),
            };
            let [start, _, _] = plan.view(pack, index, 0);
            let (direct, reflected) = views[start..].split_at_mut(plan.view(pack, 0, 0)[2]);
            let (own, aims) = split(direct, plan.view(pack, 0, 0));
            let moment = match exposure {
                Some(exposure) => {
                    Viewpoint::expose(pack, &instant, exposure, own);
                    &Viewpoint::Lens.recall(pack, instant, own)
                }
                None => frame,
            };
            for light in plan.shadows.shining(moment) {
                if index == 0 || plan.instant > 0 {
                    light.prepare(moment, shadows);
                }
                light.aim(moment, shadows, aims);
            }
            if pack.uses(Feature::Mirrors) {
                reflect(pack, plan, (moment, shadows), reflected);
            }
        }
    }

    pub(super) fn of(frame: &'a Frame<'a>) -> Self {
        let mut words = frame.for_views;
        Self {
            frame,
            plan: &read(&mut words, 1)[0],
            words,
        }
    }

    /// Calls `draw` with the view of one exposure in a mirror, or else its direct one.
    #[inline(always)]
    pub(super) fn with<T>(
        &self,
        exposure: usize,
        mirror: Option<u8>,
        draw: impl FnOnce(&Shot<'_>) -> T,
    ) -> T {
        let mut room = None;
        draw(&self.shot(exposure, mirror, &mut room))
    }

    /// The direct view of a frame that has no exposures.
    #[inline(never)]
    pub(super) fn only(&self) -> Shot<'a> {
        self.shot_of(
            &self.frame.moment,
            (0, None),
            self.frame.moment.lens.screen(),
        )
    }

    #[inline(never)]
    fn shot<'s>(
        &self,
        exposure: usize,
        mirror: Option<u8>,
        room: &'s mut Option<Moment<'a>>,
    ) -> Shot<'s> {
        let Frame { pack, moment, .. } = self.frame;
        let [[of_instant, _], [mut own, _]] = self.rooms((exposure, mirror));
        let instant = || match of_instant {
            [_, ..] if Feature::Accumulation.is_built() => Instant::recall(moment, of_instant),
            _ => moment.instant(),
        };
        let mut window = moment.lens.screen();
        let moment = if Feature::Mirrors.is_built() && mirror.is_some() {
            window = read(&mut own, 1)[0];
            match window.is_empty() {
                true => moment,
                false => room.insert(Viewpoint::Mirror.recall(pack, instant(), own)),
            }
        } else if pack.uses(Feature::Accumulation) {
            let direct = room.insert(Viewpoint::Lens.recall(pack, instant(), own));
            if exposure == 0 {
                direct.probe = moment.probe;
            }
            direct
        } else {
            moment
        };
        self.shot_of(moment, (exposure, mirror), window)
    }

    fn shot_of<'s>(
        &self,
        moment: &'s Moment<'s>,
        (exposure, mirror): (usize, Option<u8>),
        window: Region,
    ) -> Shot<'s>
    where
        'a: 's,
    {
        Shot {
            moment,
            number: exposure * (1 + mirror_count(self.frame.pack)) + view_number(mirror),
            mirror,
            window,
            shadows: &self.plan.shadows,
            shadow_rooms: self.rooms((exposure, mirror)).map(|[_, shadows]| shadows),
        }
    }

    /// The words of an instant and of a view of it: their own, and those of their shadows.
    #[inline(never)]
    fn rooms(&self, (exposure, mirror): (usize, Option<u8>)) -> [[&'a [u32]; 2]; 2] {
        let (pack, plan) = (self.frame.pack, self.plan);
        let (instants, views) = self.words.split_at(plan.words_of_instants(pack));
        [
            ranges(plan.instant(exposure)).map(|range| &instants[range]),
            ranges(plan.view(pack, exposure, view_number(mirror))).map(|range| &views[range]),
        ]
    }
}

fn view_number(mirror: Option<u8>) -> usize {
    mirror.map_or(0, |mirror| 1 + usize::from(mirror))
}

fn ranges([start, middle, end]: [usize; 3]) -> [Range<usize>; 2] {
    [start..middle, middle..end]
}

fn split(words: &mut [u32], [start, middle, end]: [usize; 3]) -> (&mut [u32], &mut [u32]) {
    words[start..end].split_at_mut(middle - start)
}

/// Works out what each mirror shows of the `direct` moment, whose shadows are `prepared`.
#[inline(never)]
fn reflect(
    pack: &Pack<'_>,
    plan: &Plan,
    (direct, prepared): (&Moment<'_>, &[u32]),
    mut room: &mut [u32],
) {
    for (index, mirror) in (0..).zip(pack.sections.mirrors) {
        let mut own = take(&mut room, plan.viewpoints[1] as usize);
        let aims = take(&mut room, plan.shadows.words()[1]);
        let window = &mut take(&mut own, 1)[0];
        *window = reach_of(direct, index);
        if window.is_empty() || Viewpoint::reflect(pack, direct, mirror, own).is_none() {
            *window = Region::EMPTY;
            continue;
        }
        let moment = Viewpoint::Mirror.recall(pack, direct.instant(), own);
        for light in plan.shadows.shining(&moment) {
            light.aim(&moment, prepared, aims);
        }
    }
}

/// The pixels that a mirror may cover.
#[inline(never)]
fn reach_of(moment: &Moment<'_>, mirror: u8) -> Region {
    let (mut draw, mut reach) = (Draw::zeroed(), Region::EMPTY);
    for (index, node) in moment.sections().nodes.iter().enumerate() {
        if is_part_of(node, mirror) {
            draw.set_up(moment, index);
            reach = reach.around(&draw.reach);
        }
    }
    reach
}

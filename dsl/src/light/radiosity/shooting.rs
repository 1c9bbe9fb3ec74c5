//! Passes light from patch to patch until next to none is left to pass on.

use super::patch::Patch;
use super::survey::Survey;
use glam::{DVec3, Vec3};

/// Light that is less than this share of the mean first-hand light is not shot.
const TOLERANCE: f64 = 1e-5;

/// Between walls that reflect everything, light never dies away.
const MOST_SWEEPS: usize = 400;

/// For each patch, the light that arrives other than straight from lamps and emitters.
pub fn indirect_light(patches: &[Patch], surveys: &[Survey]) -> Vec<DVec3> {
    let mut receivers = vec![Vec::<(u32, Vec3)>::new(); surveys.len()];
    for (receiver, survey) in (0..).zip(surveys) {
        for &(source, share) in &survey.sources {
            receivers[source].push((receiver, share.as_vec3()));
        }
    }
    let mut unshot = Vec::from_iter(surveys.iter().map(|it| it.direct + it.surrounding));
    let mut shot = vec![DVec3::ZERO; surveys.len()];
    let least = TOLERANCE * unshot.iter().sum::<DVec3>().max_element() / unshot.len() as f64;
    for _ in 0..MOST_SWEEPS {
        let waiting = (0..unshot.len()).filter(|&index| unshot[index].max_element() > least);
        let energy = |index: usize| unshot[index].element_sum() * patches[index].area;
        let mut queue = Vec::from_iter(waiting.map(|index| (energy(index), index)));
        if queue.is_empty() {
            break;
        }
        queue.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, source) in queue {
            let light = std::mem::take(&mut unshot[source]);
            shot[source] += light;
            for &(receiver, share) in &receivers[source] {
                unshot[receiver as usize] += light * share.as_dvec3();
            }
        }
    }
    let indirect = |index: usize| shot[index] + unshot[index] - surveys[index].direct;
    Vec::from_iter((0..surveys.len()).map(|index| indirect(index).max(DVec3::ZERO)))
}

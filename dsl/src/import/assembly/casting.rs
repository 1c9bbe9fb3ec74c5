//! Finds the members and the clip that a script names.

use super::{Assembly, Clip};
use crate::diagnostic::{either, suggestion};
use crate::import::Importer;
use crate::scene::{ClipChoice, ModelFile, Part, Transform};
use crate::signal::Signal;
use glam::{DAffine3, DVec3};
use indexmap::IndexSet;

/// A list of more names than this would bury the message.
const MAX_LISTED: usize = 24;

/// What the script asks of one member.
#[derive(Clone, Debug)]
pub struct Direction {
    /// An index into the model's `part` blocks.
    pub part: usize,
    pub transform: Transform,
    pub pivot: DVec3,
    /// They replace the first of its own.
    pub weights: Vec<Signal>,
}

/// A clip with its time.
#[derive(Clone, Copy)]
pub struct Playing<'a> {
    pub index: usize,
    pub clip: &'a Clip,
    pub at: Signal,
}

impl Importer<'_> {
    /// One entry for each member. Members that share a name are directed alike.
    pub(super) fn cast(
        &mut self,
        assembly: &Assembly,
        parts: &[Part],
        file: &ModelFile,
    ) -> Option<Vec<Option<Direction>>> {
        let (mut cast, mut is_sound) = (vec![None; assembly.members.len()], true);
        for (index, part) in parts.iter().enumerate() {
            let (request, model) = (&part.request, file.path.display());
            let members = assembly.members.iter().zip(&mut cast);
            let mut targets = None;
            for (member, direction) in members.filter(|(member, _)| member.name == request.name) {
                targets = targets.max(Some(member.weights.len()));
                if !member.skin.is_empty() && part.transform.constant() != Some(DAffine3::IDENTITY)
                {
                    let message =
                        format!("`{}` has a skin, so only its joints move it", member.name);
                    self.report
                        .warning(request.span, message)
                        .help("move a joint, or the `model`");
                }
                *direction = Some(Direction {
                    part: index,
                    transform: part.transform,
                    pivot: request.pivot.unwrap_or(member.pivot),
                    weights: request.weights.clone(),
                });
            }
            let (name, given) = (&request.name, request.weights.len());
            match targets {
                Some(targets) if given <= targets => continue,
                Some(targets) => {
                    let message = format!(
                        "`{name}` has {targets} morph targets, but `weights` gives {given}"
                    );
                    self.report.error(request.span, message);
                }
                None => {
                    let known = assembly.members.iter().map(|member| member.name.as_str());
                    let error = self
                        .report
                        .error(request.span, format!("`{model}` has no part `{name}`"));
                    error.help(advice(name, known, "parts"));
                }
            }
            is_sound = false;
        }
        is_sound.then_some(cast)
    }

    /// The inner `None` is for a model that stands still.
    pub(super) fn playing<'a>(
        &mut self,
        assembly: &'a Assembly,
        file: &ModelFile,
    ) -> Option<Option<Playing<'a>>> {
        let (playback, clips) = (&file.directions.playback, &assembly.clips);
        let (wanted, index) = match &playback.clip {
            ClipChoice::Off => return Some(None),
            ClipChoice::Number(index) => (index.to_string(), Some(*index)),
            ClipChoice::Name(name) => (
                name.clone(),
                clips.iter().position(|clip| clip.name == *name),
            ),
        };
        let Some((index, clip)) = index.and_then(|index| Some((index, clips.get(index)?))) else {
            let Some(span) = playback.span else {
                return Some(None);
            };
            let (model, count) = (file.path.display(), clips.len());
            if count == 0 {
                self.report
                    .error(span, format!("`{model}` has no animations"));
            } else {
                let advice = advice(
                    &wanted,
                    clips.iter().map(|clip| clip.name.as_str()),
                    "animations",
                );
                let error = self
                    .report
                    .error(span, format!("`{model}` has no animation `{wanted}`"));
                error.help(format!(
                    "{advice} (or give a number from 0 to {})",
                    count - 1
                ));
            }
            return None;
        };
        let signals = &mut self.stage.signals;
        let at = playback.time.unwrap_or_else(|| signals.time());
        let at = match playback.holds_end {
            true => at,
            false => signals.looped(at, 0.0, clip.duration()),
        };
        Some(Some(Playing { index, clip, at }))
    }
}

/// Suggests the name that was meant, or lists those that there are.
fn advice<'a>(wrong: &str, known: impl Iterator<Item = &'a str>, what: &str) -> String {
    let known: IndexSet<_> = known.filter(|name| !name.is_empty()).collect();
    let listed = either(known.iter().copied().take(MAX_LISTED));
    suggestion(wrong, known.iter().copied()).unwrap_or_else(|| match known.len() {
        0 => format!("the file names none of its {what}"),
        1..=MAX_LISTED => format!("use {listed}"),
        count => format!("use one of its {count} {what}, such as {listed}"),
    })
}

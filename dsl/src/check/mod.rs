//! From the syntax tree to the checked scene.
//!
//! A function here that returns `None` has reported why, so its callers go on in silence.

mod camera;
mod colors;
mod datum;
mod evaluate;
mod figures;
mod functions;
mod groups;
mod lights;
mod lists;
mod material;
mod modelling;
mod nodes;
mod portal;
mod properties;
mod readers;
mod scope;
mod settings;
mod texture;
#[cfg(test)]
pub mod vocabulary;

use crate::diagnostic::{Report, Span};
use crate::limits::{MAX_NODES, MAX_OPERATIONS, MAX_STEPS};
use crate::scene::{Scene, Stage};
use crate::syntax::ast::Item;
use scope::Scope;
use std::path::Path;

/// The meaning of a script. Where it is faulty, defaults stand in.
pub fn scene(items: &[Item<'_>], base_dir: &Path, report: &mut Report) -> Scene {
    let mut checker = Checker {
        stage: Stage::default(),
        report,
        base_dir,
        open_names: Vec::new(),
        depth: 0,
        usage: Usage::default(),
    };
    let scope = Scope::new(None, items, checker.report);
    checker.define_all(items, &scope);
    checker.settings(items, &scope);
    let nodes = checker.loose_nodes(items, &scope, None);
    let mut stage = checker.stage;
    stage.params.sort_by_key(|param| param.span.start);
    stage.world.has_headlight = checker.usage.lights == 0;
    Scene { stage, nodes }
}

struct Checker<'a> {
    stage: Stage,
    report: &'a mut Report,
    base_dir: &'a Path,
    /// The names whose values are being worked out, outermost first.
    open_names: Vec<(String, Span)>,
    /// How many expressions are being worked out.
    depth: usize,
    usage: Usage,
}

/// How much of each limit the script has used.
#[derive(Default)]
struct Usage {
    steps: usize,
    nodes: usize,
    lights: usize,
    clip_planes: usize,
    is_exhausted: bool,
}

impl Checker<'_> {
    /// Counts work. Once a limit is passed, it is `None` for good.
    fn spend(&mut self, steps: usize, span: Span) -> Option<()> {
        if self.usage.is_exhausted {
            return None;
        }
        self.usage.steps += steps;
        let operations = self.stage.signals.term_count();
        let limits = [
            (self.usage.nodes, MAX_NODES, "nodes"),
            (operations, MAX_OPERATIONS, "animated operations"),
            (self.usage.steps, MAX_STEPS, "steps to work out"),
        ];
        let Some((_, limit, what)) = limits.iter().find(|(used, limit, _)| used > limit) else {
            return Some(());
        };
        self.usage.is_exhausted = true;
        let message = format!("the scene is too large: it takes more than {limit} {what}");
        let error = self.report.error(span, message);
        error.help(
            "look for a `repeat` with too many turns, or a `height_field` with too many `segments`",
        );
        None
    }

    /// Reports an error.
    fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.report.error(span, message);
        None
    }

    /// Reports a name of the language that this release does not implement.
    fn unsupported<T>(&mut self, span: Span, name: &str) -> Option<T> {
        self.fail(span, format!("`{name}` is not supported yet"))
    }
}

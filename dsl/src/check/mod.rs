//! From the syntax tree to the checked scene.
//!
//! A function here that returns `None` has reported why, so its callers go on in silence.

mod camera;
mod colors;
mod components;
mod conditions;
mod datum;
mod evaluate;
mod figures;
mod functions;
mod groups;
mod keyframes;
mod lights;
mod lists;
mod material;
mod modelling;
mod nodes;
mod parts;
mod portal;
mod properties;
mod readers;
mod rehearsal;
mod scope;
mod settings;
mod text;
mod texture;
mod transform;
mod treatment;
mod vectors;
#[cfg(test)]
pub mod vocabulary;

use crate::diagnostic::{Report, Span};
use crate::limits::{MAX_NODES, MAX_OPERATIONS, MAX_STEPS, MAX_UNFOLDED_NESTING};
use crate::scene::{Scene, Stage};
use crate::syntax::ast::Item;
use scope::Scope;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// The meaning of a script. Where it is faulty, defaults stand in.
pub fn scene(items: &[Item<'_>], base_dir: &Path, report: &mut Report) -> Scene {
    let mut checker = Checker {
        stage: Stage::default(),
        report,
        base_dir,
        open_names: Vec::new(),
        open_components: Vec::new(),
        depth: 0,
        nesting: 0,
        rehearsed: HashSet::new(),
        usage: Usage::default(),
    };
    let scope = Scope::new(None, items, checker.report);
    checker.define_all(items, &scope);
    let items = checker.choose(items, &scope).chosen;
    checker.settings(&items, &scope);
    let mut nodes = checker.loose_nodes(&items, &scope, None);
    checker.lift_texts(&mut nodes, crate::signal::Signal::ONE);
    checker.find_masks(&nodes);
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
    /// The components that are being unfolded, outermost first.
    open_components: Vec<String>,
    /// How many expressions are being worked out.
    depth: usize,
    /// How many blocks, loops and branches are being read.
    nesting: usize,
    rehearsed: HashSet<(Span, usize)>,
    usage: Usage,
}

/// How much of each limit the script has used.
#[derive(Clone, Copy, Default)]
struct Usage {
    steps: usize,
    nodes: usize,
    lights: usize,
    clip_planes: usize,
    pattern_texels: usize,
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
        let error = self.report.certain_error(span, message);
        error.help("look for a `repeat` with too many turns, a component that uses itself, or a `height_field` with too many `segments`");
        None
    }

    /// Runs `read` one level further in.
    fn nested<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.spend(1, span)?;
        if self.nesting == MAX_UNFOLDED_NESTING {
            self.usage.is_exhausted = true;
            let mut message = format!("blocks are nested more than {MAX_UNFOLDED_NESTING} deep");
            if let Some(cycle) = self.component_cycle() {
                message = format!(
                    "`{}` uses itself until {message}: {}",
                    cycle[0],
                    cycle.join(" -> ")
                );
            }
            let error = self.report.certain_error(span, message);
            error.help("a component that uses itself needs an `if` on an argument to end that");
            return None;
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        Some(result)
    }

    /// The path that `name` stands for in the script where `span` lies.
    fn resolve(&self, name: &str, span: Span) -> PathBuf {
        let folder = self.report.included_folder(span);
        crate::files::resolve(folder.unwrap_or(self.base_dir), name)
    }

    /// Reports an error, with advice.
    fn fail_with<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Option<T> {
        self.report.error(span, message).help(help);
        None
    }

    /// Reports an error.
    fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.report.error(span, message);
        None
    }
}

//! The tree of nodes: groups, lights, `repeat`, and what every node has.

use super::Checker;
use super::figures::FIGURES;
use super::properties::Properties;
use super::readers::{Domain, Spread};
use super::scope::Scope;
use super::settings::SETTINGS;
use crate::diagnostic::{Span, either, suggestion};
use crate::scene::{Content, Figure, Light, MaterialId, Transform};
use crate::signal::Signal;
use crate::syntax::ast::{Block, Item, Repeat, Word};
use rastrum_core::format::MAX_LIGHTS;

type Node = crate::scene::Node<Figure>;

const GROUP: &str = "group";
const DIRECTIONAL_LIGHT: &str = "directional_light";
const UNSUPPORTED: &[&str] = &["point_light", "spot_light"];

/// The brightest channel of a light.
const MAX_LIGHT: f64 = 4.0;

impl Checker<'_> {
    /// The nodes of a script or a `repeat`, which have no properties of their own.
    pub(super) fn loose_nodes(
        &mut self,
        items: &[Item],
        scope: &Scope,
        outer: Option<MaterialId>,
    ) -> Vec<Node> {
        for item in items {
            if let Item::Property(property) = item {
                let Word { text, span } = property.name;
                let message = format!("the property `{text}` belongs inside a block");
                let error = self.report.error(span, message);
                error.help("a block is written with no colon, as in `box { size: 2 }`");
            }
        }
        let own = self.unnamed("material", items);
        let material = own.map(|block| self.material(block, scope)).or(outer);
        self.nodes(items, scope, material)
    }

    fn nodes(&mut self, items: &[Item], scope: &Scope, material: Option<MaterialId>) -> Vec<Node> {
        let mut nodes = Vec::new();
        for item in items {
            match item {
                Item::Block(block) => nodes.extend(self.block(block, scope, material)),
                Item::Repeat(repeat) => nodes.extend(self.repeat(repeat, scope, material)),
                Item::Property(_) | Item::Let(_) | Item::Param(..) => {}
            }
        }
        nodes
    }

    fn repeat(
        &mut self,
        repeat: &Repeat,
        outer: &Scope,
        material: Option<MaterialId>,
    ) -> Vec<Node> {
        let turn = |checker: &mut Self, count| {
            checker.spend(1 + repeat.items.len(), repeat.range.span())?;
            let mut scope = Scope::new(Some(outer), &repeat.items, checker.report);
            scope.add_counter(repeat.counter, count, checker.report);
            checker.define_all(&repeat.items, &scope);
            Some(checker.loose_nodes(&repeat.items, &scope, material))
        };
        let counts = self.counts(repeat, outer).unwrap_or(0..0);
        if counts.is_empty() {
            // The body draws nothing, but a slip in it is still an error.
            let lights = self.usage.lights;
            turn(self, None);
            self.usage.lights = lights;
        }
        let turns = counts.map_while(|count| turn(self, Some(count as f64)));
        turns.flatten().collect()
    }

    fn counts(&mut self, repeat: &Repeat, scope: &Scope) -> Option<std::ops::Range<i64>> {
        let range = self.range(&repeat.range, scope)?;
        let ends = [range.min, range.max];
        if let Some(end) = ends.iter().find(|end| (*end - end.round()).abs() > 1e-9) {
            let message = format!("`repeat` counts in whole numbers, not {end}");
            return self.fail(repeat.range.span(), message);
        }
        Some(range.min.round() as i64..range.max.round() as i64)
    }

    fn block(
        &mut self,
        block: &Block,
        scope: &Scope,
        material: Option<MaterialId>,
    ) -> Option<Node> {
        let Word { text: kind, span } = block.kind;
        let is_setting = SETTINGS.iter().any(|(setting, _)| *setting == kind);
        match kind {
            "texture" if block.name.is_none() => self.fail(
                span,
                "a `texture` needs a name, unless it is inside a `material`",
            ),
            "texture" | "material" => None,
            _ if is_setting && scope.is_outermost() => None,
            _ if is_setting => self.fail(span, format!("`{kind}` belongs outside all blocks")),
            _ if UNSUPPORTED.contains(&kind) => self.unsupported(span, kind),
            _ if node_kinds().any(|known| known == kind) => {
                self.usage.nodes += 1;
                self.spend(1, span)?;
                self.read_block(block, scope, |block| node(block, material))
            }
            _ => self.unknown_block(kind, span),
        }
    }

    fn unknown_block(&mut self, kind: &str, span: Span) -> Option<Node> {
        let settings = SETTINGS.iter().map(|(setting, _)| *setting);
        let known = node_kinds().chain(settings).chain(["material", "texture"]);
        let keywords = ["let", "param", "repeat"];
        let help = suggestion(kind, known.clone().chain(keywords));
        let error = self.report.error(span, format!("unknown block `{kind}`"));
        error.help(help.unwrap_or_else(|| format!("use {}", either(known))));
        None
    }
}

fn node_kinds<'a>() -> impl Iterator<Item = &'a str> + Clone {
    let figures = FIGURES.iter().map(|(kind, _)| *kind);
    figures.chain([GROUP, DIRECTIONAL_LIGHT])
}

fn node(block: &mut Properties, inherited: Option<MaterialId>) -> Option<Node> {
    let Block {
        kind, name, items, ..
    } = block.block;
    let material = block.material().or(inherited);
    let own = match FIGURES.iter().find(|(figure, _)| *figure == kind.text) {
        Some((_, read)) => read(block).map(|source| Content::Figure(Figure { source, material })),
        None if kind.text == DIRECTIONAL_LIGHT => Some(Content::Light(light(block))),
        None => None,
    };
    let transform = transform(block);
    let visible = block.number("visible", Domain::Any).unwrap_or(Signal::ONE);
    let children = block.checker.nodes(items, block.scope, material);
    let content = match own {
        Some(own) if children.is_empty() => own,
        _ => {
            let own = own.map(|own| Node::plain(own, kind.span));
            Content::Group(own.into_iter().chain(children).collect())
        }
    };
    let is_never_shown = visible.constant().is_some_and(|visible| visible <= 0.0);
    (!is_never_shown).then(|| Node {
        name: name.map(|name| name.text.to_owned()).unwrap_or_default(),
        transform,
        visible,
        content,
        span: kind.span,
    })
}

fn transform(block: &mut Properties) -> Transform {
    let default = Transform::IDENTITY;
    Transform {
        position: block.triple("position").unwrap_or(default.position),
        rotate: block.triple("rotate").unwrap_or(default.rotate),
        scale: block
            .tuple("scale", Domain::Any, Spread::Allowed)
            .unwrap_or(default.scale),
    }
}

fn light(block: &mut Properties) -> Light {
    block.checker.usage.lights += 1;
    if block.checker.usage.lights > MAX_LIGHTS {
        let message = format!("a scene has at most {MAX_LIGHTS} lights");
        block.checker.report.error(block.block.kind.span, message);
    }
    block.switched_off("shadows", &["map", "volume"]);
    let forward = [0.0, 0.0, -1.0].map(Signal::Constant);
    Light {
        direction: block.direction("direction").unwrap_or(forward),
        color: block.color("color", MAX_LIGHT).unwrap_or([Signal::ONE; 3]),
    }
}

//! The tree of nodes: groups, `repeat`, and what every node has.

use super::Checker;
use super::figures::FIGURES;
use super::groups::GROUPS;
use super::lights::INFLUENCES;
use super::portal::portal;
use super::properties::Properties;
use super::readers::{Domain, Spread};
use super::scope::Scope;
use super::settings::SETTINGS;
use crate::diagnostic::{Span, either, suggestion};
use crate::scene::{Content, Figure, MaterialId, Role, Transform};
use crate::signal::Signal;
use crate::syntax::ast::{Block, Item, Repeat, Word};

type Node = crate::scene::Node<Figure>;

const PORTAL: &str = "portal";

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
            let counts = (self.usage.lights, self.usage.clip_planes);
            turn(self, None);
            (self.usage.lights, self.usage.clip_planes) = counts;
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
            "cube_map" if block.name.is_none() => self.fail(span, "a `cube_map` needs a name"),
            "texture" | "cube_map" | "material" => None,
            _ if is_setting && scope.is_outermost() => None,
            _ if is_setting => self.fail(span, format!("`{kind}` belongs outside all blocks")),
            _ if node_kinds().any(|known| known == kind) => {
                self.usage.nodes += 1;
                self.spend(1, span)?;
                Some(self.read_block(block, scope, |block| node(block, material)))
            }
            _ => self.unknown_block(kind, span),
        }
    }

    fn unknown_block(&mut self, kind: &str, span: Span) -> Option<Node> {
        let known = block_kinds();
        let keywords = ["let", "param", "repeat"];
        let help = suggestion(kind, known.clone().chain(keywords));
        let error = self.report.error(span, format!("unknown block `{kind}`"));
        error.help(help.unwrap_or_else(|| format!("use {}", either(known))));
        None
    }
}

pub fn block_kinds<'a>() -> impl Iterator<Item = &'a str> + Clone {
    let settings = SETTINGS.iter().map(|(setting, _)| *setting);
    let declarations = ["material", "texture", "cube_map"];
    node_kinds().chain(settings).chain(declarations)
}

fn node_kinds<'a>() -> impl Iterator<Item = &'a str> + Clone {
    let figures = FIGURES.iter().map(|(kind, _)| *kind);
    let influences = INFLUENCES.iter().map(|(kind, _)| *kind);
    let groups = GROUPS.iter().map(|(kind, _)| *kind);
    figures.chain(groups).chain([PORTAL]).chain(influences)
}

fn node(block: &mut Properties, inherited: Option<MaterialId>) -> Node {
    let Block {
        kind, name, items, ..
    } = block.block;
    let material = block.material().or(inherited);
    let own = match FIGURES.iter().find(|(figure, _)| *figure == kind.text) {
        Some((_, read)) => read(block).map(|source| Figure { source, material }.upright(kind.span)),
        None if kind.text == PORTAL => portal(block).map(Box::new).map(Content::Portal),
        None => {
            let influence = INFLUENCES.iter().find(|(name, _)| *name == kind.text);
            influence.and_then(|(_, read)| read(block))
        }
    };
    let transform = transform(block);
    let visible = block.number("visible", Domain::Any).unwrap_or(Signal::ONE);
    let mut children = block.checker.nodes(items, block.scope, material);
    let group = GROUPS.iter().find(|(group, _)| *group == kind.text);
    let role = group.map_or(Role::Plain, |(_, read)| read(block, &mut children));
    let content = match own {
        Some(own) if children.is_empty() => own,
        _ => {
            let own = own.map(|own| Node::plain(own, kind.span));
            Content::Group(own.into_iter().chain(children).collect())
        }
    };
    Node {
        name: name.map(|name| name.text.to_owned()).unwrap_or_default(),
        transform,
        visible,
        role,
        content,
        span: kind.span,
    }
}

fn transform(block: &mut Properties) -> Transform {
    let default = Transform::IDENTITY;
    Transform {
        position: block.triple("position").unwrap_or(default.position),
        rotate: block.triple("rotate").unwrap_or(default.rotate),
        scale: block
            .tuple("scale", Domain::Any, Spread::Allowed)
            .unwrap_or(default.scale),
        ..default
    }
}

//! Finds what is baked together: all that stands still, and for occlusion each thing that moves.
//!
//! A body is a tree of its own with no animation and no name in it, so neither changes its bake.

use crate::diagnostic::Span;
use crate::import::{Instance, LoadedScene, Surface};
use crate::scene::{
    BakeMethod, Baking, Content, Light, Material, Node, Role, Stage, Transform, Treatment,
};
use crate::signal::{Signal, constants};
use indexmap::IndexMap;
use rastrum_core::format::LightKind;

/// Figures that never move against each other.
pub struct Body {
    pub nodes: Vec<Node<Instance>>,
    /// Its figures, in the order of a depth-first walk.
    pub members: Vec<Member>,
    /// For each place where the scene has this body, the number of each member among all figures.
    pub copies: Vec<Vec<usize>>,
    /// The script's `bake_reach`, in the body's units.
    pub reach: Option<f64>,
}

pub struct Member {
    pub model: usize,
    pub surfaces: Vec<Surface>,
    /// If not, it only shades the others.
    pub is_baked: bool,
}

pub struct Survey {
    /// Each has a member that is baked.
    pub bodies: Vec<Body>,
    pub has_still_light: bool,
    /// The lights that move, switch or change.
    pub restless_lights: Vec<Span>,
}

pub fn survey(scene: &mut LoadedScene, baking: &Baking) -> Survey {
    let mut walk = Walk {
        stage: &mut scene.stage,
        baking,
        figure_count: 0,
        bodies: IndexMap::new(),
        has_still_light: false,
        restless_lights: Vec::new(),
    };
    let top = Heritage {
        is_baked: true,
        casts_shadows: true,
        takes_part: true,
        unit: 1.0,
    };
    let mut members = Vec::new();
    let nodes = walk.nodes(&scene.nodes, top, &mut members);
    walk.add_body(nodes, members, 1.0);
    Survey {
        bodies: walk.bodies.into_values().collect(),
        has_still_light: walk.has_still_light,
        restless_lights: walk.restless_lights,
    }
}

/// All figures, by their numbers.
pub fn figures(nodes: &mut [Node<Instance>]) -> Vec<&mut Instance> {
    let within = nodes.iter_mut().flat_map(|node| match &mut node.content {
        Content::Group(children) => figures(children),
        Content::Figure(instance) => vec![instance],
        _ => Vec::new(),
    });
    within.collect()
}

/// What a node takes from the blocks around it.
#[derive(Clone, Copy)]
struct Heritage {
    is_baked: bool,
    casts_shadows: bool,
    takes_part: bool,
    /// About how long one of its units is in the world, at the start.
    unit: f64,
}

/// Each with its number among all figures.
type Members = Vec<(usize, Member)>;

struct Walk<'a> {
    stage: &'a mut Stage,
    baking: &'a Baking,
    figure_count: usize,
    /// By their `Debug` form, which spells every float exactly.
    bodies: IndexMap<String, Body>,
    has_still_light: bool,
    restless_lights: Vec<Span>,
}

impl Walk<'_> {
    fn is_radiosity(&self) -> bool {
        self.baking.method == BakeMethod::Radiosity
    }

    fn add_body(&mut self, nodes: Vec<Node<Instance>>, members: Members, unit: f64) {
        let (numbers, members): (_, Vec<Member>) = members.into_iter().unzip();
        if members.iter().any(|member| member.is_baked) {
            let reach = self.baking.reach.map(|reach| reach / unit);
            let body = self.bodies.entry(format!("{nodes:?} {reach:?}"));
            let body = body.or_insert_with(|| Body {
                nodes,
                members,
                copies: Vec::new(),
                reach,
            });
            body.copies.push(numbers);
        }
    }

    /// Those of `nodes` that stand still in their parent.
    fn nodes(
        &mut self,
        nodes: &[Node<Instance>],
        outer: Heritage,
        members: &mut Members,
    ) -> Vec<Node<Instance>> {
        let mut still = Vec::new();
        for node in nodes {
            let is_still = node.transform.constant().is_some()
                && node.visible.constant().is_some()
                && !matches!(node.role, Role::Billboard { .. });
            match is_still {
                true => still.extend(self.node(node, node.transform, outer, members)),
                false => self.apart(node, outer),
            }
        }
        still
    }

    /// Makes a body of a node that comes and goes or moves. It keeps only its shape.
    fn apart(&mut self, node: &Node<Instance>, mut outer: Heritage) {
        let Transform { scale, shear, .. } = node.transform;
        let mut shape = Transform::IDENTITY;
        match constants(scale).and(constants(shear)) {
            Some(_) => (shape.scale, shape.shear) = (scale, shear),
            None => outer.unit *= self.stretch(&node.transform),
        }
        outer.takes_part &= !self.is_radiosity();
        let mut members = Vec::new();
        let nodes = Vec::from_iter(self.node(node, shape, outer, &mut members));
        self.add_body(nodes, members, outer.unit);
    }

    /// The greatest scale at the start, or 1 for what grows from nothing.
    fn stretch(&self, transform: &Transform) -> f64 {
        let factors = (transform.scale).map(|factor| self.stage.signals.start(factor).abs());
        let greatest = factors.into_iter().fold(0.0, f64::max);
        if greatest > 0.0 { greatest } else { 1.0 }
    }

    fn node(
        &mut self,
        node: &Node<Instance>,
        transform: Transform,
        outer: Heritage,
        members: &mut Members,
    ) -> Option<Node<Instance>> {
        let own = Heritage {
            is_baked: node.treatment.is_baked.unwrap_or(outer.is_baked),
            casts_shadows: node.treatment.casts_shadows.unwrap_or(outer.casts_shadows),
            takes_part: outer.takes_part && node.role != Role::Mask,
            unit: outer.unit * self.stretch(&transform),
        };
        let content = match &node.content {
            Content::Group(levels) if matches!(node.role, Role::Lod { .. }) => {
                levels.iter().for_each(|level| self.apart(level, own));
                return None;
            }
            Content::Group(children) => {
                let still = self.nodes(children, own, members);
                (!still.is_empty()).then_some(Content::Group(still))?
            }
            Content::Figure(instance) => Content::Figure(self.figure(instance, own, members)?),
            Content::Light(light) => Content::Light(self.light(light, own, node.span)?),
            &Content::ClipPlane { normal } => {
                constants(normal).and(Some(Content::ClipPlane { normal }))?
            }
            Content::Portal(_) => return None,
        };
        Some(Node {
            transform,
            treatment: Treatment {
                casts_shadows: Some(own.casts_shadows),
                is_baked: Some(own.is_baked),
                ..Treatment::default()
            },
            ..Node::plain(content, Span::NONE)
        })
    }

    fn figure(
        &mut self,
        instance: &Instance,
        own: Heritage,
        members: &mut Members,
    ) -> Option<Instance> {
        let number = self.figure_count;
        self.figure_count += 1;
        if !own.takes_part || instance.rig.is_some() {
            return None;
        }
        let surfaces = instance
            .surfaces
            .iter()
            .map(|surface| self.surface(surface));
        let surfaces = surfaces.collect::<Option<Vec<_>>>()?;
        let member = Member {
            model: instance.model,
            surfaces: surfaces.clone(),
            is_baked: own.is_baked,
        };
        members.push((number, member));
        Some(Instance {
            model: instance.model,
            surfaces,
            rig: None,
        })
    }

    /// `None` if what the bake needs of it is animated. Occlusion needs no colours.
    fn surface(&mut self, surface: &Surface) -> Option<Surface> {
        let material = self.stage.material(surface.material);
        if self.is_radiosity() {
            constants(material.color).and(constants(material.emissive))?;
            return material.opacity.constant().and(Some(*surface));
        }
        let colorless = Material {
            color: [Signal::ONE; 3],
            specular: [Signal::ZERO; 3],
            emissive: [Signal::ZERO; 3],
            opacity: Signal::Constant(material.opacity.constant().unwrap_or(0.0)),
            ..material
        };
        Some(Surface {
            material: self.stage.add_material(colorless),
            ..*surface
        })
    }

    fn light(&mut self, light: &Light, own: Heritage, span: Span) -> Option<Light> {
        if !self.is_radiosity() || !own.is_baked {
            return None;
        }
        let numbers = [light.color, light.direction, light.attenuation];
        let mut numbers = numbers
            .as_flattened()
            .iter()
            .chain([&light.cutoff, &light.beam]);
        if !own.takes_part
            || light.kind == LightKind::Headlight
            || numbers.any(|number| number.constant().is_none())
        {
            self.restless_lights.push(span);
            return None;
        }
        self.has_still_light = true;
        Some(*light)
    }
}

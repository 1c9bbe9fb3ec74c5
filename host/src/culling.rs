//! Counts what each stage culls in a frame, and how often pixels are covered.

use crate::{RamOptions, Shot};
use anyhow::Result;
use rastrum_core::format::{Node, NodeKind, Primitive};
use rastrum_core::{Culled, Event, Inspector, Number, Pack};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;

/// The stages that cull, with their names in the report.
const STAGES: [(Culled, &str); 7] = [
    (Culled::Hidden, "hidden"),
    (Culled::Frustum, "frustum"),
    (Culled::Small, "small"),
    (Culled::Portal, "portal"),
    (Culled::Occluded, "occluded"),
    (Culled::Cone, "cone"),
    (Culled::BackFace, "back_face"),
];

/// What became of the triangles of one frame.
pub struct Culling {
    /// How many each stage culled.
    pub culled: BTreeMap<&'static str, u64>,
    /// How many none did.
    pub drawn: u64,
    /// The pixels that primitives cover, over the distinct ones among them. Zero if there are none.
    pub overdraw: f64,
}

impl Culling {
    /// Watches the frame at `time` being drawn as one band, so that `--ram` changes no figure.
    pub fn measure(shot: &Shot, time: Number) -> Result<Self> {
        let shot = Shot {
            params: shot.params.clone(),
            ..Shot::on_host(shot.pack, RamOptions::default())?
        };
        let watcher = Watcher(Mutex::new(Tally::new(shot.pack)));
        shot.with_renderer(Some(&watcher), |renderer| {
            let mut bands = renderer.bands(time);
            while bands.next_band().is_some() {}
        })?;
        Ok(watcher.0.into_inner().expect(UNPOISONED).sum_up())
    }
}

const UNPOISONED: &str = "a panic while counting ends the command";

struct Watcher<'a>(Mutex<Tally<'a>>);

impl Inspector for Watcher<'_> {
    fn note(&self, event: Event) {
        self.0.lock().expect(UNPOISONED).note(event);
    }
}

/// What is heard of a triangle. Of two reports, the later in this list holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Unheard,
    WithNode(Culled),
    /// It faces away for one of the two passes over a mesh whose sides are drawn apart.
    BackFace,
    Culled(Culled),
    Kept,
}

struct Tally<'a> {
    pack: Pack<'a>,
    /// For each triangle of each node.
    fates: Vec<Vec<Fate>>,
    /// How often each pixel is covered.
    covers: Vec<u32>,
}

impl<'a> Tally<'a> {
    fn new(pack: Pack<'a>) -> Self {
        let display = pack.display();
        Self {
            pack,
            fates: Vec::from_iter(
                pack.sections()
                    .nodes
                    .iter()
                    .map(|node| vec![Fate::Unheard; triangles(&pack, node)]),
            ),
            covers: vec![0; usize::from(display.width) * usize::from(display.height)],
        }
    }

    fn note(&mut self, event: Event) {
        match event {
            Event::Node(index, reason) => {
                let last = index + self.pack.sections().nodes[index].descendants as usize;
                (index..=last)
                    .for_each(|node| self.hear(node, 0..usize::MAX, Fate::WithNode(reason)));
            }
            Event::Primitives(node, some, Culled::BackFace) => {
                self.hear(node, some, Fate::BackFace)
            }
            Event::Primitives(node, some, reason) => self.hear(node, some, Fate::Culled(reason)),
            Event::Kept(node, one) => self.hear(node, one..one + 1, Fate::Kept),
            Event::Pixels(row, columns) => {
                let first = row * i32::from(self.pack.display().width);
                columns.for_each(|column| self.covers[(first + column) as usize] += 1);
            }
            _ => {}
        }
    }

    /// Lines, points and the sky have no fates, and are passed over.
    fn hear(&mut self, node: usize, primitives: Range<usize>, news: Fate) {
        for fate in self.fates[node]
            .iter_mut()
            .take(primitives.end)
            .skip(primitives.start)
        {
            *fate = news.max(*fate);
        }
    }

    fn sum_up(self) -> Culling {
        let reasons = self.fates.iter().flatten().map(|fate| match *fate {
            Fate::WithNode(reason) | Fate::Culled(reason) => Some(reason),
            Fate::BackFace => Some(Culled::BackFace),
            Fate::Unheard | Fate::Kept => None,
        });
        let count = |wanted| reasons.clone().filter(|&reason| reason == wanted).count() as u64;
        let covered: u64 = self.covers.iter().map(|&count| u64::from(count)).sum();
        let distinct = self.covers.iter().filter(|&&count| count > 0).count();
        Culling {
            culled: STAGES
                .map(|(reason, name)| (name, count(Some(reason))))
                .into(),
            drawn: count(None),
            overdraw: covered as f64 / distinct.max(1) as f64,
        }
    }
}

/// How many of the scene's triangles a node itself has.
fn triangles(pack: &Pack, node: &Node) -> usize {
    let mesh = node.mesh().map(|mesh| &pack.sections().meshes[mesh]);
    mesh.filter(|mesh| node.kind == NodeKind::Mesh && mesh.primitive == Primitive::Triangles)
        .map_or(0, |mesh| mesh.primitive_count as usize)
}

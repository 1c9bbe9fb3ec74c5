//! Counts what each stage culls in a frame, and how often pixels are covered.

use crate::{RamOptions, Shot};
use anyhow::Result;
use rastrum_core::format::{NodeKind, Primitive};
use rastrum_core::{Culled, Event, Inspector, Number, Pack};
use std::collections::BTreeMap;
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

struct Tally<'a> {
    pack: Pack<'a>,
    culled: BTreeMap<Culled, u64>,
    /// How often each pixel is covered.
    covers: Vec<u32>,
}

impl<'a> Tally<'a> {
    fn new(pack: Pack<'a>) -> Self {
        let display = pack.display();
        Self {
            pack,
            culled: BTreeMap::new(),
            covers: vec![0; usize::from(display.width) * usize::from(display.height)],
        }
    }

    fn note(&mut self, event: Event) {
        match event {
            Event::Node(index, reason) => {
                let last = index + self.pack.sections().nodes[index].descendants as usize;
                let count: u64 = (index..=last).map(|node| self.triangles(node) as u64).sum();
                *self.culled.entry(reason).or_default() += count;
            }
            Event::Primitives(count, reason) => {
                *self.culled.entry(reason).or_default() += count as u64;
            }
            Event::Pixels(row, columns) => {
                let first = row * i32::from(self.pack.display().width);
                columns.for_each(|column| self.covers[(first + column) as usize] += 1);
            }
            _ => {}
        }
    }

    /// How many triangles a node itself has among those of the scene.
    fn triangles(&self, node: usize) -> usize {
        let sections = self.pack.sections();
        let node = &sections.nodes[node];
        let mesh = node.mesh().map(|mesh| &sections.meshes[mesh]);
        mesh.filter(|mesh| node.kind == NodeKind::Mesh && mesh.primitive == Primitive::Triangles)
            .map_or(0, |mesh| mesh.primitive_count as usize)
    }

    fn sum_up(self) -> Culling {
        let count = |reason| self.culled.get(&reason).copied().unwrap_or(0);
        let covered: u64 = self.covers.iter().map(|&count| u64::from(count)).sum();
        let distinct = self.covers.iter().filter(|&&count| count > 0).count();
        Culling {
            culled: STAGES.map(|(reason, name)| (name, count(reason))).into(),
            drawn: (self.pack.triangle_count()).saturating_sub(self.culled.values().sum()),
            overdraw: covered as f64 / distinct.max(1) as f64,
        }
    }
}

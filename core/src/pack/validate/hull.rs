//! The checks of the hulls that cast shadow volumes. The nodes and meshes have passed theirs.

use super::{Checker, PackError, stretch};
use crate::format::HullPart;

/// All hulls together have fewer triangles than this, so that no size overflows.
const MAX_TRIANGLES: u64 = 1 << 28;

impl Checker<'_> {
    pub(super) fn hulls(&self) -> Result<(), PackError> {
        let mut triangles = 0;
        let is_sound = self.all.hulls.iter().all(|part| {
            self.triangles_of(part).is_some_and(|count| {
                triangles += u64::from(count);
                triangles < MAX_TRIANGLES
            })
        });
        is_sound.then_some(()).ok_or(PackError::Invalid("hulls"))
    }

    /// How many a sound part has. A wrong neighbour only spoils the shadow.
    fn triangles_of(&self, part: &HullPart) -> Option<u32> {
        let all = self.all;
        let node = all.nodes.get(part.node as usize);
        let mesh = &all.meshes[node.filter(|node| node.casts_shadows())?.mesh()?];
        let entries = mesh.primitive_count.checked_mul(HullPart::ENTRIES as u32)?;
        stretch(all.neighbors, part.neighbors as usize, entries).map(|_| mesh.primitive_count)
    }
}

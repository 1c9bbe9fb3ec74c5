//! Tells a tool what culling does. Without the `inspect` feature, this compiles to nothing.

use core::ops::Range;

/// Why something is not drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Culled {
    /// It is switched off, or is another level of detail.
    Hidden,
    /// It lies outside the view.
    Frustum,
    /// It lies between the centres of pixels.
    Small,
    /// No chain of portals shows it.
    Portal,
    /// The z-pyramid shows that it is behind what is drawn already.
    Occluded,
    /// It is a cluster that faces away as a whole.
    Cone,
    /// It is a triangle that faces away.
    BackFace,
}

/// Something that happened while a band was drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The node with this index was culled, with all that lies under it.
    Node(usize, Culled),
    /// This many primitives of a node were culled.
    Primitives(usize, Culled),
    /// A primitive covered these columns of this row, whether or not they passed the depth test.
    Pixels(i32, Range<i32>),
}

/// Watches a frame being drawn. It hears of each thing once if the frame is one band, and the
/// renderer has all the memory that [`MemoryPlan::for_rows`](crate::MemoryPlan::for_rows) gives.
#[cfg(feature = "inspect")]
pub trait Inspector: Sync {
    /// Hears of one event.
    fn note(&self, event: Event);

    /// Whether to cull by boxes, portals and the z-pyramid. That never changes the picture.
    fn allows_culling(&self) -> bool {
        true
    }
}

/// The inspector, if there is one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Probe<'a> {
    #[cfg(feature = "inspect")]
    pub inspector: Option<&'a dyn Inspector>,
    pub lifetime: core::marker::PhantomData<&'a ()>,
}

#[cfg(feature = "inspect")]
impl Probe<'_> {
    pub fn is_on(&self) -> bool {
        self.inspector.is_some()
    }

    pub fn note(&self, event: Event) {
        self.inspector.inspect(|inspector| inspector.note(event));
    }

    pub fn allows_culling(&self) -> bool {
        self.inspector.is_none_or(Inspector::allows_culling)
    }
}

#[cfg(not(feature = "inspect"))]
impl Probe<'_> {
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        false
    }

    #[inline(always)]
    pub fn note(&self, _: Event) {}

    #[inline(always)]
    pub fn allows_culling(&self) -> bool {
        true
    }
}

impl core::fmt::Debug for Probe<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Probe").field(&self.is_on()).finish()
    }
}

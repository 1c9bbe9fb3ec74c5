//! The scene graph: a tree of nodes says what is drawn, and a tree of placements says where.
//!
//! They are apart so that the compiler can fold transforms that never move, and so that any
//! node's transform can be found without walking the nodes above it.

use super::{Link, StencilRole, StoredNumber, Text, Value, choice, record};

/// The longest chain from a placement up through its parents, itself included.
pub const MAX_PLACEMENT_DEPTH: usize = 32;

/// The most nodes that lie one under another.
pub const MAX_NODE_DEPTH: usize = 160;

choice! {
    /// What a placement's transform is.
    pub enum PlacementKind {
        /// A [`FixedTransform`].
        Fixed,
        /// A [`Motion`].
        Moving,
        /// None: it has its parent's origin and scale, and the axes of the view. So its z points
        /// out of the screen.
        Billboard,
        /// None: it is its parent, turned about that one's y axis until z faces the eye.
        UprightBillboard,
    }
}

record! {
    /// A coordinate system, given relative to its parent's.
    pub struct Placement {
        /// An earlier placement; none for world space.
        pub parent: Link,
        /// The index of its transform, in the section that `kind` names, if any.
        pub transform: u32,
        /// Whether it moves.
        pub kind: PlacementKind,
        /// Zero.
        pub reserved: [u8; 3],
    }
}

record! {
    /// The constant transform `p ↦ rows · p × 2^exponent + translation`.
    pub struct FixedTransform {
        /// The matrix, as integers. Keep the largest near 2³⁰ for full precision.
        pub rows: [[i32; 3]; 3],
        /// The power of two that scales `rows`: -30 when 2³⁰ stands for one.
        pub exponent: i32,
        /// The offset, applied last.
        pub translation: [StoredNumber; 3],
    }
}

record! {
    /// An animated transform, applied in the order of its fields.
    pub struct Motion {
        /// The factor along each axis.
        pub scale: [Value; 3],
        /// Degrees about the fixed x, then y, then z axis.
        pub rotate: [Value; 3],
        /// The offset.
        pub position: [Value; 3],
        /// Its [`Twist`], if it has one.
        pub twist: Link,
    }
}

record! {
    /// The rarer parts of a [`Motion`].
    pub struct Twist {
        /// Right after the scale, x gains these shares of y and z, y of x and z, and z of x and y.
        pub shear: [Value; 6],
        /// A turn just before the offset, as x, y, z and w of any length. Zero does not turn.
        pub quaternion: [Value; 4],
    }
}

record! {
    /// A box along the axes of a node's placement, and a 16-bit grid inside it.
    ///
    /// The grid point `g` lies at `center + g × 2^step_exponent`.
    pub struct Bounds {
        /// The middle of the box.
        pub center: [StoredNumber; 3],
        /// Half the box along each axis, in grid steps: at most 32,767.
        pub half_size: [u16; 3],
        /// A grid step is two to this power.
        pub step_exponent: i16,
    }
}

record! {
    /// A box on the grid of some [`Bounds`], in its steps.
    #[derive(Default)]
    pub struct GridBox {
        /// Its middle.
        pub center: [i16; 3],
        /// Half of it along each axis.
        pub half_size: [u16; 3],
    }
}

impl GridBox {
    /// The least box that holds `points`.
    pub fn around(points: &[[i16; 3]]) -> Self {
        let mut extent = Self::default();
        for axis in 0..3 {
            let along = || points.iter().map(|point| point[axis]);
            let (low, high) = (along().min().unwrap_or(0), along().max().unwrap_or(0));
            let center = low.midpoint(high);
            extent.center[axis] = center;
            extent.half_size[axis] = center.abs_diff(low).max(center.abs_diff(high));
        }
        extent
    }
}

impl Bounds {
    /// The whole box, on its own grid.
    pub const fn extent(&self) -> GridBox {
        GridBox {
            center: [0; 3],
            half_size: self.half_size,
        }
    }
}

record! {
    /// The distances from the eye at which one level of detail shows.
    pub struct DistanceRange {
        /// The point that they are measured to, relative to the node's placement.
        pub center: [StoredNumber; 3],
        /// It shows from this distance on, in world space.
        pub near: Value,
        /// It does not show from this distance on.
        pub far: Value,
    }
}

choice! {
    /// The axis of the world along which a node's first child lies below its others.
    pub enum Split {
        /// None: its children are visited in order.
        None,
        /// x.
        X,
        /// y.
        Y,
        /// z.
        Z,
    }
}

choice! {
    /// What a node is.
    pub enum NodeKind {
        /// It only holds its descendants.
        Group,
        /// It draws a mesh with a material.
        Mesh,
        /// It draws a mesh around the eye, behind everything else and with no depth or fog. Its
        /// placement only turns it. Such nodes come first, and have no descendants. The mesh must
        /// be a box centred on its origin that just fills its bounds.
        Sky,
        /// A group that is drawn only within the window of a [`Cell`](super::Cell).
        Cell,
        /// A group that is drawn only within a [`DistanceRange`].
        Range,
        /// It is never seen, but its mesh and material make up the mask with its `stencil_index`.
        Mask,
    }
}

choice! {
    /// What a mesh node has to do with shadows.
    pub enum Shadowing {
        /// Nothing.
        Neither,
        /// It casts them, but none falls on it.
        Casts,
        /// They fall on it, but it casts none.
        Receives,
        /// It casts and receives them.
        Both,
    }
}

record! {
    /// One entry of the scene tree. Each node comes just before its descendants.
    pub struct Node {
        /// What it is.
        pub kind: NodeKind,
        /// Bit `i` is set if clip plane `i` cuts a mesh node.
        pub clip_planes: u8,
        /// A mesh node's material.
        pub material: u16,
        /// The index of its mesh, cell or range. Many nodes may share one.
        pub content: u32,
        /// How many of the following nodes lie under this one.
        pub descendants: u32,
        /// Its coordinate system; none for world space.
        pub placement: Link,
        /// For a mesh node, the grid of the mesh's positions. Parts of one model share it, so
        /// that they meet without cracks. For a group, a box that holds its descendants at all
        /// times, or none where their motion has no known limit.
        pub bounds: Link,
        /// It and its descendants are drawn while this is above zero.
        pub visible: Value,
        /// Its name in the script.
        pub name: Text,
        /// A box on the grid of the scene's `world` that holds it and its descendants at all
        /// times, if `has_extent` is set. It is far cheaper to cull by than `bounds`.
        pub extent: GridBox,
        /// Whether `extent` means something.
        pub has_extent: bool,
        /// Whether it or a descendant draws lines or points, which may light a pixel whose centre
        /// they miss.
        pub has_strokes: bool,
        /// Its children on the eye's side of `split_at` are visited first.
        pub split: Split,
        /// Whether a mesh node casts and receives shadows.
        pub shadowing: Shadowing,
        /// What a mirror or a mask is to a mesh node.
        pub stencil_role: StencilRole,
        /// Which mirror or mask that is.
        pub stencil_index: u8,
        /// A coordinate on the grid of the scene's `world`.
        pub split_at: i16,
    }
}

impl Node {
    /// Whether it is a mesh node that casts shadows.
    pub const fn casts_shadows(&self) -> bool {
        matches!(
            (self.kind, self.shadowing),
            (NodeKind::Mesh, Shadowing::Casts | Shadowing::Both)
        )
    }

    /// Whether a mask decides where it shows.
    pub const fn is_masked(&self) -> bool {
        matches!(
            self.stencil_role,
            StencilRole::Inside | StencilRole::Outside
        )
    }

    /// Whether it shows where the masks with these bits cover the screen, and no others.
    pub const fn shows_under(&self, masks: u8) -> bool {
        match self.stencil_role {
            StencilRole::Inside => masks >> self.stencil_index & 1 != 0,
            StencilRole::Outside => masks >> self.stencil_index & 1 == 0,
            StencilRole::None | StencilRole::Mirror => true,
        }
    }

    /// Whether it is a mesh node that shadows fall on.
    pub const fn receives_shadows(&self) -> bool {
        matches!(
            (self.kind, self.shadowing),
            (NodeKind::Mesh, Shadowing::Receives | Shadowing::Both)
        )
    }

    /// The index of the mesh that it draws, if it draws one.
    pub const fn mesh(&self) -> Option<usize> {
        match self.kind {
            NodeKind::Mesh | NodeKind::Sky | NodeKind::Mask => Some(self.content as usize),
            NodeKind::Group | NodeKind::Cell | NodeKind::Range => None,
        }
    }
}

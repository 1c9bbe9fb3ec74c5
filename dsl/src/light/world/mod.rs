//! The scene at one moment, as triangles and lights in world space.

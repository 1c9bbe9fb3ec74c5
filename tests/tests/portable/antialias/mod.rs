//! Smooth edges, against finer pictures and exact coverage.

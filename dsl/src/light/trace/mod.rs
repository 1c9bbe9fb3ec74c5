//! Ray tracing and path tracing.

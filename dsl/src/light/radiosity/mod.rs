//! Progressive-refinement radiosity.

//! Shadow volumes.

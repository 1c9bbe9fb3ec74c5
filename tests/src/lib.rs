//! Support shared by the end-to-end tests.

pub mod benchmark;
pub mod board;
pub mod caster;
pub mod checkout;
pub mod compare;
pub mod desk;
pub mod gltf;
pub mod mesa;
pub mod panel;
pub mod random;
pub mod scene;
pub mod showcase;
pub mod sketch;

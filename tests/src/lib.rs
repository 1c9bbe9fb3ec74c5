//! Support shared by the end-to-end tests.

pub mod checkout;
pub mod compare;
pub mod desk;
pub mod mesa;
pub mod random;
pub mod scene;
pub mod sketch;

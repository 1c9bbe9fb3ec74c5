//! Support shared by the end-to-end tests.

pub mod checkout;
pub mod desk;

//! Integer arithmetic that is cheap on a CPU with no divider and only a 32-bit multiplier.
//!
//! `Qn` in this crate means an integer in which `2^n` stands for one.

mod affine;
mod bits;
mod direction;
mod divisor;
mod hint;
mod homogeneous;
mod product;
mod reciprocal;
mod scaled;
mod trig;
mod twist;

pub(crate) use affine::{Affine, Matrix, cofactors};
pub(crate) use bits::{leading_zeros, magnitude_bits, saturating_shift, shift};
pub(crate) use direction::{Direction, root};
pub(crate) use divisor::Divisor;
pub(crate) use hint::{in_memory, keep_rolled, mostly};
pub(crate) use homogeneous::Homogeneous;
pub(crate) use product::{
    Q30_ONE, cross_q30, dot_wide, mul_q11, mul_q16, mul_q18, mul_q30, mul_q32_rounded, product,
};
pub(crate) use reciprocal::{Reciprocal, quotient};
pub(crate) use scaled::{Scalar, Vector};
pub(crate) use trig::SineCosine;

/// Thumb-1 (Cortex-M0 and M0+) has no long multiply and no count of leading zeros. The
/// replacements give exactly the same results.
const THUMB_1: bool = cfg!(all(target_arch = "arm", not(target_has_atomic = "32")));

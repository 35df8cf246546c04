//! The ℓ₁ norm of a signal's differences, and the proximity operator of the ℓ₁ norm.

use crate::linalg::reduce;

/// The soft threshold: `x` moved towards zero by `threshold`.
#[inline(always)]
pub(crate) fn soft(x: f64, threshold: f64) -> f64 {
    x - x.max(-threshold).min(threshold)
}

/// ‖Dx‖₁
pub(crate) fn total_variation(x: &[f64]) -> f64 {
    reduce::sum_pairs(x.get(1..).unwrap_or_default(), x, |next, x| {
        (next - x).abs()
    })
}

//! The Moreau envelope of total variation (Selesnick 2017, MTVD).

use super::l1::total_variation;
use super::tv::TautString;
use crate::linalg::reduce;
use crate::{Error, Result, check};

/// The paper's α λ (section VIII).
pub(crate) const MOREAU_FRACTION: f64 = 0.7;

/// The paper's λ for `n` samples with noise of deviation `sigma` (section VIII).
pub(crate) fn tv_lambda(n: usize, sigma: f64) -> f64 {
    (n as f64).sqrt() * sigma / 4.0
}

/// Requires 0 ≤ α ≤ 1/λ (Theorem 1), allowing for the caller's rounding of 1/λ.
pub(crate) fn check_alpha(name: &str, alpha: f64, lambda: f64) -> Result<()> {
    if check::non_negative(name, alpha)? * lambda <= 1.0 + 4.0 * f64::EPSILON {
        return Ok(());
    }
    Err(Error::argument(format!(
        "{name} is {alpha:?}, but must be at most 1/lambda = {:?}: above that the objective is \
         not convex",
        1.0 / lambda
    )))
}

/// Returns S(x), and writes its gradient (equations 6 and 9).
pub(crate) fn moreau_envelope(
    string: &mut TautString,
    x: &[f64],
    alpha: f64,
    gradient: &mut [f64],
) -> Result<f64> {
    string.denoise(x, (1.0 / alpha.abs()).min(f64::MAX / 4.0), gradient)?;
    let value = total_variation(gradient) + 0.5 * alpha * reduce::squared_distance(x, gradient);
    for (entry, x) in gradient.iter_mut().zip(x) {
        *entry = alpha * (x - *entry);
    }
    Ok(value)
}

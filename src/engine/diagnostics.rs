//! The checks behind the warnings, and the error for a sample that no method can correct.

use super::{Channel, Component, Doubt};
use crate::linalg::reduce;
use crate::signal::colour::Colour;
use crate::signal::{Noise, missing, outliers};
use crate::stats::median;
use crate::{Error, ErrorKind, Result};

/// The samples beside an outlier whose median is the level on that side. A burst is shorter.
const SIDE: usize = 15;

/// An outlier this many σ from the fit is far beyond any shrinkage, and one within `AT_LEVEL` σ of a
/// level belongs to it.
const ROUNDED_OFF: f64 = 10.0;
const AT_LEVEL: f64 = 4.0;

/// Outliers matter if they could move the whole fit by this many σ.
const PULL: f64 = 0.25;

pub(crate) fn correlated_noise(colour: Colour) -> Option<Doubt> {
    let correlation = colour.correlation;
    colour
        .is_plainly_not_white()
        .then_some(Doubt::CorrelatedNoise { correlation })
}

pub(crate) fn uneven_noise(loudest: Option<(usize, f64)>) -> Option<Doubt> {
    loudest.map(|(index, ratio)| Doubt::UnevenNoise { index, ratio })
}

/// The sample farthest from the rest, if the range of `y` is over `limit` times its noise and few
/// samples are out there.
pub(crate) fn wild_sample(y: &[f64], noise: Noise, limit: f64) -> Option<Doubt> {
    let (low, high) = reduce::bounds(y);
    if noise.sigma == 0.0 || high - low <= limit * noise.sigma {
        return None;
    }
    let middle = low + 0.5 * (high - low);
    let above = missing::present(y).filter(|&value| value > middle).count();
    let below = missing::count_finite(y) - above;
    let (value, count) = if above < below {
        (high, above)
    } else {
        (low, below)
    };
    let index = y.iter().position(|&sample| sample == value)?;
    (4 * count < above + below).then_some(Doubt::WildSample { index, value })
}

/// A weight of least risk leaves outliers in the residual, where they pull the fit. Warns of that, unless another
/// warning already explains the residual.
pub(crate) fn review_outliers(out: &mut Channel, deviation: impl Fn(usize) -> f64) -> Result<()> {
    let residual = out.component(Component::Residual).unwrap_or_default();
    let sizes = residual.iter().enumerate();
    let far = sizes
        .map(|(n, own)| (n, own.abs() / deviation(n)))
        .filter(|own| own.1 > outliers::FAR && own.1.is_finite());
    let pull = far.clone().map(|own| own.1).sum::<f64>() / missing::count_finite(residual) as f64;
    let (count, worst) = (far.clone().count(), far.max_by(|a, b| a.1.total_cmp(&b.1)));
    let worst = worst.filter(|_| pull > PULL && out.warnings().is_empty());
    out.warn(worst.map(|(index, _)| Doubt::Outliers { index, count }))
}

/// The largest of the `outliers` of `y` that is between two levels, and belongs to one of them.
pub(crate) fn edge_as_outlier(y: &[f64], outliers: &[f64], sigma: f64) -> Option<Doubt> {
    let level = |from: usize| {
        let mut side: [f64; SIDE] = *y.get(from..)?.first_chunk()?;
        Some(median(&mut side))
    };
    let is_edge = |&n: &usize| {
        outliers[n].abs() > ROUNDED_OFF * sigma
            && level(n.wrapping_sub(SIDE))
                .zip(level(n + 1))
                .is_some_and(|(before, after)| {
                    let nearer = (before - y[n]).abs().min((after - y[n]).abs());
                    (after - before).abs() > ROUNDED_OFF * sigma && nearer <= AT_LEVEL * sigma
                })
    };
    let worst = (0..y.len())
        .filter(is_edge)
        .max_by(|&a, &b| outliers[a].abs().total_cmp(&outliers[b].abs()));
    worst.map(|index| Doubt::EdgeAsOutlier { index })
}

/// The error for a sample that would swamp the rest.
pub(crate) fn too_far(y: &[f64], index: usize) -> Error {
    let message = format!(
        "y is {:e} at sample {} (counting from 1), too far from the rest to be corrected; \
         mark a missing sample with NaN",
        y[index],
        index + 1
    );
    Error::new(ErrorKind::BadData, message)
}

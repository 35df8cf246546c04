//! The noise as a peak meets it: correlated by the detector, and larger where the signal is.

use crate::signal::means::Means;
use crate::stats::{NORMAL_MAD, size_quantile};
use crate::{Result, buffer};

/// A level is taken from about this many places.
const PLACES: usize = 1000;

/// A contrast counts as noise up to about this many deviations, which are found again this many times.
const REACH: f64 = 1.5;
const ROUNDS: usize = 12;

/// The search for the level starts from this quantile of the contrasts.
const QUIETEST: f64 = 0.1;

/// Noise is looked for in means of up to this share of a peak's width, or this many samples if that is more. Slower changes are
/// peaks or baseline.
const SLOWEST: (f64, f64) = (0.3, 64.0);

/// The baseline lies low in slow noise, whose variance is up to this many times what its depth below it shows.
const LEEWAY: f64 = 8.0;

/// The local noise is from the samples at which the fit is over this share of its top, within these limits on each side.
const SUMMIT: f64 = 0.6;
const NEARBY: [usize; 2] = [12, 32];

/// So few samples leave its variance unsure. It is taken for this much higher, less what the usual level could show by chance.
const MARGIN: f64 = 1.75;
const BY_CHANCE: f64 = 1.75;

/// Slow noise is taken to grow as the white does, but by at most this share of a peak's height. Where the noise is as
/// smooth as the peaks, their own shape passes for white noise.
const MOST_SLOW: f64 = 0.02;

/// Slow noise has this many times its variance about the baseline.
const OFF_CENTRE: f64 = 3.0;

/// The error of a baseline that has the right shape, in deviations of the noise.
const BASELINE_ERROR: f64 = 0.25;

/// It is 0 on a parabola, and has the deviation of its samples if they are independent.
fn third_difference([a, b, c, d]: [f64; 4]) -> f64 {
    (d - a + 3.0 * (b - c)) / 20f64.sqrt()
}

/// The same on a quartic, so that the shape of a peak hardly shows in it.
fn fifth_difference([a, b, c, d, e, f]: [f64; 6]) -> f64 {
    (f - a + 5.0 * (b - e) + 10.0 * (d - c)) / 252f64.sqrt()
}

fn gather(values: impl Iterator<Item = f64>, scratch: &mut Vec<f64>) -> Result<()> {
    buffer::clear_for(scratch, PLACES + 1)?;
    scratch.extend(values);
    Ok(())
}

/// The deviation of the mean of `length` samples where there are no peaks, if `record` is in units of its white noise.
///
/// It is the lowest level that many contrasts share, so it holds where most of the record is peaks.
pub(super) fn of_means(record: &Means, length: usize, scratch: &mut Vec<f64>) -> Result<f64> {
    let blocks = record.blocks(length, record.len().div_ceil(PLACES));
    gather(
        blocks.map(|(_, means)| third_difference(means).powi(2)),
        scratch,
    )?;
    let white = (length as f64).recip();
    if scratch.is_empty() {
        return Ok(white.sqrt());
    }
    let mut variance = size_quantile(scratch, QUIETEST).max(white);
    for _ in 0..ROUNDS {
        let rate = -0.5 / (REACH * REACH * variance);
        let weighted = scratch
            .iter()
            .map(|square| ((rate * square).max(-500.0).exp(), square));
        let (total, count) = weighted.fold((0.0, 0.0), |sums, (w, square)| {
            (sums.0 + w * square, sums.1 + w)
        });
        let next = (total / count * (1.0 + REACH.powi(-2))).max(white);
        let is_settled = (next / variance - 1.0).abs() < 0.01;
        variance = next;
        if is_settled {
            break;
        }
    }
    Ok(variance.sqrt())
}

/// The noise of a detrended record, in units of its white part.
pub(super) struct PeakNoise<'a> {
    pub detrended: &'a Means,
    /// The variance that averaging does not lower.
    slow: f64,
    /// The deviation of the fifth differences, over the whole record.
    usual: f64,
}

impl<'a> PeakNoise<'a> {
    /// Its peaks point up, and are about `width` samples wide. If the unit `is_given`, no part of the noise is larger.
    pub(super) fn new(
        detrended: &'a Means,
        width: f64,
        is_given: bool,
        scratch: &mut Vec<f64>,
    ) -> Result<Self> {
        let stride = detrended.len().div_ceil(PLACES);
        let longest = ((SLOWEST.0 * width).max(SLOWEST.1) as usize).min(detrended.len() / 8);
        let mut slow: f64 = 0.0;
        for length in (0..).map(|k| longest >> k).take_while(|&length| length > 0) {
            // Crowded peaks raise the first of these, and a poor baseline the second.
            let by_contrasts = of_means(detrended, length, scratch)?;
            let means = detrended.blocks(length, stride).map(|(_, [mean])| mean);
            gather(means.filter(|&mean| mean < 0.0), scratch)?;
            let by_depth = size_quantile(scratch, 0.5) / NORMAL_MAD;
            let excess = |deviation: f64| deviation * deviation - (length as f64).recip();
            slow = slow.max(excess(by_contrasts).min(LEEWAY * excess(by_depth)));
        }
        gather(
            detrended
                .blocks(1, stride)
                .map(|own| fifth_difference(own.1)),
            scratch,
        )?;
        Ok(Self {
            detrended,
            slow: if is_given { slow.min(1.0) } else { slow },
            usual: (size_quantile(scratch, 0.5) / NORMAL_MAD).max(0.1),
        })
    }

    /// The noise where there are no peaks.
    pub(super) fn usual(&self) -> LocalNoise {
        LocalNoise {
            white: 1.0,
            slow: self.slow,
        }
    }

    /// The noise about a top of the `fit`.
    pub(super) fn near(&self, fit: &[f64], centre: usize) -> LocalNoise {
        let height = fit[centre];
        let is_high = |n: usize| fit.get(n).is_some_and(|&own| own > SUMMIT * height);
        let ends = (NEARBY[0]..NEARBY[1])
            .find(|&k| !is_high(centre + k) && !is_high(centre.wrapping_sub(k)));
        let reach = ends.unwrap_or(NEARBY[1]);
        let (mut near, mut count) = ([0.0; 2 * NEARBY[1]], 0);
        let last = (centre + reach).min(self.detrended.len()).saturating_sub(5);
        for start in centre.saturating_sub(reach)..last {
            near[count] =
                fifth_difference(std::array::from_fn(|k| self.detrended.over(start + k, 1)));
            count += usize::from(!near[count].is_nan());
        }
        let ratio = size_quantile(&mut near[..count], 0.5) / (NORMAL_MAD * self.usual);
        let gain = (MARGIN * ratio * ratio - BY_CHANCE).max(1.0);
        LocalNoise {
            white: gain,
            slow: (gain * self.slow).min(self.slow + (MOST_SLOW * height).powi(2)),
        }
    }
}

/// The variances of the noise's two parts.
#[derive(Clone, Copy)]
pub(super) struct LocalNoise {
    white: f64,
    slow: f64,
}

impl LocalNoise {
    /// The deviation of the mean of `count` samples.
    pub(super) fn of_mean(self, count: f64) -> f64 {
        (self.white / count + self.slow + BASELINE_ERROR.powi(2)).sqrt()
    }

    /// The same about the baseline, which lies low in slow noise.
    pub(super) fn of_height(self, count: f64) -> f64 {
        Self {
            slow: OFF_CENTRE * self.slow,
            ..self
        }
        .of_mean(count)
    }
}

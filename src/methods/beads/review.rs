//! The ways in which a record is not peaks on a smooth baseline.

use super::axis::Axis;
use super::choice::Scales;
use super::shape;
use super::width::Skew;
use crate::Result;
use crate::engine::{Doubt, Event, Misfit};
use crate::linalg::reduce;
use crate::signal::means::Means;
use std::ops::Range;

/// At a jump the level changes by this many times its range on both sides, and this many deviations more.
const ABRUPT: f64 = 4.0;
const PLAIN: f64 = 10.0;

/// It takes at most this many samples, or a quarter of a peak's width.
const BRIEF: usize = 4;

/// The rest of a record is skewed if its skewness is over this, and over this many standard errors.
const SKEWED: f64 = 0.3;
const SURELY: f64 = 2.5;

/// The baseline must rest on this share of the record, outside the peaks and to within this many deviations.
const FREE: f64 = 0.25;
const RESTING: f64 = 3.0;

/// A hump of the baseline could be a band from this many deviations, and this share of the baseline's range or of the
/// tallest peak.
const BAND: f64 = 20.0;
const PROMINENT: f64 = 0.3;

/// Beside other peaks, it is looked for on scales up to this share of the record.
const WIDEST_BAND: f64 = 0.17;

/// A bulge of the baseline under a prominent peak is in doubt from this share of its area.
const BULGE: f64 = 0.06;

/// Adds the `baseline`'s bulge under each peak to the error of its area. It returns the width of the widest prominent
/// peak that this leaves in doubt.
pub(super) fn bulges(baseline: &[f64], peaks: &mut [Event], axis: &Axis) -> Option<f64> {
    let largest = peaks.iter().map(|peak| peak.area.abs()).fold(0.0, f64::max);
    let in_doubt = |peak: &mut Event| {
        let (bulge, area) = (shape::bulge(baseline, peak, axis), peak.area.abs());
        let least = (BULGE * area.max(PROMINENT * largest)).max(SURELY * peak.area_error);
        peak.area_error = peak.area_error.hypot(bulge);
        (bulge.abs() > least).then_some(peak.width)
    };
    peaks.iter_mut().filter_map(in_doubt).reduce(f64::max)
}

/// The width of a hump of the `baseline` that is shaped like a peak, in samples. If there are no `peaks`, one of any width
/// or sign counts.
pub(super) fn hump(
    baseline: &[f64],
    peaks: &[Event],
    scales: Scales,
    means: &mut Means,
) -> Result<Option<f64>> {
    let (low, high) = reduce::bounds(baseline);
    means.load(baseline.iter().map(|level| (level - low) / scales.noise))?;
    let (skew, tallest) = (
        Skew::of(means),
        peaks.iter().map(|peak| peak.size.abs()).fold(0.0, f64::max),
    );
    let (width, height) = match peaks {
        [] => skew.tallest(1.0, f64::abs),
        _ => skew.tallest(WIDEST_BAND, |amplitude| scales.sign() * amplitude),
    };
    Ok((height > BAND.max(PROMINENT * tallest.min(high - low) / scales.noise)).then_some(width))
}

/// The largest jump of a `record`, which is in units of its noise. Its peaks are about `width` samples wide.
pub(super) fn jump(record: &Means, width: f64) -> Option<Doubt> {
    let blurred = ((0.25 * width) as usize).min(record.len() / 50);
    let slower = || (blurred > BRIEF).then(|| jump_within(record, blurred))?;
    jump_within(record, BRIEF).or_else(slower)
}

fn jump_within(record: &Means, length: usize) -> Option<Doubt> {
    let range = |side: &[f64]| {
        let (low, high) = reduce::bounds(side);
        high - low
    };
    let excess = |(start, means): (usize, [f64; 13])| {
        let ranges = range(&means[..6]) + range(&means[7..]);
        (
            start + 13 * length / 2,
            (means[7] - means[5]).abs() - ABRUPT * ranges - PLAIN,
        )
    };
    let (index, excess) = record
        .blocks(length, length / 2)
        .map(excess)
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    (excess > 0.0).then_some(Doubt::BaselineJump { index })
}

/// Whether too little of the `detrended` record is noise of this `deviation`, or the `peaks` leave most of its skew. They
/// point up in it.
pub(super) fn misfit(
    detrended: &Means,
    deviation: f64,
    peaks: &[Event],
    scales: Scales,
) -> Option<Misfit> {
    let Scales {
        asymmetry, width, ..
    } = scales;
    if asymmetry == 1.0 {
        return None;
    }
    let within = |samples: Range<usize>| {
        samples
            .map(|n| detrended.over(n, 1))
            .filter(|own| !own.is_nan())
    };
    let all = || within(0..detrended.len());
    let free = || {
        let starts = [0].into_iter().chain(peaks.iter().map(|peak| peak.end + 1));
        let ends = peaks.iter().map(|peak| peak.start).chain([detrended.len()]);
        starts.zip(ends).flat_map(|(start, end)| within(start..end))
    };
    let resting = all().filter(|own| own.abs() < RESTING * deviation).count();
    let count = free().count() as f64;
    if count.min(resting as f64) < FREE * all().count() as f64 {
        return Some(Misfit::Crowded);
    }
    let mean = free().sum::<f64>() / count;
    let [second, third] = [2, 3].map(|power| free().map(|x| (x - mean).powi(power)).sum::<f64>());
    let of_peaks = all().map(|own| (own - mean).powi(3)).sum::<f64>() - third;
    let skewness = (third / count).abs() / (second / count).powf(1.5);
    let is_skewed = skewness > SKEWED.max(SURELY * (3.0 * width.max(2.0) / count).sqrt())
        && third.abs() > of_peaks.abs();
    is_skewed.then_some(if third > 0.0 {
        Misfit::PeaksUnlisted
    } else {
        Misfit::PeaksOpposite
    })
}

//! The rules for what stands in for missing samples.
//!
//! | Rule | Used by | Because |
//! |---|---|---|
//! | [`held`] | The filter family and PATV, going in | Their solves refit these values, so any tame ones do |
//! | [`held_between`] | TV denoising, coming out | A piecewise constant signal keeps its level |
//! | [`Lines`](super::lines::Lines) | The wavelet methods | A transform needs every sample, and a line adds no detail |
//! | [`short_lines`] | `remove_artifacts`, going in | Across a long run a shift cannot be told from drift |
//! | [`Background::bridge`](super::background::Background::bridge) | The same, next | A line lacks the heartbeat, which would look like an event |
//! | [`continue_polynomial`] | Trend filtering, coming out | Its last piece goes on at no cost |
//! | [`straighten_overshoot`] | The filter family and trend filtering, coming out | Its own bridge is a polynomial, which can swing far |
//! | [`clamp_overshoot`] | Robust wavelets, coming out | The same for atoms, and an image has no line to draw |

use super::missing::{present, runs};
use std::ops::Range;

/// How far beyond its observed range a filter's baseline may go, as a share of that range. A wave
/// whose crest is missing does go a little beyond.
const BASELINE_SLACK: f64 = 0.25;

/// The same for a wavelet fit, which is cut off there rather than replaced, and so gets more.
const FIT_SLACK: f64 = 0.5;

/// `y`, where a missing sample takes the last value before it, or else the first value after it.
pub(crate) fn held(y: &[f64]) -> impl ExactSizeIterator<Item = f64> {
    let mut last = present(y).next().unwrap_or(0.0);
    y.iter().map(move |&value| {
        last = if value.is_nan() { last } else { value };
        last
    })
}

/// [`held`] for `levels`, which has a value for each sample of `y` that is present.
pub(crate) fn held_between(y: &[f64], levels: &[f64]) -> impl Iterator<Item = f64> {
    let mut seen = 0;
    y.iter().map(move |value| {
        seen += usize::from(!value.is_nan());
        levels[seen.max(1) - 1]
    })
}

/// Draws a line across each inner run of up to `longest` values that are not `seen`.
pub(crate) fn short_lines(values: &mut [f64], seen: &[bool], longest: usize) {
    for run in runs(seen, false) {
        if run.start > 0 && run.end < values.len() && run.len() <= longest {
            let slope = (values[run.end] - values[run.start - 1]) / (run.len() + 1) as f64;
            run.for_each(|n| values[n] = values[n - 1] + slope);
        }
    }
}

/// Continues the ends of `span` to those of `values`, each as a polynomial of this degree in the `place`.
pub(crate) fn continue_polynomial(
    values: &mut [f64],
    span: Range<usize>,
    degree: usize,
    place: impl Fn(usize) -> f64,
) {
    let len = values.len();
    // By Lagrange's formula, from the samples that start at `first`.
    let mut extend = |n: usize, first: usize| {
        let known = first..=first + degree;
        let term = |j: usize| {
            let others = known.clone().filter(|&i| i != j);
            let share = others.map(|i| (place(n) - place(i)) / (place(j) - place(i)));
            share.product::<f64>() * (values[j] - values[first])
        };
        values[n] = values[first] + known.clone().map(term).sum::<f64>();
    };
    (span.end..len).for_each(|n| extend(n, span.end - 1 - degree));
    (0..span.start).for_each(|n| extend(n, span.start));
}

fn bounds(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), x| {
        (low.min(x), high.max(x))
    })
}

/// Draws a line across each run of `missing` samples of `y` where `baseline` overshoots; at an end
/// of the record, a level one.
///
/// A filter's own bridge continues 2d − 1 derivatives, which is right for a short run. Across many
/// periods of the cut-off it swings far outside anything that was observed.
pub(crate) fn straighten_overshoot(baseline: &mut [f64], y: &[f64], missing: &[usize]) {
    if missing.is_empty() {
        return;
    }
    let observed = baseline.iter().zip(y).filter(|(_, y)| !y.is_nan());
    let (low, high) = bounds(observed.map(|(&f, _)| f));
    let slack = BASELINE_SLACK * (high - low);
    let plausible = low - slack..=high + slack;
    for run in missing.chunk_by(|a, b| a + 1 == *b) {
        if run.iter().all(|&n| plausible.contains(&baseline[n])) {
            continue;
        }
        let sides = [run[0].wrapping_sub(1), run[0] + run.len()].map(|n| baseline.get(n).copied());
        let from = sides[0].or(sides[1]).unwrap_or(low);
        let slope = (sides[1].unwrap_or(from) - from) / (run.len() + 1) as f64;
        for (passed, &n) in run.iter().enumerate() {
            baseline[n] = from + slope * (passed + 1) as f64;
        }
    }
}

/// Holds `fit` near the range that it has where `observed` is positive. Both have `parts` adjacent
/// values a sample.
///
/// Atoms that meet only a few samples can swing widely between them, where it costs nothing.
pub(crate) fn clamp_overshoot(fit: &mut [f64], observed: &[f64], parts: usize) {
    for part in 0..parts {
        let values = fit.iter().zip(observed).skip(part).step_by(parts);
        let (low, high) = bounds(values.filter(|&(_, &weight)| weight > 0.0).map(|(&x, _)| x));
        let slack = FIT_SLACK * (high - low);
        for x in fit.iter_mut().skip(part).step_by(parts) {
            *x = x.max(low - slack).min(high + slack);
        }
    }
}

//! A peak's apex, height, width and area. They come from the detrended data, as the fit shrinks them.

use super::axis::Axis;
use super::noise::PeakNoise;
use super::peaks::Span;
use crate::engine::{Event, EventKind};

/// The top is a parabola through the samples within this share of the width from it.
const TOP: f64 = 0.2;

/// A true top is no parabola, which adds this share of the height to its error.
const OF_SHAPE: f64 = 0.002;

/// The baseline under a peak is compared with the cubic through its values this many widths away on each side.
const FLANKS: [f64; 2] = [2.0, 2.5];

/// Where `fit` falls to `level` on each side of the top, in samples. A side on which a neighbour hides that place mirrors
/// the other. If both are hidden, they are NaN.
fn crossings(fit: &[f64], span: Span, level: f64) -> [f64; 2] {
    let between = |low: usize, high: usize| {
        low as f64 + (high as f64 - low as f64) * (level - fit[low]) / (fit[high] - fit[low])
    };
    let (first, last) = (
        span.start.saturating_sub(1),
        (span.end + 1).min(fit.len() - 1),
    );
    let left = (first..span.top)
        .rfind(|&n| fit[n] < level)
        .map_or(f64::NAN, |n| between(n, n + 1));
    let right = (span.top + 1..=last)
        .find(|&n| fit[n] < level)
        .map_or(f64::NAN, |n| between(n, n - 1));
    let or_mirrored = |own: f64, other: f64| {
        if own.is_nan() {
            2.0 * span.top as f64 - other
        } else {
            own
        }
    };
    [or_mirrored(left, right), or_mirrored(right, left)]
}

/// The highest point of the parabola through `value` within `reach` of `centre`: its place and height, and the number
/// of samples whose mean would be as exact.
fn summit(value: impl Fn(usize) -> f64, centre: usize, reach: usize) -> [f64; 3] {
    if reach == 0 {
        return [centre as f64, value(centre), 1.0];
    }
    let (r, count) = (reach as f64, (2 * reach + 1) as f64);
    let mean_square = r * (r + 1.0) / 3.0;
    // The coefficient of an orthogonal polynomial, and its squared length.
    let project = |basis: &dyn Fn(f64) -> f64| {
        let each =
            (centre - reach..=centre + reach).map(|n| (basis(n as f64 - centre as f64), value(n)));
        let (inner, norm) = each.fold((0.0, 0.0), |sums, (b, y)| (sums.0 + b * y, sums.1 + b * b));
        (inner / norm, norm)
    };
    let (mean, slope) = (project(&|_| 1.0).0, project(&|t| t).0);
    let (bend, norm) = project(&|t| t * t - mean_square);
    let t = if bend < 0.0 {
        (-0.5 * slope / bend).clamp(-r, r)
    } else {
        0.0
    };
    let height = mean + slope * t + bend * (t * t - mean_square);
    [
        centre as f64 + t,
        height,
        (count.recip() + mean_square * mean_square / norm).recip(),
    ]
}

/// The area by which the `baseline` rises under a `peak`, over the cubic through its flanks. It may have taken that much
/// of the peak, and a broad one cannot be told from a bend.
pub(super) fn bulge(baseline: &[f64], peak: &Event, axis: &Axis) -> f64 {
    let centre = axis.sample(peak.apex, peak.start..peak.end + 1);
    let width = peak.width / axis.gap(centre);
    let [left, right] = [centre, baseline.len() - 1 - centre].map(|room| {
        let far = (FLANKS[1] * width).min(room as f64);
        [far * FLANKS[0] / FLANKS[1], far].map(|reach| reach as usize)
    });
    if width.is_nan()
        || [left, right]
            .iter()
            .any(|&[near, far]| near == 0 || near == far)
    {
        return 0.0;
    }
    let nodes = [
        centre - left[1],
        centre - left[0],
        centre + right[0],
        centre + right[1],
    ];
    let cubic = |n: usize| {
        let basis = |own: usize| {
            let others = nodes.iter().filter(|&&other| other != own);
            others
                .map(|&other| (n as f64 - other as f64) / (own as f64 - other as f64))
                .product::<f64>()
        };
        nodes
            .iter()
            .map(|&own| (baseline[own] - baseline[centre]) * basis(own))
            .sum::<f64>()
    };
    (nodes[1]..nodes[2])
        .map(|n| (baseline[n] - baseline[centre] - cubic(n)) * axis.gap(n))
        .sum()
}

/// `fit` and `noise` are as for the search, and `unit` is theirs, with the sign of the peaks.
pub(super) fn measure(fit: &[f64], noise: &PeakNoise, span: Span, axis: &Axis, unit: f64) -> Event {
    let Span { start, top, end } = span;
    let value = |n: usize| {
        Some(noise.detrended.over(n, 1))
            .filter(|own| !own.is_nan())
            .unwrap_or(fit[n])
    };
    let [left, right] = crossings(fit, span, 0.5 * fit[top]);
    let rough = (right - left).min((end - start) as f64);
    let reach = ((TOP * rough).round() as usize)
        .min(top - start)
        .min(end - top);
    let [apex, height, count] = summit(value, top, reach);
    let [left, right] = crossings(fit, span, (0.5 * height).min(fit[top]));

    let area = (start..=end).map(|n| value(n) * axis.gap(n)).sum::<f64>();
    let extent = axis.between(start as f64 - 0.5, end as f64 + 0.5);
    let local = noise.near(fit, top);
    let deviation = |count: f64| unit.abs() * local.of_height(count);
    Event {
        error: deviation(count).hypot(OF_SHAPE * unit * height),
        apex: axis.place(apex),
        area: unit * area,
        area_error: extent * deviation((end - start + 1) as f64),
        width: axis.between(left, right),
        ..Event::new(start, end, EventKind::Pulse, unit * height)
    }
}

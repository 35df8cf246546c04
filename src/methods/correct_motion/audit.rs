//! What is left of the motion: each event's severity, and the figures by which a channel is judged.
//!
//! Both are measured in swings. A swing is the mean of the next two seconds less that of the last two, so it has the
//! band of a haemodynamic response, and neither the drift nor the heartbeat.

use crate::engine::Component::Corrected;
use crate::engine::{Channel, MotionFigures};
use crate::linalg::reduce;
use crate::signal::means::Means;
use crate::signal::{Units, missing::count_finite};
use crate::stats::{median, robust_deviation};
use crate::{Result, buffer};

/// The seconds on each side of a swing, and the swings in that time.
const SIDE: f64 = 2.0;
const IN_A_SIDE: usize = 8;

/// An artifact drowns the signal from about this many deviations. What the signal did meanwhile is lost, though the rest may look
/// clean. Each second of that counts as the variance of one swing.
const DROWNING: f64 = 5.0;

/// A usual swing is at least this share of the largest, so that a signal without noise has a finite severity.
const ROUNDING: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Audit {
    means: Means,
    /// The swings of the data, and of what is left of it. They are NaN where a side is missing.
    before: Vec<f64>,
    after: Vec<f64>,
    scratch: Vec<f64>,
}

/// Writes the swing at each `stride`-th sample, less their median, and their distances from it to `scratch`. Near an end, one
/// side is shorter.
fn swings(
    means: &Means,
    side: usize,
    stride: usize,
    to: &mut Vec<f64>,
    scratch: &mut Vec<f64>,
) -> Result<()> {
    let swing = |[next, ahead]: [f64; 2], [last, behind]: [f64; 2]| {
        (next * behind - last * ahead) / (ahead * behind)
    };
    let near_an_end = |k: usize| {
        let t = k * stride;
        swing(
            means.total(t, side.min(means.len() - t)),
            means.total(t - side.min(t), side.min(t)),
        )
    };
    let (count, first) = (means.len().div_ceil(stride), side.div_ceil(stride));
    buffer::clear_for(to, count)?;
    to.extend((0..first.min(count)).map(near_an_end));
    to.extend(
        means
            .around(first * stride, side, stride)
            .map(|[last, next]| swing(next, last)),
    );
    to.extend((to.len()..count).map(near_an_end));
    buffer::assign_wanted(scratch, to.iter().map(|&swing| (swing, !swing.is_nan())))?;
    let centre = median(scratch);
    to.iter_mut()
        .chain(scratch)
        .for_each(|swing| *swing -= centre);
    Ok(())
}

fn largest(swings: &[f64]) -> f64 {
    reduce::largest(swings, f64::abs).max(0.0)
}

/// The sum of the squares of the `swings` that are known, in this `unit`, and their number.
fn power(swings: &[f64], unit: f64) -> [f64; 2] {
    let scale = unit.recip();
    [
        reduce::sum(swings, |swing| (swing * scale).powi(2).max(0.0)),
        count_finite(swings) as f64,
    ]
}

impl Audit {
    /// `out` has the corrected `y`, and its events.
    pub(super) fn run(&mut self, y: &[f64], rate: f64, out: &mut Channel) -> Result<()> {
        let side = (SIDE * rate).round() as usize;
        let stride = (side / IN_A_SIDE).max(1);
        let level = Units::from_first(y).offset;
        for (values, to) in [
            (y, &mut self.before),
            (&out.real[Corrected as usize], &mut self.after),
        ] {
            self.means.load(values.iter().map(|value| value - level))?;
            swings(&self.means, side, stride, to, &mut self.scratch)?;
        }
        let (before, after) = (&self.before, &self.after);
        let unit = robust_deviation(&mut self.scratch)
            .max(ROUNDING * largest(before))
            .max(f64::MIN_POSITIVE);

        let (mut moving, mut within) = (0, [0.0; 2]);
        for event in &mut out.events {
            let span = event.start.div_ceil(stride)..event.end / stride + 1;
            let ratios = span
                .clone()
                .map(|k| ((before[k] - after[k]) / (DROWNING * unit)).powi(2));
            let drowned: f64 = ratios.map(|ratio| (ratio / (1.0 + ratio)).max(0.0)).sum();
            event.severity = (largest(&after[span.clone()]) / unit)
                .hypot((drowned * stride as f64 / rate).sqrt());
            let own = power(&after[span], unit);
            within = [within[0] + own[0], within[1] + own[1]];
            moving += event.end + 1 - event.start;
        }
        let ([total, count], original) = (power(after, unit), power(before, unit)[0]);
        let share = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 0.0 };
        // With no still time to compare with, the usual swing stands in for it.
        let still = if count > within[1] {
            (total - within[0]) / (count - within[1])
        } else {
            1.0
        };
        out.summary.motion = Some(MotionFigures {
            time_in_motion: moving as f64 / y.len() as f64,
            variance_removed: share(original - total, original),
            motion_left: share(within[0] - still * within[1], total).max(0.0),
        });
        Ok(())
    }
}

//! How wide a record's peaks are, and which way they point, before there is a baseline.
//!
//! At each scale, a block's contrast is how far it is above both its neighbours, or below both. Slopes and steps
//! have none, and the cubes of the contrasts cancel in noise and in waves. What is left is skew, and comes from peaks.

use crate::signal::means::Means;
use std::f64::consts::SQRT_2;

/// Two scales an octave, for the longest record.
const SCALES: usize = 64;

/// Skew counts for less as its scale nears this share of the record, where it is a hump of the baseline.
const WIDEST: f64 = 0.18;

/// Noise has a little skew by chance. So each sample counts for this much at a width of `NARROWEST`, which is then
/// the answer if there are no peaks.
const BY_CHANCE: f64 = 0.5;
const NARROWEST: f64 = 2.0;

/// Troughs plainly dominate if their skew is this many times that of the peaks, and they are this many times as many.
/// A contrast is counted from about `PLAIN` deviations.
const DOMINANT: [f64; 2] = [8.0, 2.0];
const PLAIN: f64 = 5.0;

/// A feature of one scale has under this share of its contrast at twice that scale. The top of a wider one has more.
const GROWTH: f64 = 0.45;

/// The typical contrast at each scale, with its sign, as if all of it were in one peak.
pub(super) struct Skew {
    amplitudes: [f64; SCALES],
    samples: f64,
}

fn scale(k: usize) -> f64 {
    SQRT_2.powi(k as i32).round()
}

/// They overlap, and each stands for the share of a `length` that comes with it.
fn contrasts(record: &Means, length: f64) -> (impl Iterator<Item = f64>, f64) {
    let stride = (length as usize / 4).max(1);
    let contrast = |(_, [left, middle, right]): (usize, [f64; 3])| {
        middle - middle.clamp(left.min(right), left.max(right))
    };
    (
        record.blocks(length as usize, stride).map(contrast),
        stride as f64 / length,
    )
}

fn highest(features: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    features.fold(
        (1.0, 0.0),
        |best, own| if own.1 > best.1 { own } else { best },
    )
}

impl Skew {
    /// `record` is in units of its noise.
    pub(super) fn of(record: &Means) -> Self {
        let samples = record.len() as f64;
        let amplitude = |k: usize| {
            let (each, share) = contrasts(record, scale(k).min(samples));
            (each.map(|contrast| contrast.powi(3)).sum::<f64>() * share).cbrt()
        };
        Self {
            amplitudes: std::array::from_fn(amplitude),
            samples,
        }
    }

    /// Each scale, with the amplitude that belongs to features of that width and this `sign`.
    fn features(&self, sign: f64) -> impl Iterator<Item = (f64, f64)> {
        (1..SCALES - 2).map(move |k| {
            let own = sign * self.amplitudes[k] - GROWTH * (sign * self.amplitudes[k + 2]).max(0.0);
            let prior = (1.0 - (scale(k) / (WIDEST * self.samples)).powi(2))
                .max(0.0)
                .powi(2);
            (scale(k), prior.cbrt() * own.max(0.0))
        })
    }

    /// In samples: about the width at half height of the largest peaks or troughs.
    pub(super) fn width(&self) -> f64 {
        let features = self.features(1.0).chain(self.features(-1.0));
        let skews = features.map(|(scale, amplitude)| (scale, amplitude.powi(3) * scale));
        let all = skews.chain([(NARROWEST, BY_CHANCE * self.samples)]);
        let (logs, total) = all.fold((0.0, 0.0), |sums, (scale, skew)| {
            (sums.0 + skew * scale.ln(), sums.1 + skew)
        });
        (logs / total).exp()
    }

    /// The scale, up to this `share` of the record, whose amplitude has the greatest `height`; and that height.
    pub(super) fn tallest(&self, share: f64, height: impl Fn(f64) -> f64) -> (f64, f64) {
        let each = (0..SCALES).map(|k| (scale(k), height(self.amplitudes[k])));
        highest(each.filter(|own| own.0 <= share * self.samples))
    }

    /// Whether troughs plainly dominate the `record`. One deep dip among peaks does not.
    pub(super) fn points_down(&self, record: &Means) -> bool {
        let (length, depth) = highest(self.features(-1.0));
        let count = |sign: f64| {
            let each = contrasts(record, length)
                .0
                .map(|contrast| (sign * contrast).max(0.0).powi(4));
            each.map(|power| power / (power + PLAIN.powi(4)))
                .sum::<f64>()
        };
        depth.powi(3)
            > DOMINANT[0] * highest(self.features(1.0)).1.powi(3) + BY_CHANCE * self.samples
            && count(-1.0) > DOMINANT[1] * count(1.0)
    }
}

/// The median of five samples about this one, or itself near an end or a gap. A spike, as from a cosmic ray, says nothing of
/// the peaks' width.
pub(super) fn without_spike(y: &[f64], n: usize) -> f64 {
    match y.get(n.wrapping_sub(2)..).and_then(<[f64]>::first_chunk) {
        Some(&[a, b, own, c, d]) if !(a + b + own + c + d).is_nan() => {
            let (low, high) = (a.min(b).max(c.min(d)), a.max(b).min(c.max(d)));
            own.clamp(low.min(high), low.max(high))
        }
        _ => y[n],
    }
}

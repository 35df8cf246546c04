//! Changes the number of samples that cover a record, with a mirror at each end.

use crate::linalg::dense;
use crate::{Result, buffer};
use std::f64::consts::PI;

/// The kernel reaches this many of the sparser samples to each side: going down, and going up.
const REACH: [f64; 2] = [6.0, 4.0];

/// Going down, this top share of the new band fades out, so that a step does not ring.
const TAPER: f64 = 0.4;

/// The weights for one pair of lengths.
#[derive(Default)]
pub(crate) struct Resampler {
    lengths: (usize, usize),
    taps: usize,
    /// For each new sample: the first old one that it draws on, and the weights from there.
    firsts: Vec<usize>,
    weights: Vec<f64>,
}

fn sinc(x: f64) -> f64 {
    if x == 0.0 {
        1.0
    } else {
        (PI * x).sin() / (PI * x)
    }
}

/// The response of a filter that is flat and then falls as a raised cosine.
fn tapered(u: f64) -> f64 {
    sinc((1.0 - 0.5 * TAPER) * u) * (sinc(0.5 * (TAPER * u - 1.0)) + sinc(0.5 * (TAPER * u + 1.0)))
}

/// Lanczos's kernel.
fn interpolating(u: f64) -> f64 {
    sinc(u) * sinc(u / REACH[1])
}

/// The sample of `len` that stands at `place`, which may be beyond a mirror.
pub(crate) fn mirrored(place: isize, len: usize) -> usize {
    if (0..len as isize).contains(&place) {
        return place as usize;
    }
    let turned = place.rem_euclid(2 * len as isize) as usize;
    turned.min(2 * len - 1 - turned)
}

impl Resampler {
    pub(crate) fn prepare(&mut self, old: usize, new: usize) -> Result<()> {
        if std::mem::take(&mut self.lengths) != (old, new) {
            self.tabulate(old, new)?;
        }
        self.lengths = (old, new);
        Ok(())
    }

    fn tabulate(&mut self, old: usize, new: usize) -> Result<()> {
        let ratio = old as f64 / new as f64;
        let (kernel, unit, reach): (fn(f64) -> f64, _, _) = match new < old {
            true => (tapered, ratio, REACH[0] * ratio),
            false => (interpolating, 1.0, REACH[1]),
        };
        self.taps = (2 * reach.ceil() as usize).min(old);
        buffer::clear_for(&mut self.firsts, new)?;
        buffer::refill(&mut self.weights, buffer::area(new, self.taps)?, 0.0)?;
        for (index, weights) in self.weights.chunks_exact_mut(self.taps).enumerate() {
            let centre = (index as f64 + 0.5) * ratio - 0.5;
            let places = (centre - reach).floor() as isize + 1..(centre + reach).ceil() as isize;
            let first = (places.start.max(0) as usize).min(old - self.taps);
            for place in places {
                weights[mirrored(place, old) - first] += kernel((place as f64 - centre) / unit);
            }
            let total: f64 = weights.iter().sum();
            weights.iter_mut().for_each(|weight| *weight /= total);
            self.firsts.push(first);
        }
        Ok(())
    }

    pub(crate) fn apply(&self, old: &[f64], new: &mut [f64]) {
        let rows = self.firsts.iter().zip(self.weights.chunks_exact(self.taps));
        for (new, (&first, weights)) in new.iter_mut().zip(rows) {
            *new = dense::inner(weights, &old[first..]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wave(len: usize, half_cycles: f64) -> Vec<f64> {
        (0..len)
            .map(|t| (PI * half_cycles * (t as f64 + 0.5) / len as f64).cos())
            .collect()
    }

    #[test]
    fn a_slow_wave_passes_and_a_quick_one_does_not() {
        let mut resampler = Resampler::default();
        for (old, new, half_cycles, gain) in [
            (333, 60, 21.0, 1.0),
            (333, 60, 75.0, 0.0),
            (60, 333, 21.0, 1.0),
            (9, 9, 8.0, 1.0),
            (25, 5, 1.0, 1.0),
        ] {
            let mut got = vec![0.0; new];
            resampler.prepare(old, new).unwrap();
            resampler.apply(&wave(old, half_cycles), &mut got);
            for (got, want) in got.iter().zip(wave(new, half_cycles)) {
                assert!(
                    (got - gain * want).abs() < 0.01,
                    "{old} to {new}: {got} {want}"
                );
            }
        }
    }
}

//! Changes the number of samples that cover a record, with a mirror at each end.

use crate::linalg::dense;
use crate::linalg::simd::{Floats, Isa, Kernel, MAX_LANES, Vector, dispatch};
use crate::{Result, buffer};
use std::f64::consts::PI;

/// The kernel reaches this many of the sparser samples to each side: going down, and going up.
const REACH: [f64; 2] = [6.0, 4.0];

/// Going down, this top share of the new band fades out, so that a step does not ring.
const TAPER: f64 = 0.4;

/// A new sample's place is rounded to about this many for each of the sparser samples. So few sets of weights stay in the cache.
const PHASES: usize = 1000;

/// The weights for one pair of lengths.
#[derive(Default)]
pub(crate) struct Resampler {
    lengths: (usize, usize),
    taps: usize,
    /// For each new sample: the first old one that it draws on, and where its weights start.
    rows: Vec<[usize; 2]>,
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
        let taps = (2 * reach.ceil() as usize)
            .next_multiple_of(MAX_LANES)
            .min(old);
        let (phases, mut known) = ((PHASES as f64 / unit).ceil(), [None; PHASES]);
        buffer::clear_for(&mut self.rows, new)?;
        buffer::clear_for(&mut self.weights, buffer::area(new, taps)?)?;
        for index in 0..new {
            let rounded = (((index as f64 + 0.5) * ratio - 0.5) * phases).round();
            let (whole, phase) = (
                rounded.div_euclid(phases) as isize,
                rounded.rem_euclid(phases),
            );
            let centre = phase / phases;
            let places = (centre - reach).floor() as isize + 1..(centre + reach).ceil() as isize;
            let first = ((whole + places.start).max(0) as usize).min(old - taps);
            let is_inside =
                first as isize == whole + places.start && whole + places.end <= old as isize;
            let (shared, fresh) = (&mut known[phase as usize], self.weights.len());
            let start = if is_inside {
                *shared.get_or_insert(fresh)
            } else {
                fresh
            };
            self.rows.push([first, start]);
            if start == fresh {
                self.weights.resize(start + taps, 0.0);
                let weights = &mut self.weights[start..];
                for place in places {
                    weights[mirrored(whole + place, old) - first] +=
                        kernel((place as f64 - centre) / unit);
                }
                let total: f64 = weights.iter().sum();
                weights.iter_mut().for_each(|weight| *weight /= total);
            }
        }
        self.taps = taps;
        Ok(())
    }

    pub(crate) fn apply(&self, old: &[f64], new: &mut [f64]) {
        dispatch(Apply(self, old, new));
    }
}

struct Apply<'a>(&'a Resampler, &'a [f64], &'a mut [f64]);

impl Kernel for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self(
            Resampler {
                taps,
                rows,
                weights,
                ..
            },
            old,
            new,
        ) = self;
        let (taps, width) = (*taps, I::Wide::COUNT);
        // Only a very short record has taps that fill no whole vectors.
        let groups = if taps.is_multiple_of(MAX_LANES) {
            new.len() / width
        } else {
            0
        };
        for (new, rows) in I::Wide::view_mut(new)[..groups]
            .iter_mut()
            .zip(rows.chunks_exact(width))
        {
            let mut sums = [I::Wide::splat(0.0); MAX_LANES];
            for k in 0..width {
                let [first, start] = rows[k];
                sums[k] = match taps {
                    MAX_LANES => I::Wide::products(
                        &weights[start..][..MAX_LANES],
                        &old[first..][..MAX_LANES],
                    ),
                    _ => I::Wide::products(&weights[start..][..taps], &old[first..][..taps]),
                };
            }
            *new = I::Wide::totals(sums);
        }
        for (new, &[first, start]) in new.iter_mut().zip(rows).skip(groups * width) {
            *new = dense::inner(&weights[start..][..taps], &old[first..]);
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

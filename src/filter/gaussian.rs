//! Smooths with a Gaussian window, with a mirror at each end.

use super::resample::mirrored;
use crate::linalg::simd::{Floats, Isa, Kernel, MAX_LANES, Vector, dispatch};
use crate::{Result, buffer};

/// The window is cut off at this many deviations.
const REACH: f64 = 4.0;

/// From this deviation, two windows in turn are quicker.
const WIDE: f64 = 9.0;

/// So many vectors of the result are summed at once.
const BLOCK: usize = 8;

#[derive(Default)]
pub(crate) struct Gaussian {
    padded: Vec<f64>,
    weights: Vec<f64>,
}

impl Gaussian {
    /// The window's standard deviation is in samples.
    pub(crate) fn smooth(&mut self, x: &mut [f64], deviation: f64) -> Result<()> {
        if deviation < WIDE {
            return self.convolve(x, deviation, 1);
        }
        // Variances add up, and after a narrow window the taps of a wide one may be as far apart as that is wide.
        let narrow = deviation.sqrt().floor();
        self.convolve(x, narrow, 1)?;
        self.convolve(
            x,
            (deviation * deviation - narrow * narrow).sqrt() / narrow,
            narrow as usize,
        )
    }

    /// The taps are `stride` samples apart, and the `deviation` is in those.
    fn convolve(&mut self, x: &mut [f64], deviation: f64, stride: usize) -> Result<()> {
        let (reach, spare) = ((REACH * deviation).round() as usize, BLOCK * MAX_LANES);
        buffer::refill(&mut self.weights, 2 * reach + 1, 0.0)?;
        for tap in 0..=reach {
            let weight = (-0.5 * (tap as f64 / deviation).powi(2)).exp();
            (self.weights[reach - tap], self.weights[reach + tap]) = (weight, weight);
        }
        let scale = self.weights.iter().sum::<f64>().recip();
        self.weights.iter_mut().for_each(|weight| *weight *= scale);
        let reach = reach * stride;
        buffer::clear_for(&mut self.padded, x.len() + 2 * reach + spare)?;
        let beyond = |place: isize| x[mirrored(place, x.len())];
        self.padded.extend((-(reach as isize)..0).map(beyond));
        self.padded.extend_from_slice(x);
        self.padded
            .extend((x.len() as isize..).take(reach + spare).map(beyond));
        dispatch(Convolve(self, x, stride));
        Ok(())
    }
}

struct Convolve<'a>(&'a Gaussian, &'a mut [f64], usize);

impl Kernel for Convolve<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let (Self(Gaussian { padded, weights }, x, stride), width) = (self, BLOCK * I::Wide::COUNT);
        for (index, x) in x.chunks_mut(width).enumerate() {
            let (mut sums, mut values) = ([I::Wide::splat(0.0); BLOCK], [0.0; BLOCK * MAX_LANES]);
            for (&weight, window) in weights
                .iter()
                .zip(padded[index * width..].windows(width).step_by(stride))
            {
                for k in 0..BLOCK {
                    sums[k] = I::Wide::view(window)[k].mul_add(I::Wide::splat(weight), sums[k]);
                }
            }
            match <[I::Wide; BLOCK]>::view_mut(x) {
                [whole] => *whole = sums,
                _ => {
                    <[I::Wide; BLOCK]>::view_mut(&mut values)[0] = sums;
                    x.copy_from_slice(&values[..x.len()]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_window_or_two_smooth_as_the_whole_gaussian_does() {
        for (len, deviation) in [(301, 2.5), (301, WIDE), (301, 28.0), (7, 40.0)] {
            let x = Vec::from_iter((0..len).map(|t| ((t * t) as f64).sin() + f64::from(t > 5)));
            let mut got = x.clone();
            Gaussian::default().smooth(&mut got, deviation).unwrap();
            let weight = |tap: isize| (-0.5 * (tap as f64 / deviation).powi(2)).exp();
            for (t, got) in (0..).zip(got) {
                let terms = (-400..=400).map(|tap| weight(tap) * x[mirrored(t + tap, len)]);
                let want = terms.sum::<f64>() / (-400..=400).map(weight).sum::<f64>();
                assert!((got - want).abs() < 1e-4, "{deviation}, {t}: {got} {want}");
            }
        }
    }
}

//! Operations on whole vectors, and on real or complex samples.

use crate::linalg::reduce::largest;
use crate::linalg::simd::vectorised;

pub(super) fn multiply(product: &mut [f64], factor: &[f64]) {
    vectorised(
        #[inline(always)]
        || {
            product
                .iter_mut()
                .zip(factor)
                .for_each(|(product, factor)| *product *= factor)
        },
    );
}

/// The absolute value of a real or complex sample.
#[inline(always)]
pub(super) fn modulus(sample: &[f64]) -> f64 {
    match *sample {
        [re, im] => (re * re + im * im).sqrt(),
        _ => sample[0].abs(),
    }
}

pub(super) fn largest_modulus(values: &[f64], parts: usize) -> f64 {
    match parts {
        1 => largest(values, f64::abs),
        _ => largest(values.as_chunks::<2>().0, |sample| modulus(&sample)),
    }
}

/// The nearest point to `sample` whose modulus is at most `radius`. What it leaves over is the
/// soft threshold of `sample`.
#[inline(always)]
pub(super) fn clip<const PARTS: usize>(sample: [f64; PARTS], radius: f64) -> [f64; PARTS] {
    if PARTS == 1 {
        let below = if sample[0] < radius {
            sample[0]
        } else {
            radius
        };
        return [if below > -radius { below } else { -radius }; PARTS];
    }
    let size = modulus(&sample);
    let scale = if size > radius { radius / size } else { 1.0 };
    sample.map(|value| scale * value)
}

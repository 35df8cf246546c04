//! What the integration tests share.
#![allow(dead_code, reason = "each test program uses a part")]

pub mod atoms;
pub mod exact;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use sparsefilt::Penalty;

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn noise(n: usize, sigma: f64, seed: u64) -> Vec<f64> {
    let draws = rng(seed).sample_iter::<f64, _>(StandardNormal);
    draws.take(n).map(|z| sigma * z).collect()
}

/// The largest absolute difference. A NaN must be matched by a NaN.
pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    let apart = |(a, b): (&f64, &f64)| match (a.is_nan(), b.is_nan()) {
        (true, true) => 0.0,
        (false, false) => (a - b).abs(),
        _ => f64::INFINITY,
    };
    a.iter().zip(b).map(apart).fold(0.0, f64::max)
}

pub fn rmse(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    let total: f64 = a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum();
    (total / a.len() as f64).sqrt()
}

/// A recording like the papers': slow waves, a step and a pulse every so often, and noise of 0.3.
pub fn recording(n: usize, seed: u64) -> Vec<f64> {
    let mut draws = rng(seed ^ 0x5eed);
    let (mut level, mut pulse) = (0.0, 0.0);
    let mut y = noise(n, 0.3, seed);
    for (i, value) in y.iter_mut().enumerate() {
        match i % 190 {
            20 => pulse = draws.random_range(-6.0..6.0),
            24 => pulse = 0.0,
            110 => level += draws.random_range(-4.0..4.0),
            _ => (),
        }
        *value += (0.02 * i as f64).sin() + 2.0 * (0.003 * i as f64).cos() + level + pulse;
    }
    y
}

pub fn range(y: &[f64]) -> f64 {
    let extreme = |pick: fn(f64, f64) -> f64| y.iter().copied().fold(f64::NAN, pick);
    extreme(f64::max) - extreme(f64::min)
}

pub fn peak(x: &[f64]) -> f64 {
    x.iter().fold(0.0, |peak, x| x.abs().max(peak))
}

pub fn differences(x: &[f64]) -> Vec<f64> {
    x.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

pub fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// The penalty φ(u) with non-convexity `a`, and its slope at |u|, from their definitions.
pub fn penalty(function: Penalty, u: f64, a: f64) -> (f64, f64) {
    let (x, root) = (a * u.abs(), 3f64.sqrt());
    match function {
        Penalty::Log => (x.ln_1p() / a, 1.0 / (1.0 + x)),
        Penalty::Atan => {
            let angle = ((1.0 + 2.0 * x) / root).atan() - (1.0 / root).atan();
            (2.0 / (a * root) * angle, 1.0 / (1.0 + x + x * x))
        }
        Penalty::Mc => (
            (x.min(1.0) - 0.5 * x.min(1.0).powi(2)) / a,
            (1.0 - x).max(0.0),
        ),
        _ => (u.abs(), 1.0),
    }
}

/// First-order autoregressive noise, with innovations of deviation 1.
pub fn correlated(n: usize, correlation: f64, seed: u64) -> Vec<f64> {
    let mut last = 0.0;
    let next = |z: f64| {
        last = correlation * last + z;
        last
    };
    noise(n, 1.0, seed).into_iter().map(next).collect()
}

pub fn plus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

/// `y` at `ratio` times its rate, with each reading held.
pub fn held(y: &[f64], ratio: f64) -> Vec<f64> {
    (0..(y.len() as f64 * ratio) as usize)
        .map(|n| y[(n as f64 / ratio) as usize])
        .collect()
}

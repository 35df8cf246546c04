//! Shrinkage functions, and thresholds for noise of unit variance.

use crate::engine::{Shrinkage, Threshold};
use crate::prox::soft;
use std::f64::consts::TAU;

/// Above the minimax threshold of any length, which the bisections then find to nine digits.
const HIGHEST: f64 = 10.0;
const BISECTIONS: usize = 32;

/// A normal density this many deviations on adds nothing to the digits that a threshold needs.
const TAIL_REACH: f64 = 5.0;

/// The risk is flat at its peak, so placing that to three digits gives its height to six.
const NARROWINGS: usize = 14;

pub(super) fn shrink(function: Shrinkage, x: f64, lambda: f64) -> f64 {
    match function {
        _ if x.abs() <= lambda => 0.0,
        Shrinkage::Soft => soft(x, lambda),
        Shrinkage::Hard => x,
        Shrinkage::Garrote => x - lambda * (lambda / x),
    }
}

/// A rule that remembers its last answer, since a batch asks the same for every channel.
pub(super) struct Rule {
    rule: Threshold,
    function: Shrinkage,
    last: Option<((usize, bool), f64)>,
}

impl Rule {
    pub fn new(rule: Threshold, function: Shrinkage) -> Self {
        Self {
            rule,
            function,
            last: None,
        }
    }

    /// The threshold for `samples` samples. Complex ones are shrunk softly.
    pub fn threshold(&mut self, samples: usize, complex: bool) -> f64 {
        if let Some((asked, answer)) = self.last
            && asked == (samples, complex)
        {
            return answer;
        }
        let n = samples as f64;
        let answer = match self.rule {
            Threshold::Minimax => minimax(n, self.function, complex),
            // A complex modulus exceeds λ with probability exp(−λ²/2), so this leaves 1/log N
            // noise coefficients, which tends to 0 as it does for real ones.
            Threshold::Universal if complex => (2.0 * (n * n.ln()).ln()).sqrt(),
            Threshold::Universal => (2.0 * n.ln()).sqrt(),
        };
        self.last = Some(((samples, complex), answer));
        answer
    }
}

/// The λ at which N + 1 times the risk for a coefficient of 0 equals the worst risk for any
/// (Donoho and Johnstone 1994).
fn minimax(n: f64, function: Shrinkage, complex: bool) -> f64 {
    let risks = |lambda: f64| match function {
        _ if complex => {
            let at_zero = tail(lambda, 0.0, |r| (r - lambda).powi(2) * r * TAU.sqrt());
            (at_zero, 2.0 + lambda * lambda)
        }
        Shrinkage::Soft => {
            let worst = 1.0 + lambda * lambda;
            (
                2.0 * (worst * tabled_tail(lambda) - lambda * density(lambda)),
                worst,
            )
        }
        _ => (risk(function, lambda, 0.0), worst_risk(function, lambda)),
    };
    let (mut low, mut high) = (0.0, HIGHEST);
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (low + high);
        let (at_zero, worst) = risks(middle);
        if (n + 1.0) * at_zero > worst {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

fn density(z: f64) -> f64 {
    (-0.5 * z * z).exp() / TAU.sqrt()
}

/// The normal tail by Abramowitz and Stegun's formula 26.2.16. The published thresholds, 2.232 at
/// 1024 and 2.594 at 4096, come out with it; the exact tail would give 2.226 and 2.575.
fn tabled_tail(z: f64) -> f64 {
    let t = 1.0 / (1.0 + 0.33267 * z);
    density(z) * t * (0.436_183_6 + t * (-0.120_167_6 + t * 0.937_298))
}

/// The integral of f(x) φ(x − `mean`) over x > `from`, by Simpson's rule.
fn tail(from: f64, mean: f64, f: impl Fn(f64) -> f64) -> f64 {
    const PANELS: usize = 48;
    // The start is just past `from`, where the hard threshold jumps.
    let (from, to) = (from.next_up(), from.max(mean) + TAIL_REACH);
    let h = (to - from) / PANELS as f64;
    let at = |x: f64| f(x) * density(x - mean);
    let middles: f64 = (0..PANELS).map(|k| at(from + (k as f64 + 0.5) * h)).sum();
    let joints: f64 = (1..PANELS).map(|k| at(from + k as f64 * h)).sum();
    h / 6.0 * (at(from) + 4.0 * middles + 2.0 * joints + at(to))
}

/// The mean squared error of shrinking a normal variable.
fn risk(function: Shrinkage, lambda: f64, mean: f64) -> f64 {
    let side = |mean: f64| {
        tail(lambda, mean, |x| {
            (shrink(function, x, lambda) - mean).powi(2) - mean * mean
        })
    };
    mean * mean + side(mean) + side(-mean)
}

/// By ternary search. The peak lies near λ.
fn worst_risk(function: Shrinkage, lambda: f64) -> f64 {
    let (mut low, mut high) = (1.0, lambda + 3.0);
    for _ in 0..NARROWINGS {
        let (a, b) = (0.55 * low + 0.45 * high, 0.45 * low + 0.55 * high);
        if risk(function, lambda, a) < risk(function, lambda, b) {
            low = a;
        } else {
            high = b;
        }
    }
    risk(function, lambda, 0.5 * (low + high))
}

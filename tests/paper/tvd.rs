//! Exact total variation denoising, against its optimality condition, and the soft threshold.

use crate::common::{distance, noise, range, recording};
use sparsefilt::paper;

/// The running sum of x − y stays within λ, is ±λ at each jump, and ends at 0.
fn assert_optimal(y: &[f64], lam: f64, case: &str) {
    let x = paper::tvd(y, lam).unwrap();
    let slack = 1e-12 * y.len() as f64 * (range(y) + y[0].abs());
    let mut sum = 0.0;
    for n in 0..y.len() {
        sum += x[n] - y[n];
        let miss = match x.get(n + 1).map(|next| next - x[n]) {
            None => sum.abs(),
            Some(jump) if jump.abs() <= slack / y.len() as f64 => sum.abs() - lam,
            Some(jump) => (sum - lam.copysign(jump)).abs(),
        };
        assert!(
            miss <= slack,
            "{case}, N = {}, lambda = {lam}: {miss:e} at {n}",
            y.len()
        );
    }
}

#[test]
fn every_shape_length_and_weight_is_optimal() {
    for n in (1..40).chain([257, 5000, 60_000]) {
        let of = |value: &dyn Fn(f64) -> f64| (0..n).map(|i| value(i as f64)).collect::<Vec<_>>();
        let rough = noise(n, 1.0, n as u64);
        let mut walk = rough.clone();
        (1..n).for_each(|i| walk[i] += walk[i - 1]);
        let shapes = [
            ("noise", rough.clone()),
            ("recording", recording(n, 1)),
            ("quantised", rough.iter().map(|y| y.round()).collect()),
            ("offset", rough.iter().map(|y| y + 1e9).collect()),
            ("constant", of(&|_| 3.7)),
            ("ramp", of(&|t| t / n as f64)),
            ("noisy ramp", of(&|t| 0.01 * (t + rough[t as usize]))),
            ("random walk", of(&|t| walk[t as usize])),
            ("sawtooth", of(&|t| (t % 997.0) / 997.0)),
            ("sine", of(&|t| (t / 300.0).sin())),
            (
                "ramp, then noise",
                of(&|t| {
                    if t < 0.5 * n as f64 {
                        1e-3 * t
                    } else {
                        rough[t as usize]
                    }
                }),
            ),
        ];
        for (name, y) in shapes {
            for lam in [0.0, 1e-9, 0.01, 0.5, 3.0, 100.0, 1e4, 1e300] {
                assert_optimal(&y, lam, name);
            }
        }
    }
}

#[test]
fn soft_shrinks_towards_zero() {
    let x = [-3.0, -0.5, 0.0, 2.0];
    assert_eq!(paper::soft(&x, &[1.0]).unwrap(), [-2.0, 0.0, 0.0, 1.0]);
    assert_eq!(
        paper::soft(&x, &[0.0, 0.25, 0.0, f64::INFINITY]).unwrap(),
        [-3.0, -0.25, 0.0, 0.0]
    );
    assert!(
        paper::soft(&[f64::NAN, 2.0], &[1.0, f64::NAN])
            .unwrap()
            .iter()
            .all(|x| x.is_nan())
    );
    let (real, imaginary) = paper::soft_complex(&[3.0, 0.0], &[-4.0, 0.0], &[2.5, 0.0]).unwrap();
    assert_eq!(
        distance(&[real, imaginary].concat(), &[1.5, 0.0, -2.0, 0.0]),
        0.0
    );
}

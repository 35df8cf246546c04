//! The corners that matter, and uneven times.

use super::common::{correlated, noise, plus};
use super::{curve, solve};
use sparsefilt::Component::{Denoised, Residual};
use sparsefilt::Method::{Sass, TrendFilter};

const N: usize = 1200;
const CORNERS: [(f64, f64); 3] = [(300.0, 0.2), (620.0, -0.3), (900.0, 0.25)];

fn bent(t: f64) -> f64 {
    CORNERS
        .iter()
        .map(|(at, size)| size * (t - at).max(0.0))
        .sum()
}

/// Gaps from 0.1 to about 10, with one long pause.
fn uneven(n: usize, seed: u64) -> Vec<f64> {
    let mut now = 0.0;
    let next = |(t, z): (usize, f64)| {
        now += 0.1 + z * z + 20.0 * f64::from(t == n / 3);
        now
    };
    noise(n, 1.0, seed)
        .into_iter()
        .enumerate()
        .map(next)
        .collect()
}

#[test]
fn each_corner_is_listed_once_with_a_true_error() {
    for correlation in [0.0, 0.6] {
        let (mut covered, mut listed) = (0, 0);
        for seed in 0..20 {
            let got = solve(
                TrendFilter,
                &[],
                &plus(&curve(N, bent), &correlated(N, correlation, seed)),
            );
            listed += got.corners().len();
            for (own, (at, size)) in got.corners().iter().zip(CORNERS) {
                covered += usize::from(
                    (own.time - at).abs() < 15.0 && (own.size - size).abs() < 2.0 * own.error,
                );
            }
        }
        assert!(
            covered >= 51 && listed <= 62,
            "{correlation}: {covered} of 60, {listed} listed"
        );
    }
}

#[test]
fn noise_a_random_walk_and_a_step_have_next_to_no_corners() {
    let step = curve(N, |t| 30.0 * f64::from(t > 500.0));
    let each = (0..8).flat_map(|seed| {
        let walk = correlated(N, 1.0, 100 + seed)
            .into_iter()
            .map(|own| 0.3 * own);
        [vec![0.0; N], walk.collect(), step.clone()].map(|x| plus(&x, &noise(N, 1.0, seed)))
    });
    let count: usize = each
        .map(|y| solve(TrendFilter, &[], &y).corners().len())
        .sum();
    assert!(count <= 3, "{count}");
}

#[test]
fn a_clear_corner_is_at_its_sample_even_a_missing_one() {
    let mut y = plus(&curve(N, bent), &noise(N, 1e-3, 1));
    y[600..650].fill(f64::NAN);
    for got in [
        solve(TrendFilter, &[], &y),
        solve(Sass, &[("Cutoff", &[0.01])], &y),
    ] {
        let places: Vec<usize> = got.corners().iter().map(|own| own.start).collect();
        assert_eq!(places, [300, 620, 900]);
    }
}

#[test]
fn a_line_at_uneven_times_is_straight_and_a_corner_is_in_their_unit() {
    let times = uneven(N, 2);
    let over = |f: fn(f64) -> f64| {
        let x: Vec<f64> = times.iter().map(|&t| f(t)).collect();
        solve(
            TrendFilter,
            &[("Times", &times)],
            &plus(&x, &noise(N, 0.5, 3)),
        )
    };
    assert!(over(|t| 0.7 * t).events().len() <= 1);
    let got = over(bent);
    assert_eq!(got.corners().len(), 3);
    for (own, (at, size)) in got.corners().iter().zip(CORNERS) {
        assert!(
            (own.time - at).abs() < 5.0 && (own.size - size).abs() < 3.0 * own.error,
            "{own:?}"
        );
    }
}

/// The operator D takes differences, and between them divides by the mean of the gaps spanned.
/// At the optimum the residual is D'u, where u is within λ, and is at its bound wherever Dx is not 0.
#[test]
fn a_fit_at_uneven_times_meets_the_conditions_of_its_optimum() {
    let (n, lambda) = (120, 3.0);
    let times = uneven(n, 4);
    let mut gaps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_by(f64::total_cmp);
    let span =
        |t: usize, order: usize| (times[t + order] - times[t]) / gaps[n / 2 - 1] / order as f64;
    let waves: Vec<f64> = times.iter().map(|t| 9.0 * (t / 12.0).sin()).collect();
    let y = plus(&waves, &noise(n, 1.0, 5));
    for degree in 1..=3 {
        let options: super::Options = &[
            ("Times", &times),
            ("Lambda", &[lambda]),
            ("Degree", &[degree as f64]),
        ];
        let got = solve(TrendFilter, options, &y);
        let [mut rows, mut u] =
            [Denoised, Residual].map(|own| got.component(own).unwrap().to_vec());
        for order in 1..=degree + 1 {
            let by = |t: usize| if order <= degree { span(t, order) } else { 1.0 };
            rows = (0..n - order)
                .map(|t| (rows[t + 1] - rows[t]) / by(t))
                .collect();
            let mut sum = 0.0;
            for (t, own) in u.iter_mut().enumerate() {
                sum -= *own;
                *own = sum * if t < n - order { by(t) } else { 1.0 };
            }
            assert!(u.pop().unwrap().abs() < 1e-6 * lambda, "degree {degree}");
        }
        assert!(rows.iter().filter(|row| row.abs() > 1e-7).count() > 3);
        for (row, u) in rows.iter().zip(&u) {
            let is_bound = row.abs() < 1e-7 || (u - lambda * row.signum()).abs() < 1e-3;
            assert!(
                u.abs() < lambda + 1e-3 && is_bound,
                "degree {degree}: {row} and {u}"
            );
        }
    }
}

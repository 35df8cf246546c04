//! The default λ of TV denoising and PATV, against the best that the truth could choose.

use crate::common::{correlated, noise, plus, rmse};
use crate::{part, solve};
use sparsefilt::Component::Denoised;
use sparsefilt::{LambdaRule, Method, Settings};

const METHODS: [Method; 3] = [Method::Tvd, Method::Mtvd, Method::Patv];

fn square_wave(n: usize, dwell: usize) -> Vec<f64> {
    (0..n).map(|i| 5.0 * (i / dwell % 2) as f64).collect()
}

fn by_paper() -> Settings {
    Settings::new()
        .lambda_rule(LambdaRule::Paper)
        .unwrap()
        .clone()
}

#[test]
fn the_error_is_near_the_least_for_sparse_and_dense_steps() {
    for (n, dwell, draws) in [(200, 10, 6), (200, 70, 6), (5000, 20, 1), (5000, 1500, 3)] {
        let x = square_wave(n, dwell);
        for method in METHODS {
            let (mut ours, mut least) = (0.0, 0.0);
            for seed in 0..draws {
                let y = plus(&x, &noise(n, 1.0, seed));
                let error =
                    |settings: &Settings| rmse(&part(&solve(method, settings, &y), Denoised), &x);
                let with = |k: i32| error(Settings::new().lambda(&[1.5f64.powi(k)]).unwrap());
                ours += error(&Settings::new());
                least += (0..14).map(with).fold(f64::MAX, f64::min);
            }
            assert!(
                ours < 1.3 * least,
                "{method:?}, N = {n}, every {dwell}: {}",
                ours / least
            );
        }
    }
}

#[test]
fn a_trend_and_missing_samples_do_not_mislead_patv() {
    let trend = (0..3000).map(|i| 40.0 * (f64::from(i) / 3000.0).powi(2));
    let x = plus(&square_wave(3000, 100), &Vec::from_iter(trend));
    let mut y = plus(&x, &noise(3000, 1.0, 1));
    y[1020..1060].fill(f64::NAN);
    let got = solve(Method::Patv, &Settings::new(), &y);
    assert!(got.warnings().is_empty() && rmse(&part(&got, Denoised), &x) < 0.3);
}

#[test]
fn correlated_noise_is_not_chased() {
    let x = square_wave(4000, 1000);
    let y = plus(&x, &correlated(4000, 0.6, 2));
    for method in METHODS {
        let error = |settings: &Settings| rmse(&part(&solve(method, settings, &y), Denoised), &x);
        assert!(
            error(&Settings::new()) < 1.2 * error(&by_paper()),
            "{method:?}"
        );
    }
}

#[test]
fn the_papers_rule_is_there_by_name() {
    let y = noise(1600, 1.0, 3);
    for method in [Method::Tvd, Method::Mtvd] {
        let got = solve(method, &by_paper(), &y);
        assert_eq!(got.lambda(), [10.0 * got.sigma()]);
    }
    let got = solve(Method::Patv, &by_paper(), &y);
    let want = sparsefilt::paper::patv_lambda(2, 1600, got.sigma()).unwrap();
    assert!((got.lambda()[0] / want - 1.0).abs() < 1e-12);
}

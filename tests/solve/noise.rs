//! The estimate of the noise level, on records as instruments and earlier processing leave them.

use crate::common::{differences, distance, held, noise, plus, rmse};
use crate::{filter, part, solve};
use sparsefilt::Component::{Denoised, Residual, Steps};
use sparsefilt::{Method, Settings, Signals, Solver};

fn series(n: usize, f: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..n).map(|n| f(n as f64)).collect()
}

fn mapped(y: &[f64], f: impl Fn(f64) -> f64) -> Vec<f64> {
    y.iter().copied().map(f).collect()
}

fn clean() -> Vec<f64> {
    series(2000, |t| (t / 70.0).sin() + 2.0 * f64::from(t > 600.0))
}

fn wave() -> Vec<f64> {
    plus(&clean(), &noise(2000, 0.2, 1))
}

fn interpolated(y: &[f64], ratio: f64) -> Vec<f64> {
    series(((y.len() - 1) as f64 * ratio) as usize, |t| {
        let (n, along) = ((t / ratio) as usize, (t / ratio).fract());
        y[n] + along * (y[n + 1] - y[n])
    })
}

fn bent(y: &[f64]) -> Vec<f64> {
    plus(y, &series(y.len(), |t| (t / 900.0).powi(2) - 0.001 * t))
}

/// Both rules are within 15% of `want`, and under 2% of the samples become steps.
fn assert_sigma(case: &str, y: &[f64], want: f64) {
    let got = solve(Method::Lpftvd, &filter(2, 0.01), y);
    for sigma in [
        got.sigma(),
        solve(Method::Waveshrink, &Settings::new(), y).sigma(),
    ] {
        assert!((sigma / want - 1.0).abs() < 0.15, "{case}: {sigma}");
    }
    let steps = differences(&part(&got, Steps))
        .into_iter()
        .filter(|&jump| jump != 0.0);
    assert!(steps.count() < y.len() / 50, "{case}");
}

#[test]
fn padding_masks_and_clipping_do_not_count() {
    let y = wave();
    for len in [700, 2100, 40_000] {
        assert_sigma("padded", &[y.clone(), vec![0.0; len]].concat(), 0.2);
    }
    assert_sigma(
        "padded, then detrended",
        &bent(&[y.clone(), vec![0.0; 2100]].concat()),
        0.2,
    );
    assert_sigma(
        "filled by a line",
        &[y.clone(), series(3000, |t| t / 900.0), y.clone()].concat(),
        0.2,
    );
    assert_sigma(
        "masked",
        &series(2000, |t| y[t as usize] * f64::from(t % 500.0 < 200.0)),
        0.2,
    );
    assert_sigma("clipped", &mapped(&y, |y| y.clamp(0.0, 2.0)), 0.2);
}

#[test]
fn noise_that_is_clipped_at_its_mean_keeps_its_size() {
    for floor in [-0.5, 0.0, 0.5] {
        let y = mapped(&noise(2000, 1.0, 5), |z| z.max(floor));
        let mean = y.iter().sum::<f64>() / 2000.0;
        let ratio = solve(Method::Lpftvd, &filter(2, 0.01), &y).sigma() / rmse(&y, &[mean; 2000]);
        assert!((0.85..2.0).contains(&ratio), "{floor}: {ratio}");
    }
}

#[test]
fn held_and_interpolated_samples_count_once() {
    for ratio in [1.5, 2.0, 2.5, 4.0, 10.0] {
        assert_sigma(&format!("held for {ratio}"), &held(&wave(), ratio), 0.2);
    }
    assert_sigma("held, then detrended", &bent(&held(&wave(), 3.0)), 0.2);
    for ratio in [2.0, 3.0, 4.5, 8.0] {
        let y = interpolated(&wave(), ratio);
        assert_sigma(&format!("interpolated by {ratio}"), &y, 0.2);
        assert_sigma(
            "the same, in single precision",
            &mapped(&y, |y| f64::from(y as f32)),
            0.2,
        );
    }
}

#[test]
fn quantised_noise_survives_processing() {
    let counts = mapped(&wave(), f64::round);
    let want = rmse(&counts, &clean());
    let sloped = plus(&counts, &series(2000, |t| t / 700.0));
    let high_passed = part(&solve(Method::Filter, &filter(2, 0.02), &counts), Residual);
    assert_sigma("detrended", &sloped, want);
    assert_sigma(
        "saved with six decimals",
        &mapped(&sloped, |y| (1e6 * y).round() / 1e6),
        want,
    );
    assert_sigma("bent", &bent(&counts), want);
    assert_sigma("high-passed", &high_passed, want);
    assert_sigma(
        "its logarithm",
        &mapped(&counts, |y| 100.0 * (y + 100.0).ln()),
        want,
    );
    assert_sigma("held", &held(&counts, 3.0), want);
    assert_sigma("padded", &[counts, vec![0.0; 3000]].concat(), want);
}

#[test]
fn quantised_noise_is_found_at_any_share_of_ties() {
    for seed in 0..200 {
        let quantum = 0.5 + 0.02 * seed as f64;
        let y = mapped(&noise(2000, 1.0, seed), |z| {
            quantum * (z / quantum + 0.2).round()
        });
        let mean = y.iter().sum::<f64>() / 2000.0;
        let sigma = solve(Method::Tvd, Settings::new().lambda(&[1.0]).unwrap(), &y).sigma();
        assert!(
            (sigma / rmse(&y, &[mean; 2000]) - 1.0).abs() < 0.15,
            "{quantum}: {sigma}"
        );
    }
}

#[test]
fn a_slope_is_not_noise() {
    for curve in [
        series(2000, |t| 5.0 * t),
        series(2000, |t| 1e3 * (t / 100.0).sin()),
    ] {
        assert_sigma("steep", &plus(&curve, &noise(2000, 1.0, 2)), 1.0);
    }
}

#[test]
fn noise_free_steps_come_back_whole() {
    let levels = noise(40, 1.0, 3);
    for y in [
        series(35, |t| if t < 22.0 { 500.0 } else { 1100.0 }),
        series(1000, |t| (t / 8.0 + 0.1).sin().signum()),
        series(400, |t| f64::from(t % 8.0 < 4.0)),
        series(500, |t| (t / 10.0).floor()),
        held(&levels, 50.0),
    ] {
        for (method, settings) in crate::every_method()
            .into_iter()
            .filter(|(m, _)| *m != Method::Lpfcsd)
        {
            let got = solve(method, &settings, &y);
            assert!(got.sigma() == 0.0 && got.converged(), "{method:?}");
            assert!(distance(&part(&got, Denoised), &y) < 1e-2, "{method:?}");
        }
        for method in [Method::Waveshrink, Method::RobustWavelet] {
            assert_eq!(part(&solve(method, &Settings::new(), &y), Denoised), y);
        }
    }
}

#[test]
fn a_spike_on_a_noise_free_level_is_still_an_outlier() {
    let y = series(200, |t| 3.0 + 50.0 * f64::from(t == 80.0));
    let got = solve(Method::RobustWavelet, &Settings::new(), &y);
    assert!(distance(&part(&got, Denoised), &[3.0; 200]) < 5.0);
}

#[test]
fn an_image_may_be_masked_or_enlarged() {
    let z = noise(64 * 64, 1.0, 4);
    let is_inside = |n: usize| ((n % 64) as f64 - 32.0).hypot((n / 64) as f64 - 32.0) < 27.0;
    let masked = (0..z.len()).map(|n| f64::from(is_inside(n)) * (10.0 + z[n]));
    let enlarged = (0..z.len()).map(|n| z[n / 128 * 64 + n % 64 / 2]);
    for image in [Vec::from_iter(masked), Vec::from_iter(enlarged)] {
        let mut solver = Solver::new(
            Method::RobustWavelet2,
            Settings::new().max_iterations(1).unwrap(),
        )
        .unwrap();
        let sigma = solver
            .solve(Signals::columns(&image, 64).unwrap())
            .unwrap()
            .channels()[0]
            .sigma();
        assert!((sigma - 1.0).abs() < 0.1, "{sigma}");
    }
}

//! The default weights in outliers, in counts and on a clean curve.

use super::common::{noise, plus, rmse};
use super::{Options, curve, solve};
use sparsefilt::Component::Denoised;
use sparsefilt::Method::{Lpftvd, Mtvd, Patv, Sass, Tara, TrendFilter, Tvd, Waveshrink};
use sparsefilt::{Channel, Method, WarningKind};

const N: usize = 2000;
const CUTOFF: Options = &[("Cutoff", &[0.01])];
const BY_RISK: [(Method, Options); 5] = [
    (TrendFilter, &[]),
    (Sass, CUTOFF),
    (Tvd, &[]),
    (Mtvd, &[]),
    (Patv, &[]),
];
const OTHERS: [(Method, Options); 3] = [(Lpftvd, CUTOFF), (Tara, CUTOFF), (Waveshrink, &[])];

fn is_warned(got: &Channel, kind: WarningKind) -> bool {
    got.warnings().iter().any(|own| own.kind() == kind)
}

#[test]
fn one_outlier_hardly_changes_the_weight_and_many_are_warned_of() {
    for (method, options) in BY_RISK {
        let x = match method {
            TrendFilter | Sass => curve(N, |t| (t - 1200.0).abs() / 5.0),
            _ => curve(N, |t| 4.0 * f64::from(t > 1200.0)),
        };
        let y = plus(&x, &noise(N, 1.0, 1));
        let with_every = |period: f64| {
            let outliers = curve(N, |t| 100.0 * f64::from(t % period == 20.0));
            solve(method, options, &plus(&y, &outliers))
        };
        let (plain, one) = (solve(method, options, &y), with_every(2e3));
        let ratio = one.lambda()[0] / plain.lambda()[0];
        assert!(
            (0.6..1.6).contains(&ratio) && one.warnings().is_empty(),
            "{method:?}: {ratio}"
        );
        assert!(
            is_warned(&with_every(50.0), WarningKind::WildSample),
            "{method:?}"
        );
    }
}

#[test]
fn noise_that_grows_with_the_level_is_warned_of() {
    let (rate, z) = (
        |t: f64| 10.0 + 5.0 * (t - 1000.0).max(0.0),
        noise(N, 1.0, 2),
    );
    let y = curve(N, |t| rate(t) + rate(t).sqrt() * z[t as usize]);
    for (method, options) in BY_RISK.into_iter().chain(OTHERS) {
        assert!(
            is_warned(&solve(method, options, &y), WarningKind::UnevenNoise),
            "{method:?}"
        );
        assert!(
            !is_warned(&solve(method, options, &z), WarningKind::UnevenNoise),
            "{method:?}"
        );
    }
    assert!(solve(TrendFilter, &[], &y).events().len() < 20);
    // The rounding of the arithmetic grows with the level too.
    let clean = curve(N, |t| (t / 200.0).sin() + 4.0 * f64::from(t > 500.0));
    assert!(!is_warned(
        &solve(Tvd, &[], &clean),
        WarningKind::UnevenNoise
    ));
}

#[test]
fn the_noise_is_seen_past_a_clean_curve() {
    for (period, sigma) in [(100.0, 1e-4), (40.0, 1e-3), (400.0, 1e-6)] {
        let x = curve(N, |t| (std::f64::consts::TAU * t / period).sin());
        let y = plus(&x, &noise(N, sigma, 3));
        for (method, options) in BY_RISK.into_iter().chain(OTHERS) {
            let ratio = solve(method, options, &y).sigma() / sigma;
            assert!(
                (0.85..1.25).contains(&ratio),
                "{method:?} at {period}: {ratio}"
            );
        }
        let got = solve(TrendFilter, &[("Degree", &[3.0])], &y);
        assert!(rmse(got.component(Denoised).unwrap(), &x) < 1.05 * sigma);
    }
}

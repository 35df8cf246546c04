//! Each warning comes when it should, and only then.

use crate::common::{correlated, distance, noise, plus, recording};
use crate::{every_method, filter, part, solve};
use sparsefilt::Component::Denoised;
use sparsefilt::WarningKind::{self, CorrelatedNoise, EdgeAsOutlier, WildSample};
use sparsefilt::{Method, Settings};

fn kinds(method: Method, settings: &Settings, y: &[f64]) -> Vec<WarningKind> {
    solve(method, settings, y)
        .warnings()
        .iter()
        .map(|warning| warning.kind())
        .collect()
}

#[test]
fn correlated_noise_is_told_from_white() {
    let wavelets = [Method::Waveshrink, Method::RobustWavelet].map(|m| (m, Settings::new()));
    let high = [(Method::Lpftvd, filter(2, 0.1))];
    for (method, mut settings) in every_method().into_iter().chain(wavelets).chain(high) {
        for seed in 0..10 {
            assert_eq!(
                kinds(method, &settings, &correlated(2000, 0.5, seed)),
                [CorrelatedNoise],
                "{method:?}"
            );
            for n in [40, 2000] {
                assert_eq!(
                    kinds(method, &settings, &noise(n, 1.0, seed)),
                    [],
                    "{method:?}"
                );
            }
        }
        assert_eq!(
            kinds(
                method,
                settings.sigma(1.0).unwrap(),
                &correlated(2000, 0.5, 0)
            ),
            []
        );
    }
}

#[test]
fn steps_and_pulses_in_white_noise_raise_none() {
    for seed in 0..20 {
        assert_eq!(
            kinds(Method::Tara, &filter(2, 0.02), &recording(2000, seed)),
            []
        );
    }
}

#[test]
fn a_sample_that_swamps_the_rest_is_named() {
    let mut y = recording(500, 1);
    y[123] = -9.99e37;
    for (method, settings) in every_method() {
        let got = solve(method, &settings, &y);
        let [warning] = got.warnings() else {
            panic!("{method:?}: {:?}", got.warnings())
        };
        assert!(warning.kind() == WildSample && warning.to_string().contains("sample 124"));
    }
}

#[test]
fn an_edge_that_is_taken_for_an_outlier_is_named_and_its_remedies_work() {
    let x: Vec<f64> = (0..1024).map(|n| 10.0 * f64::from(n > 500)).collect();
    let y = plus(&x, &noise(1024, 0.01, 1));
    assert!(kinds(Method::RobustWavelet, &Settings::new(), &y).contains(&EdgeAsOutlier));
    let plain = Settings::new().cutpoint(f64::INFINITY).unwrap().clone();
    for (method, settings) in [
        (Method::RobustWavelet, plain),
        (Method::Mtvd, Settings::new()),
    ] {
        assert!(distance(&part(&solve(method, &settings, &y), Denoised), &x) < 0.1);
    }
    let mut spiked = noise(1024, 0.01, 2);
    spiked[300..303].fill(10.0);
    assert!(!kinds(Method::RobustWavelet, &Settings::new(), &spiked).contains(&EdgeAsOutlier));
}
